package branchbound

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/criterion"
	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/core/internal/testkit/oracle"
	"github.com/paretopath/paretopath/core/internal/testkit/sample"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/strategy/enumerate"
	"github.com/paretopath/paretopath/core/strategy/twophase"
	"github.com/paretopath/paretopath/core/strategytest"
)

var (
	everyCriterion = append(oracle.BuiltIn(), oracle.Custom()...)
	means          = []core.Criterion{criterion.Expectation("c1"), criterion.Expectation("c2")}
	maxima         = []core.Criterion{criterion.MinMax("c1"), criterion.MinMax("c2")}
	mixed          = []core.Criterion{criterion.Expectation("c1"), criterion.MinMax("c2")}
)

func solve(ctx context.Context, t *testing.T, s core.Strategy, problem *core.Problem, options core.Options) *core.Result {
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
	oracle.CheckStrategy(t, Strategy{}, 300, everyCriterion)
	strategytest.Check(t, Strategy{}, 300)
}

func TestLittleMemoryCostsNoPoint(t *testing.T) {
	oracle.Each(t, 100, everyCriterion, func(name string, problem *core.Problem) {
		for _, memory := range []int64{1, 3000} {
			oracle.CheckFront(t, name, problem, solve(t.Context(), t, Strategy{}, problem, core.Options{Memory: memory}))
		}
	})
}

// Small problems are over before further tables are due, so this makes them due at once. A span of
// 0 makes the search widen its windows.
func TestEveryTableKeepsTheFront(t *testing.T) {
	var byLink, widened int
	check := func(name string, problem *core.Problem, want *core.Result) {
		for _, span := range []int{0, 300} {
			s := newSearch(Strategy{}, problem, core.Options{})
			err := s.prepare(t.Context())
			if err == nil {
				err = s.sweepWide(t.Context(), span)
			}
			if s.due = 0; err == nil {
				err = s.prove(t.Context())
			}
			if err != nil {
				t.Fatal(err)
			}
			got := values(&core.Result{Points: s.front.Points()})
			if len(got) != len(want.Points) || front.Epsilon(got, values(want)) != 0 {
				t.Fatalf("%s, span %d: got %v, want %v", name, span, got, values(want))
			}
			if s.byLink != nil {
				byLink++
			}
			widened += s.span - span
		}
	}
	oracle.Each(t, 100, everyCriterion, func(name string, problem *core.Problem) {
		check(name, problem, solve(t.Context(), t, enumerate.Strategy{}, problem, core.Options{}))
	})
	for seed := range uint64(4) {
		for _, pair := range [][]core.Criterion{means, maxima, mixed} {
			problem := oracle.Problem(t, sample.Grid(t, 6, 7, 200, "negative", seed), pair...)
			check(fmt.Sprint("grid ", seed, pair), problem, solve(t.Context(), t, twophase.Strategy{}, problem, core.Options{}))
		}
	}
	if min(byLink, widened) == 0 {
		t.Errorf("%d link tables and %d ticks of widening: want some of each", byLink, widened)
	}
}

// A split table is due only in a long search, and only then do prefixes with worst costs lose arrivals.
func TestTheSplitTableAndTrimmingKeepTheFront(t *testing.T) {
	split := 0
	check := func(name string, problem *core.Problem) {
		s := newSearch(Strategy{}, problem, core.Options{})
		err := s.prepare(t.Context())
		if err == nil {
			err = s.addLinkTable(t.Context())
		}
		if err == nil {
			s.work.arrivals = 1 << 40
			err = s.addSplitTable(t.Context())
			s.work.arrivals = 0
		}
		if s.split != nil {
			split++
		}
		if err == nil {
			err = s.prove(t.Context())
		}
		got, err := s.conclude(t.Context(), err)
		if err != nil {
			t.Fatal(err)
		}
		oracle.CheckFront(t, name, problem, got)
	}
	oracle.Each(t, 300, everyCriterion, check)
	for seed := range uint64(6) {
		for _, pair := range [][]core.Criterion{maxima, mixed, {maxima[0], criterion.Expectation(network.Time)}} {
			check(fmt.Sprint("grid ", seed, pair), oracle.Problem(t, sample.Grid(t, 4, 5, 110+20*int(seed), "negative", seed), pair...))
		}
	}
	if split < 100 {
		t.Errorf("only %d searches had a split table", split)
	}
}

func TestNoSwitchChangesTheFront(t *testing.T) {
	problems := []*core.Problem{
		oracle.Problem(t, sample.Grid(t, 9, 9, 270, "negative", 1), mixed...),
		oracle.Problem(t, sample.TownWithLengths(t, 1), criterion.Expectation(network.Time), means[1]),
	}
	for _, problem := range problems {
		want := values(solve(t.Context(), t, Strategy{}, problem, core.Options{}))
		for _, field := range reflect.VisibleFields(reflect.TypeFor[Strategy]()) {
			var parts Strategy
			reflect.ValueOf(&parts).Elem().FieldByIndex(field.Index).SetBool(true)
			if got := values(solve(t.Context(), t, parts, problem, core.Options{})); !slices.Equal(got, want) {
				t.Errorf("%s gives %v, want %v", field.Name, got, want)
			}
		}
	}
}

// Each path is better than the next by three tolerances in one cost, and worse by as much in the other.
// That is far less than a float32 can tell.
func TestNearTiesAreAllFound(t *testing.T) {
	const paths = 24
	var rows []sample.Row
	for i := range paths {
		step := 3e-9 * float64(i*7%paths)
		middle := fmt.Sprint("m", i)
		rows = append(rows,
			sample.Row{From: "a", To: middle, End: 10, Ticks: []int32{1, 2}, C1: 1 + step, C2: 1 - step},
			sample.Row{From: middle, To: "z", End: 10, Ticks: []int32{1}})
	}
	for _, pair := range [][]core.Criterion{means, maxima} {
		problem := oracle.Problem(t, sample.Build(t, network.Spec{}, "z", rows), pair...)
		if got := solve(t.Context(), t, Strategy{}, problem, core.Options{}); len(got.Points) != paths {
			t.Errorf("%v: got %d points, want %d", pair, len(got.Points), paths)
		}
	}
}

