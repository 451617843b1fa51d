package branchbound

import (
	"math"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/core/internal/bound"
	"github.com/paretopath/paretopath/core/internal/kernel"
)

// The lanes that hold one criterion alone.
const first, second = 0, kernel.Width - 1

// region is the part of criterion space that a front does not cover: everything strictly below and
// to the left of one of its corners. Each corner is kept as its weighted sums, from left to right.
type region []kernel.Lanes

// outline makes r the region that the front does not cover.
func (r *region) outline(set *front.Set, weights *bound.Weights) {
	*r = (*r)[:0]
	shrink := func(v float64) float64 { return v - core.Tolerance(v) }
	for i := 0; i <= set.Len(); i++ {
		x, y := math.Inf(1), math.Inf(1)
		if i < set.Len() {
			x = shrink(set.At(i)[0])
		}
		if i > 0 {
			y = shrink(set.At(i - 1)[1])
		}
		var corner kernel.Lanes
		for k := first + 1; k < second; k++ {
			corner[k] = float64(x*weights[k][0]) + float64(y*weights[k][1])
		}
		corner[first], corner[second] = x, y
		*r = append(*r, corner)
	}
}

// admits reports whether a path with these lower bounds could lie in the region: whether some
// corner lies strictly inside the polygon that they define.
func (r region) admits(bounds *kernel.Lanes) bool {
	low, high := 0, len(r)
	for low < high {
		if middle := (low + high) / 2; r[middle][first] <= bounds[first] {
			low = middle + 1
		} else {
			high = middle
		}
	}
corners:
	for i := low; i < len(r) && r[i][second] > bounds[second]; i++ {
		for k := first + 1; k < second; k++ {
			if r[i][k] <= bounds[k] {
				continue corners
			}
		}
		return true
	}
	return false
}

// holds reports whether these values lie in the region.
func (r region) holds(values [2]float64) bool {
	bounds := kernel.Fill(math.Inf(-1))
	bounds[first], bounds[second] = values[0], values[1]
	return r.admits(&bounds)
}

// gap gives the least g at which the region, shrunk by 1+g, no longer admits these bounds, none of
// which may be negative. It is +Inf if there is no such g.
func (r region) gap(bounds *kernel.Lanes) float64 {
	largest := 1.0
	for _, corner := range r {
		least := math.Inf(1)
		for k, sum := range corner {
			if sum <= bounds[k] {
				least = 1
			} else if bounds[k] > 0 {
				least = min(least, sum/bounds[k])
			}
		}
		largest = max(largest, least)
	}
	return largest - 1
}
