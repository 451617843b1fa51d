package network

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/fault"
)

// distributionPool finds a distribution that is already stored, by a hash of its outcomes.
type distributionPool struct {
	byHash  map[uint64]Distribution
	scratch []Outcome
}

// AddDistribution stores a distribution, or finds an equal one that is stored already. The outcomes
// may come in any order and repeat a travel time. Their Probability fields are weights, which are
// normalised here; an outcome of weight 0 does not exist. The slice is not kept.
func (b *Builder) AddDistribution(weighted []Outcome) (Distribution, error) {
	n, pool := b.net, &b.pool
	outcomes, err := normalise(pool.scratch[:0], weighted, n.spec.Limits.Ticks)
	if err != nil {
		return 0, err
	}
	pool.scratch = outcomes

	var hash uint64
	var mean float64
	for _, o := range outcomes {
		hash = (hash ^ hash>>29 ^ math.Float64bits(o.Probability) + uint64(o.Ticks)) * 0x9e3779b97f4a7c15
		mean += float64(o.Probability * float64(o.Ticks))
	}
	if d, ok := pool.byHash[hash]; ok && slices.Equal(n.Outcomes(d), outcomes) {
		return d, nil
	}
	if len(n.outcomes)+len(outcomes) > n.spec.Limits.Outcomes {
		return 0, overLimit("outcomes", n.spec.Limits.Outcomes)
	}
	if pool.byHash == nil {
		pool.byHash = map[uint64]Distribution{}
	}
	d := Distribution(len(n.meanTicks))
	pool.byHash[hash] = d
	if cap(n.outcomes)-len(n.outcomes) < len(outcomes) {
		// Append alone grows a large slice by a quarter, and so would copy it five times over.
		n.outcomes = slices.Grow(n.outcomes, len(n.outcomes)+len(outcomes))
	}
	n.outcomes = append(n.outcomes, outcomes...)
	n.firstOutcome = append(n.firstOutcome, int32(len(n.outcomes)))
	n.meanTicks = append(n.meanTicks, mean)
	return d, nil
}

func normalise(outcomes, weighted []Outcome, longest int) ([]Outcome, error) {
	var total float64
	for _, o := range weighted {
		switch {
		case !(o.Probability >= 0 && o.Probability <= maxValue):
			return nil, &fault.Input{Problem: fmt.Sprintf("a weight is %v", o.Probability), Cure: "use a number from 0 to 1e100"}
		case o.Probability == 0:
			continue
		case o.Ticks < 1:
			return nil, &fault.Input{Problem: fmt.Sprintf("a travel time is %d ticks", o.Ticks), Cure: "a link takes at least one tick"}
		case int(o.Ticks) > longest:
			return nil, overLimit("ticks", longest)
		}
		outcomes = append(outcomes, o)
		total += o.Probability
	}
	if len(outcomes) == 0 {
		return nil, &fault.Input{Problem: "a distribution has no travel time of positive weight", Cure: "give it one, or leave the slot out to close the link"}
	}
	slices.SortStableFunc(outcomes, func(a, b Outcome) int { return cmp.Compare(a.Ticks, b.Ticks) })
	merged := outcomes[:1]
	for _, o := range outcomes[1:] {
		if last := &merged[len(merged)-1]; last.Ticks == o.Ticks {
			last.Probability += o.Probability
		} else {
			merged = append(merged, o)
		}
	}
	// Weights that are probabilities already stay as they are, so that a network that is written
	// and read again is the same to the last bit.
	if math.Abs(total-1) < 1e-14 {
		total = 1
	}
	for i := range merged {
		merged[i].Probability = max(merged[i].Probability/total, MinProbability)
	}
	return merged, nil
}
