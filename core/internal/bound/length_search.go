package bound

import (
	"context"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/internal/kernel"
	"github.com/paretopath/paretopath/core/internal/shortest"
)

// LengthBuilder builds a [LengthBound], backwards from the destination. It takes labels in the order
// of the shortest trip that they can be part of, so each vertex meets them by rising length.
//
// A cell may always be lowered further than it must be. The caps, the grain and the blur do that to save
// work, so no answer depends on how they are chosen.
type LengthBuilder struct {
	LengthBound // so far

	bytes   int
	lengths []float64 // by link
	// By vertex, laid out as in a [row], for the labels taken so far. Copies of the last cell follow,
	// so that a kernel can read past it.
	rows   [][]float64
	beyond []float64 // by vertex, what the last cell of its row comes to
	capped []int     // by vertex: the cells from there on are at the cap
	margin float64   // of the cap above the origin's value, or 0 for a share of that value
	// grain is paid in advance whenever a mean is lowered. Else each rare outcome would have its label.
	grain float64
	// blur is by how much longer labels of a vertex may be, and still be taken with its shortest.
	blur float64

	heap      shortest.Heap // the key is the length of the trip, and the tie that of the label
	labels    []label
	spare     []int32         // labels that were taken, whose storage can be used again
	pending   []shortest.Heap // by vertex, its labels by length
	scratch   []float64
	stepCells arena[float32]
}

// label gives lower values for some cells of a vertex's row.
type label struct {
	vertex Vertex
	from   int // the index of the first
	cells  []float64
}

// taken is the vertex of a label that is still in the heap, but was taken with a shorter one.
const taken Vertex = -1

const (
	grainShare = 1e-6 // of a typical value; more saves few labels, and lets many prefixes through
	labelWork  = 64   // what a label costs beyond its cells, in cells
	rowPadding = 32   // cells; few links take more ticks
)

// row is that of v, without its padding.
func (s *LengthBuilder) row(v Vertex) []float64 { return s.rows[v][:len(s.rows[v])-rowPadding] }

// States is about the memory taken so far, in states of a [Table].
func (s *LengthBuilder) States() int { return s.bytes / stateBytes }

// Bound gives the bound as it stands. The builder only appends to what they share.
func (s *LengthBuilder) Bound() *LengthBound {
	bound := s.LengthBound
	bound.steps = slices.Clone(s.steps)
	return &bound
}

// Extend extends the bound towards trips of this length. It stops once it has worked out about so
// many cells, or the context ends, and tells how many it has.
func (s *LengthBuilder) Extend(ctx context.Context, length float64, quota int) (work int) {
	for len(s.heap) > 0 && s.heap[0].Key < length && work < quota && ctx.Err() == nil {
		item := s.heap.Pop()
		s.spare = append(s.spare, item.ID)
		v := s.labels[item.ID].vertex
		if v == taken {
			continue
		}
		from, to := s.takeUpTo(v, item.Tie+s.blur)
		work += labelWork
		if from < to {
			s.record(v, item.Tie)
		}
		if v == Vertex(s.windows.model.Origin) {
			work += s.lowerCap(item.Key)
		} else if from < to {
			work += s.spread(v, from, to, item.Tie)
		}
	}
	s.reach = math.Inf(1)
	if len(s.heap) > 0 {
		s.reach = s.heap[0].Key * (1 - 1e-12) // keys that should be equal can differ by rounding
	}
	return work
}

// takeUpTo takes the labels of v up to this length, and gives the cells [from, to) among which its
// row changed.
func (s *LengthBuilder) takeUpTo(v Vertex, length float64) (from, to int) {
	from = math.MaxInt
	for len(s.pending[v]) > 0 && s.pending[v][0].Key <= length {
		o := &s.labels[s.pending[v].Pop().ID]
		if first, end := s.take(o); first < end {
			from = min(from, first)
			to = max(to, end)
		}
		o.vertex = taken
	}
	return from, to
}

