package tegpxml

import (
	"bytes"
	"cmp"
	"fmt"
	"strconv"
	"time"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/stream"
	"github.com/paretopath/paretopath/core/source/internal/xmlscan"
)

// reader stops its scanner at the first error, after which its methods do nothing and give zeros.
type reader struct {
	*xmlscan.Scanner
	text   *stream.Text
	limits network.Limits
	b      *network.Builder

	extended    bool // the file is one of ours
	costs       []network.Cost
	costKeys    []string
	values      []float64
	missing     []bool // by cost
	nodes       map[int]network.Node
	claimedArcs int
	trip        [2]int // node numbers, or 0
	grid        [2]int // columns and rows, or 0

	arcs, waits int
	slots       slotReader
}

func (r *reader) read() (*network.Network, error) {
	if !r.Next() || string(r.Name) != "stdn" {
		return nil, cmp.Or(r.Err(), error(&fault.Input{File: r.text.Name, Line: r.Line(), Problem: "the file does not start with <stdn>", Cure: "give an XML file that TEGP or paretopath generate wrote"}))
	}
	r.readRoot()
	for depth := r.Depth(); r.Child(depth); {
		switch string(r.Name) {
		case "node":
			r.readNode()
		case "arc":
			r.readArc()
		case "tegpInfo":
			for r.Child(depth + 1) {
				if string(r.Name) == "gridInfo" {
					r.grid = [2]int{r.optional("base"), r.optional("height")}
				}
			}
		case "leavingTime", "travelTime", "penalty":
			r.unexpected()
		}
	}
	if r.Err() == nil && r.Next() { // reading on to the end also checks an archive's checksum
		r.unexpected()
	}
	if r.Err() != nil {
		return nil, r.Err()
	}
	r.finish()
	net, err := r.b.Build()
	return net, stream.At(err, r.text.Name, 0)
}

func (r *reader) unexpected() {
	r.Check(&fault.Input{Problem: fmt.Sprintf("<%.40s> does not belong here", r.Name), Cure: "put penalty in node, leavingTime in arc, travelTime in leavingTime, and all in one stdn"})
}

func (r *reader) number(name string) float64 {
	text := r.Value(name)
	value, ok := scalar.Float(text)
	if !ok {
		value, ok = scalar.Float(bytes.TrimSpace(text))
		if !ok {
			r.Check(&fault.Input{Problem: fmt.Sprintf("<%s> has %s=%.40q", r.Name, name, text), Cure: "give the attribute a number"})
			return 0
		}
	}
	return value
}

func (r *reader) whole(name string) int {
	value := r.number(name)
	if value < 0 || value > 1<<53 || value != float64(int(value)) {
		r.Check(&fault.Input{Problem: fmt.Sprintf("<%s> has %s=%.40q", r.Name, name, r.Value(name)), Cure: "give a whole number from 0"})
		return 0
	}
	return int(value)
}

func (r *reader) optional(name string) int {
	if r.Value(name) == nil {
		return 0
	}
	return r.whole(name)
}

// addition gives an attribute that only our own files have.
func (r *reader) addition(name string) string {
	if !r.extended {
		return ""
	}
	return string(r.Value(name))
}

