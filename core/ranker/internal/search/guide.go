// Package search holds what the rankers share: the bounds of one sweep, a cursor that moves between
// prefixes, and a ranking that pops sets of paths from a heap until one is a single path.
package search

import (
	"context"
	"math"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/bound"
	"github.com/paretopath/paretopath/core/internal/kernel"
	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// The lanes of the sweep: the weighted sum, and each criterion alone.
const (
	sumLane = iota
	firstLane
	secondLane
	laneCount
)

// Guide bounds a weighted sum from below, on all completions of a prefix.
type Guide struct {
	*walk.Model
	Weights [2]float64
	Windows *bound.Windows
	Hops    []float64 // the fewest links from each node to the destination

	table       *bound.Table
	byLink      *shortest.Graph // nil without turn rules
	turningHops []float64       // by vertex of that graph
	// turning has, by lane and then by such a vertex, what is left to add if turn rules are kept.
	// The sweep ignores them. A lane whose sum depends on time has nil, as all do without turn rules.
	turning [laneCount][]float64
	soonest []float64 // the least time from each node to the destination; nil unless a criterion is a quantile
}

// newGuide sweeps the network once, over at most so many pairs of a node and a tick; 0 for the default.
func newGuide(ctx context.Context, problem *core.Problem, weights [2]float64, states int) (*Guide, error) {
	if len(problem.Criteria) == 1 {
		weights[1] = 0
	}
	if states <= 0 {
		states = bound.MaxStates(0) / 2 // two-phase starts a ranking before the last one is collected
	}
	g := &Guide{Model: walk.New(problem), Weights: weights}
	estimate, err := bound.NewEstimate(ctx, g.Model)
	if err != nil {
		return nil, err
	}
	// A ranking goes on past the efficient paths, to slower ones than the estimate allows for. A span
	// that is too short only weakens their bounds.
	span := estimate.Span + estimate.Span/4 + 8
	g.Windows, err = bound.NewWindows(ctx, g.Model, shortest.Plain(g.Network), span, states)
	if err != nil {
		return nil, err
	}
	lanes := bound.Weights{sumLane: weights, firstLane: {1, 0}, secondLane: {0, 1}}
	g.table, err = bound.Sweep(ctx, g.Windows, lanes, nil)
	if err != nil {
		return nil, err
	}
	if err := g.boundQuantiles(ctx); err != nil {
		return nil, err
	}
	ones := g.Lengths(func(network.Link) float64 { return 1 })
	g.Hops, err = shortest.Plain(g.Network).To(ctx, g.Destination, ones)
	if err != nil || g.Network.Turns() == nil {
		return g, err
	}
	return g, g.boundTurning(ctx, lanes, ones)
}

// boundTurning works out what the turn rules add to the bounds of the sweep.
func (g *Guide) boundTurning(ctx context.Context, lanes bound.Weights, ones []float64) (err error) {
	g.byLink = shortest.ByLink(g.Network)
	g.turningHops, err = g.byLink.To(ctx, g.Destination, ones)
	if err != nil {
		return err
	}
	for lane, weights := range lanes[:laneCount] {
		if weights[0] > 0 && !g.Objectives[0].Steady || weights[1] > 0 && !g.Objectives[1].Steady {
			continue
		}
		g.turning[lane], err = g.byLink.To(ctx, g.Destination, g.SteadyLengths(weights))
		if err != nil {
			return err
		}
	}
	return nil
}

// Leads reports whether a path to the destination can take the link, at some tick.
func (g *Guide) Leads(l network.Link) bool {
	return g.Windows.IsExit(l) && (g.turningHops == nil || !math.IsInf(g.turningHops[g.byLink.After(network.TurnState(l))], 1))
}

// SteadyLengths gives the [Guide.Lengths] of a weighted sum that does not depend on time.
func (g *Guide) SteadyLengths(weights [2]float64) []float64 {
	return g.Lengths(func(l network.Link) float64 {
		slot, _ := g.Network.Slots(l)
		return bound.Weigh(weights, g.Added(slot, false))
	})
}

// Accrued bounds, for objectives that do not depend on time, all of a path's values but the
// [Guide.SteadyLengths] of the links after this prefix, which ends at u.
func (g *Guide) Accrued(u network.Node, p *walk.Prefix) [2]float64 {
	floor := g.Windows.Floor(u, 0, p.Clock)
	return [2]float64{p.Spent[0] + floor[0], p.Spent[1] + floor[1]}
}

// Lengths gives each link that leads on its length, and any other +Inf.
func (g *Guide) Lengths(of func(network.Link) float64) []float64 {
	return shortest.Lengths(g.Network, g.Leads, of)
}

// Weigh gives the weighted sum of finite values.
func (g *Guide) Weigh(values [2]float64) float64 { return bound.Weigh(g.Weights, values) }

// Step is the weighted cost of a slot.
func (g *Guide) Step(slot int) float64 { return g.Weigh(g.Costs(slot)) }

// Value is what the sweep found for the best time-adaptive policy from u at a tick.
func (g *Guide) Value(u network.Node, tick int) float64 { return g.table.Value(u, tick, sumLane) }

// estimate bounds the completions of a prefix that ends at u, with the link last if it has any: their
// weighted sum, which is +Inf if none is feasible, and each of their values. At the destination these
// are the recursions' values.
func (g *Guide) estimate(u network.Node, last network.Link, p *walk.Prefix) (sum float64, values [2]float64) {
	if u == g.Destination {
		values = g.withQuantiles(g.Finish(p), u, p)
		return g.Weigh(values), values
	}
	var lanes kernel.Lanes
	g.table.Bound(&lanes, bound.Vertex(u), p)
	if g.Network.Turns() != nil && last != NoLink {
		accrued := g.Accrued(u, p)
		for lane, soFar := range [laneCount]float64{sumLane: g.Weigh(accrued), firstLane: accrued[0], secondLane: accrued[1]} {
			if g.turning[lane] != nil {
				lanes[lane] = max(lanes[lane], soFar+g.turning[lane][g.byLink.After(network.TurnState(last))])
			}
		}
	}
	values = g.withQuantiles([2]float64{lanes[firstLane], lanes[secondLane]}, u, p)
	if math.IsInf(max(values[0], values[1]), 1) {
		return math.Inf(1), values
	}
	// The separate bounds help where the sum's own recursion is loose, as for a mean and a maximum.
	return max(lanes[sumLane], g.Weigh(values)), values
}
