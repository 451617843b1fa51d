package bound

import (
	"context"
	"fmt"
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
	"github.com/paretopath/paretopath/core/network"
)

// box is a front that wants every path up to these values.
type box [2]float64

func (box) Offer(context.Context, []network.Link) error { return nil }

func (b box) Highest(k int, _ float64) float64 { return b[k] }

func (b box) Admits(bounds *kernel.Lanes) bool {
	for k, weights := range spreadWeights {
		if exceeds(bounds[k], Weigh(weights, b)) {
			return false
		}
	}
	return true
}

func exceeds(bound, value float64) bool { return !(bound <= value+core.Tolerance(value)/100) }

// eachPrefix visits every proper prefix of a path, with its vertex and the link that follows it.
func eachPrefix(w *Windows, links []network.Link, visit func(v Vertex, p *walk.Prefix, next network.Link)) {
	m := w.model
	p := new(walk.Prefix)
	m.Start(p)
	v := Vertex(m.Origin)
	var state network.TurnState
	for i, l := range links {
		visit(v, p, l)
		if turns := m.Network.Turns(); turns != nil && i > 0 {
			state, _ = turns.Next(state, l)
		} else {
			state = network.TurnState(l)
		}
		v = w.After(state)
		next := new(walk.Prefix)
		m.Extend(next, p, l)
		p = next
	}
}

// checkBounds holds every bound of these windows to the paths that keep to their exits.
func checkBounds(t *testing.T, name string, w *Windows, paths []core.Point) {
	t.Helper()
	byVertex, err := Sweep(t.Context(), w, spreadWeights, nil)
	if err != nil {
		t.Fatal(err)
	}
	byLink, err := SweepLinks(t.Context(), w, spreadWeights, nil)
	if err != nil {
		t.Fatal(err)
	}
	var byLength *LengthBound
	if Length(w.model) >= 0 {
		buildOn(t, w, servedUpTo(w.model, paths, 0), func(s *LengthBound) { byLength = s })
	}
	for _, path := range paths {
		if !inside(w, path) {
			continue
		}
		eachPrefix(w, path.Links, func(v Vertex, p *walk.Prefix, next network.Link) {
			var bounds [2]kernel.Lanes
			byVertex.Bound(&bounds[0], v, p)
			byLink.Bound(&bounds[1], next, p)
			for k, weights := range spreadWeights {
				if exceeds(max(bounds[0][k], bounds[1][k]), Weigh(weights, path.Values)) {
					t.Fatalf("%s: before link %d of %v, lane %d has the bounds %v and %v", name, next, path, k, bounds[0][k], bounds[1][k])
				}
			}
			if byLength == nil || !Stored(v) {
				return
			}
			length := path.Values[byLength.Length]
			if got := byLength.Bound(v, p, length+core.Tolerance(length)/100); exceeds(got, path.Values[1-byLength.Length]) {
				t.Fatalf("%s: before link %d of %v, the length bound is %v", name, next, path, got)
			}
		})
	}
}

func inside(w *Windows, path core.Point) bool {
	return !slices.ContainsFunc(path.Links, func(l network.Link) bool { return !w.IsExit(l) })
}

func TestACorridorKeepsWhatTheFrontWants(t *testing.T) {
	dropped := 0
	check := func(name string, problem *core.Problem, estimates ...Estimate) {
		m := walk.New(problem)
		if !HasCorridor(m) {
			return
		}
		paths := oracle.Paths(t, problem)
		for i := 0; i < len(paths); i += 1 + len(paths)/2 {
			for _, estimate := range estimates {
				w, err := NewCorridor(t.Context(), m, estimate, spreadWeights, box(paths[i].Values), nil)
				if err != nil {
					t.Fatal(err)
				}
				for _, path := range paths {
					if inside(w, path) {
						continue
					}
					dropped++
					if path.Values[0] <= paths[i].Values[0] && path.Values[1] <= paths[i].Values[1] {
						t.Fatalf("%s, %+v: the corridor for %v leaves out %v", name, estimate, paths[i].Values, path)
					}
				}
				checkBounds(t, fmt.Sprintf("%s, %+v", name, estimate), w, paths)
				if estimate.Spread > 0 {
					checkBounds(t, fmt.Sprintf("%s, %+v, lengthened", name, estimate), w.Lengthened(), paths)
				}
			}
		}
	}
	criteria := []core.Criterion{criterion.Expectation(network.Time), criterion.MinMax(network.Time), criterion.Expectation("c2"), criterion.CVaR(0.7)}
	for seed := range uint64(120) {
		query := oracle.Variant{Turns: seed%4 == 3}.Random(t, seed)
		for _, pair := range oracle.Pairs(criteria) {
			check(fmt.Sprint("seed ", seed, pair), oracle.Problem(t, query, pair...), Estimate{Span: 2}, Estimate{Span: 7, Spread: 1}, Estimate{Span: 40})
		}
	}
	for seed := range uint64(12) {
		problem := oracle.Problem(t, sample.TownWithLengths(t, seed), criteria[seed%2], criteria[2])
		check(fmt.Sprint("town ", seed), problem, Estimate{Span: 40}, Estimate{Span: 120, Spread: 5})
	}
	if dropped == 0 {
		t.Error("no corridor left out a path")
	}
}

