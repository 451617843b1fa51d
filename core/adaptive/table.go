package adaptive

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/network"
)

// table holds the best policy that is sure to arrive within a span of ticks after the departure.
type table struct {
	*reach
	ticks int
	rows  []row // by node
	stops []stop
	swept int // the outcomes that the last sweep read
	// tieWeights give a sum in which neither criterion is lost in the rounding of the other.
	tieWeights [2]float64
}

// row holds a node's states from tick first on. Its last cell stands for all ticks after the window.
type row struct {
	first int
	cells []optimum
	links []network.Link
}

// stop is a node at which there is a choice to make.
type stop struct {
	*row
	exits []exit
}

// exit is a link, with its slot at the tick that the sweep has come down to.
type exit struct {
	link     network.Link
	head     *row
	since    int               // the slot holds down to this tick
	outcomes []network.Outcome // nil while the link is closed
	costs    [2]float64
}

func newTable(r *reach, span int) *table {
	net := r.Network
	t := &table{reach: r, ticks: span, rows: make([]row, net.NodeCount())}
	for u := range network.Node(len(t.rows)) {
		first, end, live := r.window(u, span)
		if !live {
			continue
		}
		t.rows[u] = row{first, make([]optimum, end-first+1), make([]network.Link, end-first)}
		if u != r.Destination && end > first {
			s := stop{row: &t.rows[u]}
			for _, l := range r.exits[u] {
				s.exits = append(s.exits, exit{link: l, head: &t.rows[net.Head(l)]})
			}
			t.stops = append(t.stops, s)
		}
	}
	return t
}

func (t *table) span() int { return t.ticks }

var hopeless = optimum{[2]float64{math.Inf(1), math.Inf(1)}, math.Inf(1)}

// optimise sweeps two recursions at once. For the policy, a state after the windows is
// infeasible; for the lower bound, it is worth the static bound.
func (t *table) optimise(ctx context.Context, weights [2]float64) (optimum, error) {
	if t.rows[t.Origin].cells == nil {
		return hopeless, nil
	}
	t.tieWeights = [2]float64{1 / t.Problem.Scales()[0], 1 / t.Problem.Scales()[1]}
	if weights[0] == 0 || weights[1] == 0 { // then only the criterion with no weight can differ
		t.tieWeights = [2]float64{weights[1], weights[0]}
	}
	beyond, err := t.beyond(ctx, weights, t.ticks)
	if err != nil {
		return hopeless, err
	}
	for u, r := range t.rows {
		if r.cells != nil {
			r.cells[len(r.links)] = optimum{hopeless.values, beyond[u]}
		}
	}
	last := t.rows[t.Destination]
	for i := range last.links {
		values := arrival(t.Model, last.first+i, 0)
		last.cells[i] = optimum{values, weigh(weights, values)}
	}
	end := t.Departure
	for _, s := range t.stops {
		end = max(end, s.first+len(s.links))
		for i := range s.exits {
			s.exits[i].since = math.MaxInt
		}
	}
	t.swept = 0
	for tick := end - 1; tick >= t.Departure; tick-- {
		if err := ctx.Err(); err != nil {
			return hopeless, err
		}
		for _, s := range t.stops {
			if i := tick - s.first; i >= 0 && i < len(s.links) {
				s.cells[i], s.links[i] = t.choose(s.exits, tick, weights)
			}
		}
	}
	return t.rows[t.Origin].cells[0], nil
}

// choose picks the best exit. It breaks ties by a sum of both values, so that a criterion
// with no weight is not spent for nothing.
func (t *table) choose(exits []exit, tick int, weights [2]float64) (best optimum, link network.Link) {
	const tie = 1e-13 // a share that rounding alone can explain
	best = hopeless
	link = -1
	least := math.Inf(1)
	for i := range exits {
		e := &exits[i]
		if tick < e.since {
			t.findSlot(e, tick)
		}
		if e.outcomes == nil {
			continue
		}
		first := e.costs[0]
		second := e.costs[1]
		lower := weigh(weights, e.costs)
		cells := e.head.cells
		offset := tick - e.head.first
		for _, o := range e.outcomes {
			next := &cells[min(offset+int(o.Ticks), len(cells)-1)]
			first += float64(o.Probability * next.values[0])
			second += float64(o.Probability * next.values[1])
			lower += float64(o.Probability * next.lower)
		}
		t.swept += len(e.outcomes)
		if lower < best.lower {
			best.lower = lower
		}
		sum := weigh(weights, [2]float64{first, second})
		margin := tie * math.Abs(sum)
		both := weigh(t.tieWeights, [2]float64{first, second})
		if sum+margin < least || sum-margin <= least && both+tie*math.Abs(both) < weigh(t.tieWeights, best.values) {
			best.values = [2]float64{first, second}
			link = e.link
			least = sum
		}
	}
	return best, link
}

func (t *table) findSlot(e *exit, tick int) {
	net := t.Network
	slot, since, _ := net.SlotAt(e.link, tick)
	e.since = since
	if slot < 0 {
		e.outcomes = nil
		return
	}
	e.outcomes = net.Outcomes(net.Slot(slot).Distribution)
	e.costs = t.Costs(slot)
}

func (t *table) decisions() []Decision {
	net := t.Network
	var decisions []Decision
	seen := make([][]bool, len(t.rows))
	visit := func(u network.Node, tick int) {
		r := &t.rows[u]
		if seen[u] == nil {
			seen[u] = make([]bool, len(r.links))
		}
		if i := tick - r.first; u != t.Destination && !seen[u][i] {
			seen[u][i] = true
			decisions = append(decisions, Decision{u, tick, r.links[i]})
		}
	}
	visit(t.Origin, t.Departure)
	for next := 0; next < len(decisions); next++ { //nolint:intrange // visit lengthens the list
		d := decisions[next]
		slot, _, _ := net.SlotAt(d.Link, d.Tick)
		for _, o := range net.Outcomes(net.Slot(slot).Distribution) {
			visit(net.Head(d.Link), d.Tick+int(o.Ticks))
		}
	}
	slices.SortFunc(decisions, byTick)
	return decisions
}

func byTick(a, b Decision) int {
	return cmp.Or(cmp.Compare(a.Tick, b.Tick), cmp.Compare(a.Node, b.Node))
}
