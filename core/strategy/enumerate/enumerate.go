// Package enumerate finds a front by valuing every feasible loopless path. It uses no bounds, which
// makes it the strategy to check others against, and practical only on small networks.
package enumerate

import (
	"context"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// Strategy is exhaustive search. It runs on one thread, and knows no gap until it is complete.
type Strategy struct{}

// batch is the number of paths that are valued in one call of a criterion.
const batch = 256

// Solve implements [core.Strategy], in time exponential in the size of the network.
func (Strategy) Solve(ctx context.Context, problem *core.Problem, options core.Options) (*core.Result, error) {
	model, err := walk.NewPair(problem)
	if err != nil {
		return nil, err
	}
	s := search{model: model, progress: options.Progress, visited: make([]bool, problem.Network.NodeCount())}
	s.prefixes = []*walk.Prefix{{}}
	model.Start(s.prefixes[0])
	err = s.visit(ctx, problem.Origin)
	if err == nil || model.Exact() {
		if settleErr := s.settle(ctx); settleErr != nil {
			err = settleErr
		}
	}
	return model.Conclude(ctx, s.front.Points(), s.stats, err)
}

type search struct {
	model    *walk.Model
	progress func(core.Progress)
	links    []network.Link
	prefixes []*walk.Prefix // prefixes[i] follows links[:i]
	visited  []bool
	finished []core.Point // not yet settled
	front    front.Set
	stats    core.Stats
}

func (s *search) visit(ctx context.Context, u network.Node) error {
	depth := len(s.links)
	if u == s.model.Destination {
		s.finished = append(s.finished, core.Point{Values: s.model.Finish(s.prefixes[depth]), Links: slices.Clone(s.links)})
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
		s.prefixes = append(s.prefixes, new(walk.Prefix))
	}
	s.visited[u] = true
	for _, l := range s.model.Network.Out(u) {
		v := s.model.Network.Head(l)
		if s.visited[v] || !s.model.Usable(l) || !s.model.Extend(s.prefixes[depth+1], s.prefixes[depth], l) {
			continue
		}
		s.links = append(s.links[:depth], l)
		if err := s.visit(ctx, v); err != nil {
			return err
		}
	}
	s.visited[u] = false
	return nil
}

func (s *search) settle(ctx context.Context) error {
	if err := s.model.Settle(ctx, s.finished); err != nil {
		return err
	}
	for _, point := range s.finished {
		s.front.Add(point)
	}
	s.stats.Paths += len(s.finished)
	s.finished = s.finished[:0]
	if s.progress != nil {
		s.progress(core.Progress{Points: s.front.Len(), Gap: math.Inf(1)})
	}
	return nil
}
