// Package geojson writes a result's paths as an RFC 7946 feature collection.
package geojson

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/routeline"
)

const format = "GeoJSON"

// Check gives a *[fault.Input] unless the coordinates are longitude and latitude, the only ones
// that GeoJSON has.
func Check(coordinates network.Coordinates) error { return routeline.Check(format, coordinates) }

// collection has, beside its features, what must be known even when there are none.
type collection struct {
	Type     string        `json:"type"`
	Schema   int           `json:"schema"`
	Status   core.Status   `json:"status"`
	Gap      *record.Bound `json:"gap,omitempty"`
	Reason   string        `json:"reason,omitempty"`
	Criteria []string      `json:"criteria"`
	Units    []string      `json:"units,omitempty"`
	TimeUnit string        `json:"time_unit,omitempty"`
	// Requirements and Picked say which part of the front the features are.
	Requirements []record.Requirement `json:"requirements,omitempty"`
	Picked       *record.Picked       `json:"picked,omitempty"`
	VouchedBy    string               `json:"vouched_by,omitempty"`
	Attribution  string               `json:"attribution,omitempty"`
	Features     []feature            `json:"features"`
}

type feature struct {
	Type       string      `json:"type"`
	ID         int         `json:"id"`
	Properties properties  `json:"properties"`
	Geometry   *properties `json:"geometry"`
}

// lineOf gives a LineString or a MultiLineString, or nil for a path that has no line.
func lineOf(parts []routeline.Line, multi bool) *properties {
	switch {
	case len(parts) == 0:
		return nil
	case multi:
		return &properties{{"type", "MultiLineString"}, {"coordinates", parts}}
	}
	return &properties{{"type", "LineString"}, {"coordinates", parts[0]}}
}

// Write gives one feature for each path. The geometry may be nil, which [Check] refuses.
func Write(w io.Writer, result *record.Result, g *record.Geometry) error {
	tracer, err := routeline.NewTracer(format, g)
	if err != nil {
		return err
	}
	out := collection{
		Type: "FeatureCollection", Schema: record.Schema, Status: result.Status, Gap: result.Gap, Reason: result.Reason,
		Criteria: result.Criteria, Units: result.Units, TimeUnit: result.TimeUnit, Features: []feature{},
		Requirements: result.Requirements, Picked: result.Picked, VouchedBy: result.VouchedBy, Attribution: result.Attribution,
	}
	var lines [][]routeline.Line
	for i, point := range slices.Concat(result.Points, result.BeatenBy) {
		parts, unmapped, err := tracer.Trace(point.Links)
		if err != nil {
			return err
		}
		lines = append(lines, parts)
		out.Features = append(out.Features, feature{Type: "Feature", ID: i + 1, Properties: describe(result, i, point, unmapped)})
	}
	// A GIS layer has one type of geometry.
	multi := slices.ContainsFunc(lines, func(parts []routeline.Line) bool { return len(parts) > 1 })
	for i, parts := range lines {
		out.Features[i].Geometry = lineOf(parts, multi)
	}
	return record.Write(w, out)
}

// describe gives flat properties, which become the columns of an attribute table. Each feature
// repeats the status, because a GIS drops what lies outside the features.
func describe(result *record.Result, i int, point record.Point, unmapped int) properties {
	p := properties{{"path", i + 1}}
	p = append(p, byCriterion(result, "", point.Values)...)
	if point.HeldOut != nil {
		p = append(p, byCriterion(result, "held_out:", point.HeldOut.Values)...)
	}
	if point.Allow != nil {
		p = append(p, property{"allow", point.Allow.Time})
	}
	if point.OnTime != nil {
		p = append(p, property{"on_time", *point.OnTime})
	}
	if point.Kind != "" {
		p = append(p, property{"kind", point.Kind})
	}
	if result.Task == record.Evaluation {
		p = append(p, property{"given", i < len(result.Points)})
	}
	if t := point.TravelTime; t != nil {
		p = append(p, property{"time_mean", t.Mean}, property{"time_median", t.Median}, property{"time_p95", t.P95})
	}
	p = append(p, property{"from", result.Query.From}, property{"to", result.Query.To})
	if !result.Query.Static {
		p = append(p, property{"depart", cmp.Or(point.Depart, result.Query.Depart)})
	}
	if avoid := result.Query.Avoid; len(avoid) > 0 {
		p = append(p, property{"avoid", strings.Join(avoid, ", ")})
	}
	p = append(p, property{"status", result.Status})
	if result.Gap != nil {
		p = append(p, property{"gap", result.Gap})
	}
	if result.Synthetic {
		p = append(p, property{"synthetic", true})
	}
	if unmapped > 0 {
		p = append(p, property{"unmapped_links", unmapped})
	}
	if result.Attribution != "" {
		p = append(p, property{"attribution", result.Attribution})
	}
	if len(point.Streets) > 0 {
		p = append(p, property{"via", strings.Join(point.Via, ", ")}, property{"streets", point.Streets})
	}
	return append(p, property{"nodes", point.Nodes}, property{"links", point.Links})
}

// byCriterion names each value by its criterion, once.
func byCriterion(result *record.Result, prefix string, values []float64) (p properties) {
	for c, value := range values {
		if c < len(result.Criteria) && slices.Index(result.Criteria, result.Criteria[c]) == c {
			p = append(p, property{prefix + result.Criteria[c], value})
		}
	}
	return p
}

// properties is a JSON object that keeps its order.
type properties []property

type property struct {
	name  string
	value any // whatever encoding/json takes
}

// MarshalJSON implements [json.Marshaler].
func (p properties) MarshalJSON() ([]byte, error) {
	out := bytes.NewBufferString("{")
	for i, property := range p {
		name, _ := json.Marshal(property.name) // every string can be encoded
		value, err := json.Marshal(property.value)
		if err != nil {
			return nil, fmt.Errorf("property %s: %w", name, err)
		}
		if i > 0 {
			out.WriteByte(',')
		}
		fmt.Fprintf(out, "%s:%s", name, value)
	}
	out.WriteByte('}')
	return out.Bytes(), nil
}
