package core

import (
	"errors"
	"fmt"
	"math"

	"github.com/paretopath/paretopath/core/network"
)

// Aggregate says how a recursion combines the totals of a path's possible outcomes.
type Aggregate string

// The two aggregates.
const (
	Mean Aggregate = "mean"
	Max  Aggregate = "max"
)

// Recursion is a criterion in the form that the search can bound. Each way that a journey can turn
// out has a total: its weighted costs, plus Time times its travel time, plus the Penalty for that
// travel time. A path's value is the mean or the maximum of these totals.
type Recursion struct {
	Aggregate Aggregate
	Costs     []Term  // each with the network's own arrival penalty for that cost
	Time      float64 // not negative
	Penalty   []Piece // by rising After
	// Exact says that the recursion is the criterion itself, not just a lower bound on it.
	Exact bool
	// Tail, if between 0 and 1, declares a tighter bound: the criterion is at least the mean total
	// of the worst Tail share of the probability. It needs [Mean], no Costs, and Exact false.
	Tail float64
	Unit string // of the criterion's values, for display
	// Quantile, if above 0, declares a tighter bound: the criterion is at least the least travel time
	// that is kept with this probability, less [Tolerance]. It needs a recursion that is otherwise
	// empty and not exact, since a quantile can lie below the mean.
	Quantile float64
}

// Term is a named cost of the network, times a weight that is not negative.
type Term struct {
	Cost   string
	Weight float64
}

// Piece is a part of a piecewise linear penalty. A travel time x, in the network's time unit, pays
// Value + Slope*(x - After) of the last piece whose After it exceeds by more than [Tolerance], and
// nothing if it exceeds none. Values and slopes have any sign, but the last slope is not negative.
type Piece struct{ After, Value, Slope float64 }

// Journey is a finished path, with what a criterion may need to value it.
type Journey struct {
	Links []network.Link
	// Times is the distribution of travel time, by rising time, in the network's time unit.
	Times []TravelTime
	// Mean and Max hold the expected and the largest total of each of the network's costs, arrival
	// penalties included. They are NaN for a cost that the network withholds.
	Mean, Max []float64
}

// TravelTime is one outcome of a journey's travel time. Its probability is positive.
type TravelTime struct{ Time, Probability float64 }

// Quantile is the least travel time that is not exceeded with at least this probability.
func (j Journey) Quantile(probability float64) float64 {
	var sum, time float64
	for _, outcome := range j.Times {
		sum += outcome.Probability
		time = outcome.Time
		if sum >= probability-Tolerance(0) && probability < 1 {
			break
		}
	}
	return time
}

// validate checks what does not depend on the network.
func (r Recursion) validate() error {
	finite := func(v float64) bool { return math.Abs(v) <= 1e100 }
	switch {
	case r.Aggregate != Mean && r.Aggregate != Max:
		return fmt.Errorf("its aggregate is %q, not %q or %q", r.Aggregate, Mean, Max)
	case r.Time < 0 || !finite(r.Time):
		return fmt.Errorf("its weight on time is %v, not a finite number from 0 up", r.Time)
	case !(r.Tail >= 0 && r.Tail <= 1):
		return fmt.Errorf("its tail is %v, not a share from 0 to 1", r.Tail)
	case r.Tail > 0 && (r.Aggregate != Mean || r.Exact || len(r.Costs) > 0):
		return errors.New("it has a tail, which needs a mean that is not exact and has no costs")
	case !(r.Quantile >= 0 && r.Quantile <= 1):
		return fmt.Errorf("its quantile is %v, not a probability", r.Quantile)
	case r.Quantile > 0 && (r.Exact || r.Time > 0 || r.Tail > 0 || len(r.Costs)+len(r.Penalty) > 0):
		return errors.New("it has a quantile, which needs a recursion that is otherwise empty and not exact")
	}
	for _, term := range r.Costs {
		if term.Weight < 0 || !finite(term.Weight) {
			return fmt.Errorf("its weight on %q is %v, not a finite number from 0 up", term.Cost, term.Weight)
		}
	}
	for i, piece := range r.Penalty {
		switch {
		case !finite(piece.After) || !finite(piece.Value) || !finite(piece.Slope):
			return fmt.Errorf("piece %d of its penalty is not finite", i+1)
		case i > 0 && piece.After <= r.Penalty[i-1].After:
			return fmt.Errorf("piece %d of its penalty does not start after the one before", i+1)
		case i == len(r.Penalty)-1 && piece.Slope < 0:
			return errors.New("the last piece of its penalty falls for ever")
		}
	}
	return nil
}
