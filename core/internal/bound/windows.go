package bound

import (
	"cmp"
	"context"
	"math"
	"sort"

	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// Windows says, for each node, at which ticks a sweep works it out exactly: from the earliest
// arrival there, up to the last tick from which the destination can be reached within the span.
//
// A journey that has left the windows never comes back: leaving u at End(u) or later, along any
// usable link to v, arrives at End(v) or later. Static bounds take over from there, so no network is
// ever cut off, and a span that is too short costs time but never a point.
type Windows struct {
	model *walk.Model
	span  int
	// The least ticks from the origin, and to the destination, for a journey within the span.
	fromOrigin, withinSpan []float64
	// The least time to the destination at any hour: in ticks, or exact on a static network.
	toGo  []float64
	exits []network.Link // by tail
	outOf []int32        // the exits of u are exits[outOf[u]:outOf[u+1]]
}

// NewWindows gives the windows for a span of ticks, shortened if need be to hold at most about so
// many states. On a static network all windows are empty.
func NewWindows(ctx context.Context, m *walk.Model, span, states int) (*Windows, error) {
	net := m.Network
	w := &Windows{model: m, span: min(span, latestArrival(m)-m.Departure)}
	ever, soon := make([]float64, net.LinkCount()), make([]float64, net.LinkCount())
	for l := range network.Link(net.LinkCount()) {
		switch slot, slots := net.Slots(l); {
		case len(slots) == 0 || !m.Usable(l):
			ever[l], soon[l] = math.Inf(1), math.Inf(1)
		case net.Static():
			ever[l] = net.StaticTimes()[slot]
		default:
			ever[l], soon[l] = float64(net.LeastTicks(l)), float64(w.leastWithinSpan(l))
		}
	}
	forward, err1 := shortest.From(ctx, net, m.Origin, soon)
	backward, err2 := shortest.To(ctx, net, m.Destination, soon)
	always, err3 := shortest.To(ctx, net, m.Destination, ever)
	if err := cmp.Or(err1, err2, err3); err != nil {
		return nil, err
	}
	w.fromOrigin, w.withinSpan, w.toGo = forward.Distance, backward.Distance, always.Distance

	w.outOf = make([]int32, 1, net.NodeCount()+1)
	for u := range network.Node(net.NodeCount()) {
		for _, l := range net.Out(u) {
			if w.fromOrigin[u]+ever[l]+w.toGo[net.Head(l)] < math.Inf(1) {
				w.exits = append(w.exits, l)
			}
		}
		w.outOf = append(w.outOf, int32(len(w.exits)))
	}
	if net.Static() {
		w.span = -1
	} else if w.States() > states {
		w.span = sort.Search(w.span, func(span int) bool { w.span = span; return w.States() > states }) - 1
	}
	return w, nil
}

// leastWithinSpan bounds the link's travel time for leaving within the span, which by day can be
// far more than its least by night. A network with a horizon is not worth the look.
func (w *Windows) leastWithinSpan(l network.Link) int {
	net, departure := w.model.Network, w.model.Departure
	if net.Horizon() != network.Forever || net.Period() > 0 && w.span >= net.Period() {
		return net.LeastTicks(l)
	}
	least := max(w.span+1, net.LeastTicks(l))
	for t, slot := departure, 0; t <= departure+w.span && least > net.LeastTicks(l); {
		if slot, _, t = net.SlotAt(l, t); slot >= 0 {
			least = min(least, int(net.Outcomes(net.Slot(slot).Distribution)[0].Ticks))
		}
	}
	return least
}

// latestArrival is the last tick at which any path can reach the destination.
func latestArrival(m *walk.Model) int {
	net, latest := m.Network, 0
	if net.Horizon() == network.Forever {
		return network.Forever
	}
	for _, l := range net.In(m.Destination) {
		_, slots := net.Slots(l)
		for _, slot := range slots {
			outcomes := net.Outcomes(slot.Distribution)
			latest = max(latest, int(slot.End-1)+int(outcomes[len(outcomes)-1].Ticks))
		}
	}
	return max(latest, net.Horizon())
}

// Spans reports whether the windows have this span: they were not shortened, and could be longer.
func (w *Windows) Spans(span int) bool { return w.span == span && span <= network.MaxTick }

// Live reports whether u lies on a walk from the origin to the destination. Only then do the other
// methods apply to it.
func (w *Windows) Live(u network.Node) bool { return w.fromOrigin[u]+w.toGo[u] < math.Inf(1) }

// Exits lists the links out of u that can lie on a path: usable, ever open, and between live nodes.
func (w *Windows) Exits(u network.Node) []network.Link { return w.exits[w.outOf[u]:w.outOf[u+1]] }

// First is a tick before which u cannot be reached.
func (w *Windows) First(u network.Node) int {
	return w.model.Departure + min(int(w.fromOrigin[u]), w.span+1)
}

// End is the first tick after u's window. It equals First where the window is empty.
func (w *Windows) End(u network.Node) int {
	end := w.model.Departure + w.span - int(w.withinSpan[u]) + 1
	if u != w.model.Destination {
		end = min(end, w.model.Network.Horizon())
	}
	return max(end, w.First(u))
}

// Remaining is roughly the share of the trip that lies ahead at u, from 0 to 1.
func (w *Windows) Remaining(u network.Node) float64 {
	if whole := w.toGo[w.model.Origin]; w.toGo[u] < whole {
		return w.toGo[u] / whole
	}
	return 1
}

// LinkStates counts the pairs of an exit and a tick inside its tail's window.
func (w *Windows) LinkStates() (count int) {
	for _, l := range w.exits {
		tail := w.model.Network.Tail(l)
		count += w.End(tail) - w.First(tail)
	}
	return count
}

// LinkPrice is roughly how many arrivals of prefixes a search can extend in the time of [SweepLinks].
func (w *Windows) LinkPrice() (arrivals int) {
	// A prefix crosses a long slot in one convolution, but a sweep must still write every tick.
	const longSlot, discount = 16, 8
	net := w.model.Network
	for _, l := range w.exits {
		first := w.First(net.Tail(l))
		turns := (w.End(net.Tail(l)) - first) * len(w.Exits(net.Head(l)))
		if slot, from, until := net.SlotAt(l, first); slot >= 0 && until-from >= longSlot {
			turns *= discount
		}
		arrivals += turns
	}
	return arrivals
}

// States counts the pairs of a node and a tick inside the windows.
func (w *Windows) States() (count int) {
	for u := range network.Node(len(w.toGo)) {
		if w.Live(u) {
			count += w.End(u) - w.First(u)
		}
	}
	return count
}

// Floor bounds from below, for each objective, what the time spent so far and the arrival penalty
// come to for a journey that is at u so many ticks, or that duration, after its departure.
// It never falls as time goes on.
func (w *Windows) Floor(u network.Node, ticks int, duration float64) (floor [2]float64) {
	for k := range floor {
		o := &w.model.Objectives[k]
		floor[k] = float64(o.Time * duration)
		if o.Penalised() {
			floor[k] += o.LeastPenalty(ticks+int(min(w.toGo[u], network.MaxTick)), justUnder(duration+w.model.Network.Duration(w.toGo[u])))
		}
	}
	return floor
}

// overdue bounds the same for a journey that has left the windows, and so arrives after the span.
func (w *Windows) overdue() (floor [2]float64) {
	duration := w.model.Network.Duration(float64(w.span + 1))
	for k := range floor {
		o := &w.model.Objectives[k]
		floor[k] = float64(o.Time*duration) + o.LeastPenalty(w.span+1, justUnder(duration))
	}
	return floor
}

// justUnder lowers a duration by more than its rounding, lest it cross a step of a penalty.
func justUnder(duration float64) float64 { return duration * (1 - 1e-12) }

// restLengths gives the least that each link adds to a weighted sum after its tail's window.
func (w *Windows) restLengths(ctx context.Context, weights [2]float64, worst bool) ([]float64, error) {
	m, net := w.model, w.model.Network
	a, b := &m.Objectives[0], &m.Objectives[1]
	perTime := float64(weights[0]*a.Time) + float64(weights[1]*b.Time)
	perTick := perTime * net.Duration(1)
	length := make([]float64, net.LinkCount())
	for l := range network.Link(net.LinkCount()) {
		length[l] = math.Inf(1)
		if !m.Usable(l) || !w.Live(net.Tail(l)) {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		first, slots := net.Slots(l)
		end := w.End(net.Tail(l))
		for i := len(slots) - 1; i >= 0 && (net.Period() > 0 || int(slots[i].End) > end); i-- {
			cost := float64(weights[0]*a.Cost(first+i)) + float64(weights[1]*b.Cost(first+i))
			switch d := slots[i].Distribution; {
			case perTime == 0:
			case net.Static():
				cost += float64(perTime * net.StaticTimes()[first])
			case worst:
				outcomes := net.Outcomes(d)
				cost += float64(perTick * float64(outcomes[len(outcomes)-1].Ticks))
			default:
				cost += float64(perTick * net.MeanTicks(d))
			}
			if cost < length[l] {
				length[l] = cost
			}
		}
	}
	return length, nil
}

// Worst reports whether a weighted sum of the objectives is bounded by the recursion that takes the
// maximum over outcomes. That needs every objective in the sum to be a maximum, or steady; for any
// other sum the mean serves, since it never exceeds the maximum.
func Worst(m *walk.Model, weights [2]float64) (worst bool) {
	for k := range m.Objectives {
		if o := &m.Objectives[k]; weights[k] > 0 && !o.Steady {
			if !o.Max {
				return false
			}
			worst = true
		}
	}
	return worst
}
