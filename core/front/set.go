// Package front keeps nondominated points, finds their hull, and measures them.
// Both criteria are minimised, and values within [core.Tolerance] are equal.
package front

import (
	"slices"

	"github.com/paretopath/paretopath/core"
)

// Covers reports whether a matches or beats b in both criteria.
func Covers(a, b [2]float64) bool { return atMost(a[0], b[0]) && atMost(a[1], b[1]) }

// Dominates reports whether a covers b, and beats it in at least one criterion.
func Dominates(a, b [2]float64) bool { return Covers(a, b) && !Covers(b, a) }

func atMost(a, b float64) bool { return a-core.Tolerance(a) <= b }

// Set holds points none of which covers another. The zero value is empty.
type Set struct {
	points []core.Point // rising in the first value, so falling in the second
}

// Len is the number of points.
func (s *Set) Len() int { return len(s.points) }

// At gives the values of point i, counted in rising order of the first value.
func (s *Set) At(i int) [2]float64 { return s.points[i].Values }

// upTo counts the points whose first value is at most x.
func (s *Set) upTo(x float64) int {
	low, high := 0, len(s.points)
	for low < high {
		if middle := (low + high) / 2; atMost(s.points[middle].Values[0], x) {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// Covers reports whether a point of the set covers these values, in logarithmic time.
func (s *Set) Covers(values [2]float64) bool {
	i := s.upTo(values[0])
	return i > 0 && atMost(s.points[i-1].Values[1], values[1])
}

// Add inserts a point unless the set covers it, drops the points that it covers, and reports
// whether it did. Of equal points the first stays. The set keeps the point's links.
func (s *Set) Add(point core.Point) bool {
	if s.Covers(point.Values) {
		return false
	}
	from := s.upTo(point.Values[0])
	to := from
	for from > 0 && Covers(point.Values, s.points[from-1].Values) {
		from--
	}
	for to < len(s.points) && Covers(point.Values, s.points[to].Values) {
		to++
	}
	s.points = slices.Replace(s.points, from, to, point)
	return true
}

// Points gives a copy of the points, rising in the first value, each with its kind.
func (s *Set) Points() []core.Point {
	points := slices.Clone(s.points)
	var hull []int
	for i, point := range points {
		for n := len(hull); n >= 2 && side(s.At(hull[n-2]), point.Values, s.At(hull[n-1])) >= 0; n-- {
			hull = hull[:n-1]
		}
		hull = append(hull, i)
	}
	for h, corner := range hull {
		points[corner].Kind = core.Extreme
		for i := corner + 1; h+1 < len(hull) && i < hull[h+1]; i++ {
			points[i].Kind = core.Supported
			if side(s.At(corner), s.At(hull[h+1]), s.At(i)) > 0 {
				points[i].Kind = core.Unsupported
			}
		}
	}
	return points
}

// side is 1 if p lies above the line from left to right, -1 if below, and 0 if moving it by the
// tolerance can put it on the line.
func side(left, right, p [2]float64) int {
	across, down := right[0]-left[0], left[1]-right[1]
	height := float64(down*(p[0]-left[0])) + float64(across*(p[1]-left[1]))
	switch margin := down*core.Tolerance(p[0]) + across*core.Tolerance(p[1]); {
	case height > margin:
		return 1
	case height < -margin:
		return -1
	default:
		return 0
	}
}
