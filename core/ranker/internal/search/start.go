package search

import (
	"context"
	"fmt"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/internal/general"
)

// Start starts the ranking of the named ranker, whose sweep has at most so many states. Prepare gives
// it its Split. A problem that [NeedsGeneral] is ranked by that search instead.
func Start(ctx context.Context, name string, problem *core.Problem, weights [2]float64, states int, prepare func(*Ranking) error) (core.Ranking, error) {
	if err := problem.Check("the ranker "+name, general.RankNeeds); err != nil {
		return nil, err
	}
	for k := range problem.Criteria {
		if !(weights[k] >= 0 && weights[k] <= 1e100) {
			return nil, &fault.Input{Problem: fmt.Sprintf("the weights of a ranking are %v", weights), Cure: "use numbers from 0 to 1e100"}
		}
	}
	if NeedsGeneral(problem) {
		return general.Rank(problem, weights[0])
	}
	guide, err := newGuide(ctx, problem, weights, states)
	if err != nil {
		return nil, err
	}
	r := newRanking(guide)
	if err := prepare(r); err != nil {
		return nil, err
	}
	return r, nil
}

// NeedsGeneral reports whether a problem is one for package general. A [Guide] cannot bound
// requirements or whole days, and bounds a quantile only weakly.
func NeedsGeneral(problem *core.Problem) bool {
	return problem.Needs()&(core.NeedRequirements|core.NeedScenarios) != 0 ||
		len(problem.Recursions) == 1 && problem.Recursions[0].Quantile > 0
}
