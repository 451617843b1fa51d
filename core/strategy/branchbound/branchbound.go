// Package branchbound finds a front by branch and bound over prefixes.
//
// One sweep bounds several weighted sums at once, which confines all completions of a prefix to a
// polygon in criterion space. The prefix is dropped when the front found so far covers that polygon.
//
// Before and beside the search for the gap asked for, a ladder of cheaper searches proves the front
// within 8%, 4%, 2% and so on. They leave the main search a nearly final front to prune with, and
// mean that a search that is stopped has a proven gap to report.
package branchbound

import (
	"context"
	"math"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/core/internal/bound"
	"github.com/paretopath/paretopath/core/internal/crew"
	"github.com/paretopath/paretopath/core/internal/kernel"
	"github.com/paretopath/paretopath/core/internal/walk"
)

// Strategy is branch and bound. It is exact for every pair of criteria on every network.
type Strategy struct{}

// search is the state that searchers share. It changes only between their turns.
type search struct {
	model   *walk.Model
	options core.Options
	start   walk.Prefix

	weights   bound.Weights
	windows   *bound.Windows
	byNode    *bound.Table
	byLink    *bound.LinkTable // replaces byNode once the search has proved long
	upgradeAt int              // prefixes
	root      kernel.Lanes     // the bounds on all paths
	relative  bool             // no path has a negative value, so that a relative gap means something

	front     front.Set
	uncovered region
	proven    float64 // the least gap of a round that has ended
	stats     core.Stats
}

// Solve implements [core.Strategy]. It gives the same points and paths on any number of threads.
func (Strategy) Solve(ctx context.Context, problem *core.Problem, options core.Options) (*core.Result, error) {
	model, err := walk.NewPair(problem)
	if err != nil {
		return nil, err
	}
	options.Threads, options.Gap = crew.Size(options.Threads), max(options.Gap, 0)
	s := &search{model: model, options: options, proven: math.Inf(1), stats: core.Stats{Method: "branch-and-bound"}}
	if err = s.prepare(ctx); err == nil {
		err = s.prove(ctx)
	}
	result, err := model.Conclude(ctx, s.front.Points(), s.stats, err)
	if err != nil {
		return nil, err
	}
	if result.Gap = s.gap(); result.Status == core.Complete && result.Gap > 0 {
		result.Status = core.Approximate
	}
	return result, nil
}

// prepare finds the first paths, and sweeps.
func (s *search) prepare(ctx context.Context) error {
	m := s.model
	survey, err := bound.NewSurvey(ctx, m)
	if err != nil {
		return err
	}
	s.weights = bound.Fan(survey.Range)
	s.uncovered.outline(&s.front, &s.weights)
	if err := s.admit(ctx, survey.Paths); err != nil {
		return err
	}
	room := bound.MaxStates(s.options.Memory)
	if s.windows, err = bound.NewWindows(ctx, m, survey.Span, room); err != nil {
		return err
	}
	if s.byNode, err = bound.Sweep(ctx, s.windows, s.weights, s.options.Threads); err != nil {
		return err
	}
	m.Start(&s.start)
	if s.root = kernel.Fill(math.Inf(1)); s.windows.Live(m.Origin) {
		s.byNode.Bound(&s.root, m.Origin, &s.start)
	}
	s.relative = s.root[first] >= 0 && s.root[second] >= 0

	// Upgrade once the search has cost about as much as the second sweep will.
	const turnsPerPrefix = 60
	states, turns := s.windows.LinkStates()
	if s.upgradeAt = turns / turnsPerPrefix; states > 2*room {
		s.upgradeAt = math.MaxInt
	}
	return nil
}

// upgrade replaces the bounds by those of a link table, which are tighter and quicker to read.
func (s *search) upgrade(ctx context.Context) (err error) {
	s.byNode = nil
	if s.byLink, err = bound.SweepLinks(ctx, s.windows, s.weights, s.options.Threads); err != nil {
		return err
	}
	s.root = kernel.Fill(math.Inf(1))
	for _, l := range s.windows.Exits(s.model.Origin) {
		var bounds kernel.Lanes
		s.byLink.Bound(&bounds, l, &s.start)
		for k := range bounds {
			s.root[k] = min(s.root[k], bounds[k])
		}
	}
	return nil
}

const (
	firstRung  = 0.08
	eagerRung  = 0.04 // the ladder goes down to here before the main search starts
	lastRung   = 0.002
	mainsShare = 6 // after that, the main search extends so many prefixes for each of the ladder's
)

// prove searches until the gap asked for is proven.
func (s *search) prove(ctx context.Context) error {
	var ladder, main round
	for lane := range kernel.Width {
		s.open(&ladder, 0)
		ladder.searchers[0].dive(ctx, lane)
		if err := s.collect(ctx, &ladder); err != nil {
			return err
		}
	}
	goal := 0.0
	if s.relative {
		goal = s.options.Gap
	}
	climb := func(gap float64) bool {
		s.open(&ladder, gap)
		return s.relative && gap >= max(lastRung, 1.5*goal)
	}
	s.open(&main, goal)
	for climbing := climb(firstRung); s.proven > goal; {
		if s.byLink == nil && s.stats.Prefixes >= s.upgradeAt {
			if err := s.upgrade(ctx); err != nil {
				return err
			}
		}
		r := &main
		if climbing && (ladder.gap >= eagerRung || mainsShare*ladder.extended < main.extended) {
			r = &ladder
		}
		over, err := s.turn(ctx, r)
		if err != nil {
			return err
		}
		if over && r == &ladder {
			climbing = climb(ladder.gap / 2)
		}
	}
	return nil
}

// gap is the least gap that is proven so far.
func (s *search) gap() float64 {
	if !s.relative {
		return s.proven
	}
	return min(s.proven, s.uncovered.gap(&s.root))
}

// collect gathers what a round's searchers have found.
func (s *search) collect(ctx context.Context, r *round) error {
	var found []core.Point
	for _, w := range r.searchers {
		found = append(found, w.found...)
		r.extended, s.stats.Prefixes = r.extended+w.extended, s.stats.Prefixes+w.extended
		w.found, w.extended = w.found[:0], 0
	}
	if err := s.admit(ctx, found); err != nil {
		return err
	}
	if s.options.Progress != nil {
		s.options.Progress(core.Progress{Points: s.front.Len(), Gap: s.gap()})
	}
	return ctx.Err()
}

// admit gives finished paths their true values, and adds them to the front.
func (s *search) admit(ctx context.Context, found []core.Point) error {
	if err := s.model.Settle(ctx, found); err != nil {
		return err
	}
	s.stats.Paths += len(found)
	grown := false
	for _, point := range found {
		grown = s.front.Add(point) || grown
	}
	if grown {
		s.uncovered.outline(&s.front, &s.weights)
	}
	return nil
}
