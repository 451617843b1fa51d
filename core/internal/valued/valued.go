// Package valued gives the paths of a ranking their true values.
package valued

import (
	"context"
	"fmt"
	"math"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/measure"
	"github.com/paretopath/paretopath/core/network"
)

// largestBatch is the most paths that are valued in one call of a criterion that is not exact. A
// larger one saves calls to a plugin, but values more paths that turn out not to be needed.
const largestBatch = 64

// Ranking is one ranking under way.
type Ranking struct {
	Weights [2]float64
	// Proven is at most the weighted sum of every path that has been neither given nor skipped.
	Proven float64

	model   *measure.Model
	ranking core.Ranking
	stats   *core.Stats
	splits  int
	batch   int
}

// Honours gives the needs that a ranker can honour.
func Honours(ranker core.Ranker) core.Needs {
	if capable, ok := ranker.(core.Capable); ok {
		return capable.Honours()
	}
	return core.BasicNeeds | core.NeedOneCriterion
}

// builtIn is what the rankings of this module can do beyond [core.Ranking].
type builtIn interface {
	Skip(covered func(values [2]float64) bool)
	LimitMemory(bytes int64)
	Splits() int
}

// Start starts a ranking, whose work is added to stats. Take gives [measure.ErrMemory] once a built-in
// ranking holds more than so many bytes; 0 is no limit.
func Start(ctx context.Context, ranker core.Ranker, problem *core.Problem, weights [2]float64, memory int64, stats *core.Stats) (*Ranking, error) {
	ranking, err := ranker.Rank(ctx, problem, weights)
	if err != nil {
		return nil, err
	}
	if ranking, ok := ranking.(builtIn); ok {
		ranking.LimitMemory(memory)
	}
	return &Ranking{Weights: weights, Proven: math.Inf(-1), model: measure.New(problem), ranking: ranking, stats: stats, batch: 1}, nil
}

// Skip allows the ranking to leave out paths whose values are covered. Without it, a search that
// must go past a point would list every path that ties there, and those can be beyond counting.
func (r *Ranking) Skip(covered func(values [2]float64) bool) {
	if ranking, ok := r.ranking.(builtIn); ok {
		ranking.Skip(covered)
	}
}

// Take gives the next paths whose bounds are at most limit, and none once there are no more. It
// gives one at a time where all recursions are exact, else batches that grow.
func (r *Ranking) Take(ctx context.Context, limit float64) ([]core.Point, error) {
	defer r.countSplits()
	var paths [][]network.Link
	proven := r.Proven
	for len(paths) < r.batch {
		path, ok, err := r.ranking.Next(ctx, limit)
		if err != nil {
			return nil, err
		}
		if !ok {
			proven = max(proven, limit)
			break
		}
		paths = append(paths, path.Links)
		proven = path.Bound
	}
	values, err := r.model.Evaluate(ctx, paths)
	if _, ours := r.ranking.(builtIn); err != nil && !ours {
		return nil, fmt.Errorf("valuing the paths that the ranker gave: %w", err)
	}
	if err != nil {
		return nil, err
	}
	points := make([]core.Point, len(paths))
	for i, links := range paths {
		points[i] = measure.NewPoint(r.model.Problem, values[i], links)
	}
	if !measure.Exact(r.model.Problem) {
		r.batch = min(2*r.batch, largestBatch)
	}
	r.Proven = proven
	r.stats.Paths += len(points)
	return points, nil
}

func (r *Ranking) countSplits() {
	if ranking, ok := r.ranking.(builtIn); ok {
		r.stats.Prefixes += ranking.Splits() - r.splits
		r.splits = ranking.Splits()
	}
}
