package bound

import (
	"context"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/internal/kernel"
	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/network"
)

// usualStep is a way to a vertex, if every link takes its usual time.
type usualStep struct {
	values [2]float64
	clocks clocks
	vertex Vertex
	link   network.Link
	parent int32 // -1 at the origin
}

// OfferUsualFront offers the paths that would be efficient if every link took its usual time, for a
// model that has a [Length]. They are mostly those of the true front, also in its nonconvex parts,
// where a search by weighted sums is slow to find them. It is label setting by rising length.
func (t *Table) OfferUsualFront(ctx context.Context, front Front) error {
	w, m := t.windows, t.model
	length := Length(m)
	// A step must gain this share on the shorter ones. Less finds few more points, with many more steps.
	const gain = 2e-3
	best := slices.Repeat([]float64{math.Inf(1)}, len(w.graph.Nodes))
	steps := []usualStep{{vertex: Vertex(m.Origin), parent: -1}}
	heap := shortest.Heap{{}}
	most := max(w.States(), shortest.PollEvery) // so many steps take about the memory of the table
	for popped := 0; len(heap) > 0 && len(steps) < most; popped++ {
		if popped%shortest.PollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		id := heap.Pop().ID
		at := steps[id]
		if at.values[1-length] >= best[at.vertex] {
			continue
		}
		best[at.vertex] = at.values[1-length] * (1 - gain)
		if w.graph.Nodes[at.vertex] == m.Destination {
			best[at.vertex] = at.values[1-length]
			if err := front.Offer(ctx, usualPath(steps, id)); err != nil {
				return err
			}
			continue
		}
		for _, e := range w.graph.Out.Of(at.vertex) {
			if !w.IsExit(e.Link) {
				continue
			}
			next := usualStep{values: at.values, clocks: at.clocks, vertex: e.Far, link: e.Link, parent: id}
			for k := range next.values {
				next.values[k] += next.clocks.usual(m, k, e.Link)
			}
			if next.values[1-length] >= best[e.Far] {
				continue
			}
			if bounds := t.usualBounds(&next, length); front.Admits(&bounds) {
				heap.Push(shortest.Item{Key: bounds[length*(kernel.Width-1)], Tie: next.values[1-length], ID: int32(len(steps))})
				steps = append(steps, next)
			}
		}
	}
	return nil
}

// usualBounds reads the length's own lane of the table at its clock, and the rest at the other.
func (t *Table) usualBounds(s *usualStep, length int) kernel.Lanes {
	m := t.model
	r := &t.rows[s.vertex]
	var cells [2]*kernel.Lanes
	spent := s.values
	for k, clock := range s.clocks {
		ticks := int(min(clock, network.MaxTick))
		cells[k] = &r.cells[max(0, min(m.Departure+ticks-r.first, len(r.cells)-1))]
		spent[k] -= float64(m.Objectives[k].Time * m.Network.Duration(float64(ticks))) // the table has that
	}
	bounds := *cells[1-length]
	lane := length * (kernel.Width - 1)
	bounds[lane] = cells[length][lane]
	t.addWeighted(&bounds, spent)
	return bounds
}

func usualPath(steps []usualStep, last int32) (links []network.Link) {
	for at := &steps[last]; at.parent >= 0; at = &steps[at.parent] {
		links = append(links, at.link)
	}
	slices.Reverse(links)
	return links
}
