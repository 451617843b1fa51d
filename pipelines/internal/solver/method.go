package solver

import (
	"context"
	"errors"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/ranker"
	"github.com/paretopath/paretopath/pipelines/internal/record"
)

// chooseMethod builds the run's strategy, if it has one, and checks that it and the ranker can take the problem.
func (s *search) chooseMethod(ctx context.Context) (err error) {
	run := s.run
	if run.Strategy != nil {
		if s.strategy, err = run.Strategy.Build(ctx); err != nil {
			return run.Blame("strategy", err)
		}
		if err := run.Components.Strategies.Check(ctx, s.problem, run.Strategy.Name(), s.strategy); err != nil {
			return run.Blame("strategy", err)
		}
	}
	if run.Ranker == nil {
		return nil
	}
	return run.Blame("strategy.ranker", run.Components.Rankers.Check(ctx, s.problem, run.Ranker.Name(), run.Ranker.Builtin))
}

// best finds the front, or the best paths of a ranking, and records all of it but the points. A
// strategy that fails may leave points beside its error.
func (s *search) best(ctx context.Context) (points []core.Point, err error) {
	var found *core.Result
	if s.strategy != nil {
		found, err = s.strategy.Solve(ctx, s.problem, s.options)
		err = s.run.Blame("strategy", err)
	} else {
		found, err = ranker.BestWithin(ctx, s.run.Ranker.Builtin, s.problem, max(1, s.run.Settings.Rank), s.options.Memory)
	}
	if found == nil && err == nil {
		err = errors.New("the strategy gave neither a result nor an error")
	}
	if found == nil {
		return nil, err
	}
	s.Status = found.Status
	s.Reason = found.Reason
	s.VouchedBy = found.VouchedBy
	if found.Status == core.Partial || found.Status == core.Approximate {
		s.Gap = new(record.Bound(found.Gap))
	}
	s.Stats.Method = found.Stats.Method
	s.Stats.Paths = found.Stats.Paths
	s.Stats.Prefixes = found.Stats.Prefixes
	s.Stats.PhaseOneSeconds = found.Stats.PhaseOne.Seconds()
	for _, triangle := range found.Stats.Triangles {
		s.Stats.Triangles = append(s.Stats.Triangles, record.Triangle{Points: triangle.Points, Seconds: triangle.Time.Seconds()})
	}
	if found.Status == core.Infeasible && err == nil {
		err = s.explainInfeasible(ctx)
	}
	return found.Points, err
}
