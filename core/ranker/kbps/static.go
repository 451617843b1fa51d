package kbps

import (
	"context"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/ranker/internal/search"
)

// router finds shortest ways of finishing the cursor's prefix, by A*. They keep the turn rules, and use
// nothing that the prefix has used.
type router struct {
	*search.Cursor
	length []float64 // by link
	toGo   []float64 // by node: the distance when nothing is barred

	marks   []mark // by position
	reached []shortest.Position
	heap    shortest.Heap
}

// mark is the shortest way to a position that is known.
type mark struct {
	distance float64
	before   shortest.Position
	link     network.Link
}

func newRouter(cursor *search.Cursor, length, toGo []float64) *router {
	marks := slices.Repeat([]mark{{distance: math.Inf(1)}}, cursor.Positions.Count())
	return &router{Cursor: cursor, length: length, toGo: toGo, marks: marks}
}

// route gives the distance to the destination, or +Inf, and the position in which it is reached. The
// way can then be read backwards from the marks.
func (r *router) route(ctx context.Context, forbidden *search.Chain) (float64, shortest.Position, error) {
	for _, at := range r.reached {
		r.marks[at].distance = math.Inf(1)
	}
	net := r.Network
	start := r.Position()
	r.marks[start].distance = 0
	r.reached = append(r.reached[:0], start)
	r.heap = append(r.heap[:0], shortest.Item{Key: r.toGo[r.Node()], ID: int32(start)})
	for len(r.heap) > 0 {
		item := r.heap.Pop()
		at := shortest.Position(item.ID)
		u := r.Positions.Node(at)
		soFar := r.marks[at].distance
		if u == r.Destination {
			return soFar, at, nil
		}
		if item.Key > soFar+r.toGo[u] {
			continue
		}
		if err := ctx.Err(); err != nil {
			return 0, 0, err
		}
		for _, l := range net.Out(u) {
			next, legal := r.Positions.Next(at, l)
			distance := soFar + r.length[l]
			if legal && distance < r.marks[next].distance && r.Open(l) && (at != start || !forbidden.Has(l)) {
				r.marks[next] = mark{distance, at, l}
				r.reached = append(r.reached, next)
				r.heap.Push(shortest.Item{Key: distance + r.toGo[net.Head(l)], ID: int32(next)})
			}
		}
	}
	return math.Inf(1), 0, nil
}

// static solves subproblems on a static network, where the best policy is a shortest path and
// K-BPS is the method of Yen and Lawler.
type static struct {
	*router
	ahead []network.Link // what the cursor has yet to follow of that path, last link first
}

func newStatic(ctx context.Context, cursor *search.Cursor) (*static, error) {
	length := cursor.SteadyLengths(cursor.Weights)
	toGo, err := shortest.Plain(cursor.Network).To(ctx, cursor.Destination, length)
	return &static{router: newRouter(cursor, length, toGo)}, err
}

func (s *static) solve(ctx context.Context, forbidden *search.Chain) (float64, network.Link, error) {
	distance, end, err := s.route(ctx, forbidden)
	if err != nil || math.IsInf(distance, 1) {
		return distance, search.NoLink, err
	}
	s.ahead = s.ahead[:0]
	for at := end; at != s.Position(); at = s.marks[at].before {
		s.ahead = append(s.ahead, s.marks[at].link)
	}
	return s.Weigh(s.Accrued(s.Node(), s.Prefix())) + distance, s.agreed(), nil
}

func (s *static) agreed() network.Link {
	if len(s.ahead) == 0 {
		return search.NoLink
	}
	next := s.ahead[len(s.ahead)-1]
	s.ahead = s.ahead[:len(s.ahead)-1]
	return next
}
