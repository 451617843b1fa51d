package timetable

import (
	"cmp"
	"fmt"
	"math"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

// widest is the most ticks that one mean and deviation may cover. Two numbers in a file should not
// be able to ask for gigabytes.
const widest = 20_000

// defaultCutoff keeps 99.7% of a normal distribution.
const defaultCutoff = 3

// shaper turns a mean and a standard deviation into a distribution over whole ticks.
type shaper struct {
	family  string
	cutoff  float64
	masses  []float64
	planned float64 // outcomes
}

func newShaper(shape source.Shape) *shaper {
	return &shaper{family: cmp.Or(shape.Distribution, "lognormal"), cutoff: cmp.Or(shape.Cutoff, defaultCutoff)}
}

func (s *shaper) String() string {
	return fmt.Sprintf("%s, cut off at %v standard deviations, with the mean kept", s.family, s.cutoff)
}

// span gives the two cut-offs, and the standard score of a travel time.
func (s *shaper) span(mean, deviation float64) (low, high float64, score func(float64) float64) {
	low, high = mean-s.cutoff*deviation, mean+s.cutoff*deviation
	score = func(x float64) float64 { return (x - mean) / deviation }
	if s.family == "lognormal" {
		sigma := math.Sqrt(math.Log1p(deviation * deviation / (mean * mean)))
		mu := math.Log(mean) - sigma*sigma/2
		low, high = math.Exp(mu-s.cutoff*sigma), math.Exp(mu+s.cutoff*sigma)
		score = func(x float64) float64 { return (math.Log(x) - mu) / sigma }
	}
	return scalar.Snap(max(1, low)), scalar.Snap(high), score
}

// plan counts the outcomes that spread will make, so that too many are refused before any is stored.
func (s *shaper) plan(mean, deviation float64, limit int) error {
	if low, high, _ := s.span(mean, deviation); high > low {
		s.planned += min(high-low, widest)
	}
	if s.planned > float64(limit) {
		return &fault.Input{Problem: fmt.Sprintf("the distributions would have more than %d outcomes", limit), Cure: "choose a longer tick, or raise limits.outcomes"}
	}
	return nil
}

// spread adds the outcomes of one distribution to the writer's next. They run from the tick at or
// below the lower cut-off, but at least 1, to the tick at or above the upper one.
func (s *shaper) spread(w *Writer, mean, deviation, weight float64) error {
	if scalar.Snap(mean) <= 1 || deviation < 1e-6 {
		w.Outcome(mean, weight)
		return nil
	}
	low, high, score := s.span(mean, deviation)
	switch {
	case !(high > mean):
		return &fault.Input{Problem: fmt.Sprintf("with a mean of %.6g ticks and a deviation of %.6g, the cut-off lies below the mean", mean, deviation), Cure: "check the deviation, or raise cutoff"}
	case high-low > widest || high > network.MaxTick:
		return &fault.Input{Problem: fmt.Sprintf("a distribution covers %.6g ticks, and the most is %d", high-low, widest), Cure: "check the deviation and its unit, or choose a longer tick"}
	}
	// The mass between two ticks is shared between them, as a single travel time is.
	first := math.Floor(low)
	s.masses = append(s.masses[:0], make([]float64, int(math.Ceil(high)-first)+1)...)
	below := -s.cutoff // so that what lies under one tick is raised to it
	for i := range len(s.masses) - 1 {
		tick := first + float64(i)
		from, to := max(tick, low), min(tick+1, high)
		above := score(to)
		mass, share := max(normalMass(below, above), network.MinProbability), (from+to)/2-tick
		s.masses[i] += mass * (1 - share)
		s.masses[i+1] += mass * share
		below = above
	}
	tilt(s.masses, mean-first)
	w.converted++
	for i, mass := range s.masses {
		w.outcomes = append(w.outcomes, network.Outcome{Ticks: int32(first) + int32(i), Probability: max(weight*mass, math.SmallestNonzeroFloat64)})
	}
	return nil
}

func normalMass(from, to float64) float64 {
	if from > 0 { // in the upper tail, a difference of two values near 1 would lose all digits
		from, to = -to, -from
	}
	return (math.Erfc(-to/math.Sqrt2) - math.Erfc(-from/math.Sqrt2)) / 2
}

// tilt normalises the masses of 0, 1, 2, ... and gives them this mean, which must lie strictly
// between the first and the last. It multiplies mass i by exp(slope * i): of all changes that restore
// the mean after the tails are cut, that is the least in relative entropy, and it moves no cut-off.
func tilt(masses []float64, mean float64) {
	for range 500 {
		var total, offset, square float64
		for i, mass := range masses {
			x := float64(i) - mean
			total += mass
			offset += float64(mass * x)
			square += float64(mass * x * x)
		}
		for i := range masses {
			masses[i] /= total
		}
		if math.Abs(offset) <= 1e-13*total*max(1, mean) {
			return
		}
		// Newton's step, damped so that no mass overflows.
		limit := 8 / float64(len(masses))
		slope := min(max(-offset/square, -limit), limit)
		factor, step := math.Exp(-slope*mean), math.Exp(slope)
		for i := range masses {
			masses[i] *= factor
			factor *= step
		}
	}
}
