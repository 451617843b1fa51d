package core_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/criterion"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/ranker/kbps"
	"github.com/paretopath/paretopath/core/source/tegp"
	"github.com/paretopath/paretopath/core/strategy/auto"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// commute has three roads from home to work: steady, usually quick, and worse than either.
func commute() core.Trip {
	b := must(network.NewBuilder(network.Spec{}))
	home, work := must(b.AddNode("home")), must(b.AddNode("work"))
	for _, road := range []struct {
		name     string
		outcomes []network.Outcome
	}{
		{"lanes", []network.Outcome{{Ticks: 30, Probability: 1}}},
		{"motorway", []network.Outcome{{Ticks: 20, Probability: 0.9}, {Ticks: 60, Probability: 0.1}}},
		{"town", []network.Outcome{{Ticks: 25, Probability: 0.5}, {Ticks: 45, Probability: 0.5}}},
	} {
		link := must(b.AddLink(road.name, home, work))
		if err := b.AddSlot(link, 0, network.Forever, must(b.AddDistribution(road.outcomes)), nil); err != nil {
			log.Fatal(err)
		}
	}
	return core.Trip{Network: must(b.Build()), Origin: home, Destination: work}
}

// Every best trade-off between mean time and worst cost, on a generated grid.
func Example() {
	ctx := context.Background()
	net := must(tegp.Default().Load(ctx))
	origin, destination, _ := net.DefaultTrip()
	problem := must(core.NewProblem(ctx, core.Query{
		Trip:     core.Trip{Network: net, Origin: origin, Destination: destination},
		Criteria: []core.Criterion{criterion.Expectation("time"), criterion.MinMax("c1")},
	}))
	result := must(auto.Strategy{}.Solve(ctx, problem, core.Options{}))
	fmt.Println(result.Status, "with", len(result.Points), "points, starting:")
	for _, point := range result.Points[:4] {
		fmt.Printf("%.1f %s\n", point.Values, point.Kind)
	}
	// Output:
	// complete with 15 points, starting:
	// [82.7 9421.0] extreme
	// [84.6 9420.0] unsupported
	// [85.6 9061.0] unsupported
	// [85.8 7756.0] extreme
}

func ExampleRanker() {
	ctx, trip := context.Background(), commute()
	problem := must(core.NewProblem(ctx, core.Query{Trip: trip, Criteria: []core.Criterion{criterion.Expectation("time")}}))
	ranking := must(kbps.Ranker{}.Rank(ctx, problem, [2]float64{1, 0}))
	for {
		path, ok, err := ranking.Next(ctx, math.Inf(1))
		if !must(ok, err) {
			break
		}
		fmt.Println(trip.Network.LinkID(path.Links[0]), path.Bound)
	}
	// Output:
	// motorway 24
	// lanes 30
	// town 35
}

// overtime is the mean time by which a journey exceeds a limit.
type overtime struct{ limit float64 }

func (o overtime) String() string { return fmt.Sprint("overtime:time:limit=", o.limit) }

func (o overtime) Recursion(context.Context, core.Trip) (core.Recursion, error) {
	return core.Recursion{Aggregate: core.Mean, Penalty: []core.Piece{{After: o.limit, Slope: 1}}, Exact: true}, nil
}

// Values is never called, since the recursion is exact.
func (overtime) Values(context.Context, core.Trip, []core.Journey) ([]float64, error) {
	return nil, errors.ErrUnsupported
}

func ExampleCriterion() {
	ctx, trip := context.Background(), commute()
	problem := must(core.NewProblem(ctx, core.Query{Trip: trip, Criteria: []core.Criterion{criterion.Expectation("time"), overtime{40}}}))
	for _, point := range must(auto.Strategy{}.Solve(ctx, problem, core.Options{})).Points {
		fmt.Println(trip.Network.LinkID(point.Links[0]), point.Values)
	}
	// Output:
	// motorway [24 2]
	// lanes [30 0]
}
