// Package feed turns a ranking into paths with their true values.
package feed

import (
	"context"
	"fmt"
	"math"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/walk"
)

// largestBatch is the most paths that are valued in one call of a criterion that is not exact.
const largestBatch = 64

// Feed is one ranking under way.
type Feed struct {
	Weights [2]float64
	// Proven is at most the weighted sum of every path that has been neither given nor skipped.
	Proven float64

	model   *walk.Model
	ranking core.Ranking
	stats   *core.Stats
	splits  int
	batch   int
}

// builtIn is what the rankings of this module can do beyond [core.Ranking].
type builtIn interface {
	Skip(covered func(values [2]float64) bool)
	Splits() int
}

// New starts a ranking, whose work is added to stats.
func New(ctx context.Context, ranker core.Ranker, model *walk.Model, weights [2]float64, stats *core.Stats) (*Feed, error) {
	ranking, err := ranker.Rank(ctx, model.Problem, weights)
	if err != nil {
		return nil, err
	}
	return &Feed{Weights: weights, Proven: math.Inf(-1), model: model, ranking: ranking, stats: stats, batch: 1}, nil
}

// Skip allows the ranking to leave out paths whose values are covered. Without it, a search that
// must go past a point would list every path that ties there, and those can be beyond counting.
func (f *Feed) Skip(covered func(values [2]float64) bool) {
	if ranking, ok := f.ranking.(builtIn); ok {
		ranking.Skip(covered)
	}
}

// Take gives the next paths whose bounds are at most limit, and none once there are no more. It
// gives one at a time where all recursions are exact, else batches that grow.
func (f *Feed) Take(ctx context.Context, limit float64) ([]core.Point, error) {
	defer f.countSplits()
	var points []core.Point
	proven := f.Proven
	for len(points) < f.batch {
		path, ok, err := f.ranking.Next(ctx, limit)
		if err != nil {
			return nil, err
		}
		if !ok {
			proven = max(proven, limit)
			break
		}
		end, closed := f.model.Follow(path.Links)
		if closed >= 0 {
			return nil, fmt.Errorf("the ranker gave a path that may find link %q closed", f.model.Network.LinkID(path.Links[closed]))
		}
		points, proven = append(points, core.Point{Values: f.model.Finish(end), Links: path.Links}), path.Bound
	}
	if err := f.model.Settle(ctx, points); err != nil {
		return nil, err
	}
	if !f.model.Exact() {
		f.batch = min(2*f.batch, largestBatch)
	}
	f.Proven, f.stats.Paths = proven, f.stats.Paths+len(points)
	return points, nil
}

func (f *Feed) countSplits() {
	if ranking, ok := f.ranking.(builtIn); ok {
		f.stats.Prefixes += ranking.Splits() - f.splits
		f.splits = ranking.Splits()
	}
}

// Below gives the limit under which to look for a value that beats v. It lies half the tolerance
// below v, so that rounding neither lets a tie in nor keeps a better value out.
func Below(v float64) float64 { return v - core.Tolerance(v)/2 }
