package kbps

import (
	"context"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/ranker/internal/search"
)

// router finds shortest paths from the cursor that avoid its prefix, by A*.
type router struct {
	*search.Cursor
	length []float64 // by link
	toGo   []float64 // by node: the distance when no node is avoided

	distance []float64
	via      []network.Link
	reached  []network.Node
	heap     shortest.Heap
}

func newRouter(cursor *search.Cursor, length, toGo []float64) *router {
	nodes := cursor.Network.NodeCount()
	return &router{
		Cursor: cursor, length: length, toGo: toGo,
		distance: slices.Repeat([]float64{math.Inf(1)}, nodes), via: make([]network.Link, nodes),
	}
}

// route gives the distance to the destination, or +Inf. The path can then be read from via.
func (r *router) route(ctx context.Context, forbidden *search.Chain) (float64, error) {
	for _, u := range r.reached {
		r.distance[u] = math.Inf(1)
	}
	net, start := r.Network, r.Node()
	r.distance[start], r.reached = 0, append(r.reached[:0], start)
	r.heap = append(r.heap[:0], shortest.Item{Key: r.toGo[start], ID: int32(start)})
	for len(r.heap) > 0 {
		item := r.heap.Pop()
		u := network.Node(item.ID)
		if u == r.Destination {
			break
		}
		if item.Key > r.distance[u]+r.toGo[u] {
			continue
		}
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		for _, l := range net.Out(u) {
			v, distance := net.Head(l), r.distance[u]+r.length[l]
			if distance < r.distance[v] && !r.Visited[v] && (u != start || !forbidden.Has(l)) {
				r.distance[v], r.via[v], r.reached = distance, l, append(r.reached, v)
				r.heap.Push(shortest.Item{Key: distance + r.toGo[v], ID: int32(v)})
			}
		}
	}
	return r.distance[r.Destination], nil
}

// static solves subproblems on a static network, where the best strategy is a shortest path and
// K-BPS is the method of Yen and Lawler.
type static struct {
	*router
	ahead []network.Link // what the cursor has yet to follow of that path, last link first
}

func newStatic(ctx context.Context, cursor *search.Cursor) (*static, error) {
	perTime := cursor.Weigh([2]float64{cursor.Objectives[0].Time, cursor.Objectives[1].Time})
	length := cursor.Lengths(func(slot int) float64 {
		return cursor.Step(slot) + float64(perTime*cursor.Network.StaticTimes()[slot])
	})
	tree, err := shortest.To(ctx, cursor.Network, cursor.Destination, length)
	return &static{router: newRouter(cursor, length, tree.Distance)}, err
}

func (s *static) solve(ctx context.Context, forbidden *search.Chain) (float64, network.Link, error) {
	distance, err := s.route(ctx, forbidden)
	if err != nil || math.IsInf(distance, 1) {
		return distance, noLink, err
	}
	s.ahead = s.ahead[:0]
	for u := s.Destination; u != s.Node(); u = s.Network.Tail(s.via[u]) {
		s.ahead = append(s.ahead, s.via[u])
	}
	p := s.Prefix()
	return s.Weigh(p.Spent) + s.Weigh(s.Windows.Floor(s.Node(), 0, p.Clock)) + distance, s.agreed(), nil
}

func (s *static) agreed() network.Link {
	if len(s.ahead) == 0 {
		return noLink
	}
	next := s.ahead[len(s.ahead)-1]
	s.ahead = s.ahead[:len(s.ahead)-1]
	return next
}
