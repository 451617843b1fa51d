package bound

import (
	"fmt"
	"math"
	"testing"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/criterion"
	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/internal/testkit/oracle"
	"github.com/paretopath/paretopath/core/internal/testkit/sample"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// buildLengthBound builds a whole bound, and shows it to look after each of a few growing quotas.
func buildLengthBound(t *testing.T, m *walk.Model, span int, longest [2]float64, look func(*LengthBound)) {
	t.Helper()
	windows, err := NewWindows(t.Context(), m, shortest.Plain(m.Network), span, 1<<20)
	if err != nil {
		t.Fatal(err)
	}
	buildOn(t, windows, longest, look)
}

func buildOn(t *testing.T, windows *Windows, longest [2]float64, look func(*LengthBound)) {
	t.Helper()
	for _, blur := range []float64{0, 0.5} {
		s, err := NewLengthBuilder(t.Context(), windows, longest, blur)
		if err != nil {
			t.Fatal(err)
		}
		// All are looked at in the end, since later work must leave the earlier ones whole.
		var bounds []*LengthBound
		for quota := 100; !math.IsInf(s.reach, 1); quota *= 8 {
			s.Extend(t.Context(), math.Inf(1), quota)
			bounds = append(bounds, s.Bound())
		}
		for _, bound := range bounds {
			look(bound)
		}
	}
}

// servedUpTo gives the values of a longest path: just over the middle path's length, and this other.
func servedUpTo(m *walk.Model, paths []core.Point, other float64) [2]float64 {
	longest := [2]float64{other, other}
	if len(paths) > 0 {
		longest[Length(m)] = paths[len(paths)/2].Values[Length(m)] + 1e-6
	}
	return longest
}

// checkLengthBound holds the bound of every prefix of the paths to their values. It counts those that are tight.
func checkLengthBound(t *testing.T, name string, m *walk.Model, paths []core.Point, span int, typical float64) (tight int) {
	t.Helper()
	type check struct {
		path   *core.Point
		node   network.Node
		prefix *walk.Prefix
	}
	var checks []check
	for j, path := range paths {
		for i, l := range path.Links {
			if u := m.Network.Tail(l); Stored(Vertex(u)) {
				p, _ := m.Follow(path.Links[:i])
				checks = append(checks, check{&paths[j], u, p})
			}
		}
	}
	buildLengthBound(t, m, span, servedUpTo(m, paths, typical), func(s *LengthBound) {
		for _, c := range checks {
			length, value := c.path.Values[s.Length], c.path.Values[1-s.Length]
			got := s.Bound(Vertex(c.node), c.prefix, length+core.Tolerance(length)/100)
			if !(got <= value+core.Tolerance(value)/100) {
				t.Fatalf("%s, span %d, reach %v: at node %d, %v has the bound %v", name, span, s.reach, c.node, *c.path, got)
			}
			if oracle.Equal(got, value) {
				tight++
			}
		}
	})
	return tight
}

func TestNoLengthBoundExceedsATrueValue(t *testing.T) {
	tight := 0
	oracle.Each(t, 250, append(oracle.BuiltIn(), oracle.Custom()...), func(name string, problem *core.Problem) {
		if m := walk.New(problem); Length(m) >= 0 {
			paths := oracle.Paths(t, problem)
			for _, span := range []int{0, 4, 9, 60} {
				tight += checkLengthBound(t, name, m, paths, span, 0)
			}
		}
	})
	if tight == 0 {
		t.Error("no bound was tight")
	}
}

// Only a larger network has wide rows, and lowers its cap again and again.
func TestNoLengthBoundExceedsATrueValueInATown(t *testing.T) {
	for seed := range uint64(36) {
		other := oracle.BuiltIn()[seed%4]
		problem := oracle.Problem(t, sample.TownWithLengths(t, seed), other, criterion.Expectation("c2"))
		m, paths := walk.New(problem), oracle.Paths(t, problem)
		for _, span := range []int{90, 250} {
			checkLengthBound(t, fmt.Sprint("town ", seed), m, paths, span, float64(seed%2)*100)
		}
	}
}

// The direct road brings the cap down to 11.5. The way through c then lowers no cell of b, since it
// is better only above the cap, and yet it makes the quickest path.
func TestAWayThatCrossesTheCapCounts(t *testing.T) {
	row := func(from, to string, start, end int, length float64, ticks ...int32) sample.Row {
		return sample.Row{From: from, To: to, Start: start, End: end, Ticks: ticks, C2: length}
	}
	query := sample.Build(t, network.Spec{}, "z", []sample.Row{
		row("a", "z", 0, 99, 3, 10),
		row("a", "b", 0, 99, 1, 1, 1, 1, 5),
		row("b", "z", 0, 3, 1, 1), row("b", "z", 3, 99, 1, 70),
		row("b", "c", 0, 3, 2, 1), row("b", "c", 3, 99, 2, 8),
		row("c", "z", 0, 99, 2, 1),
	})
	problem := oracle.Problem(t, query, criterion.Expectation(network.Time), criterion.Expectation("c2"))
	checkLengthBound(t, "the cap", walk.New(problem), oracle.Paths(t, problem), 90, 0)
}
