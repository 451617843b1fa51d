package potential_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paretopath/paretopath/core/internal/potential"
	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/internal/testkit/sample"
	"github.com/paretopath/paretopath/core/network"
)

func lengths(dice *rand.Rand, net *network.Network, unit float64) []float64 {
	length := slices.Clone(net.SlotCosts(0))
	for l := range length {
		length[l] *= unit
		if dice.IntN(30) == 0 {
			length[l] = math.Inf(1)
		}
	}
	return length
}

// exact gives the distances over the nodes that may be crossed.
func exact(t *testing.T, net *network.Network, length []float64, destination network.Node) []float64 {
	length = slices.Clone(length)
	for l := range length {
		if net.EndpointOnly(net.Tail(network.Link(l))) {
			length[l] = math.Inf(1)
		}
	}
	distance, err := shortest.Plain(net).To(t.Context(), destination, length)
	if err != nil {
		t.Fatal(err)
	}
	return distance
}

func checkInvariant(t *testing.T, net *network.Network, length []float64, distances potential.Distances) {
	t.Helper()
	for l := range network.Link(net.LinkCount()) {
		if net.EndpointOnly(net.Tail(l)) || net.EndpointOnly(net.Head(l)) {
			continue
		}
		if tail, head := distances.From(net.Tail(l)), distances.From(net.Head(l)); tail-head > length[l] {
			t.Fatalf("the distance falls from %v to %v over a link of %v", tail, head, length[l])
		}
	}
}

func TestBothMethodsGiveTheSameBitsAndNeverTooMuch(t *testing.T) {
	for seed := range uint64(120) {
		dice := rand.New(rand.NewPCG(seed, 1))
		net := sample.Roads{Side: 3 + int(seed%9), Missing: 0.15, Whole: seed%4 == 0, Zones: 0.1}.Build(t, seed).Network
		length := lengths(dice, net, []float64{1e-15, 1, 1e15}[seed%3])
		outlier := seed%5 == 0
		if outlier {
			length[0] = 1e100
		}
		metric := potential.NewMetric(net, length)
		metric.Prepare(t.Context())
		if !metric.Prepared() {
			t.Fatalf("seed %d: no hierarchy was built", seed)
		}
		for range 4 {
			destination := network.Node(dice.IntN(net.NodeCount()))
			want := exact(t, net, length, destination)
			searched := metric.Search(t.Context(), destination, nil)
			read := metric.To(t.Context(), destination)
			for _, i := range dice.Perm(net.NodeCount()) {
				u := network.Node(i)
				if net.EndpointOnly(u) {
					continue
				}
				got := read.From(u)
				if got != searched.From(u) || got > want[u] || got < want[u]-1e-3*metric.Typical() && want[u] < 1e99 {
					t.Fatalf("seed %d, node %d: %v from the hierarchy, %v from the search, want %v", seed, u, got, searched.From(u), want[u])
				}
			}
			checkInvariant(t, net, length, read)
			searched.Release()
			read.Release()
		}
	}
}

func TestAStoppedSearchStillBounds(t *testing.T) {
	net := sample.Roads{Side: 100}.Build(t, 1).Network
	length := net.SlotCosts(0)
	metric := potential.NewMetric(net, length)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	metric.Prepare(ctx)
	distances := metric.To(ctx, 0)
	far := network.Node(net.NodeCount() - 1)
	if got, want := distances.From(far), exact(t, net, length, 0)[far]; metric.Prepared() || got <= 0 || got >= 0.9*want {
		t.Errorf("got %v where the distance is %v; prepared: %v", got, want, metric.Prepared())
	}
	checkInvariant(t, net, length, distances)
}

func TestAHierarchyIsDueOnlyAfterManyTrips(t *testing.T) {
	net := sample.Roads{Side: 10}.Build(t, 1).Network
	metric := potential.NewMetric(net, net.SlotCosts(0))
	trips := 0
	for ; !metric.Due() && trips < 1000; trips++ {
		distances := metric.To(t.Context(), 0)
		distances.From(99)
		distances.Release()
	}
	if trips < 10 || trips > 100 {
		t.Errorf("due after %d trips", trips)
	}
}
