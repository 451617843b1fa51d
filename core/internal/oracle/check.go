package oracle

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/paretopath/paretopath/core"
)

// Problem gives the query with these criteria as a problem.
func Problem(t testing.TB, query core.Query, criteria ...core.Criterion) *core.Problem {
	t.Helper()
	query.Criteria = criteria
	problem, err := core.NewProblem(t.Context(), query)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

// Each calls check on the random networks with the first so many seeds, with every pair of the
// criteria. The name identifies the case in a message.
func Each(t *testing.T, seeds uint64, criteria []core.Criterion, check func(name string, problem *core.Problem)) {
	t.Helper()
	for seed := range seeds {
		query := Random(t, seed)
		for _, pair := range Pairs(criteria) {
			check(fmt.Sprintf("seed %d, %v", seed, pair), Problem(t, query, pair...))
		}
	}
}

// CheckStrategy holds a strategy to the true front in every case of [Each].
func CheckStrategy(t *testing.T, strategy core.Strategy, seeds uint64, criteria []core.Criterion) {
	t.Helper()
	Each(t, seeds, criteria, func(name string, problem *core.Problem) {
		result, err := strategy.Solve(t.Context(), problem, core.Options{})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		CheckFront(t, name, problem, result)
	})
}

// CheckFront fails the test unless the result is the whole true front, with true paths.
func CheckFront(t testing.TB, name string, problem *core.Problem, result *core.Result) {
	t.Helper()
	paths := Paths(t, problem)
	want, status := Front(paths), core.Complete
	if len(want) == 0 {
		status = core.Infeasible
	}
	if result.Status != status || !slices.EqualFunc(result.Points, want, hasValues) {
		t.Fatalf("%s: got %s %v, want %s %v", name, result.Status, result.Points, status, want)
	}
	if (result.Reason != "") != (status == core.Infeasible) || result.Gap != 0 {
		t.Fatalf("%s: a result that is %s has the gap %v and the reason %q", name, status, result.Gap, result.Reason)
	}
	checkPaths(t, name, result.Points, paths)
}

// CheckGap fails the test unless the result has true paths, and its gap holds against every path.
func CheckGap(t testing.TB, name string, problem *core.Problem, result *core.Result) {
	t.Helper()
	if result.Status == core.Complete || result.Status == core.Infeasible {
		CheckFront(t, name, problem, result)
		return
	}
	paths := Paths(t, problem)
	checkPaths(t, name, result.Points, paths)
	if math.IsInf(result.Gap, 1) && result.Status == core.Partial {
		return
	}
	for _, path := range paths {
		if !slices.ContainsFunc(result.Points, func(p core.Point) bool {
			within := func(k int) bool {
				stretched := path.Values[k] * (1 + result.Gap)
				return p.Values[k] <= stretched || Equal(p.Values[k], stretched)
			}
			return within(0) && within(1)
		}) {
			t.Fatalf("%s: %s with the gap %v, but %v is further from %v", name, result.Status, result.Gap, path, result.Points)
		}
	}
}

func hasValues(p core.Point, values [2]float64) bool {
	return Equal(p.Values[0], values[0]) && Equal(p.Values[1], values[1])
}

func checkPaths(t testing.TB, name string, points, paths []core.Point) {
	t.Helper()
	for _, point := range points {
		if !slices.ContainsFunc(paths, func(p core.Point) bool { return slices.Equal(p.Links, point.Links) && hasValues(p, point.Values) }) {
			t.Fatalf("%s: %v is no feasible loopless path with these values", name, point)
		}
	}
}
