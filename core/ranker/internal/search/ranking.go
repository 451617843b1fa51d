package search

import (
	"cmp"
	"container/heap"
	"context"
	"math"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/network"
)

// Subproblem is the set of paths that start with a prefix, and do not go on along a forbidden link.
type Subproblem struct {
	Prefix, Forbidden *Chain
	Key               float64 // bounds the weighted sum of each of them
	hops              float64 // from the end of the prefix to the destination
}

// Splitter replaces a subproblem by smaller ones, which it pushes. The ranking's cursor stands at
// the end of the subproblem's prefix, which is not the destination.
type Splitter func(ctx context.Context, parent Subproblem) error

// Ranking implements [core.Ranking] for a way of splitting subproblems.
type Ranking struct {
	*Cursor
	Split Splitter

	// Ties can be beyond counting, so one of them is followed to its end before any other is begun:
	// dive is the deepest child of the last split that kept its parent's key. It goes before the heap.
	dive    Subproblem
	diving  bool
	open    subproblems
	floor   float64 // the key of the subproblem last popped
	limit   float64
	covered func(values [2]float64) bool
	splits  int
}

// NewRanking starts with the subproblem of all paths. Set Split before calling Next.
func NewRanking(g *Guide) *Ranking {
	r := &Ranking{Cursor: newCursor(g), floor: math.Inf(-1)}
	if g.Windows.Live(g.Origin) {
		key, _ := g.Estimate(g.Origin, r.Prefix())
		r.Push(Subproblem{Key: key})
	}
	return r
}

// Next implements [core.Ranking].
func (r *Ranking) Next(ctx context.Context, limit float64) (core.Ranked, bool, error) {
	r.limit = limit
	for {
		if err := ctx.Err(); err != nil {
			return core.Ranked{}, false, err
		}
		next := r.dive
		switch {
		case r.diving && next.Key <= limit:
		case len(r.open) > 0 && r.open[0].Key <= limit:
			next = heap.Pop(&r.open).(Subproblem)
		default:
			return core.Ranked{}, false, nil
		}
		r.floor, r.diving = next.Key, false
		r.moveTo(next.Prefix)
		if r.covered != nil {
			if _, values := r.Estimate(r.Node(), r.Prefix()); r.covered(values) {
				continue
			}
		}
		if r.Node() == r.Destination {
			return core.Ranked{Links: next.Prefix.links(), Bound: next.Key}, true, nil
		}
		r.splits++
		if err := r.Split(ctx, next); err != nil {
			r.Push(next) // a splitter fails before it pushes, so no path is lost or given twice
			return core.Ranked{}, false, err
		}
	}
}

// Skip lets the ranking leave out any paths whose lower bounds the function calls covered.
func (r *Ranking) Skip(covered func(values [2]float64) bool) { r.covered = covered }

// Splits counts the subproblems that have been split.
func (r *Ranking) Splits() int { return r.splits }

// Push adds a subproblem, unless its key says that it is empty.
func (r *Ranking) Push(s Subproblem) {
	if math.IsInf(s.Key, 1) {
		return
	}
	end := r.Origin
	if s.Prefix != nil {
		end = r.Network.Head(s.Prefix.link)
	}
	s.Key, s.hops = r.Snap(s.Key), r.Hops[end]
	switch {
	case s.Key > r.floor:
	case !r.diving:
		r.dive, r.diving = s, true
		return
	case deeper(&s, &r.dive):
		s, r.dive = r.dive, s
	}
	heap.Push(&r.open, s)
}

// Snap gives the key of the subproblem last popped, if this one is no higher but for rounding.
// That makes ties exact.
func (r *Ranking) Snap(key float64) float64 {
	if key-core.Tolerance(key)/32 <= r.floor {
		return r.floor
	}
	return key
}

// Due reports whether a subproblem with this key would be the next to be split.
func (r *Ranking) Due(key float64) bool {
	return key <= r.limit && (len(r.open) == 0 || key <= r.open[0].Key)
}

// Exits lists the links out of the cursor's node.
func (r *Ranking) Exits() []network.Link { return r.Network.Out(r.Node()) }

func deeper(a, b *Subproblem) bool {
	return cmp.Or(cmp.Compare(b.Prefix.Len(), a.Prefix.Len()), cmp.Compare(a.hops, b.hops)) < 0
}

// subproblems is a heap by key. Of ties it starts with the most direct: where links are free, a
// winding prefix is likely to have walled itself in.
type subproblems []Subproblem

func (h subproblems) Len() int      { return len(h) }
func (h subproblems) Swap(i, j int) { h[i], h[j] = h[j], h[i] }

func (h subproblems) Less(i, j int) bool {
	a, b := &h[i], &h[j]
	if a.Key != b.Key {
		return a.Key < b.Key
	}
	if x, y := float64(a.Prefix.Len())+a.hops, float64(b.Prefix.Len())+b.hops; x != y {
		return x < y
	}
	return deeper(a, b)
}

func (h *subproblems) Push(x any) { *h = append(*h, x.(Subproblem)) }

func (h *subproblems) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
