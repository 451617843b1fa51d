package near

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/geo"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/stream"
	"github.com/paretopath/paretopath/core/source/tabular"
)

// readPlaces reads the file of the setting with this key, for a network with this kind of coordinates.
func readPlaces(ctx context.Context, key string, set source.Near, kind network.Coordinates, limits source.Limits) (places []Place, warnings []string, err error) {
	switch strings.ToLower(filepath.Ext(stream.PlainName(set.File))) {
	case ".geojson", ".json":
		places, err = readGeoJSON(ctx, set, kind, limits)
	default:
		places, warnings, err = readTable(ctx, key, set, kind, limits)
	}
	if err == nil && len(places) == 0 {
		err = &fault.Input{File: set.File, Problem: "the file has no places", Cure: "add them, or remove " + key}
	}
	return places, warnings, err
}

func checkPosition(at network.Point, kind network.Coordinates) error {
	if kind == network.LonLat && !geo.OnEarth(at) {
		return &fault.Input{Problem: fmt.Sprintf("%v, %v is no longitude and latitude", at.X, at.Y), Cure: "give the places in degrees of WGS 84, as the network is, with the longitude first"}
	}
	return nil
}

func readTable(ctx context.Context, key string, set source.Near, kind network.Coordinates, limits source.Limits) (places []Place, warnings []string, err error) {
	lons := column.Usual(column.Lon, column.X)
	lats := column.Usual(column.Lat, column.Y)
	expect := slices.Concat(lons, lats, []string{set.Lon, set.Lat, set.Weight})
	t, err := column.Open(ctx, key, set.File, tabular.Options{Expect: expect, Format: set.Format, Limits: limits})
	if err != nil {
		return nil, nil, err
	}
	defer t.Close()
	lon := t.Need("lon", set.Lon, lons...)
	lat := t.Need("lat", set.Lat, lats...)
	weight := t.Want("weight", set.Weight)
	err = t.Each(func() error {
		at, pointErr := t.Point(lon, lat)
		place := Place{At: at, Weight: 1}
		var weightErr error
		if weight >= 0 {
			place.Weight, weightErr = t.Amount(weight)
		}
		places = append(places, place)
		return cmp.Or(pointErr, weightErr, checkPosition(at, kind))
	})
	warnings = t.Warnings()
	unused := t.Find("weight", "people", "population", "pop")
	if weight < 0 && unused >= 0 {
		warnings = append(warnings, fmt.Sprintf("%s: every place weighs 1; to use the column %q, name it in %s.weight", set.File, t.Header()[unused], key))
	}
	return places, warnings, cmp.Or(err, t.Failed())
}

func readGeoJSON(ctx context.Context, set source.Near, kind network.Coordinates, limits source.Limits) ([]Place, error) {
	features, err := geo.ReadGeoJSON(ctx, set.File, check.Stream(limits))
	if err != nil {
		return nil, err
	}
	var places []Place
	for i, feature := range features {
		own, err := featurePlaces(feature, set.Weight, kind)
		if flaw, ok := errors.AsType[*fault.Input](err); ok {
			return nil, &fault.Input{File: set.File, Problem: fmt.Sprintf("feature %d: %s", i+1, flaw.Problem), Cure: flaw.Cure}
		}
		places = append(places, own...)
	}
	return places, nil
}

// featurePlaces gives the points of a feature, which share its weight.
func featurePlaces(feature geo.Feature, property string, kind network.Coordinates) ([]Place, error) {
	if len(feature.Points) == 0 || feature.HasLines || len(feature.Polygons) > 0 {
		return nil, &fault.Input{Problem: "it is not a point", Cure: "export the centroids of the features"}
	}
	weight := 1.0
	if property != "" {
		text := strings.Trim(string(feature.Properties[property]), `"`)
		number, ok := scalar.Float([]byte(text))
		if !ok || number < 0 {
			return nil, &fault.Input{Problem: fmt.Sprintf("its property %q is %.40q", property, text), Cure: "give every feature a weight of 0 or more"}
		}
		weight = number
	}
	var places []Place
	for _, at := range feature.Points {
		if err := checkPosition(at, kind); err != nil {
			return nil, err
		}
		places = append(places, Place{at, weight / float64(len(feature.Points))})
	}
	return places, nil
}