// The first link is nearly always quick, and the second is quick only after the corridor's deadline.
// The first one's mean plus the second one's time before the deadline is more than the truth.
func TestARareDelayMayMeetAQuickHour(t *testing.T) {
	query := sample.Build(t, network.Spec{Hold: true}, "c", []sample.Row{
		{From: "a", To: "b", End: 10, Ticks: []int32{1, 1, 1, 200}},
		{From: "b", To: "c", End: 190, Ticks: []int32{40}},
		{From: "b", To: "c", Start: 190, End: 999, Ticks: []int32{1}},
	})
	problem := oracle.Problem(t, query, criterion.Expectation(network.Time), criterion.Expectation("c2"))
	path := oracle.Paths(t, problem)[0]
	for span := 10; span < 300; span += 10 {
		w, err := NewCorridor(t.Context(), walk.New(problem), Estimate{Span: span}, spreadWeights, box(path.Values), nil)
		if err != nil || !inside(w, path) {
			t.Fatalf("span %d: the only path is left out, with the error %v", span, err)
		}
	}
}

func TestNoBoundExceedsATrueValueUnderTurnRules(t *testing.T) {
	tighter := 0
	for seed := range uint64(100) {
		query := oracle.Variant{Turns: true}.Random(t, seed)
		for _, pair := range oracle.Pairs(oracle.BuiltIn()) {
			problem := oracle.Problem(t, query, pair...)
			m := walk.New(problem)
			for _, span := range []int{3, 60} {
				w, err := NewWindows(t.Context(), m, shortest.Turning(m.Network), span, 1000)
				if err != nil {
					t.Fatal(err)
				}
				checkBounds(t, fmt.Sprint("seed ", seed, pair), w, oracle.Paths(t, problem))
				if span == 60 && w.Live(m.Origin) {
					turning, _ := Sweep(t.Context(), w, spreadWeights, nil)
					plain, _ := sweepBoth(t, m, span, 1000, 1)
					if turning.Value(m.Origin, m.Departure, 0) > plain.Value(m.Origin, m.Departure, 0) {
						tighter++
					}
				}
			}
		}
	}
	if tighter == 0 {
		t.Error("the rules never raised a bound")
	}
}

// A policy could shuttle between a and b until the gate opens. The slow roads behind the gate, and
// the jam at another hour, do not help a path to wait.
func TestNoPathWaitsForALateOpening(t *testing.T) {
	for name, gate := range map[string][]sample.Row{
		"closed until late":             {{From: "b", To: "g", Start: 50, End: 100, Ticks: []int32{1}}},
		"open for the slowest outcomes": {{From: "b", To: "g", Start: 8, End: 100, Ticks: []int32{1}}},
		"closed for the slowest outcome": {
			{From: "b", To: "g", End: 3, Ticks: []int32{1}},
			{From: "b", To: "g", Start: 90, End: 100, Ticks: []int32{1}},
		},
	} {
		rows := append([]sample.Row{
			{From: "o", To: "a", End: 95, Ticks: []int32{1, 4}},
			{From: "o", To: "a", Start: 95, End: 100, Ticks: []int32{80}},
			{From: "a", To: "b", End: 100, Ticks: []int32{1, 4}},
			{From: "b", To: "a", End: 100, Ticks: []int32{1, 4}},
			{From: "g", To: "z", End: 100, Ticks: []int32{20}},
		}, gate...)
		for _, spec := range []network.Spec{{}, {Period: 100}} {
			m := walk.New(oracle.Problem(t, sample.Build(t, spec, "z", rows), criterion.Expectation("c1"), criterion.Expectation("c2")))
			table, _ := sweepBoth(t, m, 500, 10000, 1)
			if table.windows.Live(m.Origin) && !math.IsInf(table.Value(m.Origin, 0, 0), 1) {
				t.Errorf("%s, %+v: the bound is %v", name, spec, table.Value(m.Origin, 0, 0))
			}
		}
	}
}
