package bound

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/internal/kernel"
	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/internal/workers"
	"github.com/paretopath/paretopath/core/network"
)

// Front is what a corridor asks of the points that a search has found.
type Front interface {
	// Offer adds a path, if it is legal, feasible and good enough.
	Offer(ctx context.Context, links []network.Link) error
	// Admits reports whether a path with these lower bounds could add a point.
	Admits(bounds *kernel.Lanes) bool
	// Highest is about the most that criterion k can come to on such a path, given a lower bound on
	// the other. It guides only the ends of the windows.
	Highest(k int, other float64) float64
}

// corridor holds static bounds for objectives that add fixed costs to the travel time. For every
// path from a node at tick t, objective k comes to at least
//
//	min(its weight on time * t + the sum of lengths[k] - slack[k], ceiling[k]).
//
// The lengths heed only the slots up to a deadline D, so that the night's empty roads do not weaken
// them. For a maximum the claim is plain, with D as the ceiling. For a mean, a link's length is at
// most its certainty equivalent -ln(E exp(-r*ticks))/r, by Hoeffding's lemma. With A the sum of t and
// the lengths, Jensen's inequality then gives the arrival T
//
//	E min(T, D) >= -ln(exp(-r*A) + exp(-r*D))/r >= min(A, D-x) - exp(-r*x)/r, for any x.
type corridor struct {
	lengths        [2][]float64 // by link
	slack, ceiling [2]float64
	toGo           [2][]float64 // by vertex: the least sum of each of the lengths
	spread         int          // see [Estimate]
}

// The deadline trades the slots that the lengths must allow for against the slack; the rate r trades
// the slack against the certainty equivalents. Both were set by BenchmarkTrips.
const (
	deadlineInSpans = 1.5
	ratePerSpan     = 8.0
)

// HasCorridor reports whether [NewCorridor] applies: travel time is all that changes with the hour.
func HasCorridor(m *walk.Model) bool {
	return !m.Network.Static() && !slices.ContainsFunc(m.Objectives[:], func(o walk.Objective) bool { return o.Varies || o.Penalised() })
}

// NewCorridor gives windows that heed the turn rules, and leave out each link through which no path
// can add to the front. A node's window ends when a prefix there is too late to add to it. The tables
// of these windows bound only the paths that keep to their exits. Good paths that it meets, it offers
// to the front. It takes the time of about ten static searches.
func NewCorridor(ctx context.Context, m *walk.Model, estimate Estimate, weights Weights, front Front, pool *workers.Pool) (*Windows, error) {
	span := min(max(estimate.Span, 1), network.MaxTick/2)
	w, err := NewWindows(ctx, m, shortest.Turning(m.Network), int(deadlineInSpans*float64(span)), math.MaxInt)
	if err != nil {
		return nil, err
	}
	c := newCorridor(w, span)
	c.spread = estimate.Spread
	w.corridor = c
	through := make([]kernel.Lanes, m.Network.LinkCount())
	// Each round searches only what the rounds before have left.
	for _, lanes := range [][]int{{0, kernel.Width - 1}, {3}, {1, 5}} {
		for _, lane := range lanes {
			if err := c.boundLane(ctx, w, weights[lane], lane, through, front, pool); err != nil {
				return nil, err
			}
		}
		kept := w.isExit
		w.keepExits(func(l network.Link) bool { return kept[l] && c.admits(front, &through[l]) })
	}
	if err := c.dropStranded(ctx, w); err != nil {
		return nil, err
	}
	c.shorten(w, through, front)
	return w, nil
}

func newCorridor(w *Windows, span int) *corridor {
	m, net := w.model, w.model.Network
	rate := ratePerSpan / float64(span)
	margin := float64(max(w.span-span, 0)) // x
	c := new(corridor)
	for k := range c.lengths {
		o := &m.Objectives[k]
		perTick := o.Time * net.Duration(1)
		switch {
		case o.Time == 0:
			c.ceiling[k] = math.Inf(1)
		case o.Max:
			c.ceiling[k] = justUnder(perTick * float64(w.span))
		default:
			c.slack[k] = perTick * math.Exp(-rate*margin) / rate
			c.ceiling[k] = perTick*(float64(w.span)-margin) - c.slack[k]
		}
		c.lengths[k] = make([]float64, net.LinkCount())
		for _, l := range w.exits {
			slot, _ := net.Slots(l)
			c.lengths[k][l] = o.Cost(slot)
			if o.Time > 0 {
				c.lengths[k][l] += float64(perTick * w.leastTicks(l, o.Max, rate))
			}
		}
	}
	return c
}

// leastTicks is the least, over the slots in the window of l's tail, of its longest travel time or of
// a bound on its certainty equivalent. Any value serves if there is no such slot, since a journey
// that has left the windows arrives after the deadline.
func (w *Windows) leastTicks(l network.Link, worst bool, rate float64) float64 {
	net := w.model.Network
	least := float64(max(w.span, 0))
	for _, run := range slotsBetween(net, l, w.First(net.Tail(l)), w.End(net.Tail(l))-1) {
		for slot := run.from; slot < run.to; slot++ {
			d := net.Slot(slot).Distribution
			outcomes := net.Outcomes(d)
			quickest := float64(outcomes[0].Ticks)
			ticks := float64(outcomes[len(outcomes)-1].Ticks)
			if !worst {
				spread := ticks - quickest
				ticks = max(quickest, net.MeanTicks(d)-float64(rate*spread*spread/8))
			}
			least = min(least, ticks)
		}
	}
	return least
}