func TestAGapIsKept(t *testing.T) {
	approximate := 0
	oracle.Each(t, 100, everyCriterion, func(name string, problem *core.Problem) {
		for _, gap := range []float64{0.03, 0.4} {
			got := solve(t.Context(), t, Strategy{}, problem, core.Options{Gap: gap})
			if oracle.CheckGap(t, name, problem, got); got.Gap > gap || got.Status == core.Partial {
				t.Fatalf("%s: %s with the gap %v, want at most %v", name, got.Status, got.Gap, gap)
			}
			if got.Status == core.Approximate {
				approximate++
			}
		}
	})
	if approximate == 0 {
		t.Error("no search stopped early")
	}
}

func TestAGapGivesASmallerFrontSooner(t *testing.T) {
	for _, pair := range [][]core.Criterion{means, maxima} {
		problem := oracle.Problem(t, sample.Grid(t, 12, 12, 360, "negative", 1), pair...)
		whole := solve(t.Context(), t, Strategy{}, problem, core.Options{})
		got := solve(t.Context(), t, Strategy{}, problem, core.Options{Gap: 0.01})
		if actual := front.Epsilon(values(got), values(whole)); got.Status != core.Approximate || actual > got.Gap || got.Gap > 0.01 {
			t.Errorf("%v: %s with the gap %v, and the points are %v away", pair, got.Status, got.Gap, actual)
		}
		if len(got.Points) >= len(whole.Points) || got.Stats.Prefixes >= whole.Stats.Prefixes {
			t.Errorf("%v: %d points from %d prefixes, against %d from %d", pair, len(got.Points), got.Stats.Prefixes, len(whole.Points), whole.Stats.Prefixes)
		}
	}
}

func TestAStoppedSearchKeepsItsGap(t *testing.T) {
	known := 0
	oracle.Each(t, 24, everyCriterion, func(name string, problem *core.Problem) {
		for calls, status := 0, core.Partial; status == core.Partial; calls += 1 + calls/4 {
			got := solve(sample.StopAfter(t, calls), t, Strategy{}, problem, core.Options{Threads: 1})
			if oracle.CheckGap(t, name, problem, got); got.Status == core.Partial && got.Gap < math.Inf(1) {
				known++
			}
			status = got.Status
		}
	})
	if known == 0 {
		t.Error("no stopped search had a gap")
	}
}

func TestTheGapOfAStoppedSearchFalls(t *testing.T) {
	problem := oracle.Problem(t, sample.Grid(t, 10, 10, 288, "negative", 1), maxima...)
	whole, least := values(solve(t.Context(), t, Strategy{}, problem, core.Options{})), math.Inf(1)
	for calls := 100; ; calls += calls / 5 {
		got := solve(sample.StopAfter(t, calls), t, Strategy{}, problem, core.Options{Threads: 1})
		if got.Status == core.Complete {
			break
		}
		if actual := front.Epsilon(values(got), whole); got.Status != core.Partial || actual > got.Gap || got.Gap > least {
			t.Fatalf("after %d calls: %s with the gap %v after %v, and the points are %v away", calls, got.Status, got.Gap, least, actual)
		}
		least = got.Gap
	}
	if least > 0.04 {
		t.Errorf("the least gap of a stopped search is %v", least)
	}
}

func TestThreadsDoNotChangeTheAnswer(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(7))
	for _, query := range []core.Query{sample.Grid(t, 11, 11, 330, "complement", 1), sample.Ties(t, network.Spec{}, 8, true)} {
		for _, gap := range []float64{0, 0.01} {
			problem := oracle.Problem(t, query, maxima...)
			want := solve(t.Context(), t, Strategy{}, problem, core.Options{Threads: 1, Gap: gap})
			for _, threads := range []int{2, 7} {
				if got := solve(t.Context(), t, Strategy{}, problem, core.Options{Threads: threads, Gap: gap}); !reflect.DeepEqual(got, want) {
					t.Errorf("gap %v: %d threads give %+v, and one gives %+v", gap, threads, got, want)
				}
			}
		}
	}
}

func TestTiesAreNotListed(t *testing.T) {
	for _, spec := range []network.Spec{{}, {Hold: true}, {Static: true}} {
		for _, pair := range [][]core.Criterion{means, maxima, mixed} {
			problem := oracle.Problem(t, sample.Ties(t, spec, 16, true), pair...)
			if got := solve(sample.StopAfter(t, 200_000), t, Strategy{}, problem, core.Options{}); got.Status != core.Complete || len(got.Points) != 3 {
				t.Errorf("%+v, %v: %s with %v after %d prefixes", spec, pair, got.Status, values(got), got.Stats.Prefixes)
			}
		}
	}
}

func TestAValueThatBreaksItsBoundIsAnError(t *testing.T) {
	for want, value := range map[string]float64{"below its declared bound": 0.5, "finite number": math.NaN()} {
		liar := oracle.Stated{Name: "liar", Bound: core.Recursion{Aggregate: core.Mean, Time: 1}, Value: func(core.Journey) float64 { return value }}
		_, err := Strategy{}.Solve(t.Context(), oracle.Problem(t, sample.Example(t), liar, means[0]), core.Options{})
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "liar") {
			t.Errorf("a value of %v gave the error %v", value, err)
		}
	}
}
