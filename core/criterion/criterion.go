// Package criterion has the built-in criteria, and values a given path under any criteria.
package criterion

import (
	"context"
	"fmt"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
)

// Expectation is the mean of a quantity: [network.Time], or the name of a cost.
func Expectation(quantity string) core.Criterion { return builtIn{"expectation", core.Mean, quantity} }

// MinMax is the largest possible total of a quantity: [network.Time], or the name of a cost.
func MinMax(quantity string) core.Criterion { return builtIn{"minmax", core.Max, quantity} }

type builtIn struct {
	name      string
	aggregate core.Aggregate
	quantity  string
}

func (c builtIn) String() string { return c.name + ":" + c.quantity }

func (c builtIn) Recursion(_ context.Context, trip core.Trip) (core.Recursion, error) {
	r := core.Recursion{Aggregate: c.aggregate, Exact: true}
	if c.quantity == network.Time {
		r.Time = 1
		r.Unit = trip.Network.TimeUnit()
		return r, nil
	}
	r.Costs = []core.Term{{Cost: c.quantity, Weight: 1}}
	if cost, ok := trip.Network.FindCost(c.quantity); ok {
		r.Unit = trip.Network.Costs()[cost].Unit
	}
	return r, nil
}

func (c builtIn) Values(_ context.Context, trip core.Trip, journeys []core.Journey) ([]float64, error) {
	cost, isCost := trip.Network.FindCost(c.quantity)
	if !isCost && c.quantity != network.Time {
		return nil, &fault.Input{Problem: fmt.Sprintf("the network has no cost %q", c.quantity), Cure: "name one of its costs, or time"}
	}
	values := make([]float64, len(journeys))
	for i, journey := range journeys {
		switch {
		case isCost && c.aggregate == core.Max:
			values[i] = journey.Max[cost]
		case isCost:
			values[i] = journey.Mean[cost]
		case c.aggregate == core.Max:
			values[i] = journey.Quantile(1)
		default:
			for _, outcome := range journey.Times {
				values[i] += float64(outcome.Probability * outcome.Time)
			}
		}
	}
	return values, nil
}
