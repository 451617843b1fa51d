package search

import (
	"cmp"
	"container/heap"
	"context"
	"math"
	"unsafe"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/core/internal/measure"
	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/network"
)

// Subproblem is the set of paths that start with a prefix, and do not go on along a forbidden link.
type Subproblem struct {
	Prefix, Forbidden *Chain
	Key               float64 // bounds the weighted sum of each of them
	hops              float64 // from the end of the prefix to the destination
}

func (s *Subproblem) leastLinks() float64 { return float64(s.Prefix.Len()) + s.hops }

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
	scale   float64 // of the weighted sum; see core.Recursion.Scale
	limit   float64
	covered func(values [2]float64) bool
	splits  int
	memory  int64 // the limit, or 0
}

// newRanking starts with the subproblem of all paths.
func newRanking(g *Guide) *Ranking {
	r := &Ranking{Cursor: newCursor(g), floor: math.Inf(-1)}
	for k := range g.Criteria {
		r.scale += g.Weights[k] * g.Problem.Scales()[k]
	}
	if g.Windows.Live(g.Origin) {
		key, _ := r.Estimate()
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
		if r.memory > 0 && r.bytes() > r.memory {
			return core.Ranked{}, false, measure.ErrMemory
		}
		next := r.dive
		switch {
		case r.diving && next.Key <= limit:
		case len(r.open) > 0 && r.open[0].Key <= limit:
			next = heap.Pop(&r.open).(Subproblem)
		default:
			return core.Ranked{}, false, nil
		}
		r.floor = next.Key
		r.diving = false
		r.moveTo(next.Prefix)
		if r.covered != nil {
			if _, values := r.Estimate(); r.covered(values) {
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

// LimitMemory makes Next give [measure.ErrMemory] once the ranking holds more than so many bytes.
func (r *Ranking) LimitMemory(bytes int64) { r.memory = bytes }

// bytes counts what grows. A subproblem has about three links of chains to itself.
func (r *Ranking) bytes() int64 {
	return shortest.Bytes(r.open) + 3*int64(len(r.open))*int64(unsafe.Sizeof(Chain{}))
}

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
	s.Key = r.Snap(s.Key)
	s.hops = r.Hops[end]
	switch {
	case s.Key > r.floor:
	case !r.diving:
		r.dive = s
		r.diving = true
		return
	case deeper(&s, &r.dive):
		s, r.dive = r.dive, s
	}
	heap.Push(&r.open, s)
}

// Snap gives the key of the subproblem last popped, if this one is no higher but for rounding.
// That makes ties exact.
func (r *Ranking) Snap(key float64) float64 {
	// A search asks for sums that beat a point's by front.PruneShare of the tolerance. Snapping must
	// move a key by less, or ties with that point would be listed.
	const share = front.PruneShare / 8
	if key-share*core.ScaledTolerance(r.scale, key) <= r.floor {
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
	if a.leastLinks() != b.leastLinks() {
		return a.leastLinks() < b.leastLinks()
	}
	return deeper(a, b)
}

func (h *subproblems) Push(x any) { *h = append(*h, x.(Subproblem)) }

func (h *subproblems) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
