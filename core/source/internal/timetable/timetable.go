// Package timetable gives a static network travel times that vary with the time of leaving.
package timetable

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

// Base is a static network, and what else its source knows of the links.
type Base struct {
	Net    *network.Network
	Metres []float64 // by link, NaN where unknown; nil if no link has a length
	// Mirror gives, for the way back along a two-way link, the link as it was listed. The way back
	// has the same times unless it is given its own.
	Mirror map[network.Link]network.Link
	// Format is the default for the tables of times.
	Format source.Format
	Limits source.Limits
}

// Varies reports whether the settings make a network depend on time.
func Varies(timing source.Timing) bool {
	return timing.Times != nil || timing.Observations != nil || timing.Synthetic != nil
}

// Apply gives the network that valid settings describe. It is base.Net if they name no times.
func Apply(ctx context.Context, base Base, timing source.Timing) (*network.Network, error) {
	base.Limits = base.Limits.OrDefault()
	switch {
	case timing.Times != nil:
		return applyTimes(ctx, base, timing)
	case timing.Observations != nil:
		return applyObservations(ctx, base, timing.Tick, *timing.Observations)
	case timing.Synthetic != nil:
		return applySynthetic(ctx, base, timing.Tick, *timing.Synthetic)
	}
	return base.Net, nil
}

// Files lists the tables that the settings name.
func Files(timing source.Timing) []string {
	switch {
	case timing.Times != nil:
		return []string{timing.Times.File}
	case timing.Observations != nil:
		return []string{timing.Observations.File}
	}
	return nil
}

// Writer fills a copy of a base network with slots, link by link and in order of time.
type Writer struct {
	*network.Builder
	base      Base
	tick      time.Duration
	places    []int     // of each varying cost among all costs
	costs     []float64 // of the slot that is being made
	varyOnly  []string  // varying costs that links have no static value for
	outcomes  []network.Outcome
	held      heldSlot
	assumed   bool // that static times are minutes
	raised    int  // travel times under one tick
	converted int  // all travel times
}

// heldSlot waits in case the next slot only continues it.
type heldSlot struct {
	link         network.Link
	start, end   int
	distribution network.Distribution
	costs        []float64
}

// NewWriter copies the base. Spec.Costs lists the costs that vary, each of which takes the place of
// a static cost of the same name.
func NewWriter(ctx context.Context, base Base, spec network.Spec, slots int) (*Writer, error) {
	net, varying := base.Net, spec.Costs
	w := &Writer{base: base, tick: spec.Tick}
	spec.Costs, spec.Limits = slices.Clone(net.Costs()), base.Limits.Limits
	for _, cost := range varying {
		place, ok := net.FindCost(cost.Name)
		if !ok {
			place, spec.Costs, w.varyOnly = len(spec.Costs), append(spec.Costs, cost), append(w.varyOnly, cost.Name)
		}
		w.places = append(w.places, place)
	}
	b, err := network.NewBuilder(spec)
	if err != nil {
		return nil, err
	}
	w.Builder, w.costs = b, make([]float64, len(spec.Costs))
	b.Reserve(net.NodeCount(), net.LinkCount(), slots)
	for _, cost := range net.Costs() {
		if reason := net.Withheld(cost.Name); reason != nil {
			b.Withhold(cost.Name, reason)
		}
	}
	for _, fact := range net.Facts() {
		b.Note(fact.Name, fact.Value)
	}
	for _, warning := range net.Warnings() {
		b.Warn(warning)
	}
	return w, copyGraph(ctx, b, net)
}

func copyGraph(ctx context.Context, b *network.Builder, net *network.Network) error {
	b.SetCoordinates(net.Coordinates())
	for u := range network.Node(net.NodeCount()) {
		if _, err := b.AddNode(net.NodeID(u)); err != nil {
			return err
		}
		if at, ok := net.Position(u); ok {
			b.SetPosition(u, at)
		}
		if net.EndpointOnly(u) {
			b.SetEndpointOnly(u)
		}
	}
	for l := range network.Link(net.LinkCount()) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if _, err := b.AddLink(net.LinkID(l), net.Tail(l), net.Head(l)); err != nil {
			return err
		}
		if shape := net.Shape(l); shape != nil {
			b.SetShape(l, shape)
		}
	}
	return nil
}

