package twophase_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/criterion"
	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/core/internal/testkit/oracle"
	"github.com/paretopath/paretopath/core/internal/testkit/sample"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/ranker/bestfirst"
	"github.com/paretopath/paretopath/core/ranker/kbps"
	"github.com/paretopath/paretopath/core/strategy/branchbound"
	"github.com/paretopath/paretopath/core/strategy/twophase"
	"github.com/paretopath/paretopath/core/strategytest"
)

var variants = []struct {
	name string
	twophase.Strategy
}{
	{"two-phase/kbps", twophase.Strategy{}},
	{"two-phase/best-first", twophase.Strategy{Ranker: bestfirst.Ranker{}}},
	{"hybrid/kbps", twophase.Strategy{Hybrid: true}},
	{"hybrid/best-first", twophase.Strategy{Ranker: bestfirst.Ranker{}, Hybrid: true}},
}

var (
	means  = []core.Criterion{criterion.Expectation("c1"), criterion.Expectation("c2")}
	maxima = []core.Criterion{criterion.MinMax("c1"), criterion.MinMax("c2")}
	mixed  = []core.Criterion{means[0], maxima[1]}
)

func eachVariant(t *testing.T, test func(*testing.T, twophase.Strategy)) {
	for _, variant := range variants {
		t.Run(variant.name, func(t *testing.T) { test(t, variant.Strategy) })
	}
}

