package core_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/testkit/oracle"
	"github.com/paretopath/paretopath/core/internal/testkit/sample"
	"github.com/paretopath/paretopath/core/ranker/bestfirst"
	"github.com/paretopath/paretopath/core/strategy/branchbound"
	"github.com/paretopath/paretopath/core/strategy/enumerate"
	"github.com/paretopath/paretopath/core/strategy/labelcorrect"
	"github.com/paretopath/paretopath/core/strategy/twophase"
)

func TestStrategiesEqualEnumerationOnLargerNetworks(t *testing.T) {
	pairs := oracle.Pairs(append(oracle.BuiltIn(), oracle.Custom()...))
	for seed := range uint64(12) {
		query, dice := sample.Town(t, seed), rand.New(rand.NewPCG(seed, 3))
		for _, pair := range [][]core.Criterion{pairs[dice.IntN(len(pairs))], {oracle.BuiltIn()[2+dice.IntN(2)], oracle.BuiltIn()[4+dice.IntN(2)]}} {
			problem := oracle.Problem(t, query, pair...)
			want := must(enumerate.Strategy{}.Solve(t.Context(), problem, core.Options{}))
			for _, strategy := range []core.Strategy{branchbound.Strategy{}, twophase.Strategy{}, twophase.Strategy{Hybrid: true, Ranker: bestfirst.Ranker{}}} {
				got, err := strategy.Solve(t.Context(), problem, core.Options{})
				if err != nil || got.Status != want.Status || !slices.EqualFunc(got.Points, want.Points, func(a, b core.Point) bool {
					return oracle.Equal(a.Values[0], b.Values[0]) && oracle.Equal(a.Values[1], b.Values[1])
				}) {
					t.Fatalf("seed %d, %v, %#v: got %v, %v; want %v", seed, pair, strategy, got, err, want)
				}
			}
			for _, point := range want.Points {
				if values, feasible := oracle.Values(t, problem, point.Links); !feasible || !oracle.Equal(values[0], point.Values[0]) || !oracle.Equal(values[1], point.Values[1]) {
					t.Fatalf("seed %d, %v: %v has the values %v by the definition", seed, pair, point, values)
				}
			}
		}
	}
}

func TestAWindowOfOneDepartureGivesItToEveryPoint(t *testing.T) {
	query := sample.Grid(t, 3, 3, 144, "negative", 1)
	query.Departures = []int{7}
	problem := oracle.Problem(t, query, oracle.BuiltIn()[2], oracle.BuiltIn()[4])
	for _, strategy := range []core.Strategy{branchbound.Strategy{}, twophase.Strategy{}, labelcorrect.Strategy{}, enumerate.Strategy{}} {
		oracle.CheckFront(t, fmt.Sprintf("%T", strategy), problem, must(strategy.Solve(t.Context(), problem, core.Options{})))
	}
}
