package labelcorrect

import (
	"context"
	"math"

	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// timeline is the finite set of leaving ticks for which a label holds values.
//
// Time is charged link by link, so a label's values repeat once the network does. The timeline then
// folds back, which serves a network with no horizon without cutting it off. If no path
// lasts that long, it just ends.
type timeline struct {
	*walk.Model
	first  []int // by node: its first tick, or -1 if it cannot be reached
	end    int
	period int // tick end stands for tick end-period; 0 if no path reaches it
}

func newTimeline(ctx context.Context, m *walk.Model) (*timeline, error) {
	net := m.Network
	slowest := make([]int, m.Positions.Uses()) // the most ticks that using up each node or link can take
	least := shortest.Lengths(net, m.Usable, func(l network.Link) float64 {
		use := m.Positions.Use(l)
		slowest[use] = max(slowest[use], net.MostTicks(l))
		return float64(net.LeastTicks(l))
	})
	earliest, err := shortest.Plain(net).From(ctx, m.Origin, least)
	if err != nil {
		return nil, err
	}
	t := &timeline{Model: m, first: make([]int, net.NodeCount()), end: m.Departure + 1}
	for _, ticks := range slowest {
		t.end += ticks
	}
	repeatsFrom := m.Departure
	period := net.Period()
	if period == 0 {
		repeatsFrom = max(repeatsFrom, net.Settled())
		period = 1
	}
	if penalties := net.Penalties(m.Destination); len(penalties) > 0 {
		repeatsFrom = max(repeatsFrom, penalties[len(penalties)-1].Tick+1)
	}
	if repeatsFrom+period < t.end {
		t.end = repeatsFrom + period
		t.period = period
	}
	for u, ticks := range earliest {
		t.first[u] = -1
		if !math.IsInf(ticks, 1) {
			t.first[u] = min(m.Departure+int(ticks), t.end-t.period)
		}
	}
	return t, nil
}

// profile holds the two values to go from a node, by leaving tick from the node's first. Both are
// +Inf at a tick from which the way is infeasible, and so they are after the profile's end.
type profile [][2]float64

var infeasible = [2]float64{math.Inf(1), math.Inf(1)}

// arrivals is the profile of the destination.
func (t *timeline) arrivals() profile {
	p := make(profile, t.end-t.first[t.Destination])
	for i := range p {
		ticks := t.first[t.Destination] + i - t.Departure
		p[i] = [2]float64{t.Objectives[0].Arrival(ticks, 0), t.Objectives[1].Arrival(ticks, 0)}
	}
	return p
}

// prepend gives the profile of taking l and then a way with the profile after. It reuses storage,
// and is empty if that is never feasible.
func (t *timeline) prepend(storage profile, l network.Link, after profile) profile {
	net := t.Network
	tail := net.Tail(l)
	p := storage[:0]
	feasible := 0
	end := t.end
	if tail == t.Origin {
		end = t.Departure + 1
	}
	for tick := t.first[tail]; tick < end; tick++ {
		values := infeasible
		if slot, _, _ := net.SlotAt(l, tick); slot >= 0 {
			values = t.leave(slot, tick, after, t.first[net.Head(l)])
		}
		p = append(p, values)
		if values != infeasible {
			feasible = len(p)
		}
	}
	return p[:feasible]
}

// leave is one step of both recursions.
func (t *timeline) leave(slot, tick int, after profile, first int) (values [2]float64) {
	net := t.Network
	if net.Static() {
		for k := range values {
			o := &t.Objectives[k]
			values[k] = o.Cost(slot) + float64(o.Time*net.StaticTimes()[slot]) + after[0][k]
		}
		return values
	}
	var mean [2]float64
	worst := [2]float64{math.Inf(-1), math.Inf(-1)}
	tickLength := net.Duration(1)
	for _, outcome := range net.Outcomes(net.Slot(slot).Distribution) {
		arrival := tick + int(outcome.Ticks)
		if arrival >= t.end && t.period > 0 {
			arrival = t.end - t.period + (arrival-t.end)%t.period
		}
		if arrival-first >= len(after) || after[arrival-first] == infeasible {
			return infeasible
		}
		for k, toGo := range after[arrival-first] {
			total := toGo + float64(t.Objectives[k].Time*tickLength*float64(outcome.Ticks))
			mean[k] += float64(outcome.Probability * total)
			if total > worst[k] {
				worst[k] = total
			}
		}
	}
	for k := range values {
		values[k] = mean[k]
		if t.Objectives[k].Max {
			values[k] = worst[k]
		}
		values[k] += t.Objectives[k].Cost(slot)
	}
	return values
}

// covers reports whether p is as good as q at every tick. It forgives rounding, so that ways that
// tie are not all kept, but far less than the tolerance, since what it forgives adds up along a path.
func (p profile) covers(q profile) bool {
	const rounding = 1e-14
	if len(p) < len(q) {
		return false
	}
	for i, values := range q {
		if p[i][0] > values[0]+rounding*math.Abs(values[0]) || p[i][1] > values[1]+rounding*math.Abs(values[1]) {
			return false
		}
	}
	return true
}