func solve(ctx context.Context, t testing.TB, s core.Strategy, problem *core.Problem, options core.Options) *core.Result {
	t.Helper()
	result, err := s.Solve(ctx, problem, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func values(result *core.Result) (values [][2]float64) {
	for _, point := range result.Points {
		values = append(values, point.Values)
	}
	return values
}

func TestEqualsTheDefinition(t *testing.T) {
	eachVariant(t, func(t *testing.T, s twophase.Strategy) {
		oracle.CheckStrategy(t, s, 120, append(oracle.BuiltIn(), oracle.Custom()...))
		strategytest.Check(t, s, 600)
	})
}

// plain hides all but core.Ranking, as a ranker from another module would.
type plain struct{}

func (plain) Rank(ctx context.Context, problem *core.Problem, weights [2]float64) (core.Ranking, error) {
	ranking, err := kbps.Ranker{}.Rank(ctx, problem, weights)
	return struct{ core.Ranking }{ranking}, err
}

func TestAnyRankerServes(t *testing.T) {
	oracle.CheckStrategy(t, twophase.Strategy{Ranker: plain{}, Hybrid: true}, 60, oracle.BuiltIn())
}

// reversed is a faulty ranker, which gives each path's links backwards.
type reversed struct{ core.Ranking }

func (reversed) Rank(ctx context.Context, problem *core.Problem, weights [2]float64) (core.Ranking, error) {
	ranking, err := kbps.Ranker{}.Rank(ctx, problem, weights)
	return reversed{ranking}, err
}

func (r reversed) Next(ctx context.Context, limit float64) (core.Ranked, bool, error) {
	path, ok, err := r.Ranking.Next(ctx, limit)
	slices.Reverse(path.Links)
	return path, ok, err
}

func TestARankersIllegalPathIsRefused(t *testing.T) {
	problem := oracle.Problem(t, sample.Roads{Side: 3}.Build(t, 1), means...)
	result, err := twophase.Strategy{Ranker: reversed{}}.Solve(t.Context(), problem, core.Options{})
	if err == nil || !strings.Contains(err.Error(), "the ranker gave: link 1 of the path does not leave") {
		t.Errorf("got %v, %v", result, err)
	}
}

func TestListingCoveredPathsGivesTheSameFront(t *testing.T) {
	problem := oracle.Problem(t, sample.Grid(t, 5, 8, 144, "negative", 1), means...)
	want := solve(t.Context(), t, twophase.Strategy{}, problem, core.Options{})
	got := solve(t.Context(), t, twophase.Strategy{ListCovered: true}, problem, core.Options{})
	if fmt.Sprint(got.Points) != fmt.Sprint(want.Points) || got.Stats.Paths <= want.Stats.Paths {
		t.Errorf("got %v from %d paths, want %v from over %d", values(got), got.Stats.Paths, values(want), want.Stats.Paths)
	}
}

func TestTurnRulesOnRoads(t *testing.T) {
	eachVariant(t, func(t *testing.T, s twophase.Strategy) {
		for seed := range uint64(40) {
			problem := oracle.Problem(t, sample.Roads{Side: 4, Missing: 0.1, Whole: seed%2 == 0, Rules: 0.6, Via: 2}.Build(t, seed), means...)
			oracle.CheckFront(t, fmt.Sprint("seed ", seed), problem, solve(t.Context(), t, s, problem, core.Options{}))
		}
	})
}

func TestRefusalsNameTheNeed(t *testing.T) {
	for want, problem := range map[string]*core.Problem{
		"more than two criteria": oracle.Problem(t, sample.Example(t), oracle.BuiltIn()[:3]...),
		"turn rules":             oracle.Problem(t, sample.Roundabout(t, network.Spec{}), means...),
	} {
		_, err := twophase.Strategy{Ranker: plain{}}.Solve(t.Context(), problem, core.Options{})
		if err == nil || !strings.Contains(err.Error(), "two-phase cannot take "+want) {
			t.Errorf("got %v, want a refusal of %s", err, want)
		}
	}
}

func TestAMemoryLimitStopsTheSearch(t *testing.T) {
	problem := oracle.Problem(t, sample.Grid(t, 5, 8, 144, "negative", 1), maxima...)
	if got := solve(t.Context(), t, twophase.Strategy{}, problem, core.Options{Memory: 2000}); got.Status != core.Partial {
		t.Errorf("got %s", got.Status)
	}
}

func TestGridsEqualBranchAndBound(t *testing.T) {
	for seed := range uint64(3) {
		query := sample.Grid(t, 5, 8, 144, "negative", seed)
		for _, pair := range [][]core.Criterion{means, maxima, mixed} {
			problem := oracle.Problem(t, query, pair...)
			want := solve(t.Context(), t, branchbound.Strategy{}, problem, core.Options{})
			for _, variant := range variants {
				got := solve(t.Context(), t, variant, problem, core.Options{})
				if fmt.Sprint(got.Points) != fmt.Sprint(want.Points) {
					t.Fatalf("seed %d, %s, %v: got %v, want %v", seed, variant.name, pair, values(got), values(want))
				}
				checkTriangles(t, got)
			}
		}
	}
}

func checkTriangles(t *testing.T, result *core.Result) {
	t.Helper()
	var inside []int
	for _, point := range result.Points {
		if point.Kind == core.Extreme {
			inside = append(inside, 0)
		} else {
			inside[len(inside)-1]++
		}
	}
	if len(result.Stats.Triangles) != len(inside)-1 {
		t.Fatalf("%d triangles between %d extreme points", len(result.Stats.Triangles), len(inside))
	}
	for i, triangle := range result.Stats.Triangles {
		if triangle.Points != inside[i] {
			t.Errorf("triangle %d has %d points, want %d", i, triangle.Points, inside[i])
		}
	}
}

func TestThePapersExample(t *testing.T) {
	eachVariant(t, func(t *testing.T, s twophase.Strategy) {
		got := solve(t.Context(), t, s, oracle.Problem(t, sample.Example(t), means...), core.Options{})
		if text := fmt.Sprint(values(got)); text != "[[4 8] [5 7] [7 2]]" {
			t.Errorf("got %s", text)
		}
		checkTriangles(t, got)
	})
}

func TestTiesAreNotListed(t *testing.T) {
	eachVariant(t, func(t *testing.T, s twophase.Strategy) {
		for _, spec := range []network.Spec{{}, {Hold: true}, {Static: true}} {
			for _, pair := range [][]core.Criterion{means, maxima, mixed, oracle.BuiltIn()[:2]} {
				for _, choice := range []bool{false, true} {
					problem := oracle.Problem(t, sample.Ties(t, spec, 16, choice), pair...)
					want := 1
					if choice && !strings.Contains(pair[0].String(), "time") {
						want = 3
					}
					got := solve(sample.StopAfter(t, 200_000), t, s, problem, core.Options{})
					if got.Status != core.Complete || len(got.Points) != want {
						t.Errorf("%+v, %v, choice %v: %s with %v after %d steps", spec, pair, choice, got.Status, values(got), got.Stats.Prefixes)
					}
				}
			}
		}
	})
}

func TestAStoppedSearchKeepsItsGap(t *testing.T) {
	problem := oracle.Problem(t, sample.Grid(t, 4, 5, 144, "negative", 2), maxima...)
	whole := values(solve(t.Context(), t, branchbound.Strategy{}, problem, core.Options{}))
	eachVariant(t, func(t *testing.T, s twophase.Strategy) {
		least := math.Inf(1)
		for calls := 0; ; calls += 101 {
			got := solve(sample.StopAfter(t, calls), t, s, problem, core.Options{})
			if got.Status == core.Complete {
				break
			}
			if actual := front.Epsilon(values(got), whole); got.Status != core.Partial || actual > got.Gap+1e-9 {
				t.Fatalf("after %d calls: %s with the gap %v, but the points are %v away", calls, got.Status, got.Gap, actual)
			}
			least = min(least, got.Gap)
		}
		if least > 0.2 {
			t.Errorf("the least gap of a stopped search is %v", least)
		}
	})
}

func TestAGapIsKept(t *testing.T) {
	eachVariant(t, func(t *testing.T, s twophase.Strategy) {
		approximate := 0
		oracle.Each(t, 60, oracle.BuiltIn(), func(name string, problem *core.Problem) {
			got := solve(t.Context(), t, s, problem, core.Options{Gap: 0.2})
			if got.Status != core.Approximate {
				oracle.CheckFront(t, name, problem, got)
				return
			}
			approximate++
			if actual := front.Epsilon(values(got), oracle.Front(oracle.Paths(t, problem))); got.Gap > 0.2 || actual > got.Gap+1e-8 {
				t.Fatalf("%s: the gap is %v, but the points are %v away", name, got.Gap, actual)
			}
		})
		if approximate == 0 {
			t.Error("no search stopped early")
		}
	})
}
