// Package walk values paths forwards, link by link. Every strategy gets its values here, so that
// they all give the same bits for the same path.
package walk

import (
	"math"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/kernel"
	"github.com/paretopath/paretopath/core/network"
)

// Model is a problem with its recursions compiled. It is safe for concurrent use.
type Model struct {
	*core.Problem
	// Objectives has one for each criterion; where there is no second, that one is always 0.
	Objectives [2]Objective

	carries bool // prefixes have Worst
	weighs  bool // prefixes have Probability
}

// New compiles a problem. It takes time linear in the slots only for a recursion that combines costs.
func New(problem *core.Problem) *Model { return newModel(problem, problem.Recursions...) }

func newModel(problem *core.Problem, recursions ...core.Recursion) *Model {
	m := &Model{Problem: problem}
	m.Objectives[1] = Objective{Steady: true, Exact: true}
	for i, recursion := range recursions {
		m.Objectives[i] = compile(problem.Trip, recursion)
		o := &m.Objectives[i]
		m.carries = m.carries || o.Carried()
		m.weighs = m.weighs || !o.Max && !o.Steady
	}
	m.weighs = m.weighs || !m.carries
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
	c.Probability, c.Worst = slices.Clone(p.Probability), slices.Clone(p.Worst)
	return c
}

// Start makes p the empty path at the origin, reusing its storage.
func (m *Model) Start(p *Prefix) {
	p.First, p.Spent, p.Clock = m.Departure, [2]float64{}, 0
	if m.weighs {
		p.Probability = append(p.Probability[:0], 1)
	}
	if m.carries {
		p.Worst = append(p.Worst[:0], [2]float64{})
	}
}

// Extend makes next the prefix p followed by link l, reusing its storage, in time linear in p's
// width times the link's outcomes. It reports false if a possible arrival finds the link closed.
func (m *Model) Extend(next, p *Prefix, l network.Link) bool {
	net := m.Network
	first, slots := net.Slots(l)
	if len(slots) == 0 {
		return false
	}
	next.Spent, next.Clock = p.Spent, p.Clock
	for i := range m.Objectives {
		if o := &m.Objectives[i]; !o.Varies {
			next.Spent[i] += o.Cost(first)
		}
	}
	if net.Static() {
		next.First, next.Probability = 0, append(next.Probability[:0], 1)
		next.Clock += net.StaticTimes()[first]
		return true
	}

	least := net.LeastTicks(l)
	next.First, next.Probability, next.Worst = p.First+least, next.Probability[:0], next.Worst[:0]
	slot := -1
	for i, width := 0, p.Width(); i < width; {
		t, until := p.First+i, 0
		if after := slot + 1 - first; slot >= 0 && after < len(slots) && int(slots[after].Start) == t {
			slot, until = slot+1, int(slots[after].End)
		} else {
			slot, _, until = net.SlotAt(l, t)
		}
		end := min(width, until-p.First)
		if end <= i { // past the last tick that a slot can name
			return false
		}
		if slot >= 0 {
			m.travel(next, p, i, end, slot, least)
		} else if p.anyPossible(i, end) {
			return false
		}
		i = end
	}
	next.trim()
	return true
}

func (p *Prefix) anyPossible(from, to int) bool {
	for i := from; i < to; i++ {
		if p.Possible(i) {
			return true
		}
	}
	return false
}

// slack is how many ticks more than needed a prefix grows by, so that it seldom has to.
const slack = 15

// travel takes the arrivals [from, to) of p, which all leave in the same slot, over into next.
func (m *Model) travel(next, p *Prefix, from, to, slot, least int) {
	outcomes := m.Network.Outcomes(m.Network.Slot(slot).Distribution)
	need := to - least + int(outcomes[len(outcomes)-1].Ticks)
	var carried [2]float64
	for i := range m.Objectives {
		switch o := &m.Objectives[i]; {
		case !o.Varies:
		case o.Max:
			carried[i] = o.Step[slot]
		default:
			var mass float64
			for _, probability := range p.Probability[from:to] {
				mass += probability
			}
			next.Spent[i] += float64(mass * o.Step[slot])
		}
	}
	if m.weighs {
		if have := len(next.Probability); have < need {
			next.Probability = append(next.Probability, make([]float64, need+slack-have)...)
		}
		kernel.Convolve(next.Probability, from-least, p.Probability[from:to], outcomes)
	}
	if m.carries {
		if have := len(next.Worst); have < need {
			next.Worst = slices.Grow(next.Worst, need+slack-have)[:need+slack]
			for i := have; i < len(next.Worst); i++ {
				next.Worst[i] = [2]float64{math.Inf(-1), math.Inf(-1)}
			}
		}
		kernel.Raise(next.Worst, from-least, p.Worst[from:to], outcomes, carried[0], carried[1])
	}
}

// trim drops impossible arrivals from both ends, and keeps rare ones from underflowing.
func (p *Prefix) trim() {
	from, to := 0, p.Width()
	for !p.Possible(to - 1) {
		to--
	}
	for !p.Possible(from) {
		from++
	}
	p.First += from
	if p.Worst != nil {
		p.Worst = p.Worst[:copy(p.Worst, p.Worst[from:to])]
	}
	if p.Probability != nil {
		p.Probability = p.Probability[:copy(p.Probability, p.Probability[from:to])]
		for i, probability := range p.Probability {
			if probability < network.MinProbability && probability > 0 {
				p.Probability[i] = network.MinProbability
			}
		}
	}
}

// Elapsed gives the travel time of arrival i of p, in ticks and in the network's time unit.
func (m *Model) Elapsed(p *Prefix, i int) (ticks int, duration float64) {
	ticks = p.First + i - m.Departure
	return ticks, m.Network.Duration(float64(ticks)) + p.Clock
}

// Finish gives the recursions' values for a prefix that has reached the destination. For an
// objective that is not exact this is its lower bound, tail included; see [Model.Settle].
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
			sum, left = sum+float64(taken*value(i)), left-taken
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
