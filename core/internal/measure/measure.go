// Package measure values paths under any number of criteria and requirements, on static networks,
// in ticks and on whole days. A criterion or the criterion of a requirement is a measure.
//
// Idea: whatever the network, a prefix is summed up in totals: numbers that are not negative, to
// which each further link adds at least a known amount.
//
// Invariant: every measure is at least a weighted sum of a path's totals. That is all that a search
// needs to know to bound it by shortest paths.
//
// Cost: on whole days a link takes time linear in the days, and else what package walk takes.
//
// Source: the form of CVaR is that of Rockafellar and Uryasev (2000).
package measure

import (
	"math"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// Model is a problem with one departure, compiled. It is safe for concurrent use.
type Model struct {
	*core.Problem
	Measures []Measure // the criteria, the requirements, and then any that those imply
	Space

	chosen bool // the departure is one of a window
}

// Measure is a compiled recursion.
type Measure struct {
	core.Recursion
	// Objective has the arrival penalties, and on a network without scenarios also the step costs.
	Objective *walk.Objective
	Ceiling   float64     // the most that a path may have; +Inf for a criterion
	alone     *walk.Model // whose first objective that is
}

// Space is how prefixes grow on one kind of network. Times are in the network's time unit.
type Space interface {
	// Start makes p the empty path at the origin, reusing its storage.
	Start(p *Prefix)
	// Extend makes next the prefix p followed by l. It reports false if l may be found closed.
	Extend(next, p *Prefix, l network.Link) bool
	// Finish gives each measure's value for a prefix that has reached the destination. For one that
	// is not exact this is a lower bound; see [Settle].
	Finish(values []float64, p *Prefix)

	// Width is the number of totals. The last is the travel time of the quickest outcome.
	Width() int
	// Totals gives those of a prefix. They are valid until p changes.
	Totals(p *Prefix) []float64
	// Floor bounds each measure from below, for the completions of p that add at least toGo to its totals.
	Floor(values []float64, p *Prefix, toGo []float64)
	// Minorant gives weights such that measure k is at least its [Measure.LeastPenalty] plus the
	// weighted totals, on every path. Where there is a choice, they are best for the finished path
	// p, or central if p is nil.
	Minorant(k int, p *Prefix) []float64

	// Layers is the number of clocks that run side by side: one for each scenario, or else one.
	Layers() int
	// Least bounds what a link adds if it is entered within a window on each layer. It reports false
	// if no path can take it then.
	Least(bounds LinkBounds, l network.Link, from, until []float64) bool
}

// LinkBounds is what a link can add to a prefix.
type LinkBounds struct {
	Totals            []float64 // at least
	Quickest, Slowest []float64 // its travel time, by layer
}

// Prefix is what matters of a path so far. The zero value is ready for Start and Extend to write in.
type Prefix struct {
	totals []float64

	walks  []walk.Prefix // in ticks: one for each pair of measures whose costs vary
	steady []float64     // in ticks: the costs of the other measures

	slowest  float64   // on whole days: the longest travel time
	hasHeads bool      // on whole days: those totals are worked out
	scratch  []outcome // on whole days: for Floor and Finish
}

// Set makes p a copy of from, reusing its storage.
func (p *Prefix) Set(from *Prefix) {
	p.totals = append(p.totals[:0], from.totals...)
	p.steady = append(p.steady[:0], from.steady...)
	p.slowest = from.slowest
	p.hasHeads = from.hasHeads
	p.walks = resize(p.walks, len(from.walks))
	for i := range p.walks {
		p.walks[i].Set(&from.walks[i])
	}
}

func resize[T float64 | walk.Prefix | outcome](s []T, length int) []T {
	return slices.Grow(s[:0], length)[:length]
}

// New compiles a problem for its Departure.
func New(problem *core.Problem) *Model { return newModel(problem, nil) }

func newModel(problem *core.Problem, more []implied) *Model {
	m := &Model{Problem: problem}
	onDays := problem.Network.Scenarios() != nil
	add := func(recursion core.Recursion, ceiling float64) {
		walked := recursion
		if onDays {
			walked.Costs = nil
		}
		alone := walk.Of(problem, walked)
		m.Measures = append(m.Measures, Measure{Recursion: recursion, Objective: &alone.Objectives[0], Ceiling: ceiling, alone: alone})
	}
	for _, recursion := range problem.Recursions {
		add(recursion, math.Inf(1))
	}
	for i, recursion := range problem.Required {
		add(recursion, problem.Ceiling(i))
	}
	for _, requirement := range more {
		add(requirement.recursion, requirement.ceiling)
	}
	if onDays {
		m.Space = newDays(m)
	} else {
		m.Space = newTicks(m)
	}
	return m
}

// Alike reports whether two models of one trip differ in nothing but the departure and the
// penalties, so that their prefixes have the same totals and minorants.
func (m *Model) Alike(other *Model) bool {
	return slices.EqualFunc(m.Measures, other.Measures, func(a, b Measure) bool {
		return a.Aggregate == b.Aggregate && a.Time == b.Time && a.Tail == b.Tail && a.Quantile == b.Quantile && a.Ceiling == b.Ceiling && slices.Equal(a.Costs, b.Costs)
	})
}

// shareWalks lets the model extend prefixes with what another departure's has prepared.
func (m *Model) shareWalks(other *Model) {
	if t, inTicks := m.Space.(*ticks); inTicks && m.Alike(other) {
		t.extenders = other.Space.(*ticks).extenders
	}
}

// Clock is the time of the departure.
func (m *Model) Clock() float64 { return m.Network.Duration(float64(m.Departure)) }

// LeastPenalty bounds from below the arrival penalty of a journey that takes at least this long.
func (m *Measure) LeastPenalty(duration float64) float64 {
	if !m.Objective.Penalised() {
		return 0
	}
	ticks := 0
	if net := m.alone.Network; !net.Static() {
		ticks = int(min(duration/net.Duration(1)+TickRounding, network.MaxTick))
	}
	// Rounding must not carry the duration over a step of the penalty.
	return m.Objective.LeastPenalty(ticks, duration*(1-1e-12))
}

// TickRounding is far more than a time that is a whole number of ticks can be off, in ticks.
const TickRounding = 1e-4

// Follow walks along the links from the origin. It gives the prefix at their end and -1, or else
// the prefix before the first link that may be found closed, and that link's position.
func (m *Model) Follow(links []network.Link) (end *Prefix, closed int) {
	p := new(Prefix)
	next := new(Prefix)
	m.Start(p)
	for i, l := range links {
		if !m.Extend(next, p, l) {
			return p, i
		}
		p, next = next, p
	}
	return p, -1
}

// Keeps reports whether a path with at least these values of the measures can keep every requirement.
func (m *Model) Keeps(values []float64) bool {
	for k := len(m.Criteria); k < len(values); k++ {
		if values[k] > m.Measures[k].Ceiling {
			return false
		}
	}
	return true
}

// WeighsDays reports whether, on whole days, the measure has a choice of minorants.
func (m *Measure) WeighsDays() bool {
	return m.Quantile == 0 && (m.Tail > 0 || m.Aggregate == core.Max)
}

// Steps reports whether the measure jumps with the travel time, as lateness and quantiles do.
func (m *Measure) Steps() bool {
	return m.Quantile > 0 || slices.ContainsFunc(m.Penalty, func(piece core.Piece) bool { return piece.After >= 0 })
}
