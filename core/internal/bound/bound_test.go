package bound

import (
	"math"
	"slices"
	"testing"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/criterion"
	"github.com/paretopath/paretopath/core/internal/kernel"
	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/internal/testkit/oracle"
	"github.com/paretopath/paretopath/core/internal/testkit/sample"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/internal/workers"
	"github.com/paretopath/paretopath/core/network"
)

var spreadWeights = SpreadWeights([2]float64{1, 2})

func sweepBoth(t *testing.T, m *walk.Model, span, states, threads int) (*Table, *LinkTable) {
	t.Helper()
	windows, err := NewWindows(t.Context(), m, shortest.Plain(m.Network), span, states)
	if err != nil {
		t.Fatal(err)
	}
	if windows.States() > states {
		t.Fatalf("the windows hold %d states, and may hold %d", windows.States(), states)
	}
	byNode, err := Sweep(t.Context(), windows, spreadWeights, workers.New(threads))
	if err != nil {
		t.Fatal(err)
	}
	byLink, err := SweepLinks(t.Context(), windows, spreadWeights, workers.New(threads))
	if err != nil {
		t.Fatal(err)
	}
	return byNode, byLink
}

func TestNoBoundExceedsATrueValue(t *testing.T) {
	oracle.Each(t, 150, append(oracle.BuiltIn(), oracle.Custom()...), func(name string, problem *core.Problem) {
		m, paths := walk.New(problem), oracle.Paths(t, problem)
		for _, size := range []struct{ span, states int }{{0, 1000}, {4, 1000}, {9, 1000}, {60, 1000}, {60, 12}} {
			byNode, byLink := sweepBoth(t, m, size.span, size.states, 1)
			for _, path := range paths {
				for i, l := range path.Links {
					var bounds [2]kernel.Lanes
					p, _ := m.Follow(path.Links[:i])
					byNode.Bound(&bounds[0], Vertex(m.Network.Tail(l)), p)
					byLink.Bound(&bounds[1], l, p)
					for k, weights := range spreadWeights {
						sum := weights[0]*path.Values[0] + weights[1]*path.Values[1]
						if highest := max(bounds[0][k], bounds[1][k]); !(highest <= sum+core.Tolerance(sum)/100) {
							t.Fatalf("%s, %+v: after %d links of %v, lane %d has the bounds %v and %v", name, size, i, path, k, bounds[0][k], bounds[1][k])
						}
					}
				}
			}
		}
	})
}

func TestTheBoundIsTheBestAdaptivePolicy(t *testing.T) {
	m := walk.New(oracle.Problem(t, sample.Example(t), criterion.Expectation("c1"), criterion.Expectation("c2")))
	byNode, _ := sweepBoth(t, m, 20, 1000, 1)
	var bounds kernel.Lanes
	start, _ := m.Follow(nil)
	if byNode.Bound(&bounds, Vertex(m.Origin), start); bounds[0] != 3.5 || bounds[kernel.Width-1] != 2 {
		t.Errorf("got %v, want 3.5 for the first criterion and 2 for the second", bounds)
	}
}

// Both links are quick only by night, so their least times promise an arrival within the span to a
// journey that has left the windows.
func TestLeavingTheWindowsDoesNotPay(t *testing.T) {
	var rows []sample.Row
	for _, ends := range [][2]string{{"a", "b"}, {"b", "c"}} {
		rows = append(rows,
			sample.Row{From: ends[0], To: ends[1], Start: 0, End: 50, Ticks: []int32{10}},
			sample.Row{From: ends[0], To: ends[1], Start: 50, End: 100, Ticks: []int32{1}})
	}
	query := sample.Build(t, network.Spec{Period: 100}, "c", rows)
	m := walk.New(oracle.Problem(t, query, criterion.Expectation(network.Time), criterion.MinMax(network.Time)))
	byNode, _ := sweepBoth(t, m, 19, 1000, 1)
	var bounds kernel.Lanes
	start, _ := m.Follow(nil)
	if byNode.Bound(&bounds, Vertex(m.Origin), start); bounds[0] != 20 || bounds[kernel.Width-1] != 20 {
		t.Errorf("got %v, want 20 for both criteria", bounds)
	}
}

// plainSweep is the recursion for the mean of the first cost, by node and tick.
func plainSweep(trip core.Trip, usable func(network.Link) bool) [][]float64 {
	net := trip.Network
	values := make([][]float64, net.NodeCount())
	for u := range values {
		values[u] = slices.Repeat([]float64{math.Inf(1)}, 2*net.Horizon())
	}
	clear(values[trip.Destination])
	for tick := net.Horizon() - 1; tick >= 0; tick-- {
		for l := range network.Link(net.LinkCount()) {
			if slot, _, _ := net.SlotAt(l, tick); slot >= 0 && usable(l) {
				value := net.SlotCosts(0)[slot]
				for _, o := range net.Outcomes(net.Slot(slot).Distribution) {
					value += o.Probability * values[net.Head(l)][tick+int(o.Ticks)]
				}
				values[net.Tail(l)][tick] = min(values[net.Tail(l)][tick], value)
			}
		}
	}
	return values
}

func TestThreadsFillEveryStateAlike(t *testing.T) {
	m := walk.New(oracle.Problem(t, sample.Grid(t, 16, 12, 400, "negative", 1), criterion.Expectation("c1"), criterion.MinMax("c2")))
	want := plainSweep(m.Trip, m.Usable)
	_, alone := sweepBoth(t, m, 400, 1<<20, 1)
	for _, threads := range []int{1, 2, 5} {
		byNode, byLink := sweepBoth(t, m, 400, 1<<20, threads)
		if byNode.windows.States() < worthSharing {
			t.Fatal("the grid is too small to be shared")
		}
		for u := range network.Node(m.Network.NodeCount()) {
			for tick := byNode.windows.First(u); tick < byNode.windows.End(u); tick++ {
				// Where no policy is feasible, the table may hold any bound.
				if got, want := byNode.Value(u, tick, 0), want[u][tick]; !math.IsInf(want, 1) && !oracle.Equal(got, want) {
					t.Fatalf("%d threads: node %d at tick %d has %v, want %v", threads, u, tick, got, want)
				}
			}
		}
		if !slices.EqualFunc(byLink.rows, alone.rows, func(a, b row) bool { return slices.Equal(a.cells, b.cells) }) {
			t.Errorf("%d threads give another link table than one", threads)
		}
	}
}
