package tegp

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/paretopath/paretopath/core/network"
)

// Load generates the network. Nodes are numbered from 1 down the columns, starting at the top left.
// The default trip runs from the last node to node 1.
func (c Config) Load(ctx context.Context) (*network.Network, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	builder, err := network.NewBuilder(network.Spec{Costs: []network.Cost{{Name: "c1"}, {Name: "c2"}}, Synthetic: true, Limits: c.Limits})
	if err != nil {
		return nil, err
	}
	g := generator{
		Config: c, builder: builder, horizon: int(c.ticks()), origin: c.Width*c.Height - 1,
		factors: c.Peaks.factors(), distributions: map[float64]network.Distribution{},
	}
	builder.Reserve(g.origin+1, int(c.linkCount()), int(c.linkCount())*g.horizon)
	for _, add := range []func(context.Context) error{g.addNodes, g.addLinks, g.addPenalties} {
		if err := add(ctx); err != nil {
			return nil, err
		}
	}
	builder.SetDefaultTrip(network.Node(g.origin), 0)
	builder.Note("generated grid", fmt.Sprintf("%dx%d, horizon %d, correlation %s, seed %d", c.Width, c.Height, g.horizon, c.Correlation, c.Seed))
	if g.directRoutesOverrun() {
		builder.Warn(fmt.Sprintf("the horizon of %d ticks is too short for a trip across the whole %dx%d grid; raise it, or set horizon: auto", g.horizon, c.Width, c.Height))
	}
	return builder.Build()
}

type generator struct {
	Config
	builder       *network.Builder
	horizon       int
	origin        int // the last node; the destination is node 0
	factors       []float64
	distributions map[float64]network.Distribution // by mean
}

// road is a directed link of the grid.
type road struct {
	tail, head int
	horizontal bool
}

// checkEvery is how many nodes or ticks pass between two looks at the context.
const checkEvery = 1024

func (g *generator) addNodes(ctx context.Context) error {
	g.builder.SetCoordinates(network.Grid)
	for u := range g.origin + 1 {
		if u%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		node, err := g.builder.AddNode(strconv.Itoa(u + 1))
		if err != nil {
			return err
		}
		g.builder.SetPosition(node, network.Point{X: float64(u / g.Height), Y: float64(g.Height - 1 - u%g.Height)})
	}
	return nil
}

// roadsFrom lists the links from u to the north, west, south and east.
func (g *generator) roadsFrom(u int) []road {
	roads := make([]road, 0, 4)
	add := func(exists bool, head int, horizontal bool) {
		if exists && head != g.origin {
			roads = append(roads, road{u, head, horizontal})
		}
	}
	column, row := u/g.Height, u%g.Height
	add(row > 0, u-1, false)
	add(column > 0, u-g.Height, true)
	add(row < g.Height-1, u+1, false)
	add(column < g.Width-1, u+g.Height, true)
	return roads
}

func (g *generator) addLinks(ctx context.Context) error {
	for u := 1; u <= g.origin; u++ {
		for _, r := range g.roadsFrom(u) {
			if err := g.addLink(ctx, r); err != nil {
				return err
			}
		}
	}
	return nil
}

func (g *generator) draws(r road, why purpose) stream {
	if g.Symmetric {
		return newStream(g.Seed, why, max(r.tail, r.head), min(r.tail, r.head))
	}
	return newStream(g.Seed, why, r.tail, r.head)
}

func (g *generator) offPeakMean(r road) float64 {
	draws := g.draws(r, forTravelTime)
	return float64(draws.between(g.TravelTime.Min, g.TravelTime.Max))
}

// factor is what the peaks multiply the link's off-peak values by at tick t.
func (g *generator) factor(r road, t int) float64 {
	if g.Peaks.Links == "horizontal" && !r.horizontal || g.Peaks.Links == "north-west" && r.head > r.tail {
		return 1
	}
	return g.factors[t%len(g.factors)]
}

