package figure

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// axis maps values to places on the page.
type axis struct {
	low, high float64 // the values at its ends
	from, to  float64 // their places
	ticks     []tick
}

type tick struct {
	value float64
	text  string
}

// newAxis spans some values, with a margin and about count round ticks. With whole, the ticks are
// positive whole numbers.
func newAxis(values []float64, count float64, whole bool) axis {
	low, high := slices.Min(values), slices.Max(values)
	margin := (high - low) * 0.06
	switch size := max(math.Abs(low), math.Abs(high)); {
	case whole:
		margin = max(margin, 0.5)
	case size == 0:
		high, margin = 1, 0.06
	case margin <= size*1e-12:
		margin = size * 0.05
	}
	a := axis{low: low - margin, high: high + margin}
	step := roundStep((a.high - a.low) / count)
	if whole {
		step = max(step, 1)
	}
	for i := range int(count) * 2 {
		value := (math.Ceil(a.low/step) + float64(i)) * step
		if value <= a.high && (!whole || value > 0) {
			a.ticks = append(a.ticks, tick{value, tickText(value, step)})
		}
	}
	return a
}

func (a axis) place(value float64) float64 {
	return a.from + (value-a.low)/(a.high-a.low)*(a.to-a.from)
}

// roundStep is the nearest of 1, 2 and 5 times a power of ten.
func roundStep(step float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(step)))
	for _, factor := range []float64{1, 2, 5} {
		if step < 1.5*factor*power {
			return factor * power
		}
	}
	return 10 * power
}

// tickText has just the digits that tell ticks this far apart from each other.
func tickText(value, step float64) string {
	if value == 0 {
		return "0"
	}
	exponent := func(v float64) int { return int(math.Floor(math.Log10(math.Abs(v)) + 1e-9)) }
	text := strconv.FormatFloat(value, 'f', max(0, -exponent(step)), 64)
	if size := exponent(value); size >= 9 || size < -5 {
		text = strconv.FormatFloat(value, 'e', max(0, size-exponent(step)), 64)
	}
	return strings.ReplaceAll(text, "-", "−")
}
