package general

import (
	"cmp"
	"context"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/measure"
	"github.com/paretopath/paretopath/core/network"
)

// handsOver reports whether a departure should go to the search for two criteria. That has better
// bounds for a trip during which links change, but shares nothing between departures.
func (s *search) handsOver(c *corridor, m *measure.Model, tried int) bool {
	const takes = core.BasicNeeds | core.NeedTurnRules
	stepped := slices.ContainsFunc(m.Measures, func(m measure.Measure) bool { return m.Quantile > 0 })
	if s.tuning.Pair == nil || len(s.problem.Departures) < 2 || s.hasShortSlots && len(c.models) > 1 || m.Needs()&^takes != 0 || stepped {
		return false
	}
	triesPerArc := 1 // the other search costs about as much to start
	if len(c.models) > 1 {
		triesPerArc = 16 // what is spent here earns tables for the next departures
	}
	return tried > triesPerArc*len(c.arcs) || s.tuning.Eager
}

func (s *search) handOver(ctx context.Context, c *corridor, m *measure.Model) error {
	query := m.Query
	inside := make([]bool, m.Network.LinkCount())
	for _, a := range c.arcs {
		inside[a.link] = true
	}
	query.AvoidLinks = nil
	for l, kept := range inside {
		if !kept {
			query.AvoidLinks = append(query.AvoidLinks, network.Link(l))
		}
	}
	problem, err := core.NewProblem(ctx, query)
	if err != nil {
		return err
	}
	var known [][2]float64
	for _, point := range s.samplePoints(s.goal.size()) {
		for k := 0; k < len(point.Values) && point.Departure < m.Departure; k++ {
			point.Values[k] += m.Tolerance(k, point.Values[k]) // a path that ties with it is still wanted
		}
		known = append(known, point.Values)
	}
	options := core.Options{Threads: s.options.Threads, Gap: s.options.Gap, Memory: s.options.Memory}
	found, gap, stats, err := s.tuning.Pair(ctx, problem, known, options)
	for _, point := range found {
		point.Departure = m.Departure
		point.Kind = ""
		s.grown = s.goal.add(point) || s.grown
	}
	s.gaps[m] = min(s.gaps[m], gap)
	s.stats.Paths += stats.Paths
	s.stats.Prefixes += stats.Prefixes
	if err == nil && gap > max(s.options.Gap, 0) && ctx.Err() == nil {
		return measure.ErrMemory
	}
	return cmp.Or(err, ctx.Err())
}
