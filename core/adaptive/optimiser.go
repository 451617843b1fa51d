package adaptive

import (
	"context"

	"github.com/paretopath/paretopath/core/internal/bound"
	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// maxStates keeps a table under 250 MB.
const maxStates = 8 << 20

func newOptimiser(ctx context.Context, m *walk.Model) (optimiser, error) {
	if m.Network.Static() {
		return &static{Model: m}, nil
	}
	estimate, err := bound.NewEstimate(ctx, m)
	if err != nil {
		return nil, err
	}
	r, err := newReach(ctx, m)
	if err != nil {
		return nil, err
	}
	// Waiting can pay until the links and the penalties have stopped changing, or for a period.
	net := m.Network
	changes := net.Period()
	if net.Settled() != network.Forever {
		changes = max(0, net.Settled()-m.Departure)
	}
	if penalties := net.Penalties(m.Destination); len(penalties) > 0 {
		changes += max(0, penalties[len(penalties)-1].Tick-m.Departure)
	}
	// That allows for three doublings, and for a few ticks where the trip is very short. A policy that
	// needs longer leaves the front partial, with its gap.
	longest := r.longestSpan(min(8*(estimate.Span+changes+16), network.MaxTick), maxStates)
	return &growing{table: newTable(r, min(estimate.Span+1, longest)), longest: longest}, nil
}

// growing doubles the span of its table while policies that take longer might be better.
type growing struct {
	*table
	longest int
	work    int
}

func (g *growing) optimise(ctx context.Context, weights [2]float64) (optimum, error) {
	const leastWork = 20_000 // what a sweep counts for at least, which caps the number of spare ones
	for {
		best, err := g.table.optimise(ctx, weights)
		if err != nil {
			return best, err
		}
		g.work += max(g.swept, leastWork)
		gap := excess(g.Model, weights, best.values, best.lower)
		if gap == 0 || gap <= spanGap && !g.spare() || g.span() >= g.longest {
			return best, nil
		}
		g.table = newTable(g.reach, min(2*g.span()+1, g.longest))
	}
}

func (g *growing) spare() bool { return g.work < spareWork }

// static serves a static network, where nothing is learnt on the way and the best policy is a
// shortest path.
type static struct {
	*walk.Model
	path []network.Link
	work int
}

func (s *static) optimise(ctx context.Context, weights [2]float64) (optimum, error) {
	net := s.Network
	lengths := shortest.Lengths(net, s.Allowed, func(l network.Link) float64 {
		slot, _ := net.Slots(l)
		return weigh(weights, s.Added(slot, false))
	})
	path, err := shortest.Path(ctx, net, s.Origin, s.Destination, lengths)
	if err != nil {
		return optimum{}, err
	}
	s.work += net.LinkCount()
	s.path = path
	if s.path == nil {
		return hopeless, nil
	}
	end, _ := s.Follow(s.path)
	values := s.Finish(end)
	return optimum{values, weigh(weights, values)}, nil
}

func (s *static) decisions() []Decision {
	decisions := make([]Decision, len(s.path))
	for i, l := range s.path {
		decisions[i] = Decision{Node: s.Network.Tail(l), Link: l}
	}
	return decisions
}

func (s *static) span() int   { return 0 }
func (s *static) spare() bool { return s.work < spareWork }
