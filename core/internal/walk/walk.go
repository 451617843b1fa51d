package walk

import (
	"math"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/kernel"
	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/network"
)

// Model is a problem with its recursions compiled. It is safe for concurrent use.
type Model struct {
	*core.Problem
	// Objectives has one for each criterion; where there is no second, that one is always 0.
	Objectives [2]Objective
	// Scales has the scale of each objective's tolerance; see [core.Recursion.Scale].
	Scales [2]float64
	// Positions says which links a path may take next.
	Positions shortest.Positions

	carries bool              // prefixes have Worst
	weighs  bool              // prefixes have Probability
	carried *kernel.Timetable // with the step costs that Worst holds
}

// New compiles a problem. It takes time linear in the slots only for a recursion that combines costs.
func New(problem *core.Problem) *Model { return Of(problem, problem.Recursions...) }

// Of compiles one or two recursions on the problem's trip, in place of its own.
func Of(problem *core.Problem, recursions ...core.Recursion) *Model {
	var carried [2][]float64
	m := &Model{Problem: problem, Scales: [2]float64{1, 1}, Positions: shortest.NewPositions(problem.Network, problem.Origin)}
	m.Objectives[1] = Objective{Steady: true, Exact: true}
	for i, recursion := range recursions {
		m.Objectives[i] = compile(problem.Trip, recursion)
		m.Scales[i] = recursion.Scale(problem.Network)
		o := &m.Objectives[i]
		if o.Carried() {
			m.carries = true
			carried[i] = o.Step
		}
		m.weighs = m.weighs || !o.Max && !o.Steady
	}
	m.weighs = m.weighs || !m.carries
	m.carried = kernel.NewTimetable(problem.Network, carried[0], carried[1])
	return m
}

// Prefix is what matters of a path so far. Index i stands for arriving at tick First+i; the first
// and the last are possible. On a static network there is one arrival, at tick 0.
type Prefix struct {
	First int
	// Probability is positive exactly where the arrival is possible. It is nil if Worst is not,
	// and no objective needs it.
	Probability []float64
	// Worst has the largest step costs, given the arrival, of the objectives that are Carried. It
	// holds 0 for any other, and -Inf for both where the arrival is impossible. It is nil if no
	// objective is carried.
	Worst [][2]float64
	// Spent has the mean step costs of the objectives that are not carried, and 0 for any other.
	Spent [2]float64
	Clock float64 // the travel time, on a static network
}

// Width is the number of ticks from the first possible arrival to the last.
func (p *Prefix) Width() int { return max(len(p.Probability), len(p.Worst)) }

// Possible reports whether the path can arrive at tick First+i.
func (p *Prefix) Possible(i int) bool {
	if p.Worst != nil {
		return p.Worst[i][0] >= 0
	}
	return p.Probability[i] > 0
}

// Clone gives a copy that shares no storage with p.
func (p *Prefix) Clone() Prefix {
	c := *p
	c.Probability = slices.Clone(p.Probability)
	c.Worst = slices.Clone(p.Worst)
	return c
}

// Set makes p a copy of from, reusing its storage.
func (p *Prefix) Set(from *Prefix) {
	p.First = from.First
	p.Spent = from.Spent
	p.Clock = from.Clock
	p.Probability = append(p.Probability[:0], from.Probability...)
	p.Worst = append(p.Worst[:0], from.Worst...)
}

// Start makes p the empty path at the origin, reusing its storage.
func (m *Model) Start(p *Prefix) {
	p.First = m.Departure
	p.Spent = [2]float64{}
	p.Clock = 0
	if m.weighs {
		p.Probability = append(p.Probability[:0], 1)
	}
	if m.carries {
		p.Worst = append(p.Worst[:0], [2]float64{})
	}
}

// Elapsed gives the travel time of arrival i of p, in ticks and in the network's time unit.
func (m *Model) Elapsed(p *Prefix, i int) (ticks int, duration float64) {
	ticks = p.First + i - m.Departure
	return ticks, m.Network.Duration(float64(ticks)) + p.Clock
}

// Finish gives the recursions' values for a prefix that has reached the destination. For an
// objective that is not exact this is its lower bound, tail included; see measure.Settle.
func (m *Model) Finish(p *Prefix) [2]float64 {
	values := p.Spent
	for k := range m.Objectives {
		o := &m.Objectives[k]
		arrival := func(i int) float64 { return o.Arrival(m.Elapsed(p, i)) }
		switch {
		case o.Steady:
			values[k] += arrival(0)
		case o.Max:
			worst := math.Inf(-1)
			for i := range p.Width() {
				if o.Carried() {
					worst = max(worst, p.Worst[i][k]+arrival(i))
				} else if p.Possible(i) {
					worst = max(worst, arrival(i))
				}
			}
			values[k] += worst
		case o.Tail > 0:
			values[k] += TailMean(p.Probability, o.Tail, arrival)
		case o.Time > 0 || o.Penalised():
			for i, probability := range p.Probability {
				values[k] += float64(probability * arrival(i))
			}
		}
	}
	return values
}

// TailMean is the mean of value(i) over the last share of the probability. That is at most the
// mean of the worst share, and equals it where value rises with i.
func TailMean(probability []float64, share float64, value func(i int) float64) float64 {
	var sum float64
	left := share
	for i := len(probability) - 1; i >= 0 && left > 0; i-- {
		if taken := min(left, probability[i]); taken > 0 {
			sum += float64(taken * value(i))
			left -= taken
		}
	}
	return sum / (share - left)
}

// Follow walks along the links from the origin. It gives the prefix at their end and -1, or else
// the prefix before the first link that may be found closed, and that link's position.
func (m *Model) Follow(links []network.Link) (end *Prefix, closed int) {
	p, next := new(Prefix), new(Prefix)
	m.Start(p)
	for i, l := range links {
		if !m.Extend(next, p, l) {
			return p, i
		}
		p, next = next, p
	}
	return p, -1
}
