// Package kernel holds the inner loops of the search, in AVX2 assembly and in portable Go.
//
// Both versions round every product before they add it, and add in the same order, so they agree
// to the last bit. Values are float64 because ties must be told apart at one part in 1e9: with
// float32 bounds, a grid in which all paths tie could never be pruned.
package kernel

import (
	"math"

	"github.com/paretopath/paretopath/core/network"
)

// Width is the number of weighted sums that are carried side by side. They fill one cache line.
const Width = 8

// Lanes holds one value for each weighted sum.
type Lanes [Width]float64

// Fill gives lanes that all hold v.
func Fill(v float64) Lanes { return Lanes{v, v, v, v, v, v, v, v} }

// Weights describes the weighted sums. The assembly relies on its layout.
type Weights struct {
	Of  [2]Lanes      // the weight of each criterion
	Max [Width]uint64 // all ones where a lane takes the maximum over outcomes, 0 for the mean
}

// Relax lowers best to the value of taking one link: its two costs, weighted, plus the mean or
// maximum of row[at+Ticks] over the outcomes. An index past the row reads its last cell. There must
// be an outcome, and no index may be negative.
func Relax(best *Lanes, row []Lanes, at int, outcomes []network.Outcome, cost1, cost2 float64, w *Weights) {
	relax(best, row, at, outcomes, cost1, cost2, w)
}

// Combine gives the mean and the maximum of row[i] over the i whose probability is positive.
func Combine(mean, worst *Lanes, row []Lanes, probability []float64) {
	combine(mean, worst, row[:len(probability)], probability)
}

// Peak gives the maximum of row[i] plus the weighted spent[i], over the i where spent is not -Inf.
func Peak(peak *Lanes, row []Lanes, spent [][2]float64, w *Weights) {
	peakOf(peak, row[:len(spent)], spent, w)
}

// Convolve adds from[i] times each outcome's probability to to[at+i+Ticks].
// There must be an outcome, and from must not be empty.
func Convolve(to []float64, at int, from []float64, outcomes []network.Outcome) {
	_ = to[at+int(outcomes[0].Ticks) : at+len(from)+int(outcomes[len(outcomes)-1].Ticks)]
	convolve(to, at, from, outcomes)
}

// Raise lifts to[at+i+Ticks] to at least from[i] plus the two costs, for each outcome.
// There must be an outcome, and from must not be empty.
func Raise(to [][2]float64, at int, from [][2]float64, outcomes []network.Outcome, cost1, cost2 float64) {
	_ = to[at+int(outcomes[0].Ticks) : at+len(from)+int(outcomes[len(outcomes)-1].Ticks)]
	raise(to, at, from, outcomes, cost1, cost2)
}

// In what follows, float64(x*y) forbids a fused multiply-add, which would round differently.

func relaxPortable(best *Lanes, row []Lanes, at int, outcomes []network.Outcome, cost1, cost2 float64, w *Weights) {
	var mean Lanes
	worst := Fill(math.Inf(-1))
	for _, o := range outcomes {
		accumulate(&mean, &worst, &row[min(at+int(o.Ticks), len(row)-1)], o.Probability)
	}
	for k, value := range &mean {
		if w.Max[k] != 0 {
			value = worst[k]
		}
		best[k] = min(best[k], value+(float64(cost1*w.Of[0][k])+float64(cost2*w.Of[1][k])))
	}
}

func accumulate(mean, worst, cell *Lanes, probability float64) {
	for k, value := range cell {
		mean[k] += float64(probability * value)
		worst[k] = max(worst[k], value)
	}
}

func combinePortable(mean, worst *Lanes, row []Lanes, probability []float64) {
	*mean, *worst = Lanes{}, Fill(math.Inf(-1))
	for i, p := range probability {
		if p > 0 {
			accumulate(mean, worst, &row[i], p)
		}
	}
}

func peakPortable(peak *Lanes, row []Lanes, spent [][2]float64, w *Weights) {
	*peak = Fill(math.Inf(-1))
	for i, s := range spent {
		if s[0] < 0 {
			continue
		}
		for k, value := range &row[i] {
			peak[k] = max(peak[k], value+(float64(s[0]*w.Of[0][k])+float64(s[1]*w.Of[1][k])))
		}
	}
}

func convolvePortable(to []float64, at int, from []float64, outcomes []network.Outcome) {
	for _, o := range outcomes {
		shifted := to[at+int(o.Ticks):][:len(from)]
		for i, p := range from {
			shifted[i] += float64(p * o.Probability)
		}
	}
}

func raisePortable(to [][2]float64, at int, from [][2]float64, outcomes []network.Outcome, cost1, cost2 float64) {
	for i, spent := range from {
		for _, o := range outcomes {
			cell := &to[at+i+int(o.Ticks)]
			cell[0], cell[1] = max(cell[0], spent[0]+cost1), max(cell[1], spent[1]+cost2)
		}
	}
}
