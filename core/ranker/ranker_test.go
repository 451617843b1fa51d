package ranker_test

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/criterion"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/internal/testkit/oracle"
	"github.com/paretopath/paretopath/core/internal/testkit/sample"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/ranker"
	"github.com/paretopath/paretopath/core/ranker/bestfirst"
	"github.com/paretopath/paretopath/core/ranker/kbps"
)

func eachRanker(t *testing.T, test func(*testing.T, core.Ranker)) {
	t.Run("kbps", func(t *testing.T) { test(t, kbps.Ranker{}) })
	t.Run("best-first", func(t *testing.T) { test(t, bestfirst.Ranker{}) })
}

func allCriteria() []core.Criterion { return append(oracle.BuiltIn(), oracle.Custom()...) }

// checkRanking raises the limit in steps, to show that a ranking goes on where it stopped.
func checkRanking(t *testing.T, name string, r core.Ranker, problem *core.Problem, weights [2]float64) {
	t.Helper()
	sums := map[string]float64{}
	for _, path := range oracle.Paths(t, problem) {
		sums[fmt.Sprint(path.Links)] = weights[0]*path.Values[0] + weights[1]*path.Values[1]
	}
	exact := !slices.ContainsFunc(problem.Recursions, func(r core.Recursion) bool { return !r.Exact })
	ranking, err := r.Rank(t.Context(), problem, weights)
	if err != nil {
		t.Fatal(err)
	}
	last := math.Inf(-1)
	for _, limit := range []float64{0.1, 5.1, 20.1, math.Inf(1)} {
		for {
			path, ok, err := ranking.Next(t.Context(), limit)
			if err != nil {
				t.Fatal(err)
			}
			if !ok {
				break
			}
			sum, unseen := sums[fmt.Sprint(path.Links)]
			if !unseen || path.Bound < last || path.Bound > limit || !oracle.Equal(path.Bound, sum) && (exact || path.Bound > sum) {
				t.Fatalf("%s: got %v after the bound %v; its sum is %v, and it is unseen: %v", name, path, last, sum, unseen)
			}
			delete(sums, fmt.Sprint(path.Links))
			last = path.Bound
		}
		for links, sum := range sums {
			if sum < limit {
				t.Fatalf("%s: the path %s, with the sum %v, is missing under the limit %v", name, links, sum, limit)
			}
		}
	}
}

func TestEveryPathOnceInOrder(t *testing.T) {
	eachRanker(t, func(t *testing.T, r core.Ranker) {
		cases := 0
		oracle.Each(t, 120, allCriteria(), func(name string, problem *core.Problem) {
			cases++
			checkRanking(t, name, r, problem, [][2]float64{{1, 0}, {0.3, 0.7}, {0, 2}, {5, 1}}[cases%4])
		})
		grid := sample.Grid(t, 4, 4, 110, "negative", 1)
		for _, pair := range [][]core.Criterion{oracle.BuiltIn()[2:4], {criterion.MinMax("c1"), criterion.MinMax("c2")}} {
			checkRanking(t, "grid", r, oracle.Problem(t, grid, pair...), [2]float64{0.5, 0.5})
		}
	})
}

func TestTurnRulesAndFewStates(t *testing.T) {
	for _, r := range []core.Ranker{kbps.Ranker{}, bestfirst.Ranker{}, kbps.Ranker{States: 10}, bestfirst.Ranker{States: 10}} {
		for seed := range uint64(300) {
			all := allCriteria()
			problem := oracle.Problem(t, oracle.Variant{Turns: true}.Random(t, seed), all[int(seed/6)%len(all)], all[seed%5])
			checkRanking(t, fmt.Sprintf("%#v, seed %d", r, seed), r, problem, [2]float64{0.3, 0.7})
		}
		for _, spec := range []network.Spec{{}, {Static: true}} {
			checkRanking(t, "roundabout", r, oracle.Problem(t, sample.Roundabout(t, spec), criterion.Expectation("c1")), [2]float64{1, 0})
		}
	}
}

func TestBestIsTheSameInAnyUnit(t *testing.T) {
	eachRanker(t, func(t *testing.T, r core.Ranker) {
		for seed := range uint64(60) {
			for _, scale := range []float64{1e-15, 1e-9, 1e15} {
				for _, c := range []core.Criterion{criterion.Expectation("c1"), criterion.MinMax("c1")} {
					checkBest(t, fmt.Sprintf("seed %d, %s times %v", seed, c, scale), r, oracle.Problem(t, oracle.Variant{Scale: scale}.Random(t, seed), c), 4)
				}
			}
		}
	})
}

