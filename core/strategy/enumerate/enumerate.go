// Package enumerate finds a front by valuing every feasible path at every departure. It uses no
// bounds, which makes it the strategy to check others against, and practical only on small networks.
package enumerate

import (
	"context"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/core/internal/measure"
	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/network"
)

// Strategy is exhaustive search. It runs on one thread, and knows no gap until it is complete.
type Strategy struct{}

// batch is the number of paths that are valued in one call of a criterion.
const batch = 256

// Honours implements [core.Capable].
func (Strategy) Honours() core.Needs { return core.AllNeeds }

// Solve implements [core.Strategy], in time exponential in the size of the network.
func (Strategy) Solve(ctx context.Context, problem *core.Problem, options core.Options) (*core.Result, error) {
	s := search{options: options, front: front.NewMany(problem.Scales()[:len(problem.Criteria)])}
	s.positions = shortest.NewPositions(problem.Network, problem.Origin)
	s.used = make([]bool, s.positions.Uses())
	models, err := measure.Departures(ctx, problem)
	for i := len(models) - 1; i >= 0 && err == nil; i-- {
		err = s.leaveAt(ctx, models[i])
	}
	return measure.Conclude(ctx, problem, s.front.Points(), s.stats, err)
}

type search struct {
	model     *measure.Model
	options   core.Options
	links     []network.Link
	prefixes  []*measure.Prefix // prefixes[i] follows links[:i]
	positions shortest.Positions
	used      []bool         // see shortest.Positions.Use
	finished  []measure.Path // not yet settled
	front     *front.Many
	stats     core.Stats
}

func (s *search) leaveAt(ctx context.Context, model *measure.Model) error {
	s.model = model
	s.links = s.links[:0]
	s.prefixes = []*measure.Prefix{{}}
	model.Start(s.prefixes[0])
	err := s.visit(ctx, s.positions.Start())
	if err == nil || measure.Exact(model.Problem) {
		if err := s.settle(ctx); err != nil {
			return err
		}
	}
	return err
}

// visit tries every way on from the prefix, which is in this position.
func (s *search) visit(ctx context.Context, at shortest.Position) error {
	u := s.positions.Node(at)
	depth := len(s.links)
	if u == s.model.Destination {
		s.finished = append(s.finished, s.model.Finished(s.prefixes[depth], slices.Clone(s.links)))
		if len(s.finished) < batch {
			return nil
		}
		return s.settle(ctx)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	s.stats.Prefixes++
	if len(s.prefixes) == depth+1 {
		s.prefixes = append(s.prefixes, new(measure.Prefix))
	}
	for _, l := range s.model.Network.Out(u) {
		next, legal := s.positions.Next(at, l)
		use := s.positions.Use(l)
		if !legal || s.used[use] || !s.model.Usable(l) || !s.model.Extend(s.prefixes[depth+1], s.prefixes[depth], l) {
			continue
		}
		s.links = append(s.links[:depth], l)
		s.used[use] = true
		if err := s.visit(ctx, next); err != nil {
			return err
		}
		s.used[use] = false
	}
	return nil
}

func (s *search) settle(ctx context.Context) error {
	if err := measure.Settle(ctx, s.model.Problem, s.finished); err != nil {
		return err
	}
	grown := false
	for _, path := range s.finished {
		if s.model.Keeps(path.Values) && s.front.Add(s.model.Point(path)) {
			grown = true
		}
	}
	s.stats.Paths += len(s.finished)
	s.finished = s.finished[:0]
	if s.options.Progress != nil {
		s.options.Progress(core.Progress{Points: s.front.Len(), Gap: math.Inf(1)})
	}
	if s.options.Found != nil && grown {
		s.options.Found(s.front.Points())
	}
	return nil
}
