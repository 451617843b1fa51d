package front

import (
	"cmp"
	"slices"

	"github.com/paretopath/paretopath/core"
)

// Many is an [Archive] for one to six criteria, and for a choice of departures: of points that
// tie, it keeps the one that leaves last. Its operations take time linear in its points.
type Many struct {
	scales  []float64
	entries []candidate
}

// NewMany gives an empty archive for criteria with these of [core.Problem.Scales].
func NewMany(scales []float64) *Many { return &Many{scales: scales} }

// Len is the number of points before any are merged.
func (m *Many) Len() int { return len(m.entries) }

// At gives point i, in no particular order, and the least values that a search may drop for it.
func (m *Many) At(i int) (point core.Point, limits []float64) {
	return *m.entries[i].point, m.entries[i].reach[:len(m.scales)]
}

// Add inserts a point unless the archive covers it, evicts the points that it dominates, and reports
// whether it did. The archive keeps the point's links.
func (m *Many) Add(point core.Point) bool {
	added := newCandidate(&point, m.scales, PruneShare)
	for i := range m.entries {
		if e := &m.entries[i]; e.covers(&added) && (e.point.Departure >= point.Departure || !added.covers(e)) {
			return false
		}
	}
	kept := 0
	for i := range m.entries {
		if noLarger(added.values[:], m.entries[i].values[:]) {
			continue
		}
		if kept < i {
			m.entries[kept] = m.entries[i]
		}
		kept++
	}
	m.entries = append(m.entries[:kept], added)
	return true
}

// Points gives the front, as [Thin] does.
func (m *Many) Points() []core.Point {
	entries := slices.Clone(m.entries)
	slices.SortStableFunc(entries, func(a, b candidate) int { return cmp.Compare(b.point.Departure, a.point.Departure) })
	var points []core.Point
	var kept []*candidate
	later := 0 // so many of the kept leave later than the present one
	for i := range entries {
		e := &entries[i]
		if i > 0 && e.point.Departure < entries[i-1].point.Departure {
			later = len(kept)
		}
		if !slices.ContainsFunc(kept[:later], func(k *candidate) bool { return k.covers(e) }) {
			kept = append(kept, e)
			points = append(points, *e.point)
		}
	}
	return Thin(points, m.scales)
}
