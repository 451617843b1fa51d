package geojson

import (
	"fmt"
	"math"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/pipelines/internal/record"
)

// line is a list of longitudes and latitudes.
type line [][2]float64

// atlas finds links' lines by their ids.
type atlas struct {
	geometry *record.Geometry
	links    map[string]network.Link
}

func newAtlas(g *record.Geometry) atlas {
	links := make(map[string]network.Link, len(g.Links))
	for l, id := range g.Links {
		links[id] = network.Link(l)
	}
	return atlas{g, links}
}

// trace joins the lines of a path's links. The path breaks at the antimeridian, and at each link
// whose place is unknown, since bridging that would draw a road that may not exist.
func (a atlas) trace(links []string) (parts []line, unmapped int, err error) {
	var current line
	finish := func() {
		if len(current) > 1 {
			parts = append(parts, current)
		}
		current = nil
	}
	for _, id := range links {
		var positions line
		if l, known := a.links[id]; known {
			positions = a.geometry.Line(l)
		}
		if positions == nil {
			unmapped++
			finish()
		}
		for i, at := range positions {
			if !(math.Abs(at[0]) <= 180 && math.Abs(at[1]) <= 90) {
				return nil, 0, &fault.Input{
					Problem: fmt.Sprintf("link %q passes (%g, %g), which is no longitude and latitude", id, at[0], at[1]),
					Cure:    "give coordinates in degrees of WGS 84",
				}
			}
			if len(current) > 0 {
				last := current[len(current)-1]
				if i == 0 && at == last {
					continue
				}
				if math.Abs(at[0]-last[0]) > 180 {
					cut := crossing(last, at)
					current = append(current, cut)
					finish()
					current = line{{-cut[0], cut[1]}}
				}
			}
			current = append(current, at)
		}
	}
	finish()
	return parts, unmapped, nil
}

// crossing is where the short way between two positions meets the antimeridian, on the first one's side.
func crossing(from, to [2]float64) [2]float64 {
	before, after := 180-math.Abs(from[0]), 180-math.Abs(to[0])
	latitude := from[1]
	if before > 0 {
		latitude += (to[1] - from[1]) * before / (before + after)
	}
	return [2]float64{math.Copysign(180, from[0]), latitude}
}