// take lowers a row to a label, and gives the cells [from, to) among which it changed.
func (s *LengthBuilder) take(o *label) (from, to int) {
	row := s.row(o.vertex)
	from, to = kernel.Below(o.cells, row[o.from:])
	if from == to {
		return 0, 0
	}
	kernel.LowerRow(row[o.from+from:], o.cells[from:to], s.grain)
	if o.from+to == len(row) {
		s.pad(o.vertex)
	}
	s.capped[o.vertex] = max(s.capped[o.vertex], o.from+to)
	return o.from + from, o.from + to
}

func (s *LengthBuilder) pad(v Vertex) {
	padded := s.rows[v][len(s.rows[v])-rowPadding-1:]
	for i := range padded {
		padded[i] = padded[0]
	}
}

// spread gives the vertices before v labels for those of their cells from which a link can arrive
// at the cell from or later, and before the cell to.
func (s *LengthBuilder) spread(v Vertex, from, to int, length float64) (work int) {
	w, net := s.windows, s.windows.model.Network
	late := to == len(s.row(v)) // the last cell stands for every later tick
	for _, e := range w.graph.In.Of(v) {
		if math.IsInf(s.lengths[e.Link], 1) {
			continue
		}
		first := w.First(w.graph.Nodes[e.Far])
		window := len(s.row(e.Far)) - 1
		shift := first - w.First(w.graph.Nodes[v])
		start := min(window, max(0, from-shift-net.MostTicks(e.Link)))
		end := min(window, to-shift-net.LeastTicks(e.Link))
		if late {
			end = window
		}
		cells := s.scratch[:0]
		for i := start; i < end; i = start + len(cells) {
			slot, _, until := net.SlotAt(e.Link, first+i)
			cells = slices.Grow(cells, end-i)[:min(end, until-first)-start]
			s.relax(cells[i-start:], slot, s.rows[v], i+shift)
		}
		if late {
			cells = append(cells, s.beyond[e.Far])
		}
		s.push(e.Far, length+s.lengths[e.Link], start, cells)
		s.scratch = cells
		work += labelWork + len(cells)
	}
	return work
}

// relax sets cells[i] to the value of leaving in a slot, and going on from next[at+i+Ticks].
func (s *LengthBuilder) relax(cells []float64, slot int, next []float64, at int) {
	if slot < 0 {
		for i := range cells {
			cells[i] = math.Inf(1)
		}
		return
	}
	net := s.windows.model.Network
	outcomes := net.Outcomes(net.Slot(slot).Distribution)
	kernel.RelaxRow(cells, next, at, outcomes, s.objective.Cost(slot), s.objective.Max)
}

// push makes a label of a copy of these cells, less those at either end that would lower nothing.
func (s *LengthBuilder) push(v Vertex, length float64, at int, cells []float64) {
	from, to := kernel.Below(cells, s.rows[v][at:])
	if from == to {
		return
	}
	if len(s.spare) == 0 {
		s.spare = append(s.spare, int32(len(s.labels)))
		s.labels = append(s.labels, label{})
		s.bytes += stateBytes
	}
	id := s.spare[len(s.spare)-1]
	s.spare = s.spare[:len(s.spare)-1]
	storage := s.labels[id].cells
	s.labels[id] = label{v, at + from, append(storage[:0], cells[from:to]...)}
	s.bytes += 8 * (cap(s.labels[id].cells) - cap(storage))
	s.pending[v].Push(shortest.Item{Key: length, ID: id})
	s.heap.Push(shortest.Item{Key: s.fromOrigin[v] + length, Tie: length, ID: id})
}

// record notes that v's row has its present values from this length on.
func (s *LengthBuilder) record(v Vertex, length float64) {
	if !Stored(v) {
		return
	}
	row := s.rows[v][len(s.early[v]) : max(len(s.early[v]), s.capped[v])+1]
	cells := s.stepCells.take(len(row))
	kernel.RoundDown(cells, row)
	s.steps[v] = append(s.steps[v], step{length, cells})
	s.bytes += 4*len(row) + stateBytes
}

// arena hands out slices of a few large allocations.
type arena[T float32 | float64] struct{ free []T }

func (a *arena[T]) take(count int) []T {
	const chunk = 1 << 16
	if len(a.free) < count {
		a.free = make([]T, max(count, chunk))
	}
	taken := a.free[:count:count]
	a.free = a.free[count:]
	return taken
}