// wrapped is a ranker from another module that honours as much as K-BPS.
type wrapped struct{ kbps.Ranker }

func TestBestWithRequirementsAndWholeDays(t *testing.T) {
	for _, r := range []core.Ranker{kbps.Ranker{}, bestfirst.Ranker{}, wrapped{}} {
		var seen core.Needs
		oracle.EachMixed(t, 1200, kbps.Ranker{}.Honours(), func(name string, problem *core.Problem) {
			if len(problem.Criteria) == 1 {
				seen |= problem.Needs()
				checkBest(t, fmt.Sprintf("%T, %s", r, name), r, problem, 3)
			}
		})
		if want := (kbps.Ranker{}).Honours(); seen != want {
			t.Errorf("no problem had %s", want&^seen)
		}
	}
}

func TestAQuantileBoundsAWeightedSum(t *testing.T) {
	eachRanker(t, func(t *testing.T, r core.Ranker) {
		for seed := range uint64(200) {
			quantile := criterion.Quantile([]float64{0.5, 0.95, 1, 1.0 / 3, 0.75}[seed%5])
			problem := oracle.Problem(t, oracle.Random(t, seed), quantile, oracle.BuiltIn()[seed/6%6])
			checkRanking(t, fmt.Sprint("seed ", seed), r, problem, [2]float64{1, 0.1})
		}
	})
}

func TestAMemoryLimitStopsARanking(t *testing.T) {
	problem := oracle.Problem(t, sample.Grid(t, 4, 4, 144, "none", 1), criterion.Expectation("c1"))
	got, err := ranker.BestWithin(t.Context(), nil, problem, 100, 3000)
	if err != nil || got.Status != core.Partial || len(got.Points) == 0 {
		t.Errorf("got %+v, error %v", got, err)
	}
}

func checkBest(t *testing.T, name string, r core.Ranker, problem *core.Problem, k int) {
	t.Helper()
	want := oracle.Paths(t, problem)
	slices.SortFunc(want, func(a, b core.Point) int { return cmp.Compare(a.Values[0], b.Values[0]) })
	want = want[:min(k, len(want))]
	status := core.Complete
	if len(want) == 0 {
		status = core.Infeasible
	}
	got, err := ranker.Best(t.Context(), r, problem, k)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	same := func(a, b core.Point) bool {
		return math.Abs(a.Values[0]-b.Values[0]) <= problem.Tolerance(0, b.Values[0])
	}
	if !slices.EqualFunc(got.Points, want, same) || got.Status != status || (got.Reason == "") == (status == core.Infeasible) {
		t.Fatalf("%s: got %+v, want %v", name, got, want)
	}
}

func TestBestEqualsTheDefinition(t *testing.T) {
	eachRanker(t, func(t *testing.T, r core.Ranker) {
		for seed := range uint64(300) {
			query := oracle.Random(t, seed)
			for _, c := range append(allCriteria(), criterion.Quantile(0.5), criterion.Quantile(0.95)) {
				checkBest(t, fmt.Sprintf("seed %d, %s", seed, c), r, oracle.Problem(t, query, c), 1+int(seed%7))
			}
		}
	})
}

func TestTiesAreFollowedOneAtATime(t *testing.T) {
	never := oracle.Stated{Name: "never late", Bound: core.Recursion{Aggregate: core.Mean, Exact: true, Penalty: []core.Piece{{After: 1000, Value: 1}}}}
	eachRanker(t, func(t *testing.T, r core.Ranker) {
		for _, spec := range []network.Spec{{}, {Hold: true}, {Static: true}} {
			query := sample.Ties(t, spec, 20, false)
			for _, c := range append(oracle.BuiltIn()[:4], never) {
				got, err := ranker.Best(sample.StopAfter(t, 200_000), r, oracle.Problem(t, query, c), 20)
				if err != nil || got.Status != core.Complete || len(got.Points) != 20 || got.Stats.Prefixes > 20*38 {
					t.Fatalf("%+v, %s: %s with %d paths after %d steps, error %v", spec, c, got.Status, len(got.Points), got.Stats.Prefixes, err)
				}
			}
		}
	})
}

