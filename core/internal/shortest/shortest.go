// Package shortest finds shortest paths under fixed link lengths, and knows where turn rules let a
// path go on. Lengths are by link, and not negative; +Inf leaves a link out.
//
// Idea: settle the vertices in order of their distance from the root.
//
// Invariant: since no length is negative, a settled vertex has its final distance.
//
// Cost: each arc is looked at once, and may take a push on a heap, in logarithmic time.
//
// Source: Dijkstra's method.
package shortest

import (
	"context"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/network"
)

// PollEvery is how many vertices a static search settles between two looks at its context.
const PollEvery = 256

// From gives the least length from a node to each vertex, or +Inf where there is no path.
func (g *Graph) From(ctx context.Context, root network.Node, lengths []float64) ([]float64, error) {
	return g.Out.distances(ctx, []Vertex{Vertex(root)}, lengths, nil)
}

// To gives the least length from each vertex to a node; see [Graph.From].
func (g *Graph) To(ctx context.Context, root network.Node, lengths []float64) ([]float64, error) {
	var roots []Vertex
	for v, u := range g.Nodes {
		if u == root {
			roots = append(roots, Vertex(v))
		}
	}
	return g.In.distances(ctx, roots, lengths, nil)
}

// Path gives a shortest path that ignores any turn rules, or nil if there is none.
func Path(ctx context.Context, net *network.Network, from, to network.Node, lengths []float64) ([]network.Link, error) {
	via := slices.Repeat([]network.Link{-1}, net.NodeCount())
	_, err := Plain(net).In.distances(ctx, []Vertex{Vertex(to)}, lengths, via)
	var links []network.Link
	for l := via[from]; l >= 0; l = via[net.Head(l)] {
		links = append(links, l)
	}
	return links, err
}

// distances gives those from the roots. Unless via is nil, it notes there by which link each vertex is reached.
func (a *Adjacency) distances(ctx context.Context, roots []Vertex, lengths []float64, via []network.Link) ([]float64, error) {
	distance := slices.Repeat([]float64{math.Inf(1)}, len(a.first)-1)
	var heap Heap
	for _, root := range roots {
		distance[root] = 0
		heap.Push(Item{ID: int32(root)})
	}
	for settled := 0; len(heap) > 0; settled++ {
		if settled%PollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		item := heap.Pop()
		if item.Key > distance[item.ID] {
			continue
		}
		for _, e := range a.Of(Vertex(item.ID)) {
			if d := item.Key + lengths[e.Link]; d < distance[e.Far] {
				distance[e.Far] = d
				heap.Push(Item{Key: d, ID: int32(e.Far)})
				if via != nil {
					via[e.Far] = e.Link
				}
			}
		}
	}
	return distance, nil
}

// Lengths gives each link that is kept, and ever open, its length, and any other +Inf.
func Lengths(net *network.Network, keep func(network.Link) bool, length func(network.Link) float64) []float64 {
	lengths := slices.Repeat([]float64{math.Inf(1)}, net.LinkCount())
	for l := range network.Link(len(lengths)) {
		if net.Open(l) && keep(l) {
			lengths[l] = length(l)
		}
	}
	return lengths
}
