package measure

import (
	"math"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// ticks is the space of a network whose links are independent, or static. A prefix has one total
// for each measure, its value so far without the penalty (for a quantile, the mean of the outcomes
// up to it), and then the quickest travel time.
type ticks struct {
	model *Model
	// pairs walk the measures whose costs vary, two at a time. The first also has the probabilities.
	pairs []*walk.Model
	// extenders are the same pairs for any departure: extending a prefix does not depend on it.
	extenders []*walk.Model
	walked    []int // by measure: its place in the pairs, or -1
}

func newTicks(m *Model) *ticks {
	t := &ticks{model: m, walked: slices.Repeat([]int{-1}, len(m.Measures))}
	var recursions []core.Recursion
	for _, aggregate := range []core.Aggregate{core.Mean, core.Max} {
		for k, measure := range m.Measures {
			if measure.Objective.Varies && measure.Aggregate == aggregate {
				t.walked[k] = len(recursions)
				recursions = append(recursions, measure.Recursion)
			}
		}
		if len(recursions) == 0 { // only a mean makes a walk keep the probabilities
			recursions = append(recursions, core.Recursion{Aggregate: core.Mean, Time: 1})
		}
	}
	for pair := range slices.Chunk(recursions, 2) {
		t.pairs = append(t.pairs, walk.Of(m.Problem, pair...))
	}
	t.extenders = t.pairs
	return t
}

func (t *ticks) Width() int { return len(t.walked) + 1 }

func (t *ticks) Layers() int { return 1 }

func (t *ticks) Start(p *Prefix) {
	p.walks = resize(p.walks, len(t.pairs))
	for i, pair := range t.pairs {
		pair.Start(&p.walks[i])
	}
	p.steady = resize(p.steady, len(t.walked))
	clear(p.steady)
	p.totals = p.totals[:0]
}

func (t *ticks) Extend(next, p *Prefix, l network.Link) bool {
	next.walks = resize(next.walks, len(t.pairs))
	for i, pair := range t.extenders {
		if !pair.Extend(&next.walks[i], &p.walks[i], l) {
			return false
		}
	}
	slot, _ := t.model.Network.Slots(l)
	next.steady = append(next.steady[:0], p.steady...)
	for k, place := range t.walked {
		if place < 0 {
			next.steady[k] += t.model.Measures[k].Objective.Cost(slot)
		}
	}
	next.totals = next.totals[:0]
	return true
}

func (t *ticks) Finish(values []float64, p *Prefix) {
	for k, place := range t.walked {
		measure := &t.model.Measures[k]
		switch {
		case place >= 0:
			values[k] = t.pairs[place/2].Finish(&p.walks[place/2])[place%2]
		case measure.Quantile > 0:
			values[k] = t.quantileSoFar(measure, p)
		default:
			times := &p.walks[0]
			view := walk.Prefix{First: times.First, Probability: times.Probability, Clock: times.Clock, Spent: [2]float64{p.steady[k]}}
			values[k] = measure.alone.Finish(&view)[0]
		}
	}
}

// Arrivals gives the first tick at which a prefix on a network with ticks can arrive, and the
// probability of that and each later tick.
func (p *Prefix) Arrivals() (first int, probability []float64) {
	return p.walks[0].First, p.walks[0].Probability
}

// Spent gives the step costs of measure k on a network with ticks. They are the same for all
// arrivals, unless worst is not nil: then arrival i adds at most worst[i][column].
func (m *Model) Spent(k int, p *Prefix) (spent float64, worst [][2]float64, column int) {
	return m.Space.(*ticks).spent(k, p)
}

func (t *ticks) spent(k int, p *Prefix) (spent float64, worst [][2]float64, column int) {
	place := t.walked[k]
	if place < 0 {
		return p.steady[k], nil, 0
	}
	walked := &p.walks[place/2]
	if t.model.Measures[k].Objective.Carried() {
		worst = walked.Worst
	}
	return walked.Spent[place%2], worst, place % 2
}

// valueSoFar is measure k of the prefix as if it ended here, with this penalty for each travel time.
func (t *ticks) valueSoFar(k int, p *Prefix, penalty func(duration float64) float64) float64 {
	measure := &t.model.Measures[k]
	spent, worst, column := t.spent(k, p)
	if measure.Time == 0 && measure.Quantile == 0 && worst == nil && penalty == nil {
		return spent
	}
	probability := p.walks[0].Probability
	_, quickest := t.pairs[0].Elapsed(&p.walks[0], 0)
	tick := t.model.Network.Duration(1)
	total := func(i int) float64 {
		duration := quickest + float64(tick*float64(i))
		value := float64(measure.Time * duration)
		if worst != nil {
			value += worst[i][column]
		}
		if penalty != nil {
			value += penalty(duration)
		}
		return value
	}
	var value float64
	switch {
	case measure.Quantile > 0:
		value = quickest + float64(tick*headMeanIndex(probability, measure.Quantile))
	case measure.Tail > 0:
		value = walk.TailMean(probability, measure.Tail, total)
	case measure.Aggregate == core.Max && worst == nil && penalty == nil:
		value = total(len(probability) - 1)
	case measure.Aggregate == core.Max:
		value = math.Inf(-1)
		for i, share := range probability {
			if share > 0 {
				value = max(value, total(i))
			}
		}
	case penalty == nil:
		var meanIndex float64
		for i, share := range probability {
			meanIndex += float64(share * float64(i))
		}
		value = measure.Time * (quickest + float64(tick*meanIndex))
	default:
		for i, share := range probability {
			value += float64(share * total(i))
		}
	}
	return spent + value
}

// MassAbove is the most probability that can lie above the p-quantile: the rest, plus the tolerance
// that the quantile's definition allows, plus more than the rounding of a sum of probabilities.
func MassAbove(p float64) float64 { return 1 - p + core.Tolerance(0) + 1e-12 }

// quantileSoFar is a quantile of the prefix as if it ended here. Its penalty, if any, is constant.
func (t *ticks) quantileSoFar(measure *Measure, p *Prefix) float64 {
	probability := p.walks[0].Probability
	i := len(probability) - 1
	for above := probability[i]; i > 0 && above <= MassAbove(measure.Quantile); above += probability[i] {
		i--
	}
	_, duration := t.pairs[0].Elapsed(&p.walks[0], i)
	return duration + measure.LeastPenalty(0)
}

// headMeanIndex is the mean index over the share of the probability that is sure to lie at or below
// the p-quantile, from the first on.
func headMeanIndex(probability []float64, p float64) float64 {
	share := 1 - MassAbove(p)
	if share <= 0 {
		return 0
	}
	var sum float64
	left := share
	for i := 0; i < len(probability) && left > 0; i++ {
		taken := min(left, probability[i])
		sum += float64(taken * float64(i))
		left -= taken
	}
	return sum / share
}

func (t *ticks) Totals(p *Prefix) []float64 {
	if len(p.totals) == 0 {
		for k := range t.walked {
			p.totals = append(p.totals, t.valueSoFar(k, p, nil))
		}
		_, quickest := t.pairs[0].Elapsed(&p.walks[0], 0)
		p.totals = append(p.totals, quickest)
	}
	return p.totals
}

func (t *ticks) Floor(values []float64, p *Prefix, toGo []float64) {
	totals := t.Totals(p)
	quickest := toGo[len(t.walked)]
	for k := range t.walked {
		measure := &t.model.Measures[k]
		soFar := totals[k]
		if measure.Quantile > 0 {
			values[k] = max(soFar+toGo[k]+measure.LeastPenalty(0), t.quantileSoFar(measure, p)+quickest)
			continue
		}
		if measure.Objective.Penalised() {
			soFar = t.valueSoFar(k, p, func(duration float64) float64 { return measure.LeastPenalty(duration + quickest) })
		}
		values[k] = soFar + toGo[k]
	}
}

func (t *ticks) Minorant(k int, _ *Prefix) []float64 {
	weights := make([]float64, t.Width())
	weights[k] = 1
	return weights
}

// Least rests on three facts. A worst case is at least the outcome in which each further link takes
// its longest. A tail's mean grows by at least a link's mean, since the prefix's own worst outcomes
// are an event of the tail's size. A quantile is at least the mean of the outcomes up to it, to which
// a link adds its own mean, less what its longest time could take away in the other outcomes.
func (t *ticks) Least(bounds LinkBounds, l network.Link, from, until []float64) bool {
	net := t.model.Network
	for i := range bounds.Totals {
		bounds.Totals[i] = math.Inf(1)
	}
	bounds.Slowest[0] = 0
	tick := int(max(0, math.Ceil(from[0]/net.Duration(1)-TickRounding)))
	last := int(min(until[0]/net.Duration(1)+TickRounding, network.Forever-1))
	if net.Static() {
		tick = 0
		last = 0
	} else if net.Period() > 0 {
		last = min(last, tick+net.Period())
	}
	for tick <= last {
		slot, _, end := net.SlotAt(l, tick)
		if slot >= 0 {
			t.lowerToSlot(bounds, slot)
		}
		tick = end
	}
	bounds.Quickest[0] = bounds.Totals[len(t.walked)]
	if math.IsInf(bounds.Quickest[0], 1) {
		return false
	}
	for k := range t.walked {
		if p := t.model.Measures[k].Quantile; p > 0 {
			above := min(MassAbove(p), 1-1e-9)
			bounds.Totals[k] = max(bounds.Quickest[0], (bounds.Totals[k]-float64(above*bounds.Slowest[0]))/(1-above))
		}
	}
	return true
}

func (t *ticks) lowerToSlot(bounds LinkBounds, slot int) {
	quickest, mean, slowest := walk.Durations(t.model.Network, slot)
	for k := range t.walked {
		measure := &t.model.Measures[k]
		added := measure.Objective.Cost(slot)
		switch {
		case measure.Quantile > 0:
			added = mean // until the longest time is known
		case measure.Objective.Max:
			added += float64(measure.Time * slowest)
		default:
			added += float64(measure.Time * mean)
		}
		bounds.Totals[k] = min(bounds.Totals[k], added)
	}
	last := len(t.walked)
	bounds.Totals[last] = min(bounds.Totals[last], quickest)
	bounds.Slowest[0] = max(bounds.Slowest[0], slowest)
}
