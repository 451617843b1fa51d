package bound

import (
	"testing"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/criterion"
	"github.com/paretopath/paretopath/core/internal/kernel"
	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/internal/testkit/oracle"
	"github.com/paretopath/paretopath/core/internal/testkit/sample"
	"github.com/paretopath/paretopath/core/internal/walk"
)

func sweepSplit(t *testing.T, m *walk.Model, span int) *SplitTable {
	t.Helper()
	windows, err := NewWindows(t.Context(), m, shortest.Plain(m.Network), span, 1<<20)
	if err != nil {
		t.Fatal(err)
	}
	table, err := SweepSplit(t.Context(), windows, spreadWeights, [2]float64{2, 3}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func TestNoSplitBoundExceedsATrueValue(t *testing.T) {
	checked := 0
	oracle.Each(t, 200, append(oracle.BuiltIn(), oracle.Custom()...), func(name string, problem *core.Problem) {
		m := walk.New(problem)
		if !Splits(m) {
			return
		}
		paths := oracle.Paths(t, problem)
		for _, span := range []int{0, 4, 9, 60} {
			table := sweepSplit(t, m, span)
			for _, path := range paths {
				for i, l := range path.Links {
					var halves [2]kernel.Lanes
					p, _ := m.Follow(path.Links[:i])
					table.Bound(&halves, l, p)
					for k, weights := range spreadWeights {
						checked++
						sum := Weigh(weights, path.Values)
						if got := halves[0][k] + halves[1][k]; !(got <= sum+core.Tolerance(sum)/100) {
							t.Fatalf("%s, span %d: after %d links of %v, lane %d has the bound %v", name, span, i, path, k, got)
						}
					}
				}
			}
		}
	})
	if checked == 0 {
		t.Error("no problem had a split table")
	}
}

// With one path there is no policy to choose, so the halves add up to the true values.
func TestASplitBoundIsExactOnOnePath(t *testing.T) {
	query := sample.Grid(t, 1, 6, 144, "negative", 1)
	problem := oracle.Problem(t, query, criterion.Expectation("c1"), criterion.MinMax("c2"))
	m, path := walk.New(problem), oracle.Paths(t, problem)[0]
	start, _ := m.Follow(nil)
	var halves [2]kernel.Lanes
	sweepSplit(t, m, 144).Bound(&halves, path.Links[0], start)
	for k, weights := range spreadWeights {
		if got, want := halves[0][k]+halves[1][k], Weigh(weights, path.Values); !oracle.Equal(got, want) {
			t.Errorf("lane %d has the bound %v, want %v", k, got, want)
		}
	}
}
