package branchbound

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/criterion"
	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/core/internal/bound"
	"github.com/paretopath/paretopath/core/internal/testkit/oracle"
	"github.com/paretopath/paretopath/core/internal/testkit/sample"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/strategy/labelsetting"
)

func TestTheLengthBoundKeepsTheFront(t *testing.T) {
	bounded := 0
	check := func(name string, problem *core.Problem) {
		for _, gap := range []float64{0, 0.1} {
			s := newSearch(Strategy{}, problem, core.Options{Gap: gap})
			err := s.prepare(t.Context())
			// The bound and the usual front are due at once.
			s.wait = 0
			s.spent = -1 << 20
			s.work.arrivals = s.windows.States()
			if err == nil {
				err = s.prove(t.Context())
			}
			got, err := s.conclude(t.Context(), err)
			if err != nil {
				t.Fatal(err)
			}
			if oracle.CheckGap(t, name, problem, got); got.Gap > gap {
				t.Fatalf("%s: the gap is %v, want at most %v", name, got.Gap, gap)
			}
			if s.byLength != nil {
				bounded++
			}
		}
	}
	oracle.Each(t, 120, everyCriterion, func(name string, problem *core.Problem) {
		if bound.Length(walk.New(problem)) >= 0 {
			check(name, problem)
		}
	})
	for seed := range uint64(24) {
		pair := []core.Criterion{everyCriterion[seed%4], means[1]}
		if seed%8 >= 4 {
			slices.Reverse(pair)
		}
		check(fmt.Sprint("town ", seed, pair), oracle.Problem(t, sample.TownWithLengths(t, seed), pair...))
	}
	if bounded < 100 {
		t.Errorf("only %d searches had a length bound", bounded)
	}
}

// Thirty small choices come before one large one, so the hull of every prefix reaches into the nonconvex part.
func TestANonconvexPartIsNotSearchedPathByPath(t *testing.T) {
	const choices = 30
	dice := rand.New(rand.NewPCG(1, 2))
	var rows []sample.Row
	for i := range choices + 1 {
		slower, longer := 1+dice.Int32N(5), 5*dice.Float64()
		if i == choices {
			slower, longer = 500, 500
		}
		from, to := strconv.Itoa(i), strconv.Itoa(i+1)
		rows = append(rows,
			sample.Row{From: from, To: to, End: 1000, Ticks: []int32{2, 3}, C2: 2 + longer},
			sample.Row{From: from, To: from + "b", End: 1000, Ticks: []int32{slower}, C2: 1},
			sample.Row{From: from + "b", To: to, End: 1000, Ticks: []int32{2, 3}, C2: 1})
	}
	query := sample.Build(t, network.Spec{Hold: true}, strconv.Itoa(choices+1), rows)
	for _, pair := range [][]core.Criterion{{criterion.Expectation(network.Time), means[1]}, {means[1], criterion.MinMax(network.Time)}} {
		problem := oracle.Problem(t, query, pair...)
		want := values(solve(t.Context(), t, labelsetting.Strategy{}, problem, core.Options{}))
		got := solve(sample.StopAfter(t, 2_000_000), t, Strategy{}, problem, core.Options{})
		if got.Status != core.Complete || len(got.Points) != len(want) || front.Epsilon(values(got), want) != 0 {
			t.Errorf("%v: %s with %d of %d points after %d prefixes", pair, got.Status, len(got.Points), len(want), got.Stats.Prefixes)
		}
		if alone := solve(sample.StopAfter(t, 2_000_000), t, Strategy{}, problem, core.Options{Threads: 1}); !reflect.DeepEqual(alone, got) {
			t.Errorf("%v: one thread gives another result than all", pair)
		}
	}
}
