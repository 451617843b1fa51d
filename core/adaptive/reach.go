package adaptive

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// reach says when a policy can be at each node. The windows of package bound are for paths, and
// do not serve here: a policy may return to the origin, or go round a loop.
type reach struct {
	*walk.Model
	first, toGo []float64        // least ticks from the origin, and to the destination
	exits       [][]network.Link // by node, most direct first, so that of policies that tie the quickest stands
}

func newReach(ctx context.Context, m *walk.Model) (*reach, error) {
	net := m.Network
	least := shortest.Lengths(net, m.Allowed, func(l network.Link) float64 { return float64(net.LeastTicks(l)) })
	forward, err := shortest.Plain(net).From(ctx, m.Origin, least)
	if err != nil {
		return nil, err
	}
	backward, err := shortest.Plain(net).To(ctx, m.Destination, least)
	if err != nil {
		return nil, err
	}
	r := &reach{Model: m, first: forward, toGo: backward, exits: make([][]network.Link, net.NodeCount())}
	through := func(l network.Link) float64 { return least[l] + r.toGo[net.Head(l)] }
	for u := range network.Node(net.NodeCount()) {
		r.exits[u] = slices.DeleteFunc(slices.Clone(net.Out(u)), func(l network.Link) bool { return math.IsInf(through(l), 1) })
		slices.SortStableFunc(r.exits[u], func(a, b network.Link) int { return cmp.Compare(through(a), through(b)) })
	}
	return r, nil
}

// window gives the ticks [first, end) at which a policy can be at u and still arrive within the
// span. A journey that has passed the end of one window reaches every other after its end too.
func (r *reach) window(u network.Node, span int) (first, end int, live bool) {
	if math.IsInf(r.first[u]+r.toGo[u], 1) {
		return 0, 0, false
	}
	first = r.Departure + int(r.first[u])
	end = r.Departure + span - int(r.toGo[u]) + 1
	if u != r.Destination {
		end = min(end, r.Network.Horizon())
	}
	return first, max(first, end), true
}

// longestSpan shortens a span until its windows hold no more than so many states.
func (r *reach) longestSpan(span, states int) int {
	return sort.Search(span, func(span int) bool {
		count := 0
		for u := range network.Node(len(r.first)) {
			first, end, _ := r.window(u, span+1)
			count += end - first
		}
		return count > states
	})
}

// beyond bounds, for each node, the weighted sum of a journey that is there after its window.
func (r *reach) beyond(ctx context.Context, weights [2]float64, span int) ([]float64, error) {
	net := r.Network
	lengths := shortest.Lengths(net, r.Allowed, func(l network.Link) float64 {
		least := math.Inf(1)
		_, end, _ := r.window(net.Tail(l), span)
		first, slots := net.Slots(l)
		for i := len(slots) - 1; i >= 0 && (net.Period() > 0 || int(slots[i].End) > end); i-- {
			least = min(least, weigh(weights, r.Added(first+i, false)))
		}
		return least
	})
	toGo, err := shortest.Plain(net).To(ctx, r.Destination, lengths)
	for u := range toGo {
		if _, end, live := r.window(network.Node(u), span); live {
			ticks := end - r.Departure
			var spent [2]float64
			for k := range spent {
				o := &r.Objectives[k]
				duration := net.Duration(float64(ticks))
				spent[k] = float64(o.Time*duration) + o.LeastPenalty(ticks+int(r.toGo[u]), duration)
			}
			toGo[u] += weigh(weights, spent)
		}
	}
	return toGo, err
}
