package kbps

import (
	"context"
	"math"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/general"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/ranker/internal/search"
)

// Ranker is K-BPS.
type Ranker struct {
	States int `yaml:"states" min:"0" max:"2000000000" help:"Most pairs of a node and a tick that its sweep works out, at 64 bytes each. Fewer give weaker bounds and the same paths. 0 is about four million."`
}

// Honours implements [core.Capable].
func (Ranker) Honours() core.Needs { return general.RankNeeds }

// Rank implements [core.Ranker]. With requirements or whole days, which its sweep cannot bound, it takes
// one criterion only, and ranks by the search that the strategy auto uses.
func (ranker Ranker) Rank(ctx context.Context, problem *core.Problem, weights [2]float64) (core.Ranking, error) {
	return search.Start(ctx, "kbps", problem, weights, ranker.States, func(r *search.Ranking) (err error) {
		s := splitter{Ranking: r}
		if problem.Network.Static() {
			s.solver, err = newStatic(ctx, r.Cursor)
		} else {
			s.solver = newAdaptive(r.Cursor)
		}
		r.Split = s.split
		return err
	})
}

// solver finds the best policy from the end of the cursor's prefix.
type solver interface {
	// solve gives the policy's value, or +Inf if there is none, and its first link.
	solve(ctx context.Context, forbidden *search.Chain) (value float64, first network.Link, err error)
	// agreed gives the link that this policy takes at every possible arrival of the cursor, which
	// has followed it so far, or else search.NoLink.
	agreed() network.Link
}

type splitter struct {
	*search.Ranking
	solver solver
}

func (s splitter) split(ctx context.Context, parent search.Subproblem) error {
	value, next, err := s.solver.solve(ctx, parent.Forbidden)
	if err != nil || math.IsInf(value, 1) {
		return err
	}
	value = s.Snap(value)
	if value > parent.Key && !s.Due(value) {
		parent.Key = value // it had only the cheap key, and is solved again if that is ever due
		s.Push(parent)
		return nil
	}
	for forbidden := parent.Forbidden; next != search.NoLink; forbidden = nil {
		others := search.Subproblem{Prefix: s.Chain(), Forbidden: forbidden.With(next)}
		others.Key = max(value, s.cheapKey(others.Forbidden))
		if !s.Take(next) {
			break // the policy goes round a loop or breaks a turn rule, which no path may
		}
		s.Push(others)
		next = s.solver.agreed()
	}
	// What is left fixes the whole stretch. If that ends at the destination, it is a single path.
	key, _ := s.Estimate()
	s.Push(search.Subproblem{Prefix: s.Chain(), Key: max(value, key)})
	return nil
}

// cheapKey bounds a subproblem at the cursor by the values of the sweep, which bar no node.
func (s splitter) cheapKey(forbidden *search.Chain) float64 {
	key := math.Inf(1)
	for _, l := range s.Exits() {
		if !forbidden.Has(l) {
			key = min(key, s.Through(l))
		}
	}
	return key
}
