package twophase

import (
	"context"
	"math"
	"time"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/core/internal/bound"
	"github.com/paretopath/paretopath/core/internal/measure"
	"github.com/paretopath/paretopath/core/internal/valued"
	"github.com/paretopath/paretopath/core/ranker/kbps"
)

// Strategy is the two-phase method. It runs on one thread.
type Strategy struct {
	Ranker core.Ranker `yaml:"-"` // nil for K-BPS
	// Hybrid searches each triangle as soon as phase one finds it, by going on with the ranking that
	// found it. Otherwise phase two waits for all of phase one, and ranks each triangle afresh.
	Hybrid bool `yaml:"-"`
	// ListCovered switches off the one addition to the paper's phase two.
	ListCovered bool `yaml:"list_covered" help:"Let the rankings list the paths that a known point already beats, as the paper does. The front is the same; where many paths tie, the search may never end."`
}

// Honours implements [core.Capable]. Turn rules need a ranker that honours them.
func (s Strategy) Honours() core.Needs {
	return (core.BasicNeeds | core.NeedTurnRules) & valued.Honours(s.ranker())
}

func (s Strategy) ranker() core.Ranker {
	if s.Ranker == nil {
		return kbps.Ranker{}
	}
	return s.Ranker
}

func (s Strategy) name() string {
	if s.Hybrid {
		return "hybrid"
	}
	return "two-phase"
}

// Solve implements [core.Strategy].
func (s Strategy) Solve(ctx context.Context, problem *core.Problem, options core.Options) (*core.Result, error) {
	if err := problem.Check(s.name(), s.Honours()); err != nil {
		return nil, err
	}
	search := search{Strategy: s, problem: problem, options: options, front: front.NewArchive([2]float64(problem.Scales()))}
	err := search.run(ctx)
	points := search.front.Points()
	gap := search.gap()
	if err == nil {
		search.stats.Triangles = search.triangles(points)
		gap = min(gap, search.allowed)
	}
	return measure.ConcludeWithin(ctx, problem, points, gap, search.stats, err)
}

type search struct {
	Strategy
	problem *core.Problem
	options core.Options

	front    front.Archive
	cuts     []*cut // of all rankings so far; the first two are those of the criteria alone
	searched []searched
	allowed  float64 // the gap asked for, once a triangle was searched only to within it
	stats    core.Stats
	reported time.Time
}

// edge joins two supported points. The left one is lower in the first criterion.
type edge struct{ left, right [2]float64 }

// open reports whether there is room on an edge for a point that neither end prunes.
func (s *search) open(e edge) bool {
	return e.left[0] < s.front.PruneLimit(0, e.right[0]) && e.right[1] < s.front.PruneLimit(1, e.left[1])
}

// weights gives both ends the same sum. They add up to 1, which keeps a sum on the scale of the values.
func (e edge) weights() [2]float64 {
	across := e.right[0] - e.left[0]
	down := e.left[1] - e.right[1]
	return [2]float64{down / (across + down), across / (across + down)}
}

// below is the limit under which to look for a sum that beats that of these values.
func (s *search) below(weights, values [2]float64) float64 {
	return bound.Weigh(weights, [2]float64{s.front.PruneLimit(0, values[0]), s.front.PruneLimit(1, values[1])})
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
	for _, e := range s.edgesToSearch() {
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

// edgesToSearch joins the neighbouring extreme points. They reach the very ends of the archive, also
// where those would be merged with their neighbours.
func (s *search) edgesToSearch() []edge {
	if s.front.Len() < 2 {
		return nil
	}
	edges := hullEdges(s.front.Points())
	if len(edges) == 0 {
		edges = make([]edge, 1)
	}
	edges[0].left = s.front.At(0)
	edges[len(edges)-1].right = s.front.At(s.front.Len() - 1)
	return edges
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
		edges = edges[1:]
		if !s.open(e) {
			continue
		}
		r, best, err := s.minimise(ctx, e.weights())
		switch {
		case err != nil:
			return err
		case bound.Weigh(r.Weights, best) < s.below(r.Weights, e.left):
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
	r, err = s.rank(ctx, weights)
	if err != nil {
		return r, best, err
	}
	err = s.drain(ctx, r, func() float64 {
		if s.front.Len() == 0 {
			return math.Inf(1)
		}
		best = s.front.At(0)
		for i := range s.front.Len() {
			if bound.Weigh(weights, s.front.At(i)) < bound.Weigh(weights, best) {
				best = s.front.At(i)
			}
		}
		return s.below(weights, best)
	})
	return r, best, err
}

// searchTriangle ranks paths up to the highest corner of what the front leaves uncovered in the
// edge's triangle. Each point that is found there cuts a corner off.
func (s *search) searchTriangle(ctx context.Context, r ranking, e edge, start time.Time) error {
	shrink := 1.0
	if s.options.Gap > 0 && s.relative() {
		shrink = 1 + s.options.Gap
		s.allowed = s.options.Gap
	}
	err := s.drain(ctx, r, func() float64 {
		limit := math.Inf(-1)
		for i := range s.front.Len() + 1 {
			if c := s.corner(i); c[0] > e.left[0] && c[1] > e.right[1] {
				limit = max(limit, s.below(r.Weights, [2]float64{min(c[0], e.right[0]), min(c[1], e.left[1])}))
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

// ranking is a ranking under way, with the record of how far it has come.
type ranking struct {
	*valued.Ranking
	cut *cut
}

func (s *search) rank(ctx context.Context, weights [2]float64) (ranking, error) {
	paths, err := valued.Start(ctx, s.ranker(), s.problem, weights, s.options.Memory, &s.stats)
	if err != nil {
		return ranking{}, err
	}
	if !s.ListCovered {
		paths.Skip(s.front.Prunes)
	}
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
