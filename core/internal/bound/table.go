// Package bound gives lower bounds on every completion of a prefix. One backward sweep finds, for
// several weighted sums side by side, the value of the best time-adaptive strategy from each state
// that can be reached. Paths are strategies, so none can do better.
package bound

import (
	"context"
	"errors"
	"math"

	"github.com/paretopath/paretopath/core/internal/crew"
	"github.com/paretopath/paretopath/core/internal/kernel"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// Weights holds a pair of weights, not negative, for each lane.
type Weights [kernel.Width][2]float64

// Fan gives weights that turn evenly from the first criterion alone, in the first lane, to the
// second alone, in the last, for a front that stretches so far in each.
func Fan(ranges [2]float64) (weights Weights) {
	const last = kernel.Width - 1
	for k := range weights {
		weights[k] = [2]float64{float64(last-k) / ranges[0], float64(k) / ranges[1]}
	}
	weights[0], weights[last] = [2]float64{1, 0}, [2]float64{0, 1}
	return weights
}

// MaxStates is how many states a table may hold under a memory limit, or with none if it is 0.
func MaxStates(memory int64) int {
	const most, bytesEach = 8 << 20, 8 * kernel.Width
	if memory <= 0 {
		return most
	}
	return int(min(most, memory/3/bytesEach))
}

// Table is the outcome of a sweep. It is safe for concurrent use.
type Table struct {
	model   *walk.Model
	windows *Windows
	weights kernel.Weights
	rows    []row
	rest    []kernel.Lanes // by node: see Windows.Rest
}

// row holds a node's values from tick first on. Its last cell lies just past the window, and bounds
// every later tick too. A node that is not live has no cells.
type row struct {
	first int
	cells []kernel.Lanes
}

// Sweep fills a table, in time linear in the outcomes of all links at all ticks in the windows.
func Sweep(ctx context.Context, windows *Windows, weights Weights, threads int) (*Table, error) {
	m, nodes := windows.model, windows.model.Network.NodeCount()
	t := &Table{model: m, windows: windows, rows: make([]row, nodes), rest: make([]kernel.Lanes, nodes)}
	states := windows.States()
	if states+m.Network.LinkCount() < worthSharing {
		threads = 1
	}
	var errs [kernel.Width]error
	crew.Do(threads, kernel.Width, func(k int) {
		worst := Worst(m, weights[k])
		t.weights.Of[0][k], t.weights.Of[1][k] = weights[k][0], weights[k][1]
		if worst {
			t.weights.Max[k] = math.MaxUint64
		}
		tree, err := windows.Rest(ctx, weights[k], worst)
		for u, distance := range tree.Distance {
			t.rest[u][k] = distance
		}
		errs[k] = err
	})
	if err := errors.Join(errs[:]...); err != nil {
		return nil, err
	}

	cells := make([]kernel.Lanes, states+nodes)
	for u := range network.Node(nodes) {
		if windows.Live(u) {
			first, end := windows.First(u), windows.End(u)
			t.rows[u], cells = row{first, cells[:end-first+1]}, cells[end-first+1:]
			t.outside(&t.rows[u].cells[end-first], u, end-m.Departure, m.Network.Duration(float64(end-m.Departure)))
		}
	}
	home := t.rows[m.Destination]
	for i := range len(home.cells) - 1 {
		ticks := home.first + i - m.Departure
		duration := m.Network.Duration(float64(ticks))
		t.addWeighted(&home.cells[i], [2]float64{m.Objectives[0].Arrival(ticks, duration), m.Objectives[1].Arrival(ticks, duration)})
	}
	return t, t.sweep(ctx, threads)
}

// outside sets cell to the static bound for being at u, past its window, so long after departure.
func (t *Table) outside(cell *kernel.Lanes, u network.Node, ticks int, duration float64) {
	*cell = t.rest[u]
	t.addWeighted(cell, t.windows.Floor(u, ticks, duration))
}

func (t *Table) addWeighted(lanes *kernel.Lanes, values [2]float64) {
	for k := range lanes {
		lanes[k] += float64(values[0]*t.weights.Of[0][k]) + float64(values[1]*t.weights.Of[1][k])
	}
}

// Live reports whether any path from the origin to the destination can pass through u.
func (t *Table) Live(u network.Node) bool { return t.rows[u].cells != nil }

// Bounder reads a table on behalf of one thread.
type Bounder struct {
	*Table
	beyond []kernel.Lanes
}

// Bound sets bounds to a lower bound, for each weighted sum, on every feasible completion of a
// prefix that ends at the live node u. It gives +Inf where it proves that there is none.
func (b *Bounder) Bound(bounds *kernel.Lanes, u network.Node, p *walk.Prefix) {
	cells := b.cellsOf(u, p)
	var mean, worst kernel.Lanes
	if p.Probability != nil {
		kernel.Combine(&mean, &worst, cells, p.Probability)
	}
	if p.Worst != nil {
		kernel.Peak(&worst, cells, p.Worst, &b.weights)
		var carried [2]float64
		for i, probability := range p.Probability {
			if probability > 0 {
				carried[0] += float64(probability * p.Worst[i][0])
				carried[1] += float64(probability * p.Worst[i][1])
			}
		}
		b.addWeighted(&mean, carried)
	}
	for k := range bounds {
		bounds[k] = mean[k]
		if b.weights.Max[k] != 0 || p.Probability == nil {
			bounds[k] = worst[k]
		}
	}
	for i := range b.model.Objectives {
		if tail := b.model.Objectives[i].Tail; tail > 0 {
			b.tighten(bounds, cells, p, i, tail)
		}
	}
	b.addWeighted(bounds, p.Spent)
}

// cellsOf gives the node's value at each tick of the prefix.
func (b *Bounder) cellsOf(u network.Node, p *walk.Prefix) []kernel.Lanes {
	r, width := b.rows[u], p.Width()
	inside := r.cells[min(p.First-r.first, len(r.cells)-1) : len(r.cells)-1]
	if width <= len(inside) {
		return inside[:width]
	}
	b.beyond = append(append(b.beyond[:0], inside...), make([]kernel.Lanes, width-len(inside))...)
	for i := len(inside); i < width; i++ {
		if p.Possible(i) {
			ticks, duration := b.model.Elapsed(p, i)
			b.outside(&b.beyond[i], u, ticks, duration)
		}
	}
	return b.beyond
}

// tighten raises the lanes that hold objective i alone to the mean over the prefix's latest
// arrivals: the worst share of all outcomes is at least as bad as any other event of that size.
func (b *Bounder) tighten(bounds *kernel.Lanes, cells []kernel.Lanes, p *walk.Prefix, i int, share float64) {
	for k := range bounds {
		if b.weights.Of[1-i][k] == 0 {
			bounds[k] = max(bounds[k], walk.TailMean(p.Probability, share, func(j int) float64 { return cells[j][k] }))
		}
	}
}
