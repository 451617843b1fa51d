package bound

import (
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
	model   *walk.Model
	first   []float64 // least ticks from the origin
	toGo    []float64 // least ticks to the destination
	timeTo  []float64 // least time to the destination, in the network's unit
	span    int
	horizon int
}

// NewWindows gives the windows for a span of ticks, shortened if need be to hold at most about so
// many states. On a static network all windows are empty.
func NewWindows(ctx context.Context, m *walk.Model, span, states int) (*Windows, error) {
	net := m.Network
	least := make([]float64, net.LinkCount())
	for l := range network.Link(net.LinkCount()) {
		switch slot, slots := net.Slots(l); {
		case len(slots) == 0 || !m.Usable(l):
			least[l] = math.Inf(1)
		case net.Static():
			least[l] = net.StaticTimes()[slot]
		default:
			least[l] = float64(net.LeastTicks(l))
		}
	}
	forward, err := shortest.From(ctx, net, m.Origin, least)
	if err != nil {
		return nil, err
	}
	backward, err := shortest.To(ctx, net, m.Destination, least)
	if err != nil {
		return nil, err
	}
	w := &Windows{model: m, first: forward.Distance, toGo: backward.Distance, horizon: net.Horizon()}
	w.timeTo = make([]float64, net.NodeCount())
	for u, ticks := range w.toGo {
		w.timeTo[u] = net.Duration(ticks)
		if net.Static() && w.Live(network.Node(u)) {
			w.first[u], w.toGo[u] = 0, 0
		}
	}
	w.span = min(span, latestArrival(m)-m.Departure)
	if net.Static() {
		w.span = -1
	} else if w.States() > states {
		w.span = sort.Search(w.span, func(span int) bool { w.span = span; return w.States() > states }) - 1
	}
	return w, nil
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

// Live reports whether u lies on a walk from the origin to the destination. Only then do the other
// methods apply to it.
func (w *Windows) Live(u network.Node) bool { return w.first[u]+w.toGo[u] < math.Inf(1) }

// First is the earliest tick at which u can be reached.
func (w *Windows) First(u network.Node) int { return w.model.Departure + int(w.first[u]) }

// End is the first tick after u's window. It equals First where the window is empty.
func (w *Windows) End(u network.Node) int {
	end := w.model.Departure + w.span - int(w.toGo[u]) + 1
	if u != w.model.Destination {
		end = min(end, w.horizon)
	}
	return max(end, w.First(u))
}

// States counts the pairs of a node and a tick inside the windows.
func (w *Windows) States() (count int) {
	for u := range network.Node(len(w.first)) {
		if w.Live(u) {
			count += w.End(u) - w.First(u)
		}
	}
	return count
}

// Floor bounds from below, for each objective, what the time spent so far and the arrival penalty
// come to for a journey that is at u so many ticks, or that duration, after its departure.
// It never falls as time goes on. Add [Windows.Rest] for a bound on everything still to be paid.
func (w *Windows) Floor(u network.Node, ticks int, duration float64) (floor [2]float64) {
	for k := range floor {
		o := &w.model.Objectives[k]
		floor[k] = float64(o.Time * duration)
		if o.Penalised() {
			// The sum is lowered by more than its rounding, lest it cross a step of the penalty.
			floor[k] += o.LeastPenalty(ticks+int(w.toGo[u]), (duration+w.timeTo[u])*(1-1e-12))
		}
	}
	return floor
}

// Rest gives, for a weighted sum of the objectives, the tree of lower bounds on the step costs and
// the time from each node, once its window has ended, to the destination. With worst, the bound
// holds for the maximum over outcomes, else for the mean.
func (w *Windows) Rest(ctx context.Context, weights [2]float64, worst bool) (shortest.Tree, error) {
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
			return shortest.Tree{}, err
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
	return shortest.To(ctx, net, m.Destination, length)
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
