package search

import (
	"context"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// boundQuantiles prepares for criteria that are quantiles, which the sweep takes to be 0.
func (g *Guide) boundQuantiles(ctx context.Context) (err error) {
	if !slices.ContainsFunc(g.Recursions, func(r core.Recursion) bool { return r.Quantile > 0 }) {
		return nil
	}
	net := g.Network
	least := g.Lengths(func(l network.Link) float64 { return net.Duration(float64(net.LeastTicks(l))) })
	g.soonest, err = shortest.Plain(net).To(ctx, g.Destination, least)
	return err
}

// withQuantiles raises the bound of each quantile to the prefix's own, plus the least time from its end u.
func (g *Guide) withQuantiles(bounds [2]float64, u network.Node, p *walk.Prefix) [2]float64 {
	if g.soonest == nil {
		return bounds
	}
	for k, r := range g.Recursions {
		if r.Quantile == 0 {
			continue
		}
		// One tolerance is in the definition. The other lets rounding err only towards an earlier arrival.
		missing := r.Quantile - 2*core.Tolerance(0)
		arrival := 0
		for ; arrival+1 < len(p.Probability) && p.Probability[arrival] < missing; arrival++ {
			missing -= p.Probability[arrival]
		}
		_, duration := g.Elapsed(p, arrival)
		bounds[k] = max(bounds[k], duration+g.soonest[u])
	}
	return bounds
}
