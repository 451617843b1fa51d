// Package solver answers one run on a network that is loaded, within the run's limits.
package solver

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/rs/zerolog"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/adaptive"
	"github.com/paretopath/paretopath/core/criterion"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/ranker"
	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/record"
)

// Loaded is a network with the time that it took to load.
type Loaded struct {
	*network.Network
	Took time.Duration
}

// Load reads or generates a run's network, and logs its warnings.
func Load(ctx context.Context, source core.Source, log zerolog.Logger) (Loaded, error) {
	start := time.Now()
	net, err := source.Load(ctx)
	if err != nil {
		return Loaded{}, err
	}
	took := time.Since(start)
	log.Info().Int("nodes", net.NodeCount()).Int("links", net.LinkCount()).Stringer("took", took.Round(time.Microsecond)).Msg("loaded a network")
	for _, warning := range net.Warnings() {
		log.Warn().Msg(warning)
	}
	return Loaded{net, took}, nil
}

// Options are what the caller decides, and the run's settings do not.
type Options struct {
	Threads  int
	Progress func(core.Progress) // may be nil
}

// Answer is a result, with what cannot be stored of it.
type Answer struct {
	*record.Result
	Notes []string // how the query was understood, where that is not plain

	adaptive *adaptive.Front
	net      *network.Network
}

// Blank gives the result of a run that has found nothing yet.
func Blank(run *config.Run) *record.Result {
	query := run.Settings.Query
	result := &record.Result{
		Schema: record.Schema, Status: core.Partial, Task: run.Task, Points: []record.Point{},
		Query: record.Query{From: query.From, To: query.To, Depart: query.Depart, Avoid: query.Avoid},
	}
	for _, criterion := range run.Criteria {
		result.Criteria = append(result.Criteria, criterion.String())
	}
	for _, plugin := range run.Plugins() {
		result.Plugins = append(result.Plugins, plugin.Record)
	}
	if run.Strategy != nil {
		result.Stats.Strategy = run.Settings.Strategy.Type
	}
	if run.Ranker != nil {
		result.Stats.Ranker = run.Settings.Strategy.Ranker
	}
	return result
}

// Interrupted gives the result of a run that was interrupted before its search began.
func Interrupted(run *config.Run) *record.Result {
	result := Blank(run)
	result.StoppedBy, result.Gap = record.Interrupt, new(record.Bound(math.Inf(1)))
	return result
}

// Solve answers a run. The end of ctx is no error: it counts as an interrupt, and like a limit it
// gives a partial result.
func Solve(ctx context.Context, run *config.Run, loaded Loaded, options Options) (*Answer, error) {
	start := time.Now()
	ctx, spare, release := limit(ctx, run.Settings.Limits)
	defer release()

	s := search{
		Answer:  &Answer{Result: Blank(run), net: loaded.Network},
		run:     run,
		options: core.Options{Threads: options.Threads, Gap: run.Settings.Gap, Memory: spare, Progress: options.Progress},
	}
	s.Stats.LoadSeconds, s.Stats.Threads = loaded.Took.Seconds(), options.Threads
	s.TimeUnit, s.Synthetic, s.Warnings = loaded.TimeUnit(), loaded.Synthetic(), slices.Clone(loaded.Warnings())
	err := s.prepare(ctx)
	if err == nil {
		err = s.solve(ctx)
	}
	if ctx.Err() != nil && (errors.Is(err, ctx.Err()) || errors.Is(err, context.Cause(ctx))) {
		s.Status, s.Gap, err = core.Partial, new(record.Bound(math.Inf(1))), nil
	}
	if err != nil {
		return nil, err
	}
	if s.Status == core.Partial && (ctx.Err() != nil || !s.onlyAdaptiveUnproven) {
		s.StoppedBy = stoppedBy(ctx)
	}
	s.Stats.SolveSeconds = time.Since(start).Seconds()
	return s.Answer, nil
}

// Check finds the mistakes in a run that show only beside its network, with no search.
func Check(ctx context.Context, run *config.Run, net *network.Network) error {
	s := search{Answer: &Answer{Result: Blank(run), net: net}, run: run}
	if err := s.prepare(ctx); err != nil || run.Strategy == nil {
		return err
	}
	// A strategy refuses a problem before it starts on it, and with no time it does nothing more.
	ended, end := context.WithCancel(ctx)
	end()
	_, err := run.Strategy.Solve(ended, s.problem, core.Options{Threads: 1})
	if _, refused := errors.AsType[*fault.Input](err); refused {
		return run.Blame("strategy", err)
	}
	return nil
}

