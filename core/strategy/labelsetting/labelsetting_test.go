package labelsetting_test

import (
	"errors"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/criterion"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/core/internal/oracle"
	"github.com/paretopath/paretopath/core/internal/sample"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/strategy/branchbound"
	"github.com/paretopath/paretopath/core/strategy/labelsetting"
)

func TestEqualsTheDefinitionOrRefuses(t *testing.T) {
	var static, timed int
	oracle.Each(t, 600, append(oracle.BuiltIn(), oracle.Custom()...), func(name string, problem *core.Problem) {
		for _, gap := range []float64{0, 0.3} {
			got, err := labelsetting.Strategy{}.Solve(t.Context(), problem, core.Options{Gap: gap})
			if _, refused := errors.AsType[*fault.Input](err); refused && !labelsetting.Applies(problem) {
				return
			}
			if err != nil || got.Gap > gap {
				t.Fatalf("%s: got %+v, %v", name, got, err)
			}
			oracle.CheckGap(t, name, problem, got)
		}
		if problem.Network.Static() {
			static++
		} else {
			timed++
		}
	})
	if static == 0 || timed == 0 {
		t.Errorf("solved %d static problems and %d with ticks, want some of each", static, timed)
	}
}

// opposed is a static grid whose two costs pull against each other.
func opposed(t *testing.T, side int) *core.Problem {
	random := rand.New(rand.NewPCG(1, 1))
	var rows []sample.Row
	for u := range side * side {
		for _, v := range []int{u + 1, u - 1, u + side, u - side} {
			if v >= 0 && v < side*side && (u/side == v/side || u%side == v%side) {
				cost := random.Float64()
				rows = append(rows, sample.Row{From: strconv.Itoa(u), To: strconv.Itoa(v), Ticks: []int32{1}, C1: cost, C2: 1.2 - cost + random.Float64()/5})
			}
		}
	}
	query := sample.Build(t, network.Spec{Static: true}, strconv.Itoa(side*side-1), rows)
	return oracle.Problem(t, query, criterion.Expectation("c1"), criterion.MinMax("c2"))
}

func values(t *testing.T, strategy core.Strategy, problem *core.Problem, calls int) (*core.Result, [][2]float64) {
	t.Helper()
	result, err := strategy.Solve(sample.StopAfter(t, calls), problem, core.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var values [][2]float64
	for _, point := range result.Points {
		values = append(values, point.Values)
	}
	return result, values
}

func TestAGridEqualsBranchAndBound(t *testing.T) {
	problem := opposed(t, 12)
	_, got := values(t, labelsetting.Strategy{}, problem, 1<<30)
	_, want := values(t, branchbound.Strategy{}, problem, 1<<30)
	if len(got) != len(want) || front.Epsilon(got, want) != 0 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAStoppedSearchKeepsItsGap(t *testing.T) {
	problem := opposed(t, 24)
	_, whole := values(t, labelsetting.Strategy{}, problem, 1<<30)
	midway := 0
	for calls := 0; ; calls++ {
		result, got := values(t, labelsetting.Strategy{}, problem, calls)
		if result.Status == core.Complete {
			break
		}
		if actual := front.Epsilon(got, whole); result.Status != core.Partial || actual > result.Gap {
			t.Fatalf("after %d calls: %s with the gap %v, but the points are %v away", calls, result.Status, result.Gap, actual)
		}
		if len(got) > 2 {
			midway++
		}
	}
	if midway == 0 {
		t.Error("no search was stopped midway")
	}
}