// EachOpen calls fill for each link that the base has open, in order.
func (w *Writer) EachOpen(ctx context.Context, fill func(network.Link) error) error {
	for l := range network.Link(w.base.Net.LinkCount()) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if _, slots := w.base.Net.Slots(l); len(slots) > 0 {
			if err := fill(l); err != nil {
				return err
			}
		}
	}
	return nil
}

// Outcome adds a travel time, in ticks that need not be whole, to the next distribution. It is
// raised to one tick, and split between the two nearest ticks so that its mean is kept.
func (w *Writer) Outcome(ticks, weight float64) {
	ticks = scalar.Snap(min(ticks, network.MaxTick+1))
	if w.converted++; ticks < 1 {
		ticks = 1
		w.raised++
	}
	whole := int32(ticks)
	share := ticks - float64(whole)
	w.outcomes = append(w.outcomes, network.Outcome{Ticks: whole, Probability: weight * (1 - share)})
	if share > 0 {
		w.outcomes = append(w.outcomes, network.Outcome{Ticks: whole + 1, Probability: weight * share})
	}
}

// Distribution stores the outcomes that were added since the last call.
func (w *Writer) Distribution() (network.Distribution, error) {
	outcomes := w.outcomes
	w.outcomes = outcomes[:0]
	return w.AddDistribution(outcomes)
}

// Slot opens a link for leaving in [start, end). With varying nil, it has its static costs.
func (w *Writer) Slot(l network.Link, start, end int, d network.Distribution, varying []float64) error {
	net := w.base.Net
	static, _ := net.Slots(l)
	clear(w.costs)
	for c := range net.Costs() {
		w.costs[c] = net.SlotCosts(c)[static]
	}
	for i, value := range varying {
		w.costs[w.places[i]] = value
	}
	held := &w.held
	if held.end > 0 && held.link == l && held.end == start && held.distribution == d && slices.Equal(held.costs, w.costs) {
		held.end = end
		return nil
	}
	err := w.flush()
	*held = heldSlot{l, start, end, d, append(held.costs[:0], w.costs...)}
	return err
}

func (w *Writer) flush() error {
	if w.held.end == 0 {
		return nil
	}
	return w.AddSlot(w.held.link, w.held.start, w.held.end, w.held.distribution, w.held.costs)
}

// StaticTicks gives the static time of an open link in ticks.
func (w *Writer) StaticTicks(l network.Link) (float64, error) {
	net := w.base.Net
	if err := net.Withheld(network.Time); err != nil {
		return 0, fmt.Errorf("link %q needs its static time: %w", net.LinkID(l), err)
	}
	static, _ := net.Slots(l)
	duration := net.StaticTimes()[static]
	switch {
	case w.tick == 0 && net.TimeUnit() == "min":
		return 0, needTick("the links' static times have a real unit")
	case w.tick == 0:
		return duration, nil
	case net.TimeUnit() == "" && !w.assumed:
		w.assumed = true
		w.Warn("the links' static times have no unit, and are taken as minutes; set their unit to confirm or change that")
	}
	return duration * 60 / w.tick.Seconds(), nil
}

// staticSlot opens a link with its static time and costs.
func (w *Writer) staticSlot(l network.Link, start, end int) error {
	ticks, err := w.StaticTicks(l)
	if err != nil {
		return err
	}
	for _, name := range w.varyOnly {
		w.Withhold(name, noStaticCost(w.base.Net.LinkID(l), name))
	}
	w.varyOnly = nil
	w.Outcome(ticks, 1)
	d, err := w.Distribution()
	if err != nil {
		return err
	}
	return w.Slot(l, start, end, d, nil)
}

// Finish builds the network.
func (w *Writer) Finish() (*network.Network, error) {
	if err := w.flush(); err != nil {
		return nil, err
	}
	if w.raised*20 > w.converted {
		cure := "give the times in a smaller unit"
		if w.tick > 0 {
			cure = fmt.Sprintf("try a smaller tick, such as %v", smallerTick(w.tick))
		}
		w.Warn(fmt.Sprintf("%.0f%% of the travel times are shorter than one tick and were raised to it, which lengthens trips; %s",
			100*float64(w.raised)/float64(w.converted), cure))
	}
	return w.Build()
}

func smallerTick(tick time.Duration) time.Duration {
	for _, round := range []time.Duration{time.Minute, 10 * time.Second, 5 * time.Second, time.Second} {
		if round*4 <= tick {
			return round
		}
	}
	return tick / 4
}