func (r *reader) readRoot() {
	if written := r.optional("paretopath"); written > version {
		r.Check(&fault.Input{Problem: fmt.Sprintf("the file has version %d of the format, and this program reads up to %d", written, version), Cure: "use a newer paretopath"})
	} else {
		r.extended = written > 0
	}
	nodes, horizon := r.optional("nodes"), r.optional("timeHorizon")
	r.claimedArcs = r.optional("arcs")
	r.Check(cmp.Or(
		check.Claim("nodes", int64(nodes), r.limits.Nodes), check.Claim("links", int64(r.claimedArcs), r.limits.Links),
		check.Claim("ticks", int64(horizon), r.limits.Ticks),
	))
	spec := network.Spec{Limits: r.limits, Synthetic: r.addition("synthetic") == "true"}
	count := 2 // the costs of a file that TEGP wrote
	if r.extended {
		r.trip = [2]int{r.optional("origin"), r.optional("destination")}
		count = r.whole("costs")
		if count > len(r.Attributes) {
			r.Check(&fault.Input{Problem: "<stdn> does not name all its costs", Cure: "write the file again"})
			return
		}
	}
	if tick := r.addition("tick"); tick != "" {
		var err error
		spec.Tick, err = time.ParseDuration(tick)
		if err != nil {
			r.Check(&fault.Input{Problem: fmt.Sprintf("<stdn> has tick=%.40q", tick), Cure: "give a length such as 30s"})
		}
	}
	for c := range count {
		key := costKey(c)
		r.costKeys = append(r.costKeys, key)
		r.costs = append(r.costs, network.Cost{Name: cmp.Or(r.addition(key+"Name"), key), Unit: r.addition(key + "Unit")})
	}
	spec.Costs = r.costs
	r.values = make([]float64, count)
	r.missing = make([]bool, count)
	r.nodes = map[int]network.Node{}
	b, err := network.NewBuilder(spec)
	coordinates := r.addition("coordinates")
	r.Check(cmp.Or(err, check.OneOf("coordinates", coordinates, string(network.LonLat), string(network.Planar), string(network.Grid))))
	if r.Err() != nil {
		return
	}
	r.b = b
	b.SetCoordinates(network.Coordinates(coordinates))
	// The header is believed only as far as a file of this size could bear it out.
	room := int(r.text.Size / 64)
	if r.text.Packed {
		room = int(r.text.Size / 4)
	}
	b.Reserve(0, 0, min(min(r.claimedArcs, room)*horizon, room, r.limits.Slots))
}

func costKey(c int) string { return "c" + strconv.Itoa(c+1) }

// node gives the node that an attribute numbers. Nodes exist from when they are first named.
func (r *reader) node(attribute, id string) network.Node {
	number := r.whole(attribute)
	u, ok := r.nodes[number]
	if !ok && r.Err() == nil {
		var err error
		u, err = r.b.AddNode(cmp.Or(id, strconv.Itoa(number)))
		r.nodes[number] = u
		r.Check(err)
	}
	return u
}

func (r *reader) readNode() {
	u := r.node("number", r.addition("id"))
	if r.addition("x") != "" && r.Err() == nil {
		r.b.SetPosition(u, network.Point{X: r.number("x"), Y: r.number("y")})
	}
	for depth := r.Depth(); r.Child(depth); {
		switch string(r.Name) {
		case "wait":
			r.waits++
		case "penalty":
			tick, zero := r.whole("t"), true
			for c, key := range r.costKeys {
				r.values[c] = 0
				if r.Value(key) != nil {
					r.values[c] = r.number(key)
				}
				zero = zero && r.values[c] == 0
			}
			// TEGP lists every tick, also where there is no penalty.
			if r.Err() == nil && (r.extended || !zero) {
				r.Check(r.b.AddPenalty(u, tick, r.values))
			}
		default:
			r.unexpected()
		}
	}
}

func (r *reader) finish() {
	b, name := r.b, r.text.Name
	b.Note("links", fmt.Sprintf("%s: %d arcs of TEGP XML", name, r.arcs))
	if r.waits > 0 {
		b.Warn(fmt.Sprintf("%s: %d <wait> elements are ignored, since paths do not wait", name, r.waits))
	}
	if r.slots.void > 0 {
		b.Warn(fmt.Sprintf("%s: %d <leavingTime> elements have no travel time of positive weight, so their arcs are closed then", name, r.slots.void))
	}
	if r.claimedArcs > 0 && r.claimedArcs != r.arcs {
		b.Warn(fmt.Sprintf("%s has %d arcs, but its header says %d; check that it is complete", name, r.arcs, r.claimedArcs))
	}
	// TEGP numbers its grid down the columns, from the destination at the top left.
	if columns, rows := r.grid[0], r.grid[1]; !r.extended && rows > 0 && rows <= len(r.nodes) && columns <= len(r.nodes) && columns*rows == len(r.nodes) {
		r.trip = [2]int{len(r.nodes), 1}
		b.SetCoordinates(network.Grid)
		for number, u := range r.nodes {
			b.SetPosition(u, network.Point{X: float64((number - 1) / rows), Y: float64(rows - 1 - (number-1)%rows)})
		}
	}
	origin, hasOrigin := r.nodes[r.trip[0]]
	destination, hasDestination := r.nodes[r.trip[1]]
	if hasOrigin && hasDestination && r.trip[0] > 0 {
		b.SetDefaultTrip(origin, destination)
	}
}
