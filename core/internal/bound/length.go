package bound

import (
	"math"
	"slices"
	"sort"

	"github.com/paretopath/paretopath/core/internal/walk"
)

// LengthBound serves a problem in which one objective is a length: a fixed number for each link. A
// worst travel time serves too, since the longest outcome of each link is nearly such a number. For
// each vertex, tick and length it bounds the other objective by the best policy that is never longer.
//
// Weighted sums see only the hull of a front. Where a park or a river leaves a wide nonconvex part
// in it, they take a blend of the two ways round for a route, and cannot drop a prefix before it has
// chosen one. This bound follows the front.
//
// A [LengthBuilder] makes it, from the shortest trips up. It is safe for concurrent use, also while
// the builder goes on.
type LengthBound struct {
	Length int // the objective that is a length

	windows    *Windows
	objective  *walk.Objective // the other
	fromOrigin []float64       // the least length to each vertex
	ceiling    float64         // the lengths hold for the paths up to this value
	reach      float64         // it is complete for all shorter trips
	caps       []valueCap      // by rising length, and falling
	steps      [][]step        // by vertex, then by rising length
	early      [][]float64     // by vertex, static bounds for the first cells of its rows
}

// valueCap is the most that any cell counts for, on trips of this length or more. Values far above
// the front are then never worked out, and most values are such.
type valueCap struct{ length, value float64 }

// step is the row of a vertex, for the policies from there up to this length.
type step struct {
	length float64
	cells  []float32 // from the first that is not early, rounded down; the last stands for all later ones
}

// Length gives an objective that can be the length of a [LengthBound], or -1.
func Length(m *walk.Model) int {
	if m.Network.Static() {
		return -1
	}
	if k := slices.IndexFunc(m.Objectives[:], func(o walk.Objective) bool { return o.Steady }); k >= 0 {
		return k
	}
	return slices.IndexFunc(m.Objectives[:], func(o walk.Objective) bool { return o.Max && !o.Varies && !o.Penalised() })
}

// Stored reports whether the bound is kept for v, which holds for one vertex in five. A hopeless
// prefix soon comes to such a one, and storing a row takes longer than working it out.
func Stored(v Vertex) bool {
	const golden = 0x9e3779b9 // scatters them, whatever the width of a grid
	return uint32(v)*golden < math.MaxUint32/5
}

// Bound gives a lower bound on the other objective, for every feasible path shorter than the limit
// that starts with p, which ends at a live vertex that is [Stored]. It is -Inf for a limit beyond
// the bound's reach.
func (s *LengthBound) Bound(v Vertex, p *walk.Prefix, limit float64) float64 {
	m := s.windows.model
	_, latest := m.Elapsed(p, p.Width()-1)
	left := limit - p.Spent[s.Length] - float64(m.Objectives[s.Length].Time*latest)
	trip := s.fromOrigin[v] + left
	if trip > s.reach || limit > s.ceiling {
		return math.Inf(-1)
	}
	most := math.Inf(1)
	if n := sort.Search(len(s.caps), func(i int) bool { return s.caps[i].length > trip }); n > 0 {
		most = s.caps[n-1].value
	}
	steps := s.steps[v]
	shorter := sort.Search(len(steps), func(i int) bool { return steps[i].length >= left })
	if shorter == 0 {
		return p.Spent[1-s.Length] + most*s.mass(p)
	}
	cells := steps[shorter-1].cells
	at := p.First - s.windows.First(s.windows.graph.Nodes[v])
	early := s.early[v]
	other := 1 - s.Length
	mean := 0.0
	worst := math.Inf(-1)
	for i := range p.Width() {
		if !p.Possible(i) {
			continue
		}
		var value float64
		if at+i < len(early) {
			value = early[at+i]
		} else {
			value = float64(cells[min(at+i-len(early), len(cells)-1)])
		}
		if value > most {
			value = most
		}
		switch {
		case s.objective.Carried():
			worst = max(worst, value+p.Worst[i][other])
		case s.objective.Max:
			worst = max(worst, value)
		default:
			mean += float64(p.Probability[i] * value)
		}
	}
	if s.objective.Max {
		return p.Spent[other] + worst
	}
	return p.Spent[other] + mean
}

// mass is the weight that a prefix gives a value that all its arrivals share.
func (s *LengthBound) mass(p *walk.Prefix) (mass float64) {
	if s.objective.Max {
		return 1
	}
	for _, probability := range p.Probability {
		mass += probability
	}
	return mass
}