func (g *generator) addLink(ctx context.Context, r road) error {
	link, err := g.builder.AddLink("", network.Node(r.tail), network.Node(r.head))
	if err != nil {
		return err
	}
	offPeak, prices := g.offPeakMean(r), g.newPrices(r)
	for t := range g.horizon {
		factor := g.factor(r, t)
		mean := float64(offPeak * factor)
		costs := prices.next(factor) // drawn for closed ticks too, so that the horizon shifts no draw
		shortest, longest := g.TravelTime.support(mean)
		distribution, known := g.distributions[mean]
		if (t%checkEvery == 0 || !known) && ctx.Err() != nil {
			return ctx.Err()
		}
		if t+longest >= g.horizon {
			continue
		}
		if !known {
			if distribution, err = g.builder.AddDistribution(binomial(shortest, longest, mean)); err != nil {
				return err
			}
			g.distributions[mean] = distribution
		}
		if err := g.builder.AddSlot(link, t, t+1, distribution, costs[:]); err != nil {
			return err
		}
	}
	return nil
}

// prices draws the costs of one link, tick by tick.
type prices struct {
	Costs
	correlation  string
	draws, noise stream
	c1, c2       float64 // off-peak
}

func (g *generator) newPrices(r road) prices {
	p := prices{Costs: g.Costs, correlation: g.Correlation, draws: g.draws(r, forCosts), noise: g.draws(r, forNoise)}
	p.c1, p.c2 = p.draws.pair(p.correlation, p.Min, p.Max)
	return p
}

func (p *prices) next(factor float64) [2]float64 {
	switch p.Pattern {
	case "flat":
		return [2]float64{p.c1, p.c2}
	case "random":
		c1, c2 := p.draws.pair(p.correlation, p.Min, p.Max)
		return [2]float64{c1, c2}
	case "opposed":
		return [2]float64{p.perturb(p.c1 * factor), p.perturb(p.c2 / factor)}
	default:
		return [2]float64{p.perturb(p.c1 * factor), p.perturb(p.c2 * factor)}
	}
}

// perturb adds the noise and rounds. A cost that was positive stays so.
func (p *prices) perturb(cost float64) float64 {
	perturbed := float64(cost * (1 + float64(p.Noise*p.noise.signed())))
	return max(math.Floor(perturbed+0.5), min(math.Ceil(cost), 1))
}

func (g *generator) addPenalties(ctx context.Context) error {
	if g.Penalties.Pattern == "none" {
		return nil
	}
	low, high := g.Penalties.Min, g.Penalties.Max
	draws := newStream(g.Seed, forPenalties, 0, 0)
	for t := range g.horizon {
		if t%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		c1, c2 := draws.pair(g.Correlation, low, high)
		if g.Penalties.Pattern == "window" {
			offCentre := int64(max(2*t-g.horizon, g.horizon-2*t))
			rise := int((int64(high-low)*offCentre + int64(g.horizon/2)) / int64(g.horizon))
			c1, c2 = float64(low+rise), float64(high-rise)
		}
		if err := g.builder.AddPenalty(0, t, []float64{c1, c2}); err != nil {
			return err
		}
	}
	return nil
}

// directRoutesOverrun reports whether every route that only goes north and west can reach the
// horizon, judging each node by the earliest of its routes' latest arrivals.
func (g *generator) directRoutesOverrun() bool {
	latest := make([]int, g.origin+1)
	for u := range g.origin {
		latest[u] = g.horizon
	}
	for u := g.origin; u > 0; u-- {
		if latest[u] >= g.horizon {
			continue
		}
		for _, r := range g.roadsFrom(u) {
			if r.head < u {
				_, longest := g.TravelTime.support(g.offPeakMean(r) * g.factor(r, latest[u]))
				latest[r.head] = min(latest[r.head], latest[u]+longest)
			}
		}
	}
	return latest[0] >= g.horizon
}
