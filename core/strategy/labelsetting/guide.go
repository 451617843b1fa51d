package labelsetting

import (
	"context"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/network"
)

// guide is a backward Dijkstra search for one criterion, with ties broken by the other. It can be
// paused, so that it need go no further than an efficient path can.
type guide struct {
	problem    *core.Problem
	own, other []float64 // lengths, by slot
	marks      []mark    // by node
	heap       shortest.Heap
}

// mark describes the best path known from a node. Where the node is not yet settled, own is at
// least the key at which the search paused.
type mark struct {
	own, other float64
	via        network.Link
}

func newGuide(problem *core.Problem, own, other []float64) *guide {
	g := &guide{problem: problem, own: own, other: other, heap: shortest.Heap{{ID: int32(problem.Destination)}}}
	g.marks = slices.Repeat([]mark{{math.Inf(1), math.Inf(1), -1}}, problem.Network.NodeCount())
	g.marks[problem.Destination] = mark{via: -1}
	return g
}

// settle goes on until it has settled the origin, and every node within the radius.
func (g *guide) settle(ctx context.Context, radius float64) error {
	net, origin := g.problem.Network, &g.marks[g.problem.Origin]
	for count := 0; len(g.heap) > 0 && (g.heap[0].Key <= radius || g.heap[0].Key <= origin.own); count++ {
		if count%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		item := g.heap.Pop()
		if at := &g.marks[item.ID]; item.Key != at.own || item.Tie != at.other {
			continue
		}
		for _, l := range net.In(network.Node(item.ID)) {
			slot, slots := net.Slots(l)
			if len(slots) == 0 || !g.problem.Usable(l) {
				continue
			}
			u := net.Tail(l)
			next, known := mark{item.Key + g.own[slot], item.Tie + g.other[slot], l}, &g.marks[u]
			if next.own < known.own || next.own == known.own && next.other < known.other {
				if *known = next; !net.EndpointOnly(u) { // no link into such a node is usable
					g.heap.Push(shortest.Item{Key: next.own, Tie: next.other, ID: int32(u)})
				}
			}
		}
	}
	return nil
}

// path gives the best path from the origin.
func (g *guide) path() (links []network.Link) {
	for l := g.marks[g.problem.Origin].via; l >= 0; l = g.marks[g.problem.Network.Head(l)].via {
		links = append(links, l)
	}
	return links
}
