package tegp_test

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/tegp"
)

func generate(t testing.TB, change func(*tegp.Config)) *network.Network {
	t.Helper()
	config := tegp.Default()
	change(&config)
	net, err := config.Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func defaults(*tegp.Config) {}

// leaving gives the mean travel time and the two costs of a link at a tick.
func leaving(t *testing.T, net *network.Network, l network.Link, tick int) (mean, c1, c2 float64) {
	t.Helper()
	slot, _, _ := net.SlotAt(l, tick)
	if slot < 0 {
		t.Fatalf("link %d is closed at tick %d", l, tick)
	}
	return net.MeanTicks(net.Slot(slot).Distribution), net.SlotCosts(0)[slot], net.SlotCosts(1)[slot]
}

func fingerprint(net *network.Network) string {
	hash := sha256.New()
	for l := range network.Link(net.LinkCount()) {
		fmt.Fprintln(hash, net.LinkID(l), net.NodeID(net.Tail(l)), net.NodeID(net.Head(l)))
		first, slots := net.Slots(l)
		for i, slot := range slots {
			fmt.Fprintln(hash, slot.Start, slot.End, net.SlotCosts(0)[first+i], net.SlotCosts(1)[first+i])
			for _, o := range net.Outcomes(slot.Distribution) {
				fmt.Fprintln(hash, o.Ticks, math.Float64bits(o.Probability))
			}
		}
	}
	for _, penalty := range net.Penalties(0) {
		fmt.Fprintln(hash, penalty.Tick, penalty.Costs[0], penalty.Costs[1])
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}

// Published studies name their networks by seed, so these fingerprints must never change.
func TestASeedAlwaysGivesTheSameNetwork(t *testing.T) {
	for want, change := range map[string]func(*tegp.Config){
		"50aa129068c9c510": defaults,
		"8f66b0cac1c614d2": func(c *tegp.Config) { c.Seed, c.Correlation, c.Horizon = math.MaxUint64, "negative", tegp.Auto },
		"866ad136a14f4b97": func(c *tegp.Config) {
			c.Correlation, c.Symmetric, c.Costs.Pattern, c.Penalties.Pattern = "netmaker", true, "random", "random"
			c.Peaks.Links = "horizontal"
		},
		"e8ddb4b89b4644f6": func(c *tegp.Config) {
			c.Correlation, c.Costs.Pattern, c.Penalties.Pattern = "complement", "opposed", "window"
			c.TravelTime = tegp.TravelTime{Min: 1, Max: 11, Spread: 0.37}
			c.Peaks = tegp.Peaks{Cycle: 71, Count: 3, Start: 2, Ramp: 7, Flat: 3, Increase: 0.7, Links: "north-west"}
		},
	} {
		if got := fingerprint(generate(t, change)); got != want {
			t.Errorf("fingerprint %s, want %s", got, want)
		}
	}
}

func TestGrid(t *testing.T) {
	net := generate(t, defaults)
	origin, destination, _ := net.DefaultTrip()
	if net.NodeCount() != 40 || net.LinkCount() != 130 || net.NodeID(origin) != "40" || net.NodeID(destination) != "1" {
		t.Fatalf("%d nodes, %d links, trip from %d to %d", net.NodeCount(), net.LinkCount(), origin, destination)
	}
	if len(net.In(origin))+len(net.Out(destination)) > 0 || len(net.Warnings()) > 0 || !net.Synthetic() {
		t.Errorf("links into the origin or out of the destination, or warnings %q, or not synthetic", net.Warnings())
	}
	if at, _ := net.Position(9); at != (network.Point{X: 1, Y: 6}) {
		t.Errorf("node 10 is at %v", at)
	}
	for l := range network.Link(net.LinkCount()) {
		from, _ := net.Position(net.Tail(l))
		to, _ := net.Position(net.Head(l))
		if math.Hypot(from.X-to.X, from.Y-to.Y) != 1 {
			t.Errorf("link %d joins %v and %v", l, from, to)
		}
	}
}

// The figures are those of a link with an off-peak mean of 8 in a file of the original generator.
func TestPeaksHaveTheOriginalsShape(t *testing.T) {
	net := generate(t, func(c *tegp.Config) { c.TravelTime.Min = 8 })
	for _, want := range []struct {
		tick              int
		shortest, longest int32
		mean              float64
	}{
		{0, 6, 10, 8}, {6, 6, 10, 8}, {7, 6, 11, 8.4}, {10, 7, 12, 9.6}, {16, 9, 15, 12}, {26, 12, 20, 16}, {46, 12, 20, 16},
		{47, 11, 20, 15.6}, {66, 6, 10, 8}, {75, 6, 10, 8}, {76, 6, 11, 8.4}, {115, 12, 20, 16}, {131, 7, 12, 9.6},
	} {
		slot, _, _ := net.SlotAt(0, want.tick)
		d := net.Slot(slot).Distribution
		outcomes := net.Outcomes(d)
		if outcomes[0].Ticks != want.shortest || outcomes[len(outcomes)-1].Ticks != want.longest || math.Abs(net.MeanTicks(d)-want.mean) > 1e-12 {
			t.Errorf("got %v with mean %v, want %v", outcomes, net.MeanTicks(d), want)
		}
	}
	if _, slots := net.Slots(0); len(slots) != 132 {
		t.Errorf("the link is open for %d ticks, want 132", len(slots))
	}
	for i, o := range net.Outcomes(net.Slot(0).Distribution) {
		if want := []float64{1, 4, 6, 4, 1}[i] / 16; math.Abs(o.Probability-want) > 1e-15 {
			t.Errorf("%d ticks have probability %v, want %v", o.Ticks, o.Probability, want)
		}
	}
}

func TestCorrelations(t *testing.T) {
	for correlation, holds := range map[string]func(c1, c2 float64) bool{
		"none":       func(c1, c2 float64) bool { return min(c1, c2) >= 1 && max(c1, c2) <= 1000 },
		"complement": func(c1, c2 float64) bool { return c1+c2 == 1001 },
		"negative":   func(c1, c2 float64) bool { return c1 <= 500 && c1+c2 >= 1001 || c1 > 500 && c1+c2 <= 1001 },
		"netmaker":   func(c1, c2 float64) bool { return min(c1, c2) <= 334 && max(c1, c2) >= 667 },
	} {
		net := generate(t, func(c *tegp.Config) { c.Correlation, c.Costs.Pattern = correlation, "random" })
		var sum float64
		for slot, c1 := range net.SlotCosts(0) {
			if c2 := net.SlotCosts(1)[slot]; !holds(c1, c2) {
				t.Fatalf("%s gives %v and %v", correlation, c1, c2)
			}
			sum += c1
		}
		if mean := sum / float64(net.SlotCount()); math.Abs(mean-500.5) > 10 {
			t.Errorf("%s gives c1 a mean of %v", correlation, mean)
		}
	}
}

func TestCostPatterns(t *testing.T) {
	for pattern, want := range map[string][2]float64{"peaks": {200, 200}, "opposed": {200, 50}, "flat": {100, 100}} {
		net := generate(t, func(c *tegp.Config) { c.Costs = tegp.Costs{Min: 100, Max: 100, Pattern: pattern} })
		if _, c1, c2 := leaving(t, net, 0, 30); [2]float64{c1, c2} != want {
			t.Errorf("%s: costs %v and %v in the peak, want %v", pattern, c1, c2, want)
		}
	}
	noisy := generate(t, func(c *tegp.Config) { c.Costs.Min, c.Peaks.Count = 1000, 0 }).SlotCosts(0)
	if slices.Min(noisy) != 900 || slices.Max(noisy) != 1100 {
		t.Errorf("a cost of 1000 varies from %v to %v", slices.Min(noisy), slices.Max(noisy))
	}
}

func TestLinksWithPeaks(t *testing.T) {
	for links, peaked := range map[string]func(step network.Node) bool{
		"all":        func(network.Node) bool { return true },
		"north-west": func(step network.Node) bool { return step < 0 },
		"horizontal": func(step network.Node) bool { return step == 8 || step == -8 },
	} {
		net := generate(t, func(c *tegp.Config) { c.Peaks.Links = links })
		for l := range network.Link(net.LinkCount()) {
			calm, _, _ := leaving(t, net, l, 0)
			busy, _, _ := leaving(t, net, l, 30)
			if (busy > 1.5*calm) != peaked(net.Head(l)-net.Tail(l)) {
				t.Errorf("%s: link %d goes from %v to %v ticks", links, l, calm, busy)
			}
		}
	}
}

func TestSymmetricLinks(t *testing.T) {
	net := generate(t, func(c *tegp.Config) { c.Symmetric = true })
	for there := range network.Link(net.LinkCount()) {
		for _, back := range net.Out(net.Head(there)) {
			if net.Head(back) == net.Tail(there) && fmt.Sprint(leaving(t, net, there, 9)) != fmt.Sprint(leaving(t, net, back, 9)) {
				t.Errorf("links %d and %d differ", there, back)
			}
		}
	}
}

func TestWindowPenalties(t *testing.T) {
	penalties := generate(t, func(c *tegp.Config) { c.Penalties = tegp.Penalties{Pattern: "window", Min: -10, Max: 10} }).Penalties(0)
	for tick, want := range map[int][]float64{0: {10, -10}, 36: {0, 0}, 72: {-10, 10}, 143: {10, -10}} {
		if !slices.Equal(penalties[tick].Costs, want) {
			t.Errorf("got %v, want %v", penalties[tick], want)
		}
	}
}

func TestHorizon(t *testing.T) {
	tight := generate(t, func(c *tegp.Config) { c.Width, c.Height = 12, 12 })
	if warnings := tight.Warnings(); len(warnings) != 1 || !strings.Contains(warnings[0], "horizon: auto") {
		t.Errorf("warnings %q", warnings)
	}
	auto := generate(t, func(c *tegp.Config) { c.Width, c.Height, c.Horizon = 12, 12, tegp.Auto })
	if len(auto.Warnings()) > 0 {
		t.Errorf("warnings %q", auto.Warnings())
	}
	for l := range network.Link(auto.LinkCount()) {
		leaving(t, auto, l, 23*20) // the last of 24 links, after 23 of the slowest
		if fmt.Sprint(leaving(t, auto, l, 100)) != fmt.Sprint(leaving(t, tight, l, 100)) {
			t.Fatalf("the horizon changes link %d", l)
		}
	}
	for text, valid := range map[string]bool{"auto": true, "288": true, "0": false, "-1": false, "1.5": false, "": false} {
		var h tegp.Horizon
		if err := h.UnmarshalText([]byte(text)); (err == nil) != valid || valid && h.String() != text {
			t.Errorf("%q is read as %v, with error %v", text, h, err)
		}
	}
}

func TestBadSettingsNameTheirKey(t *testing.T) {
	for _, bad := range []struct {
		key    string
		change func(*tegp.Config)
	}{
		{"width", func(c *tegp.Config) { c.Width = 0 }},
		{"width", func(c *tegp.Config) { c.Width, c.Height = 1, 1 }},
		{"width", func(c *tegp.Config) { c.Width, c.Height = 100000, 100000 }},
		{"horizon", func(c *tegp.Config) { c.Horizon = 0 }},
		{"horizon", func(c *tegp.Config) { c.Horizon = math.MaxInt }},
		{"horizon", func(c *tegp.Config) { c.Width, c.Height, c.Horizon = 1000, 1000, tegp.Auto }},
		{"correlation", func(c *tegp.Config) { c.Correlation = "positive" }},
		{"travel_time.min", func(c *tegp.Config) { c.TravelTime.Min = 9 }},
		{"travel_time.spread", func(c *tegp.Config) { c.TravelTime.Spread = math.NaN() }},
		{"peaks.cycle", func(c *tegp.Config) { c.Peaks.Count = 3 }},
		{"costs.min", func(c *tegp.Config) { c.Costs.Min = -1 }},
		{"limits.slots", func(c *tegp.Config) { c.Limits.Slots = -1 }},
	} {
		config := tegp.Default()
		bad.change(&config)
		_, err := config.Load(t.Context())
		if input, ok := errors.AsType[*fault.Input](err); !ok || input.Key != bad.key || input.Cure == "" {
			t.Errorf("got %v, want an error at %s", err, bad.key)
		}
	}
}

func TestExtremeSettings(t *testing.T) {
	net := generate(t, func(c *tegp.Config) {
		c.Width, c.Height, c.Horizon, c.Peaks.Count = 1, 2, 20001, 0
		c.TravelTime = tegp.TravelTime{Min: 10000, Max: 10000, Spread: 1}
	})
	if mean, _, _ := leaving(t, net, 0, 0); math.Abs(mean-10000) > 1e-6 || len(net.Outcomes(0)) != 20000 {
		t.Errorf("mean %v over %d outcomes", mean, len(net.Outcomes(0)))
	}
	certain := generate(t, func(c *tegp.Config) { c.TravelTime.Spread, c.Peaks.Ramp = 0, 0 })
	for d := range network.Distribution(certain.DistributionCount()) {
		if len(certain.Outcomes(d)) != 1 {
			t.Errorf("with no spread, got %v", certain.Outcomes(d))
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := tegp.Default().Load(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkGenerate50x50(b *testing.B) {
	for b.Loop() {
		generate(b, func(c *tegp.Config) { c.Width, c.Height, c.Horizon = 50, 50, 1440 })
	}
}
