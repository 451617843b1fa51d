package bound

import (
	"context"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// Estimate is a quick look at a problem, through a path for each criterion that is best if every
// link takes its usual time. It guides the search, and no answer depends on its accuracy.
type Estimate struct {
	Paths  []core.Point // those of the two that are legal and feasible, with values from Finish
	Range  [2]float64   // roughly how far the front stretches in each criterion; positive
	Span   int          // ticks after the departure by which efficient paths have probably arrived
	Spread int          // ticks by which such a path is hardly ever later than its mean
}

// NewEstimate takes the time of two static searches.
func NewEstimate(ctx context.Context, m *walk.Model) (Estimate, error) {
	var e Estimate
	var ends [][2]float64
	blocked := false
	for _, weights := range [][2]float64{{1, 0}, {0, 1}} {
		links, err := likelyBest(ctx, m, shortest.Turning(m.Network), weights, m.Usable, nil)
		if err != nil {
			return e, err
		}
		if links == nil {
			break
		}
		end, closed := m.Follow(links)
		if closed >= 0 {
			blocked = true
			values, span := usualTotals(m, links)
			ends = append(ends, values)
			e.Span = max(e.Span, span)
			continue
		}
		values := m.Finish(end)
		ends = append(ends, values)
		e.Span = max(e.Span, end.First+lastLikely(m, end)-m.Departure)
		e.Spread = max(e.Spread, spread(end))
		if m.Positions.Legal(links) {
			e.Paths = append(e.Paths, core.Point{Values: values, Links: links})
		}
	}
	for k := range e.Range {
		e.Range[k] = m.Scales[k]
		if len(ends) == 2 && (ends[0][k] != 0 || ends[1][k] != 0) {
			const leastShare = 0.05 // of the values, since the true ends may lie further apart
			a, b := ends[0][k], ends[1][k]
			e.Range[k] = max(math.Abs(a-b), leastShare*math.Abs(a), leastShare*math.Abs(b), 1e-6*m.Scales[k])
		}
	}
	e.Span = allowDetours(m, e.Span, blocked)
	return e, nil
}

// clocks has the ticks since the departure, by the usual travel times of each objective: the longest
// for a maximum, and else the mean.
type clocks [2]float64

// usual gives what a link adds to objective k if it is entered at its clock, and moves that on. A
// link that is closed then counts as in its first slot. The value holds a trace of time, so that an
// objective with no step costs still picks a quick path.
func (c *clocks) usual(m *walk.Model, k int, l network.Link) float64 {
	net := m.Network
	o := &m.Objectives[k]
	slot, _ := net.Slots(l)
	var duration float64
	if net.Static() {
		duration = net.StaticTimes()[slot]
	} else {
		if open, _, _ := net.SlotAt(l, m.Departure+int(min(c[k], network.MaxTick))); open >= 0 {
			slot = open
		}
		ticks := net.MeanTicks(net.Slot(slot).Distribution)
		if o.Max {
			ticks = float64(walk.LongestTicks(net, slot))
		}
		c[k] += ticks
		duration = net.Duration(ticks)
	}
	return o.Cost(slot) + float64((o.Time+float64(1e-9*m.Scales[k]))*duration)
}

// usualLabel is the best way to a vertex by the usual values.
type usualLabel struct {
	sum     float64
	clocks  clocks
	via     shortest.Arc
	settled bool
}

// usualSearch is A* for a weighted sum of usual values, with one label a vertex. The potential is by
// vertex, or nil for none. It stops at the first vertex of the goal, and gives that, or else -1.
func usualSearch(ctx context.Context, m *walk.Model, g *shortest.Graph, weights [2]float64, usable func(network.Link) bool, potential []float64, goal network.Node) ([]usualLabel, Vertex, error) {
	labels := slices.Repeat([]usualLabel{{sum: math.Inf(1)}}, len(g.Nodes))
	labels[m.Origin].sum = 0
	heap := shortest.Heap{{ID: int32(m.Origin)}}
	for popped := 0; len(heap) > 0; popped++ {
		if popped%shortest.PollEvery == 0 && ctx.Err() != nil {
			return nil, -1, ctx.Err()
		}
		v := Vertex(heap.Pop().ID)
		if g.Nodes[v] == goal {
			return labels, v, nil
		}
		if labels[v].settled {
			continue
		}
		labels[v].settled = true
		for _, e := range g.Out.Of(v) {
			if labels[e.Far].settled || !usable(e.Link) || !m.Network.Open(e.Link) {
				continue
			}
			next := usualLabel{sum: labels[v].sum, clocks: labels[v].clocks, via: shortest.Arc{Link: e.Link, Far: v}}
			for k, weight := range weights {
				if weight > 0 {
					next.sum += float64(weight * next.clocks.usual(m, k, e.Link))
				}
			}
			if next.sum < labels[e.Far].sum {
				labels[e.Far] = next
				key := next.sum
				if potential != nil {
					key += potential[e.Far]
				}
				heap.Push(shortest.Item{Key: key, ID: int32(e.Far)})
			}
		}
	}
	return labels, -1, nil
}

// likelyBest gives the path of a [usualSearch], or nil if there is none. It may be illegal.
func likelyBest(ctx context.Context, m *walk.Model, g *shortest.Graph, weights [2]float64, usable func(network.Link) bool, potential []float64) ([]network.Link, error) {
	labels, v, err := usualSearch(ctx, m, g, weights, usable, potential, m.Destination)
	if v < 0 {
		return nil, err
	}
	var links []network.Link
	for ; v != Vertex(m.Origin); v = labels[v].via.Far {
		links = append(links, labels[v].via.Link)
	}
	slices.Reverse(links)
	return links, nil
}

// usualTotals gives the usual values of a path that is infeasible, and about the longest that it takes.
func usualTotals(m *walk.Model, links []network.Link) (values [2]float64, span int) {
	net := m.Network
	var c clocks
	for _, l := range links {
		for k := range values {
			values[k] += c.usual(m, k, l)
		}
		if slot, _, _ := net.SlotAt(l, m.Departure); slot >= 0 {
			span += walk.LongestTicks(net, slot)
		} else {
			span += net.MostTicks(l)
		}
	}
	return values, span
}

// lastLikely gives the last arrival of p that matters: the very last if a criterion is a maximum.
func lastLikely(m *walk.Model, p *walk.Prefix) int {
	for i := range m.Objectives {
		if o := &m.Objectives[i]; o.Max && !o.Steady || o.Penalised() || o.Tail > 0 {
			return p.Width() - 1
		}
	}
	const negligible = 1e-6
	return lastBefore(p, negligible)
}

// lastBefore gives the last arrival of p at or after which at least this much probability lies.
func lastBefore(p *walk.Prefix, probability float64) int {
	last := len(p.Probability) - 1
	for tail := p.Probability[last]; tail < probability; tail += p.Probability[last] {
		last--
	}
	return last
}

// spread is by how many ticks p is hardly ever later than its mean.
func spread(p *walk.Prefix) int {
	if p.Probability == nil {
		return 0
	}
	var mean float64
	for i, probability := range p.Probability {
		mean += float64(probability * float64(i))
	}
	const rare = 1e-3 // a corridor's windows cut off less than this of the slowest efficient path
	return max(0, lastBefore(p, rare)-int(mean))
}

// allowDetours widens the span where a slower path than those estimated may be efficient: to meet
// a cheaper hour, a penalty, or a link that opens.
func allowDetours(m *walk.Model, span int, blocked bool) int {
	const fewStates = 1 << 16 // a sweep of so many takes about two milliseconds
	net := m.Network
	if blocked {
		span *= 3
	}
	for i := range m.Objectives {
		if o := &m.Objectives[i]; o.Varies || o.Penalised() || net.Closes() {
			return max(span+span/2, min(fewStates/net.NodeCount(), max(net.Period(), net.Settled()%network.Forever-m.Departure)))
		}
	}
	return span
}
