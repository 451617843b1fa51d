package bound

import (
	"context"

	"github.com/paretopath/paretopath/core/internal/kernel"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/internal/workers"
	"github.com/paretopath/paretopath/core/network"
)

// Weights holds a pair of weights, not negative, for each lane.
type Weights [kernel.Width][2]float64

// Weigh gives the weighted sum of two values. One that is +Inf counts for nothing under a weight of 0.
func Weigh(weights, values [2]float64) (sum float64) {
	for k, weight := range weights {
		if weight > 0 {
			sum += float64(weight * values[k])
		}
	}
	return sum
}

// SpreadWeights gives weights that turn from the first criterion alone, in the first lane, to the second
// alone, in the last, for a front that stretches so far in each. They crowd towards the middle,
// because the fronts that are hard to find are the nearly straight ones.
func SpreadWeights(ranges [2]float64) Weights {
	weights := Weights{0: {1, 0}, kernel.Width - 1: {0, 1}}
	for k, ratio := range [kernel.Width - 2]float64{1 / 3.6, 1 / 1.6, 1 / 1.12, 1.12, 1.6, 3.6} {
		weights[k+1] = [2]float64{1 / ranges[0], ratio / ranges[1]}
	}
	return weights
}

const stateBytes = 8 * kernel.Width

// MaxStates is how many states a table may hold under a memory limit, or with none if it is 0.
func MaxStates(memory int64) int {
	const most = 8 << 20
	if memory <= 0 {
		return most
	}
	return int(min(most, memory/5/stateBytes))
}

// Table holds the value of the best time-adaptive policy from each vertex and tick.
// It is safe for concurrent use.
type Table struct {
	*lanes
	rows []row // by vertex
}

// Sweep fills a table, in time linear in the outcomes of all links at all ticks in the windows.
func Sweep(ctx context.Context, windows *Windows, weights Weights, pool *workers.Pool) (*Table, error) {
	s, err := newSweep(ctx, windows, weights, nil, pool, windows.States())
	if err != nil {
		return nil, err
	}
	g := windows.graph
	t := &Table{s.lanes, make([]row, len(g.Nodes))}
	var rows []*row
	for v, u := range g.Nodes {
		if windows.Live(u) {
			t.rows[v] = row{node: u, vertex: Vertex(v), rest: s.vertexRest[v]}
			rows = append(rows, &t.rows[v])
		}
	}
	if err := s.lay(ctx, rows); err != nil {
		return nil, err
	}
	heads := make([][]kernel.Lanes, len(t.rows))
	for v := range heads {
		heads[v] = t.rows[v].cells
	}
	for _, r := range rows {
		opens := true
		for _, e := range g.Out.Of(r.vertex) {
			if windows.IsExit(e.Link) {
				s.add(e.Link, *r, opens, heads[e.Far:][:1])
				opens = false
			}
		}
		if opens && r.node != s.model.Destination {
			for i := range r.cells {
				r.cells[i] = kernel.None
			}
		}
	}
	return t, s.run(ctx)
}

// Bound sets bounds to a lower bound, for each weighted sum, on every feasible completion of a
// prefix that ends at a vertex of a live node. It gives +Inf where it proves that there is none.
func (t *Table) Bound(bounds *kernel.Lanes, v Vertex, p *walk.Prefix) {
	t.bound(bounds, &t.rows[v], p)
}

// Value gives one lane of the bound for being at the live node u at a tick at which it can be
// reached. Past the window it is the one bound that the sweep used for all later ticks.
func (t *Table) Value(u network.Node, tick, lane int) float64 {
	r := &t.rows[u]
	return r.cells[min(tick-r.first, len(r.cells)-1)][lane]
}

// Feasible reports false if no path can go on from a vertex of a live node, at a tick at which it
// can be reached.
func (t *Table) Feasible(v Vertex, tick int) bool { return t.rows[v].feasible(tick) }
