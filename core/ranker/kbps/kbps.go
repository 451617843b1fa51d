// Package kbps is procedure K-BPS of Nielsen, Pretolani and Andersen, which ranks loopless paths
// by solving time-adaptive subproblems.
//
// A subproblem fixes a prefix and forbids some links at its end. Its key is the value of the best
// time-adaptive strategy inside it that does not return to the prefix. That strategy is followed for
// as long as it is a path, and the subproblem is split along that stretch.
package kbps

import (
	"context"
	"math"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/ranker/internal/search"
)

// Ranker is K-BPS.
type Ranker struct{}

// Rank implements [core.Ranker].
func (Ranker) Rank(ctx context.Context, problem *core.Problem, weights [2]float64) (core.Ranking, error) {
	guide, err := search.NewGuide(ctx, problem, weights)
	if err != nil {
		return nil, err
	}
	s := splitter{Ranking: search.NewRanking(guide)}
	if problem.Network.Static() {
		s.solver, err = newStatic(ctx, s.Cursor)
	} else {
		s.solver = newAdaptive(s.Cursor)
	}
	if err != nil {
		return nil, err
	}
	s.Split = s.split
	return s.Ranking, nil
}

// solver finds the best strategy from the end of the cursor's prefix.
type solver interface {
	// solve gives the strategy's value, or +Inf if there is none, and its first link.
	solve(ctx context.Context, forbidden *search.Chain) (value float64, first network.Link, err error)
	// agreed gives the link that this strategy takes at every possible arrival of the cursor, which
	// has followed it so far, or else noLink.
	agreed() network.Link
}

const noLink network.Link = -1

type splitter struct {
	*search.Ranking
	solver solver
}

func (s splitter) split(ctx context.Context, parent search.Subproblem) error {
	value, next, err := s.solver.solve(ctx, parent.Forbidden)
	if err != nil || math.IsInf(value, 1) {
		return err
	}
	if value = s.Snap(value); value > parent.Key && !s.Due(value) {
		parent.Key = value // it had only the cheap key, and is solved again if its turn ever comes
		s.Push(parent)
		return nil
	}
	for forbidden := parent.Forbidden; next != noLink; forbidden = nil {
		others := search.Subproblem{Prefix: s.Chain(), Forbidden: forbidden.With(next)}
		others.Key = max(value, s.cheapKey(others.Forbidden))
		if !s.Take(next) {
			break // the strategy goes round a loop, which no path can
		}
		s.Push(others)
		next = s.solver.agreed()
	}
	// What is left fixes the whole stretch. If that ends at the destination, it is a single path.
	key, _ := s.Estimate(s.Node(), s.Prefix())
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
