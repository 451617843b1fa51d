package source

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/geo"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

// ParseTick turns a tick, or a clock time such as 08:40 or 8:40 AM, into a tick of the network.
// A clock time gives the tick in which it falls; a date before it is ignored. Empty text gives 0,
// and so does any valid text on a static network.
func ParseTick(net *network.Network, text string) (int, error) {
	if text = strings.TrimSpace(text); text == "" {
		return 0, nil
	}
	moment, err := scalar.ParseMoment(text)
	switch {
	case err != nil || net.Static():
		return 0, err
	case moment.IsClock && net.Tick() == 0:
		return 0, &fault.Input{Problem: fmt.Sprintf("%q is a clock time, but the network's ticks have no real length", text), Cure: "give a tick number, or set tick in the network's settings"}
	case moment.IsClock:
		moment.Tick = int64(moment.Clock / net.Tick())
	case net.Tick() > 0:
		if err := scalar.CheckTick(text); err != nil {
			return 0, err
		}
	}
	if moment.Tick > network.MaxTick {
		return 0, &fault.Input{Problem: fmt.Sprintf("%q is after tick %d", text, network.MaxTick), Cure: "give an earlier time"}
	}
	return int(moment.Tick), nil
}

// Place is the node that a user meant.
type Place struct {
	Node     network.Node
	Snapped  bool    // the user gave coordinates
	Distance float64 // from those to the node: in metres for longitude and latitude, else in their unit
}

// Locate finds a node by its id or, failing that, takes text as "lon,lat" (or "x,y") and finds the
// nearest node that has a link which is ever open.
func Locate(net *network.Network, text string) (Place, error) {
	composed, _ := stream.String([]byte(strings.TrimSpace(text)))
	for _, id := range []string{text, composed} {
		if u, ok := net.FindNode(id); ok {
			return Place{Node: u}, nil
		}
	}
	first, second, _ := strings.Cut(composed, ",")
	x, isX := scalar.Float([]byte(strings.TrimSpace(first)))
	y, isY := scalar.Float([]byte(strings.TrimSpace(second)))
	if !isX || !isY {
		return Place{}, &fault.Input{Problem: fmt.Sprintf("the network has no node %q", text), Cure: suggestNodes(net, composed)}
	}
	place := nearest(net, network.Point{X: x, Y: y})
	if !place.Snapped {
		return place, &fault.Input{Problem: fmt.Sprintf("%q is no node's id, and the network's nodes have no coordinates", text), Cure: "give an id, or add a nodes table to the network"}
	}
	// Beyond 50 km and the network's own width, the point is a slip: most often lat,lon.
	if net.Coordinates() == network.LonLat && place.Distance > 50_000 && place.Distance > width(net) {
		cure := "give the longitude first, then the latitude, in degrees"
		if swapped := nearest(net, network.Point{X: y, Y: x}); swapped.Distance < place.Distance/2 {
			cure = fmt.Sprintf("give the longitude first: %v,%v", y, x)
		}
		return Place{}, &fault.Input{Problem: fmt.Sprintf("%q is %.0f km from the nearest node", text, place.Distance/1000), Cure: cure}
	}
	return place, nil
}

func nearest(net *network.Network, to network.Point) Place {
	best := Place{Distance: math.Inf(1)}
	open := func(l network.Link) bool {
		_, slots := net.Slots(l)
		return len(slots) > 0
	}
	for u := range network.Node(net.NodeCount()) {
		if at, ok := net.Position(u); ok && (slices.ContainsFunc(net.Out(u), open) || slices.ContainsFunc(net.In(u), open)) {
			if distance := geo.Distance(net.Coordinates(), at, to); distance < best.Distance {
				best = Place{Node: u, Snapped: true, Distance: distance}
			}
		}
	}
	return best
}

func width(net *network.Network) float64 {
	low, high, _ := geo.Bounds(net)
	return geo.Distance(net.Coordinates(), low, high)
}

func suggestNodes(net *network.Network, id string) string {
	var examples []string
	for u := range network.Node(net.NodeCount()) {
		if scalar.LooseID(net.NodeID(u)) == scalar.LooseID(id) {
			return fmt.Sprintf("ids are text: did you mean %q?", net.NodeID(u))
		}
		if u < 3 {
			examples = append(examples, fmt.Sprintf("%q", net.NodeID(u)))
		}
	}
	return "give an id such as " + strings.Join(examples, ", ")
}