// weighted gives each exit the weighted sum of its lengths, and any other link +Inf.
func (c *corridor) weighted(w *Windows, weights [2]float64) []float64 {
	lengths := slices.Repeat([]float64{math.Inf(1)}, len(w.isExit))
	for _, l := range w.exits {
		lengths[l] = Weigh(weights, [2]float64{c.lengths[0][l], c.lengths[1][l]})
	}
	return lengths
}

// boundLane sets one lane of the bounds on the paths through each exit, the ceilings aside.
func (c *corridor) boundLane(ctx context.Context, w *Windows, weights [2]float64, lane int, through []kernel.Lanes, front Front, pool *workers.Pool) error {
	m := w.model
	lengths := c.weighted(w, weights)
	var before, after []float64
	var path []network.Link
	var errs [2]error
	if len(w.exits) < worthSharing {
		pool = nil
	}
	pool.Do(2, func(job int) {
		if job == 1 {
			before, errs[1] = w.graph.From(ctx, m.Origin, lengths)
			return
		}
		after, errs[0] = w.graph.To(ctx, m.Destination, lengths)
		if errs[0] == nil {
			path, errs[0] = likelyBest(ctx, m, w.graph, weights, w.IsExit, after)
		}
	})
	if err := cmp.Or(errs[:]...); err != nil {
		return err
	}
	if k := slices.Index(weights[:], 0); k >= 0 {
		c.toGo[1-k] = after
	}
	for _, l := range w.exits {
		through[l][lane] = math.Inf(1)
	}
	slack := Weigh(weights, c.slack)
	for v := range Vertex(len(before)) {
		for _, e := range w.graph.Out.Of(v) {
			if sum := before[v] + lengths[e.Link] + after[e.Far] - slack; sum < through[e.Link][lane] {
				through[e.Link][lane] = sum
			}
		}
	}
	if path == nil {
		return nil
	}
	return front.Offer(ctx, path)
}

// admits reports whether a path with these sums of lengths could add a point, either as they say or
// because an objective reaches its ceiling.
func (c *corridor) admits(front Front, sums *kernel.Lanes) bool {
	const first, second = 0, kernel.Width - 1
	if front.Admits(sums) {
		return true
	}
	if math.IsInf(sums[first], 1) {
		return false
	}
	for k, lane := range [2]int{first, second} {
		var bounds kernel.Lanes
		bounds[first] = min(sums[first], c.ceiling[0])
		bounds[second] = min(sums[second], c.ceiling[1])
		bounds[lane] = c.ceiling[k]
		if !math.IsInf(c.ceiling[k], 1) && front.Admits(&bounds) {
			return true
		}
	}
	return false
}

// dropStranded drops the exits that the others no longer join to both ends of the trip.
func (c *corridor) dropStranded(ctx context.Context, w *Windows) error {
	m, net := w.model, w.model.Network
	lengths := c.weighted(w, [2]float64{})
	before, err1 := shortest.Plain(net).From(ctx, m.Origin, lengths)
	after, err2 := shortest.Plain(net).To(ctx, m.Destination, lengths)
	if err := cmp.Or(err1, err2); err != nil {
		return err
	}
	w.keepExits(func(l network.Link) bool { return before[net.Tail(l)]+lengths[l]+after[net.Head(l)] == 0 })
	return nil
}

// shorten ends each window where even the quickest way on would take every objective past what the
// front admits. A mean is allowed the spread of its arrival besides.
func (c *corridor) shorten(w *Windows, through []kernel.Lanes, front Front) {
	m, net := w.model, w.model.Network
	ticks := make([]float64, net.NodeCount()) // after the departure
	for k := range m.Objectives {
		o := &m.Objectives[k]
		if o.Time == 0 {
			continue
		}
		margin := 2.0
		if !o.Max {
			margin += float64(c.spread)
		}
		for _, l := range w.exits {
			highest := front.Highest(k, through[l][(1-k)*(kernel.Width-1)]) + c.slack[k]
			for _, u := range [2]network.Node{net.Tail(l), net.Head(l)} {
				if left := (highest-c.toGo[k][u])/(o.Time*net.Duration(1)) + margin; left > ticks[u] {
					ticks[u] = left
				}
			}
		}
	}
	w.longEnd = slices.Clone(w.end)
	for u := range w.end {
		w.end[u] = max(w.first[u], int32(min(float64(w.end[u]), float64(m.Departure)+ticks[u])))
	}
}

// Lengthened gives a corridor's windows as they were before their ends were cut, or nil if they
// were not.
func (w *Windows) Lengthened() *Windows {
	if w.longEnd == nil {
		return nil
	}
	long := *w
	long.end = w.longEnd
	long.longEnd = nil
	return &long
}

// least bounds objective k for being at v after this duration or later.
func (c *corridor) least(m *walk.Model, k int, v Vertex, duration float64) float64 {
	return min(float64(m.Objectives[k].Time*duration)-c.slack[k]+c.toGo[k][v], c.ceiling[k])
}

// late bounds a weighted sum for being at v after this duration or later, given the least weighted
// sum of lengths from there.
func (c *corridor) late(m *walk.Model, v Vertex, duration float64, weights [2]float64, rest float64) float64 {
	if math.IsInf(rest, 1) {
		return rest
	}
	var spent, least [2]float64
	for k := range spent {
		spent[k] = float64(m.Objectives[k].Time*duration) - c.slack[k]
		least[k] = c.least(m, k, v, duration)
	}
	bound := rest + Weigh(weights, spent)
	for k, ceiling := range c.ceiling {
		if weights[k] > 0 && !math.IsInf(ceiling, 1) {
			values := least
			values[k] = ceiling
			bound = min(bound, Weigh(weights, values))
		}
	}
	return bound
}
