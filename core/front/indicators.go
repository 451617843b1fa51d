package front

import (
	"cmp"
	"math"
	"slices"
)

// Hypervolume is the area that the points cover, up to the reference point. The points may come in
// any order, and need not be nondominated.
func Hypervolume(points [][2]float64, reference [2]float64) float64 {
	sorted := slices.SortedFunc(slices.Values(points), func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
	area, top := 0.0, reference[1]
	for _, p := range sorted {
		if p[0] < reference[0] && p[1] < top {
			area, top = area+(reference[0]-p[0])*(top-p[1]), p[1]
		}
	}
	return area
}

// Epsilon is the least e >= 0 such that each of the targets, times 1+e, is matched or beaten by one
// of the points. It is +Inf if there is none. It takes time len(points) * len(targets).
func Epsilon(points, targets [][2]float64) float64 {
	// A negative value shrinks as e grows, so a point serves a target over an interval of e. The
	// answer is the least e that lies in an interval of every target.
	var epsilon float64
	for settled := false; !settled; {
		settled = true
		for _, target := range targets {
			least := math.Inf(1)
			for _, p := range points {
				e := max(epsilon, stretch(p[0], target[0]), stretch(p[1], target[1]))
				if e < least && Covers(p, [2]float64{target[0] * (1 + e), target[1] * (1 + e)}) {
					least = e
				}
			}
			if math.IsInf(least, 1) {
				return least
			}
			if least > epsilon {
				epsilon, settled = least, false
			}
		}
	}
	return epsilon
}

// stretch is the least e >= 0 at which target times 1+e reaches value, or +Inf.
func stretch(value, target float64) float64 {
	switch {
	case atMost(value, target):
		return 0
	case target <= 0:
		return math.Inf(1)
	default:
		return value/target - 1
	}
}
