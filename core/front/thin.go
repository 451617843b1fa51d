package front

import (
	"cmp"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core"
)

// Thin makes a front of any points that have one value for each of the scales, which are those of
// [core.Problem.Scales]. Every point is matched or beaten by one that stays, within [ThinShare] of
// one tolerance. Of equal points the first stays. The front is in lexicographic order, and has kinds
// if there are two criteria. With more it takes time quadratic in the points.
func Thin(points []core.Point, scales []float64) []core.Point {
	if len(scales) == 2 {
		archive := NewArchive([2]float64(scales))
		for _, point := range points {
			archive.add(point, 0)
		}
		return archive.Points()
	}
	all := make([]candidate, len(points))
	for i := range points {
		all[i] = newCandidate(&points[i], scales, ThinShare)
	}
	slices.SortStableFunc(all, func(a, b candidate) int { return cmp.Compare(a.size, b.size) })
	kept := make([]candidate, 0, len(all))
	for _, c := range all {
		if !c.coveredBy(kept) {
			kept = append(kept, c)
		}
	}
	kept = dropCoveredByLater(kept, all)
	slices.SortFunc(kept, func(a, b candidate) int { return slices.Compare(a.values[:], b.values[:]) })
	thinned := slices.Grow([]core.Point(nil), len(kept))
	for _, c := range kept {
		thinned = append(thinned, *c.point)
	}
	return thinned
}

// candidate is a point that covers others within a share of the tolerance.
type candidate struct {
	point  *core.Point
	values [core.MaxCriteria]float64
	reach  [core.MaxCriteria]float64 // the least values that it covers
	// size sums the values on a scale on which one tolerance is about the same step everywhere. So a
	// point that covers another is the smaller, unless the two are a few tolerances apart.
	size float64
}

func newCandidate(point *core.Point, scales []float64, share float64) candidate {
	c := candidate{point: point}
	for k, value := range point.Vector(len(scales)) {
		c.values[k] = value
		c.reach[k] = value - float64(share*core.ScaledTolerance(scales[k], value))
		c.size += math.Asinh(value / scales[k])
	}
	return c
}

func (c *candidate) covers(other *candidate) bool { return noLarger(c.reach[:], other.values[:]) }

func (c *candidate) coveredBy(others []candidate) bool {
	for i := len(others) - 1; i >= 0; i-- {
		if others[i].covers(c) {
			return true
		}
	}
	return false
}

// dropCoveredByLater drops each kept point that a later one covers, unless some point has no other
// to stand for it.
func dropCoveredByLater(kept, all []candidate) []candidate {
	near := core.MaxCriteria * core.Tolerance(1) // in size
	for i := 0; i < len(kept); i++ {
		c := kept[i]
		end := i + 1
		for end < len(kept) && kept[end].size <= c.size+near {
			end++
		}
		if !c.coveredBy(kept[i+1 : end]) {
			continue
		}
		needed := slices.ContainsFunc(all, func(other candidate) bool {
			return c.covers(&other) && !other.coveredBy(kept[:i]) && !other.coveredBy(kept[i+1:])
		})
		if !needed {
			kept = slices.Delete(kept, i, i+1)
			i--
		}
	}
	return kept
}
