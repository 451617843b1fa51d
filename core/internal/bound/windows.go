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

// Vertex is one of the graph that some [Windows] were made on.
type Vertex = shortest.Vertex

// Windows says, for each node, at which ticks a sweep works it out exactly: from the earliest
// arrival there, up to the last tick from which the destination can be reached within the span.
//
// A journey that has left the windows never comes back: leaving u at End(u) or later, along any
// usable link to v, arrives at End(v) or later. Static bounds take over from there, so no network is
// ever cut off, and a span that is too short costs time but never a point. The windows of a corridor
// end sooner, and have static bounds that do without this property.
type Windows struct {
	model  *walk.Model
	graph  *shortest.Graph
	span   int
	latest int // see reach
	// The least ticks from the origin, and to the destination, for a journey within the span.
	fromOrigin, withinSpan []float64
	// The least time to the destination at any hour: in ticks, or exact on a static network.
	toGo []float64

	first, end []int32        // by node; both 0 where it is not live
	live       []bool         // by node
	isExit     []bool         // by link
	exits      []network.Link // by tail
	outOf      []int32        // the exits of u are exits[outOf[u]:outOf[u+1]]

	corridor *corridor // nil unless NewCorridor made them
	longEnd  []int32   // by node, where a corridor has cut the ends
}

// NewWindows gives the windows for a span of ticks, shortened if need be to hold at most about so
// many states. On a static network all windows are empty. Their tables heed the turn rules as far as
// the graph does.
func NewWindows(ctx context.Context, m *walk.Model, g *shortest.Graph, span, states int) (*Windows, error) {
	net := m.Network
	reach, err := newReach(ctx, m)
	if err != nil {
		return nil, err
	}
	w := &Windows{model: m, graph: g, latest: reach.latest}
	w.span = min(span, min(latestArrival(m), w.latest)-m.Departure)
	ever := make([]float64, net.LinkCount())
	soon := make([]float64, net.LinkCount())
	for l := range network.Link(net.LinkCount()) {
		switch slot, slots := net.Slots(l); {
		case len(slots) == 0 || !reach.usable(l):
			ever[l] = math.Inf(1)
			soon[l] = math.Inf(1)
		case net.Static():
			ever[l] = net.StaticTimes()[slot]
		default:
			ever[l] = float64(net.LeastTicks(l))
			soon[l] = float64(w.leastWithinSpan(l))
		}
	}
	var errs [3]error
	plain := shortest.Plain(net)
	w.fromOrigin, errs[0] = plain.From(ctx, m.Origin, soon)
	w.withinSpan, errs[1] = plain.To(ctx, m.Destination, soon)
	w.toGo, errs[2] = plain.To(ctx, m.Destination, ever)
	if err := cmp.Or(errs[:]...); err != nil {
		return nil, err
	}
	w.keepExits(func(l network.Link) bool {
		return w.fromOrigin[net.Tail(l)]+ever[l]+w.toGo[net.Head(l)] < math.Inf(1)
	})
	w.first = make([]int32, net.NodeCount())
	w.end = make([]int32, net.NodeCount())
	if net.Static() {
		w.span = -1
	}
	w.setSpan(w.span)
	if w.States() > states {
		tooLong := func(span int) bool {
			w.setSpan(span)
			return w.States() > states
		}
		w.setSpan(sort.Search(w.span, tooLong) - 1)
	}
	return w, nil
}

// keepExits makes these links the exits, and their ends the live nodes.
func (w *Windows) keepExits(keep func(network.Link) bool) {
	net := w.model.Network
	w.live = make([]bool, net.NodeCount())
	w.isExit = make([]bool, net.LinkCount())
	w.exits = w.exits[:0]
	w.outOf = append(w.outOf[:0], 0)
	for u := range network.Node(net.NodeCount()) {
		for _, l := range net.Out(u) {
			if keep(l) {
				w.exits = append(w.exits, l)
				w.isExit[l] = true
				w.live[u] = true
				w.live[net.Head(l)] = true
			}
		}
		w.outOf = append(w.outOf, int32(len(w.exits)))
	}
}

