package dimacs

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/geo"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/static"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

// eachLine calls read with the fields of each line that is no comment.
func (c Config) eachLine(ctx context.Context, path string, read func(kind byte, fields [][]byte, line int) error) error {
	var fields [][]byte
	return stream.EachLine(ctx, path, check.Stream(c.Limits), func(text []byte, line int) error {
		kind := text[0] | 0x20 // in lower case
		if kind == 'c' {
			return nil
		}
		fields = slices.AppendSeq(fields[:0], bytes.FieldsSeq(text[1:]))
		return read(kind, fields, line)
	})
}

// graph collects the arcs, and one weight of each from each file.
type graph struct {
	Config
	names   []string
	files   []string
	arcs    [][2]int64
	weights [][]float64
}

func (g *graph) readCost(ctx context.Context, path string) error {
	weights, claimed := make([]float64, 0, len(g.arcs)), int64(-1)
	err := g.eachLine(ctx, path, func(kind byte, fields [][]byte, _ int) (err error) {
		if kind == 'p' {
			claimed, err = g.readProblem(fields)
			return err
		}
		if kind != 'a' || len(fields) != 3 {
			return &fault.Input{Problem: "the line is no arc with one weight", Cure: `write "a FROM TO WEIGHT", or start a comment with c`}
		}
		weight, err := g.readArc(fields, len(weights))
		weights = append(weights, weight)
		return err
	})
	switch {
	case err != nil:
		return err
	case len(weights) == 0:
		return &fault.Input{File: path, Problem: "the file has no arcs", Cure: "name a .gr file"}
	case claimed >= 0 && claimed != int64(len(weights)):
		return &fault.Input{File: path, Problem: fmt.Sprintf("the file has %d arcs, but its line p says %d", len(weights), claimed), Cure: "copy it again if it is cut short, or correct that line"}
	case len(weights) < len(g.arcs):
		return &fault.Input{File: path, Problem: fmt.Sprintf("the file has %d arcs, but %s has %d", len(weights), g.files[0], len(g.arcs)), Cure: sameArcs}
	}
	g.files, g.weights = append(g.files, path), append(g.weights, weights)
	return nil
}

const sameArcs = "list the same arcs in the same order in each file"

func (g *graph) readProblem(fields [][]byte) (arcs int64, err error) {
	if len(fields) == 3 {
		nodes, hasNodes := scalar.Whole(fields[1])
		if arcs, hasArcs := scalar.Whole(fields[2]); hasNodes && hasArcs {
			return arcs, cmp.Or(check.Claim("nodes", nodes, g.Limits.Nodes), check.Claim("links", arcs, g.Limits.Links))
		}
	}
	return 0, &fault.Input{Problem: "the line does not give the size of a graph", Cure: `write "p sp NODES ARCS", and name the .gr file; its .co file is found beside it`}
}

func (g *graph) readArc(fields [][]byte, index int) (float64, error) {
	tail, hasTail := scalar.Whole(fields[0])
	head, hasHead := scalar.Whole(fields[1])
	weight, hasWeight := scalar.Float(fields[2])
	switch ends := [2]int64{tail, head}; {
	case !hasTail || !hasHead:
		return 0, &fault.Input{Problem: fmt.Sprintf("%.40q and %.40q are not both node numbers", fields[0], fields[1]), Cure: "give whole numbers"}
	case !hasWeight || weight < 0 || weight > 1e90:
		return 0, &fault.Input{Problem: fmt.Sprintf("the %s is %.40q", g.names[len(g.files)], fields[2]), Cure: "give a number from 0 to 1e90"}
	case len(g.files) == 0:
		g.arcs = append(g.arcs, ends)
		if len(g.arcs) > g.Limits.Links {
			return 0, check.Claim("links", int64(len(g.arcs)), g.Limits.Links)
		}
	case index >= len(g.arcs) || g.arcs[index] != ends:
		return 0, &fault.Input{Problem: fmt.Sprintf("arc %d runs from %d to %d, which it does not in %s", index+1, tail, head, g.files[0]), Cure: sameArcs}
	}
	return weight, nil
}

func (g *graph) build(ctx context.Context) (*static.Links, error) {
	spec, timeCost := network.Spec{Static: true, Limits: g.Limits.Limits}, slices.Index(g.names, cmp.Or(g.Time, travelTime))
	unit, _ := scalar.Time.Parse(g.TimeUnit, "") // Validate has seen it
	for _, name := range g.names {
		spec.Costs = append(spec.Costs, network.Cost{Name: name})
	}
	if unit.Size > 0 && timeCost >= 0 {
		spec.TimeUnit, spec.Costs[timeCost].Unit = "min", unit.Name
	}
	links, err := static.New(spec, len(g.arcs))
	if err != nil {
		return nil, err
	}
	for c, name := range g.names {
		links.Note("cost "+name, fmt.Sprintf("%s: %d arcs of DIMACS", g.files[c], len(g.arcs)))
	}
	if timeCost < 0 {
		links.Withhold(network.Time, &fault.Input{File: g.files[0], Problem: "the links have no travel time", Cure: "set time to the name of a cost"})
	} else {
		links.Note("time", g.names[timeCost]+" in "+cmp.Or(unit.Name, "the file's own unit"))
	}
	nodes, link := links.Numbered(len(g.arcs), 0), static.Link{Costs: make([]float64, len(g.names)), Metres: math.NaN()}
	for i, ends := range g.arcs {
		for c, weights := range g.weights {
			link.Costs[c] = weights[i]
		}
		if timeCost >= 0 {
			link.Time = link.Costs[timeCost] * cmp.Or(unit.Size/60, 1)
		}
		if err := cmp.Or(ctx.Err(), nodes.Join(ends, link)); err != nil {
			return nil, stream.At(err, g.files[0], 0)
		}
	}
	return links, nil
}

func (c Config) readNodes(ctx context.Context, path string, links *static.Links) error {
	places := static.NewPlaces(path, network.Planar)
	onEarth, large := true, false
	err := c.eachLine(ctx, path, func(kind byte, fields [][]byte, line int) error {
		if kind == 'p' {
			return nil
		}
		if kind == 'v' && len(fields) == 3 {
			node, hasNode := scalar.Whole(fields[0])
			x, hasX := scalar.Float(fields[1])
			if y, hasY := scalar.Float(fields[2]); hasNode && hasX && hasY {
				onEarth, large = onEarth && geo.OnEarth(degrees(network.Point{X: x, Y: y})), large || math.Hypot(x, y) > 1e7
				return places.Add(strconv.FormatInt(node, 10), network.Point{X: x, Y: y}, line)
			}
		}
		return &fault.Input{Problem: "the line is no position", Cure: `write "v NODE X Y", or start a comment with c`}
	})
	if err != nil {
		return err
	}
	if c.Coordinates == "microdegrees" && !onEarth {
		return &fault.Input{File: path, Problem: "the coordinates are no millionths of a degree", Cure: "set coordinates to planar"}
	}
	// Projections in metres stay below ten million.
	kind := "on a plane"
	if c.Coordinates == "microdegrees" || c.Coordinates == "" && onEarth && large {
		for id, at := range places.At {
			places.At[id] = degrees(at)
		}
		places.Kind, kind = network.LonLat, "in millionths of a degree"
	}
	links.Note("nodes", path+", taken as "+kind)
	links.Place(places)
	return nil
}

func degrees(at network.Point) network.Point { return network.Point{X: at.X / 1e6, Y: at.Y / 1e6} }
