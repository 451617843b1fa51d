package solver

import (
	"cmp"
	"fmt"
	"runtime"
	"sync"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/criterion"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/pipelines/internal/record"
)

// describe names the points' paths, and gives their travel times. A large front is shared between
// the threads, since whoever has stopped a search is waiting.
func (s *search) describe(points []core.Point) ([]record.Point, error) {
	const worthSharing = 128
	described := make([]record.Point, len(points))
	parts := min(cmp.Or(s.options.Threads, runtime.GOMAXPROCS(0)), len(points)/worthSharing)
	if parts <= 1 {
		return described, s.describeInto(described, points)
	}
	errs := make([]error, parts)
	var wait sync.WaitGroup
	for i := range parts {
		from, to := i*len(points)/parts, (i+1)*len(points)/parts
		wait.Go(func() { errs[i] = s.describeInto(described[from:to], points[from:to]) })
	}
	wait.Wait()
	return described, cmp.Or(errs...)
}

func (s *search) describeInto(described []record.Point, points []core.Point) error {
	paths := make([][]network.Link, len(points))
	for i, point := range points {
		paths[i] = point.Links
	}
	times, err := criterion.TravelTimes(s.problem.Trip, paths)
	if err != nil {
		return fmt.Errorf("the search gave a path that is not valid: %w", err)
	}
	for i, point := range points {
		p := record.Point{
			Values: point.Values[:len(s.Criteria)], Kind: point.Kind, TravelTime: travelTime(times[i]),
			Nodes: append(make([]string, 0, len(point.Links)+1), s.Query.From), Links: make([]string, 0, len(point.Links)),
		}
		for _, l := range point.Links {
			p.Nodes, p.Links = append(p.Nodes, s.net.NodeID(s.net.Head(l))), append(p.Links, s.net.LinkID(l))
		}
		described[i] = p
	}
	return nil
}

func travelTime(times []core.TravelTime) *record.TravelTime {
	if len(times) == 0 {
		return nil
	}
	journey := core.Journey{Times: times}
	t := &record.TravelTime{
		Median: journey.Quantile(0.5), P95: journey.Quantile(0.95),
		Times: make([]float64, 0, len(times)), Probabilities: make([]float64, 0, len(times)),
	}
	for _, outcome := range times {
		t.Mean += outcome.Time * outcome.Probability
		t.Times, t.Probabilities = append(t.Times, outcome.Time), append(t.Probabilities, outcome.Probability)
	}
	return t
}
