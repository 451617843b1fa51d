package bestfirst

import (
	"context"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/general"
	"github.com/paretopath/paretopath/core/ranker/internal/search"
)

// Ranker extends the prefix with the least bound by one link at a time. Its steps are cheaper than
// those of K-BPS, but its bounds do not know which nodes a prefix has used.
type Ranker struct {
	States int `yaml:"states" min:"0" max:"2000000000" help:"Most pairs of a node and a tick that its sweep works out, at 64 bytes each. Fewer give weaker bounds and the same paths. 0 is about four million."`
}

// Honours implements [core.Capable].
func (Ranker) Honours() core.Needs { return general.RankNeeds }

// Rank implements [core.Ranker]. With requirements or whole days, which its sweep cannot bound, it takes
// one criterion only, and ranks by the search that the strategy auto uses.
func (ranker Ranker) Rank(ctx context.Context, problem *core.Problem, weights [2]float64) (core.Ranking, error) {
	return search.Start(ctx, "best-first", problem, weights, ranker.States, func(r *search.Ranking) error {
		r.Split = func(_ context.Context, parent search.Subproblem) error {
			for _, l := range r.Exits() {
				r.Push(search.Subproblem{Prefix: parent.Prefix.With(l), Key: r.Through(l)})
			}
			return nil
		}
		return nil
	})
}