// Beside the only route lies a free district, whose one way out is the node that it was entered by.
func TestKBPSSeesThatAPrefixIsCutOff(t *testing.T) {
	rows := []sample.Row{{From: "o", To: "gate"}, {From: "gate", To: "d"}}
	for u := range 15 {
		name := fmt.Sprint(u)
		rows = append(rows, sample.Row{From: "gate", To: name}, sample.Row{From: name, To: "gate"})
		for v := range u {
			rows = append(rows, sample.Row{From: name, To: fmt.Sprint(v)}, sample.Row{From: fmt.Sprint(v), To: name})
		}
	}
	for i := range rows {
		rows[i].End, rows[i].Ticks = 1, []int32{1}
	}
	for _, spec := range []network.Spec{{Hold: true}, {Static: true}} {
		problem := oracle.Problem(t, sample.Build(t, spec, "d", rows), criterion.Expectation("c1"))
		if got, err := ranker.Best(sample.StopAfter(t, 100_000), nil, problem, 2); err != nil || got.Status != core.Complete || len(got.Points) != 1 {
			t.Errorf("got %+v, error %v", got, err)
		}
	}
}

func TestStoppedRankingGivesTheBestSoFar(t *testing.T) {
	problem := oracle.Problem(t, sample.Grid(t, 4, 4, 144, "none", 1), criterion.Expectation("c1"))
	eachRanker(t, func(t *testing.T, r core.Ranker) {
		whole, err := ranker.Best(t.Context(), r, problem, 100)
		if err != nil {
			t.Fatal(err)
		}
		some := false
		for calls := 0; ; calls += 37 {
			got, err := ranker.Best(sample.StopAfter(t, calls), r, problem, 100)
			if err != nil {
				t.Fatal(err)
			}
			if got.Status == core.Complete {
				break
			}
			if got.Status != core.Partial || fmt.Sprint(got.Points) != fmt.Sprint(whole.Points[:len(got.Points)]) {
				t.Fatalf("after %d calls: %+v", calls, got)
			}
			some = some || len(got.Points) > 0
		}
		if !some {
			t.Error("no stopped ranking had a path")
		}
	})
}

func TestBadRequests(t *testing.T) {
	one, two := oracle.Problem(t, sample.Example(t), oracle.BuiltIn()[0]), oracle.Problem(t, sample.Example(t), oracle.BuiltIn()[:2]...)
	_, noPaths := ranker.Best(t.Context(), nil, one, 0)
	_, twoCriteria := ranker.Best(t.Context(), nil, two, 1)
	_, negative := kbps.Ranker{}.Rank(t.Context(), two, [2]float64{1, -1})
	_, notANumber := bestfirst.Ranker{}.Rank(t.Context(), two, [2]float64{math.NaN(), 1})
	window := sample.Example(t)
	window.Departures = []int{0, 1}
	_, departures := ranker.Best(t.Context(), nil, oracle.Problem(t, window, oracle.BuiltIn()[0]), 1)
	_, three := kbps.Ranker{}.Rank(t.Context(), oracle.Problem(t, sample.Example(t), oracle.BuiltIn()[:3]...), [2]float64{1, 1})
	for i, err := range []error{departures, three, noPaths, twoCriteria, negative, notANumber} {
		if _, ok := errors.AsType[*fault.Input](err); !ok {
			t.Errorf("request %d gave %v", i, err)
		}
	}
}

// The weighted cost takes a pass over all slots to compile, so it shows any compiling for each path.
func BenchmarkBest1000(b *testing.B) {
	grid := sample.Grid(b, 10, 10, 288, "negative", 1)
	weighted := oracle.Stated{Name: "weighted", Bound: core.Recursion{Aggregate: core.Mean, Exact: true, Costs: []core.Term{{Cost: "c1", Weight: 2}}}}
	for _, c := range []core.Criterion{criterion.Expectation("c1"), weighted} {
		problem := oracle.Problem(b, grid, c)
		for _, r := range []core.Ranker{kbps.Ranker{}, bestfirst.Ranker{}} {
			b.Run(fmt.Sprintf("%s/%T", c, r), func(b *testing.B) {
				for b.Loop() {
					if _, err := ranker.Best(b.Context(), r, problem, 1000); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
