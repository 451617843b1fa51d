package tegp

import (
	"math"

	"github.com/paretopath/paretopath/core/network"
)

// In this package every product that feeds a sum is wrapped in float64(). That forbids the fused
// multiply-add of arm64, which rounds once and would give a seed another network there.

// length is the number of ticks from the start of a peak's rise to the end of its fall.
func (p Peaks) length() int { return 2*p.Ramp + p.Flat }

// idle is the number of ticks in a cycle that are left over after the first peak's start.
func (p Peaks) idle() int64 {
	return int64(p.Cycle) - int64(p.Start) - int64(p.Count)*int64(p.length())
}

// factors gives what the peaks multiply an off-peak value by, at each tick of one cycle.
func (p Peaks) factors() []float64 {
	factors := make([]float64, p.Cycle)
	for t := range factors {
		factors[t] = 1
	}
	for peak := range p.Count {
		start := p.Start + peak*p.length() + int(int64(peak)*p.idle()/int64(p.Count))
		for age := range p.length() {
			height := 1.0
			if p.Ramp > 0 {
				height = float64(min(age, p.Ramp, p.length()-age)) / float64(p.Ramp)
			}
			factors[start+age] = 1 + float64(p.Increase*height)
		}
	}
	return factors
}

// slack keeps a product that should be whole from being rounded to the next tick.
const slack = 1e-9

// support gives the shortest and the longest travel time at this mean.
func (t TravelTime) support(mean float64) (shortest, longest int) {
	shortest = int(max(1, float64(mean*(1-t.Spread))+slack))
	longest = int(math.Ceil(float64(mean*(1+t.Spread)) - slack))
	return shortest, max(shortest, longest)
}

// binomial gives the weights of a shifted binomial distribution with this support and mean.
func binomial(shortest, longest int, mean float64) []network.Outcome {
	trials := longest - shortest
	above, below := mean-float64(shortest), float64(longest)-mean
	switch {
	case above < slack:
		return []network.Outcome{{Ticks: int32(shortest), Probability: 1}}
	case below < slack:
		return []network.Outcome{{Ticks: int32(longest), Probability: 1}}
	}
	outcomes := make([]network.Outcome, trials+1)
	for k := range outcomes {
		outcomes[k].Ticks = int32(shortest + k)
	}
	// Working outwards from the middle cannot overflow, and the floor keeps the tails possible.
	odds, middle := above/below, int(above)
	outcomes[middle].Probability = 1
	for k := middle; k < trials; k++ {
		ratio := odds * float64(trials-k) / float64(k+1)
		outcomes[k+1].Probability = max(outcomes[k].Probability*ratio, network.MinProbability)
	}
	for k := middle; k > 0; k-- {
		ratio := float64(k) / (odds * float64(trials-k+1))
		outcomes[k-1].Probability = max(outcomes[k].Probability*ratio, network.MinProbability)
	}
	return outcomes
}
