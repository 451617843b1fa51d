package measure

import (
	"context"
	"errors"
	"math"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/network"
)

// Departures gives a model for each of the problem's departures, the earliest first. They have
// the implied requirements too.
func Departures(ctx context.Context, problem *core.Problem) ([]*Model, error) {
	if len(problem.Departures) == 0 {
		return []*Model{newModel(problem, impliedBy(problem))}, nil
	}
	var models []*Model
	for _, departure := range problem.Departures {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		at, err := problem.At(ctx, departure)
		if err != nil {
			return nil, err
		}
		model := newModel(at, impliedBy(at))
		model.chosen = true
		if len(models) > 0 {
			model.shareWalks(models[0])
		}
		models = append(models, model)
	}
	return models, nil
}

// NewPoint gives a path that leaves at the problem's Departure as a point of the front. The values of
// the criteria come first.
func NewPoint(problem *core.Problem, values []float64, links []network.Link) core.Point {
	point := core.NewPoint(values[:len(problem.Criteria)], links)
	if len(problem.Departures) > 0 {
		point.Departure = problem.Departure
	}
	return point
}

// Point gives a settled path as a point of the front.
func (m *Model) Point(path Path) core.Point {
	point := NewPoint(m.Problem, path.Values, path.Links)
	if m.chosen {
		point.Departure = m.Departure
	}
	return point
}

// ErrMemory ends a search that has outgrown its memory limit.
var ErrMemory = errors.New("the search has filled the memory that it may use")

// Conclude is [ConcludeWithin] for a search that knows no gap until it is complete.
func Conclude(ctx context.Context, problem *core.Problem, points []core.Point, stats core.Stats, err error) (*core.Result, error) {
	if err != nil {
		return ConcludeWithin(ctx, problem, points, math.Inf(1), stats, err)
	}
	return ConcludeWithin(ctx, problem, points, 0, stats, nil)
}

// ConcludeWithin makes the result of a search that proved its points within a gap, and ended with err.
// [ErrMemory], or any error once ctx has ended, means that it was stopped. Any other is returned.
func ConcludeWithin(ctx context.Context, problem *core.Problem, points []core.Point, gap float64, stats core.Stats, err error) (*core.Result, error) {
	result := &core.Result{Status: core.Complete, Points: points, Gap: gap, Stats: stats}
	switch {
	case err != nil && ctx.Err() == nil && !errors.Is(err, ErrMemory):
		return nil, err
	case err != nil:
		result.Status = core.Partial
	case len(points) == 0:
		result.Status = core.Infeasible
		result.Reason = whyInfeasible(problem)
	case gap > 0:
		result.Status = core.Approximate
	}
	return result, nil
}
