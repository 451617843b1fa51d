package criterion

import (
	"context"
	"errors"
	"fmt"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// ErrInfeasible is wrapped, with the link and the tick, by the error for a path that may find a
// link closed.
var ErrInfeasible = errors.New("the path is infeasible")

// Evaluate gives the true values of a path under the problem's criteria. Links that are no loopless
// path for the trip, or that the query avoids, give a *[fault.Input].
func Evaluate(ctx context.Context, problem *core.Problem, links []network.Link) ([2]float64, error) {
	if _, err := Describe(problem.Trip, links); err != nil {
		return [2]float64{}, err
	}
	for _, l := range links {
		if !problem.Usable(l) {
			return [2]float64{}, &fault.Input{
				Problem: fmt.Sprintf("the path takes link %q, which is avoided or enters a node that may not be crossed", problem.Network.LinkID(l)),
				Cure:    "give another path",
			}
		}
	}
	model := walk.New(problem)
	end, _ := model.Follow(links)
	point := []core.Point{{Values: model.Finish(end), Links: links}}
	if err := model.Settle(ctx, point); err != nil {
		return [2]float64{}, err
	}
	return point[0].Values, nil
}

// Describe gives the travel time distribution and the costs of a path. Links that are no loopless
// path for the trip give a *[fault.Input]. A network that withholds time gives no travel times.
func Describe(trip core.Trip, links []network.Link) (core.Journey, error) {
	if err := checkPath(trip, links); err != nil {
		return core.Journey{}, err
	}
	journey, err := walk.NewDescriber(trip).Describe(links)
	if err != nil {
		return journey, fmt.Errorf("%w: %w", ErrInfeasible, err)
	}
	return journey, nil
}

// TravelTimes gives the Times that [Describe] would for each path, in a fraction of the time.
func TravelTimes(trip core.Trip, paths [][]network.Link) ([][]core.TravelTime, error) {
	for _, links := range paths {
		if err := checkPath(trip, links); err != nil {
			return nil, err
		}
	}
	times, err := walk.NewDescriber(trip).TravelTimes(paths)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInfeasible, err)
	}
	return times, nil
}

func checkPath(trip core.Trip, links []network.Link) error {
	net, at := trip.Network, trip.Origin
	seen := make(map[network.Node]bool, len(links)+1)
	seen[at] = true
	for i, l := range links {
		if l < 0 || int(l) >= net.LinkCount() || net.Tail(l) != at {
			return &fault.Input{Problem: fmt.Sprintf("link %d of the path does not leave node %q", i+1, net.NodeID(at)), Cure: "give links that follow one another"}
		}
		if at = net.Head(l); seen[at] {
			return &fault.Input{Problem: fmt.Sprintf("the path visits node %q twice", net.NodeID(at)), Cure: "give a path without a loop"}
		}
		seen[at] = true
	}
	if at != trip.Destination {
		return &fault.Input{Problem: fmt.Sprintf("the path ends at node %q", net.NodeID(at)), Cure: "give a path to the destination"}
	}
	return nil
}