type search struct {
	*Answer
	run     *config.Run
	options core.Options
	problem *core.Problem
	given   []network.Link // the path to evaluate
	// onlyAdaptiveUnproven says that the result is partial although the search for paths has ended.
	onlyAdaptiveUnproven bool
}

func (s *search) solve(ctx context.Context) error {
	switch s.Task {
	case record.Policy:
		return s.valuePolicy(ctx)
	case record.Evaluation:
		return s.evaluate(ctx)
	}
	found, err := s.best(ctx)
	if err != nil {
		return err
	}
	if s.Points, err = s.describe(found); err != nil || !s.run.Settings.Adaptive {
		return err
	}
	return s.adapt(ctx, found)
}

// best finds the front, or under one criterion the best paths, and records all of it but the points.
func (s *search) best(ctx context.Context) (points []core.Point, err error) {
	var found *core.Result
	if s.run.Strategy != nil {
		found, err = s.run.Strategy.Solve(ctx, s.problem, s.options)
		err = s.run.Blame("strategy", err)
	} else {
		found, err = ranker.Best(ctx, s.run.Ranker, s.problem, max(1, s.run.Settings.Rank))
	}
	if err != nil {
		return nil, err
	}
	s.Status, s.Reason = found.Status, found.Reason
	if found.Status == core.Partial || found.Status == core.Approximate {
		s.Gap = new(record.Bound(found.Gap))
	}
	s.Stats.Method, s.Stats.Paths, s.Stats.Prefixes = found.Stats.Method, found.Stats.Paths, found.Stats.Prefixes
	s.Stats.PhaseOneSeconds = found.Stats.PhaseOne.Seconds()
	for _, triangle := range found.Stats.Triangles {
		s.Stats.Triangles = append(s.Stats.Triangles, record.Triangle{Points: triangle.Points, Seconds: triangle.Time.Seconds()})
	}
	return found.Points, nil
}

// evaluate values the given path, and finds the efficient paths that beat it.
func (s *search) evaluate(ctx context.Context) error {
	values, err := criterion.Evaluate(ctx, s.problem, s.given)
	if errors.Is(err, criterion.ErrInfeasible) {
		s.Status, s.Reason = core.Infeasible, strings.TrimPrefix(err.Error(), criterion.ErrInfeasible.Error()+": ")
		return nil
	} else if err != nil {
		return s.run.Blame(s.pathKey(), err)
	}
	efficient, err := s.best(ctx)
	if err != nil {
		return err
	}
	given := core.Point{Values: values, Links: s.given}
	var better []core.Point
	for _, point := range efficient {
		if front.Dominates(point.Values, values) {
			better = append(better, point)
		} else if s.Status == core.Complete && front.Covers(point.Values, values) {
			given.Kind = point.Kind
		}
	}
	described, err := s.describe(append(better, given))
	if err == nil {
		s.BeatenBy, s.Points = described[:len(better)], described[len(better):]
	}
	return err
}

// adapt adds the time-adaptive front. Unless that is proven too, the result is partial.
func (s *search) adapt(ctx context.Context, apriori []core.Point) (err error) {
	start := time.Now()
	if s.adaptive, err = adaptive.Solve(ctx, s.problem); err != nil {
		return s.run.Blame("adaptive", err)
	}
	s.Adaptive = &record.Adaptive{Points: append([][2]float64{}, s.adaptive.Points...), Epsilon: record.Bound(s.adaptive.Epsilon(apriori))}
	if len(s.adaptive.Points) == 0 {
		s.Adaptive.Epsilon = record.Bound(math.Inf(1)) // 0 would say that re-routing gains nothing
	}
	s.Stats.AdaptiveSeconds = time.Since(start).Seconds()
	if s.adaptive.Status != core.Partial {
		return nil
	}
	s.Adaptive.Unproven = s.adaptive.Reason
	if s.Status == core.Complete || s.Status == core.Approximate {
		s.Gap = new(record.Bound(s.ProvenGap()))
		s.Status, s.Reason, s.onlyAdaptiveUnproven = core.Partial, "the time-adaptive front is not proven", true
	}
	return nil
}
