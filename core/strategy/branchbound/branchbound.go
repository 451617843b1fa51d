// Package branchbound finds a front by branch and bound over prefixes.
//
// One sweep bounds several weighted sums at once, which confines all completions of a prefix to a
// polygon in criterion space. The prefix is dropped when the front found so far covers that polygon.
//
// The search runs in rounds, each of which proves the front within a smaller gap than the last, down
// to the gap asked for. Early rounds are cheap, leave the last one a nearly final front to prune
// with, and mean that a search that is stopped has a proven gap to report.
package branchbound

import (
	"context"
	"math"
	"slices"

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
	weights bound.Weights
	table   *bound.Table
	start   walk.Prefix
	root    kernel.Lanes // the bounds on all paths

	front     front.Set
	round     float64 // the gap that this round is to prove
	proven    float64 // the gap of the last round that ended
	needed    region  // by this round
	wanted    region  // by the gap asked for
	uncovered region

	searchers []*searcher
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
	if result.Status == core.Partial {
		result.Gap = s.gap()
	} else if s.gap() > 0 {
		result.Status, result.Gap = core.Approximate, s.gap()
	}
	return result, nil
}

// prepare sweeps, and seeds the front with one dive for each weighted sum.
func (s *search) prepare(ctx context.Context) error {
	m := s.model
	survey, err := bound.NewSurvey(ctx, m)
	if err != nil {
		return err
	}
	s.weights = bound.Fan(survey.Range)
	s.outline()
	if err := s.admit(ctx, survey.Paths); err != nil {
		return err
	}
	windows, err := bound.NewWindows(ctx, m, survey.Span, bound.MaxStates(s.options.Memory))
	if err != nil {
		return err
	}
	table, err := bound.Sweep(ctx, windows, s.weights, s.options.Threads)
	if err != nil {
		return err
	}
	s.table, s.root = table, kernel.Fill(math.Inf(1))
	diver := s.newSearcher()
	s.searchers = []*searcher{diver}
	if m.Start(&s.start); table.Live(m.Origin) {
		diver.bounder.Bound(&s.root, m.Origin, &s.start)
	}
	if !s.relative() {
		s.options.Gap = 0
	}
	for lane := range kernel.Width {
		diver.dive(ctx, lane)
		if err := s.collect(ctx); err != nil {
			return err
		}
	}
	return nil
}

// relative reports whether a relative gap means anything: no path may have a negative value.
func (s *search) relative() bool { return s.table != nil && s.root[first] >= 0 && s.root[second] >= 0 }

// gap is the least gap that is proven so far.
func (s *search) gap() float64 {
	if !s.relative() {
		return s.proven
	}
	return min(s.proven, s.uncovered.gap(&s.root))
}

// prove runs rounds until the gap asked for is proven.
func (s *search) prove(ctx context.Context) error {
	for s.proven > s.options.Gap {
		s.round = s.nextRound()
		s.outline()
		if err := s.explore(ctx); err != nil {
			return err
		}
		s.proven = 0
		if slices.ContainsFunc(s.searchers, func(w *searcher) bool { return w.skipped }) {
			s.proven = s.round
		}
	}
	return nil
}

var rounds = []float64{0.16, 0.08, 0.04, 0.02, 0.01, 0.004}

func (s *search) nextRound() float64 {
	if s.relative() {
		for _, round := range rounds {
			if round < s.gap() && round > 1.2*s.options.Gap {
				return round
			}
		}
	}
	return s.options.Gap
}

func (s *search) outline() {
	s.needed.outline(&s.front, &s.weights, s.round)
	s.wanted.outline(&s.front, &s.weights, min(s.round, s.options.Gap))
	s.uncovered.outline(&s.front, &s.weights, 0)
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
		s.outline()
	}
	return nil
}
