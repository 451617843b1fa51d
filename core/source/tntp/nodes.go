package tntp

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/geo"
	"github.com/paretopath/paretopath/core/source/internal/static"
)

// sampleSize is how many links are held against the coordinates: enough for a steady median.
const sampleSize = 500

// measured is a link with its length as written.
type measured struct {
	ends   [2]int64
	length float64
}

func (r *netReader) readNodes(ctx context.Context, path string) error {
	places := static.NewPlaces(path, network.Coordinates(r.Coordinates))
	err := r.eachRow(ctx, path, 3, "give the node, x and y", func(_ *row, numbers []float64, line int) error {
		at := network.Point{X: numbers[1], Y: numbers[2]}
		if places.Kind == network.LonLat && !geo.OnEarth(at) {
			return &fault.Input{Problem: fmt.Sprintf("%v, %v is no longitude and latitude", at.X, at.Y), Cure: "set coordinates to planar"}
		}
		return places.Add(strconv.FormatFloat(numbers[0], 'f', -1, 64), at, line)
	})
	if err != nil {
		return err
	}
	r.links.Note("nodes", path)
	if r.Coordinates == "" && places.LikeDegrees() && r.isDrawing(places) {
		places.Kind = network.Planar
		r.links.Note("coordinates", "taken as planar, since as degrees they do not fit the links' lengths; coordinates: lonlat changes that")
	}
	r.links.Place(places)
	return nil
}

// isDrawing tells the units of some drawing from degrees, which the format does not state. Degrees
// fit the lengths in some unit. Where lengths are made up, as in Sioux Falls, they at least stay within
// a city's region, and make no link far longer than its length could mean.
func (r *netReader) isDrawing(places *static.Places) bool {
	const (
		region       = 3      // degrees
		longestUnit  = 1609.0 // metres in a mile
		leastOfRange = 0.1    // of the straight distance
	)
	var ratios static.Ratios
	for _, link := range r.sample {
		from, to, ok := places.Ends(strconv.FormatInt(link.ends[0], 10), strconv.FormatInt(link.ends[1], 10))
		if ok {
			ratios.Add(link.length, network.LonLat, from, to)
		}
	}
	ratio := ratios.Median()
	if _, fits := static.UnitFor(ratio); fits {
		return false
	}
	box := geo.BoxAround(slices.Collect(maps.Values(places.At))...)
	return max(box.High.X-box.Low.X, box.High.Y-box.Low.Y) > region || ratio*longestUnit < leastOfRange
}