// setSpan sets the ends of every window.
func (w *Windows) setSpan(span int) {
	m := w.model
	w.span = span
	for u := range network.Node(len(w.live)) {
		if !w.live[u] {
			continue
		}
		first := float64(m.Departure) + min(w.fromOrigin[u], float64(span+1))
		end := float64(m.Departure) + float64(span) - w.withinSpan[u] + 1
		if u != m.Destination {
			end = min(end, float64(m.Network.Horizon()))
		}
		w.first[u] = int32(min(first, network.Forever))
		w.end[u] = int32(min(max(first, end), network.Forever))
	}
}

// leastWithinSpan bounds the link's travel time for leaving within the span, which by day can be
// far more than its least by night. A network with a horizon is not worth the look.
func (w *Windows) leastWithinSpan(l network.Link) int {
	net := w.model.Network
	if net.Horizon() != network.Forever || net.Period() > 0 && w.span >= net.Period() {
		return net.LeastTicks(l)
	}
	least := max(w.span+1, net.LeastTicks(l))
	departure := w.model.Departure
	for tick := departure; tick <= departure+w.span && least > net.LeastTicks(l); {
		slot, _, until := net.SlotAt(l, tick)
		if slot >= 0 {
			least = min(least, int(net.Outcomes(net.Slot(slot).Distribution)[0].Ticks))
		}
		tick = until
	}
	return least
}

// latestArrival is the last tick at which any path can reach the destination.
func latestArrival(m *walk.Model) int {
	net := m.Network
	latest := net.Horizon()
	if latest == network.Forever {
		return latest
	}
	for _, l := range net.In(m.Destination) {
		first, slots := net.Slots(l)
		for i, slot := range slots {
			latest = max(latest, int(slot.End-1)+walk.LongestTicks(net, first+i))
		}
	}
	return latest
}

// Spans reports whether the windows have this span: they were not shortened, and could be longer.
func (w *Windows) Spans(span int) bool { return w.span == span && span <= network.MaxTick }

// Live reports whether u lies on a walk from the origin to the destination. Only then do the other
// methods apply to it.
func (w *Windows) Live(u network.Node) bool { return w.live[u] }

// Exits lists the links out of u that can lie on a path: usable, open at some tick at which a path
// can come to them, and between live nodes.
func (w *Windows) Exits(u network.Node) []network.Link { return w.exits[w.outOf[u]:w.outOf[u+1]] }

// IsExit reports whether l is among the [Windows.Exits] of its tail.
func (w *Windows) IsExit(l network.Link) bool { return w.isExit[l] }

// After is [shortest.Graph.After] on the graph of the windows.
func (w *Windows) After(state network.TurnState) Vertex { return w.graph.After(state) }

// First is a tick before which u cannot be reached.
func (w *Windows) First(u network.Node) int { return int(w.first[u]) }

// End is the first tick after u's window. It equals First where the window is empty.
func (w *Windows) End(u network.Node) int { return int(w.end[u]) }

// Remaining is roughly the share of the trip that lies ahead at u, from 0 to 1.
func (w *Windows) Remaining(u network.Node) float64 {
	if whole := w.toGo[w.model.Origin]; w.toGo[u] < whole {
		return w.toGo[u] / whole
	}
	return 1
}

// States counts the pairs of a vertex and a tick inside the windows.
func (w *Windows) States() (count int) {
	for _, u := range w.graph.Nodes {
		if w.Live(u) {
			count += w.End(u) - w.First(u)
		}
	}
	return count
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
		price := (w.End(net.Tail(l)) - first) * len(w.Exits(net.Head(l)))
		if slot, from, until := net.SlotAt(l, first); slot >= 0 && until-from >= longSlot {
			price *= discount
		}
		arrivals += price
	}
	return arrivals
}
