package criterion

import (
	"context"
	"fmt"
	"math"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/internal/measure"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// ErrInfeasible is wrapped, with the link and the tick, by the error for a path that may find a
// link closed.
var ErrInfeasible = measure.ErrInfeasible

// Evaluate gives the true values of a path under the problem's first two criteria; see [EvaluateAll].
func Evaluate(ctx context.Context, problem *core.Problem, links []network.Link) ([2]float64, error) {
	values, err := EvaluateAll(ctx, problem, [][]network.Link{links})
	if err != nil {
		return [2]float64{}, err
	}
	return core.NewPoint(values[0][:len(problem.Criteria)], links).Values, nil
}

// EvaluateAll gives the true values of each path, for leaving at the problem's Departure: those of
// the criteria, and then of the requirements, which it need not keep. Links that are no legal path
// for the trip, or that the query avoids, give a *[fault.Input].
func EvaluateAll(ctx context.Context, problem *core.Problem, paths [][]network.Link) ([][]float64, error) {
	return measure.New(problem).Evaluate(ctx, paths)
}

// Describe gives the travel time distribution and the costs of a path. Links that are no legal
// path for the trip give a *[fault.Input]. A network that withholds time gives no travel times.
func Describe(trip core.Trip, links []network.Link) (core.Journey, error) {
	if err := measure.CheckPaths(trip, links); err != nil {
		return core.Journey{}, err
	}
	return measure.Describe(trip, links)
}

// TravelTimes gives the Times that [Describe] would for each path, in a fraction of the time.
func TravelTimes(trip core.Trip, paths [][]network.Link) ([][]core.TravelTime, error) {
	if trip.Network.Scenarios() != nil {
		return travelTimesOnDays(trip, paths)
	}
	if err := measure.CheckPaths(trip, paths...); err != nil {
		return nil, err
	}
	times, err := walk.NewDescriber(trip).TravelTimes(paths)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInfeasible, err)
	}
	return times, nil
}

func travelTimesOnDays(trip core.Trip, paths [][]network.Link) ([][]core.TravelTime, error) {
	times := make([][]core.TravelTime, len(paths))
	for i, links := range paths {
		journey, err := Describe(trip, links)
		if err != nil {
			return nil, err
		}
		times[i] = journey.Times
	}
	return times, nil
}

// Day is how a path turns out on one scenario.
type Day struct {
	Time   float64 // +Inf if it finds a link closed
	Filled float64 // the part of the time that stands in for missing data
}

// Replay follows a path on each scenario of a network that has them, in their order.
func Replay(trip core.Trip, links []network.Link) ([]Day, error) {
	if trip.Network.Scenarios() == nil {
		return nil, &fault.Input{Problem: "the network has no scenarios to replay", Cure: "read its times with a scenario column"}
	}
	if err := measure.CheckPaths(trip, links); err != nil {
		return nil, err
	}
	var days []Day
	for _, day := range measure.Replay(trip, links) {
		if day.Closed >= 0 {
			day.Time = math.Inf(1)
		}
		days = append(days, Day{Time: day.Time, Filled: day.Filled})
	}
	return days, nil
}
