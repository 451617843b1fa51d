// Package twophase is the method of Nielsen, Pretolani and Andersen. Phase one finds the extreme
// points of the front by weighted sums. Any other nondominated point lies in the triangle between
// two neighbouring ones, and phase two ranks the paths along each triangle's slope until none can.
package twophase

import (
	"context"
	"math"
	"time"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/core/internal/feed"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/ranker/kbps"
)

// Strategy is the two-phase method. It runs on one thread.
type Strategy struct {
	Ranker core.Ranker // nil for K-BPS
	// Hybrid searches each triangle as soon as phase one finds it, by going on with the ranking that
	// found it. Otherwise phase two waits for all of phase one, and ranks each triangle afresh.
	Hybrid bool
}

// Solve implements [core.Strategy].
func (s Strategy) Solve(ctx context.Context, problem *core.Problem, options core.Options) (*core.Result, error) {
	model, err := walk.NewPair(problem)
	if err != nil {
		return nil, err
	}
	if s.Ranker == nil {
		s.Ranker = kbps.Ranker{}
	}
	search := search{Strategy: s, model: model, options: options}
	err = search.run(ctx)
	points := search.front.Points()
	if err == nil {
		search.stats.Triangles = search.triangles(points)
	}
	result, err := model.Conclude(ctx, points, search.stats, err)
	if err != nil {
		return nil, err
	}
	switch gap := search.gap(); {
	case result.Status == core.Partial:
		result.Gap = gap
	case search.relaxed && gap > 0:
		result.Status, result.Gap = core.Approximate, min(gap, options.Gap)
	}
	return result, nil
}

type search struct {
	Strategy
	model   *walk.Model
	options core.Options

	front    front.Set
	cuts     []*cut // of all rankings so far; the first two are those of the criteria alone
	searched []searched
	relaxed  bool // a triangle was searched only to within the gap asked for
	stats    core.Stats
	reported time.Time
}

// edge joins two supported points. The left one is lower in the first criterion.
type edge struct{ left, right [2]float64 }

// open reports whether there is room for a point that neither end covers.
func (e edge) open() bool {
	return e.left[0] < e.right[0] && !front.Covers(e.left, e.right) && !front.Covers(e.right, e.left)
}

// weights gives both ends the same sum. They add up to 1, which keeps a sum on the scale of the
// values and of their tolerance.
func (e edge) weights() [2]float64 {
	across, down := e.right[0]-e.left[0], e.left[1]-e.right[1]
	return [2]float64{down / (across + down), across / (across + down)}
}

func weigh(weights, values [2]float64) float64 {
	return float64(weights[0]*values[0]) + float64(weights[1]*values[1])
}

// below is the limit under which to look for a sum that beats that of these values.
func below(weights, values [2]float64) float64 {
	return weigh(weights, [2]float64{feed.Below(values[0]), feed.Below(values[1])})
}

func (s *search) run(ctx context.Context) error {
	start := time.Now()
	err := s.phaseOne(ctx)
	s.stats.PhaseOne = time.Since(start)
	for _, triangle := range s.searched {
		s.stats.PhaseOne -= triangle.time
	}
	if err != nil || s.Hybrid {
		return err
	}
	for _, e := range hullEdges(s.front.Points()) {
		start := time.Now()
		r, err := s.rank(ctx, e.weights())
		if err != nil {
			return err
		}
		if err := s.searchTriangle(ctx, r, e, start); err != nil {
			return err
		}
	}
	return nil
}

// phaseOne starts from any best path of each criterion. It need not break their ties, which could
// mean listing them all: a path that ties in one criterion and wins in the other lies below the edge.
func (s *search) phaseOne(ctx context.Context) error {
	for _, weights := range [][2]float64{{1, 0}, {0, 1}} {
		if _, _, err := s.minimise(ctx, weights); err != nil || s.front.Len() == 0 {
			return err
		}
	}
	for edges := []edge{{s.front.At(0), s.front.At(s.front.Len() - 1)}}; len(edges) > 0; {
		e := edges[0]
		if edges = edges[1:]; !e.open() {
			continue
		}
		r, best, err := s.minimise(ctx, e.weights())
		switch {
		case err != nil:
			return err
		case weigh(r.Weights, best) < below(r.Weights, e.left) && !front.Covers(e.left, best) && !front.Covers(e.right, best):
			edges = append(edges, edge{e.left, best}, edge{best, e.right})
		case s.Hybrid:
			if err := s.searchTriangle(ctx, r, e, time.Now()); err != nil {
				return err
			}
		}
	}
	return nil
}

// minimise ranks paths until none is left that can beat the best sum known, and gives that point.
func (s *search) minimise(ctx context.Context, weights [2]float64) (r ranking, best [2]float64, err error) {
	if r, err = s.rank(ctx, weights); err != nil {
		return r, best, err
	}
	err = s.drain(ctx, r, func() float64 {
		if s.front.Len() == 0 {
			return math.Inf(1)
		}
		best = s.front.At(0)
		for i := range s.front.Len() {
			if weigh(weights, s.front.At(i)) < weigh(weights, best) {
				best = s.front.At(i)
			}
		}
		return below(weights, best)
	})
	return r, best, err
}

// searchTriangle ranks paths up to the highest corner of what the front leaves uncovered in the
// edge's triangle. Each point that is found there cuts a corner off.
func (s *search) searchTriangle(ctx context.Context, r ranking, e edge, start time.Time) error {
	shrink := 1.0
	if s.options.Gap > 0 && s.relative() {
		shrink, s.relaxed = 1+s.options.Gap, true
	}
	err := s.drain(ctx, r, func() float64 {
		limit := math.Inf(-1)
		for i := range s.front.Len() + 1 {
			if c := s.corner(i); c[0] > e.left[0] && c[1] > e.right[1] {
				limit = max(limit, below(r.Weights, [2]float64{min(c[0], e.right[0]), min(c[1], e.left[1])}))
			}
		}
		return limit / shrink
	})
	s.searched = append(s.searched, searched{e, time.Since(start)})
	return err
}

// corner i lies between the points i-1 and i of the front. Every value that the front does not cover
// is below some corner in both criteria.
func (s *search) corner(i int) [2]float64 {
	c := [2]float64{math.Inf(1), math.Inf(1)}
	if i < s.front.Len() {
		c[0] = s.front.At(i)[0]
	}
	if i > 0 {
		c[1] = s.front.At(i - 1)[1]
	}
	return c
}

// ranking is a feed, with the record of how far it has come.
type ranking struct {
	*feed.Feed
	cut *cut
}

func (s *search) rank(ctx context.Context, weights [2]float64) (ranking, error) {
	paths, err := feed.New(ctx, s.Ranker, s.model, weights, &s.stats)
	if err != nil {
		return ranking{}, err
	}
	paths.Skip(s.front.Covers)
	s.cuts = append(s.cuts, &cut{weights, paths.Proven})
	return ranking{paths, s.cuts[len(s.cuts)-1]}, nil
}

// drain adds a ranking's paths to the front, up to a limit that depends on the front.
func (s *search) drain(ctx context.Context, r ranking, limitNow func() float64) error {
	for limit := limitNow(); r.Proven < limit; {
		points, err := r.Take(ctx, limit)
		if err != nil {
			return err
		}
		for _, point := range points {
			if s.front.Add(point) {
				limit = limitNow()
			}
		}
		r.cut.sum = r.Proven
		s.report()
	}
	return nil
}
