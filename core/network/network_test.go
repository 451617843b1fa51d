package network_test

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// oneLink starts a network with the cost c, a link 0 and a distribution 0.
func oneLink(spec network.Spec) *network.Builder {
	spec.Costs = []network.Cost{{Name: "c"}}
	b := must(network.NewBuilder(spec))
	must(b.AddLink("", must(b.AddNode("a")), must(b.AddNode("b"))))
	must(b.AddDistribution([]network.Outcome{{Ticks: 1, Probability: 1}}))
	return b
}

// Each slot's cost is its start, which tells it from the others.
func TestSlotAtEqualsTheDefinition(t *testing.T) {
	const ticks, closed = 12, -1
	for seed := range uint64(1000) {
		random := rand.New(rand.NewPCG(seed, 1))
		spec := network.Spec{Hold: random.IntN(2) == 0, Period: ticks * random.IntN(2)}
		var slots [][2]int
		for start, end := 0, 0; start < ticks; start = end {
			if end = min(ticks, start+1+random.IntN(3)); random.IntN(3) > 0 {
				slots = append(slots, [2]int{start, end})
			}
		}
		b := oneLink(spec)
		for _, i := range random.Perm(len(slots)) {
			if err := b.AddSlot(0, slots[i][0], slots[i][1], 0, []float64{float64(slots[i][0])}); err != nil {
				t.Fatal(err)
			}
		}
		net := must(b.Build())
		want := func(tick int) int {
			if spec.Period > 0 {
				tick %= ticks
			}
			for _, slot := range slices.Backward(slots) {
				if slot[0] <= tick && (spec.Hold || tick < slot[1]) {
					return slot[0]
				}
			}
			switch {
			case !spec.Hold || len(slots) == 0:
				return closed
			case spec.Period > 0:
				return slots[len(slots)-1][0]
			}
			return slots[0][0]
		}
		for tick := range 3 * ticks {
			got, from, until := net.SlotAt(0, tick)
			if got != closed {
				got = int(net.SlotCosts(0)[got])
			}
			for other := min(from, tick); other < min(max(until, tick+1), 4*ticks); other++ {
				if got != want(other) || tick < from || tick >= until {
					t.Fatalf("seed %d, %+v, %v: tick %d gives %d for [%d, %d), but tick %d has %d", seed, spec, slots, tick, got, from, until, other, want(other))
				}
			}
		}
	}
}

func TestDistributionsAreNormalisedAndShared(t *testing.T) {
	b := oneLink(network.Spec{})
	first := must(b.AddDistribution([]network.Outcome{{Ticks: 5, Probability: 1}, {Ticks: 2, Probability: 2}, {Ticks: 9, Probability: 0}, {Ticks: 5, Probability: 5}}))
	second := must(b.AddDistribution([]network.Outcome{{Ticks: 2, Probability: 0.25}, {Ticks: 5, Probability: 0.75}}))
	net := must(b.Build())
	if want := []network.Outcome{{Ticks: 2, Probability: 0.25}, {Ticks: 5, Probability: 0.75}}; first != second || !slices.Equal(net.Outcomes(first), want) || net.MeanTicks(first) != 4.25 {
		t.Errorf("got the distributions %d and %d, with %v", first, second, net.Outcomes(first))
	}
}

func TestBadPartsAreRefused(t *testing.T) {
	type builder = *network.Builder
	slot := func(start, end int, costs ...float64) func(builder) error {
		return func(b builder) error { return b.AddSlot(0, start, end, 0, costs) }
	}
	distribution := func(ticks int32, weight float64) func(builder) error {
		return func(b builder) error {
			_, err := b.AddDistribution([]network.Outcome{{Ticks: ticks, Probability: weight}})
			return err
		}
	}
	for want, add := range map[string]func(builder) error{
		"c is -1":            slot(0, 1, -1),
		"c is NaN":           slot(0, 1, math.NaN()),
		"2 values are given": slot(0, 1, 1, 1),
		"empty or negative":  slot(3, 3, 1),
		"after the period":   slot(0, 11, 1),
		"is 0 ticks":         distribution(0, 1),
		"a weight is -1":     distribution(1, -1),
		"positive weight":    distribution(1, 0),
		"limits.ticks":       distribution(101, 1),
		"not static":         func(b builder) error { return b.SetStatic(0, 1, []float64{1}) },
		"limits.nodes":       func(b builder) error { _, err := b.AddNode("c"); return err },
		"given twice":        func(b builder) error { _, err := b.AddLink("1", 0, 1); return err },
		"two penalties": func(b builder) error {
			return errors.Join(b.AddPenalty(1, 4, []float64{-1}), b.AddPenalty(1, 4, []float64{2}))
		},
		"cover tick 2": func(b builder) error {
			added := errors.Join(slot(2, 5, 1)(b), slot(0, 3, 1)(b))
			_, err := b.Build()
			return errors.Join(added, err)
		},
	} {
		err := add(oneLink(network.Spec{Period: 10, Limits: network.Limits{Nodes: 2, Ticks: 100}}))
		if input, ok := errors.AsType[*fault.Input](err); !ok || input.Cure == "" || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an input error with %q and a cure", err, want)
		}
	}
}

func TestIDsThatCountUpAreStillText(t *testing.T) {
	pool := []string{"", "", "1", "2", "3", "4", "5", "02", "+2", "0", "x", "99999999999999999999"}
	for seed := range uint64(500) {
		dice, b := rand.New(rand.NewPCG(seed, 1)), must(network.NewBuilder(network.Spec{Static: true}))
		u := must(b.AddNode("a"))
		var ids []string
		for range 8 {
			given := pool[dice.IntN(len(pool))]
			id := cmp.Or(given, strconv.Itoa(len(ids)+1))
			if _, err := b.AddLink(given, u, u); (err != nil) != slices.Contains(ids, id) {
				t.Fatalf("adding %q to %q gave %v", given, ids, err)
			} else if err == nil {
				ids = append(ids, id)
			}
		}
		net := must(b.Build())
		for _, id := range slices.Concat(ids, pool) {
			l, ok := net.FindLink(id)
			if want := slices.Index(ids, id); ok != (want >= 0) || ok && (int(l) != want || net.LinkID(l) != id) {
				t.Fatalf("among %q, %q is found as %d, %v", ids, id, l, ok)
			}
		}
	}
}
