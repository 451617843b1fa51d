// Package ranker finds the best few paths under one criterion. Its subpackages hold the rankers.
package ranker

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/internal/general"
	"github.com/paretopath/paretopath/core/internal/measure"
	"github.com/paretopath/paretopath/core/internal/valued"
	"github.com/paretopath/paretopath/core/ranker/bestfirst"
	"github.com/paretopath/paretopath/core/ranker/internal/search"
	"github.com/paretopath/paretopath/core/ranker/kbps"
)

// Best gives the k feasible paths with the least true values, best first, or all of them
// if there are fewer. The problem must have one criterion. A nil ranker means K-BPS.
//
// If ctx ends, the result is [core.Partial]. Its paths are then the best of all where the
// criterion's recursion is exact, and else the best of those seen.
func Best(ctx context.Context, ranker core.Ranker, problem *core.Problem, k int) (*core.Result, error) {
	return BestWithin(ctx, ranker, problem, k, 0)
}

// BestWithin is [Best] under a memory limit in bytes, past which its result is partial. 0 is no limit.
func BestWithin(ctx context.Context, ranker core.Ranker, problem *core.Problem, k int, memory int64) (*core.Result, error) {
	switch {
	case len(problem.Criteria) != 1:
		return nil, &fault.Input{Problem: fmt.Sprintf("a ranking has %d criteria", len(problem.Criteria)), Cure: "give one, or ask for a front"}
	case k < 1:
		return nil, &fault.Input{Key: "k", Problem: fmt.Sprintf("%d paths are asked for", k), Cure: "ask for at least one"}
	case ranker == nil:
		ranker = kbps.Ranker{}
	}
	if err := problem.Check("the ranker", valued.Honours(ranker)&general.RankNeeds); err != nil {
		return nil, err
	}
	switch ranker.(type) {
	case kbps.Ranker, bestfirst.Ranker:
		if search.NeedsGeneral(problem) { // they would hand it over too, but without knowing k
			return general.Best(ctx, problem, k, core.Options{Threads: 1, Memory: memory})
		}
	}
	var stats core.Stats
	best, err := take(ctx, ranker, problem, k, memory, &stats)
	return measure.Conclude(ctx, problem, best, stats, err)
}

// take reads a ranking until no later path can be among the best k. With an error it gives the best so far.
func take(ctx context.Context, ranker core.Ranker, problem *core.Problem, k int, memory int64, stats *core.Stats) ([]core.Point, error) {
	paths, err := valued.Start(ctx, ranker, problem, [2]float64{1, 0}, memory, stats)
	if err != nil {
		return nil, err
	}
	var best []core.Point
	for limit := math.Inf(1); err == nil && paths.Proven < limit; {
		var points []core.Point
		points, err = paths.Take(ctx, limit)
		for _, point := range points {
			best = insert(best, point, k)
		}
		if len(best) == k {
			// At half the tolerance, rounding neither lets a tie in nor keeps a better value out.
			worst := best[k-1].Values[0]
			limit = worst - problem.Tolerance(0, worst)/2
		}
	}
	return best, err
}

// insert keeps the k least points in order. A ranking's points belong at or near the end.
func insert(best []core.Point, point core.Point, k int) []core.Point {
	at := sort.Search(len(best), func(i int) bool { return cmp.Less(point.Values[0], best[i].Values[0]) })
	best = slices.Insert(best, at, point)
	return best[:min(k, len(best))]
}
