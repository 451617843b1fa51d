// Package bestfirst ranks paths by an A* search over prefixes, with the bounds of a single sweep.
package bestfirst

import (
	"context"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/ranker/internal/search"
)

// Ranker extends the prefix with the least bound by one link at a time. Its steps are cheaper than
// those of K-BPS, but its bounds do not know which nodes a prefix has used.
type Ranker struct{}

// Rank implements [core.Ranker].
func (Ranker) Rank(ctx context.Context, problem *core.Problem, weights [2]float64) (core.Ranking, error) {
	guide, err := search.NewGuide(ctx, problem, weights)
	if err != nil {
		return nil, err
	}
	r := search.NewRanking(guide)
	r.Split = func(_ context.Context, parent search.Subproblem) error {
		for _, l := range r.Exits() {
			r.Push(search.Subproblem{Prefix: parent.Prefix.With(l), Key: r.Through(l)})
		}
		return nil
	}
	return r, nil
}
