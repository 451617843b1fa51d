package timetable

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

// Writer fills a copy of a base network with slots, link by link and in order of time.
type Writer struct {
	*network.Builder
	base      Base
	tick      time.Duration
	names     []network.Cost // of all costs
	places    []int          // of each varying cost among all costs
	costs     []float64      // of the slot that is being made
	varyOnly  []string       // varying costs that links have no static value for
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
// a static cost of the same name. For a static network or whole days, give a tick of one minute.
func NewWriter(ctx context.Context, base Base, spec network.Spec, slots int) (*Writer, error) {
	net, varying := base.Net, spec.Costs
	w := &Writer{base: base, tick: spec.Tick}
	spec.Costs = slices.Clone(net.Costs())
	spec.Limits = base.Limits.Limits
	spec.Synthetic = spec.Synthetic || base.MadeUp
	for _, cost := range varying {
		place, ok := net.FindCost(cost.Name)
		if !ok {
			place = len(spec.Costs)
			spec.Costs = append(spec.Costs, cost)
			w.varyOnly = append(w.varyOnly, cost.Name)
		}
		w.places = append(w.places, place)
	}
	b, err := network.NewBuilderFrom(net, spec)
	if err != nil {
		return nil, err
	}
	w.Builder = b
	w.names = spec.Costs
	w.costs = make([]float64, len(spec.Costs))
	b.Reserve(net.NodeCount(), net.LinkCount(), slots)
	return w, ctx.Err()
}

// Fill calls fill for each link that the base has open, in order, and builds the network.
func (w *Writer) Fill(ctx context.Context, fill func(network.Link) error) (*network.Network, error) {
	err := w.eachOpen(ctx, fill)
	if err != nil {
		return nil, err
	}
	return w.finish()
}

// eachOpen calls fill for each link that the base has open, in order.
func (w *Writer) eachOpen(ctx context.Context, fill func(network.Link) error) error {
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
	w.converted++
	if ticks < 1 {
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

// distribution stores the outcomes that were added since the last call.
func (w *Writer) distribution() (network.Distribution, error) {
	outcomes := w.outcomes
	w.outcomes = outcomes[:0]
	return w.AddDistribution(outcomes)
}

// allCosts gives a link's static costs with the varying ones in their places, until the next call.
func (w *Writer) allCosts(l network.Link, varying []float64) []float64 {
	net := w.base.Net
	static, _ := net.Slots(l)
	clear(w.costs)
	for c := range net.Costs() {
		w.costs[c] = net.SlotCosts(c)[static]
	}
	for i, value := range varying {
		w.costs[w.places[i]] = value
	}
	return w.costs
}

// Slot opens a link for leaving in [start, end), with the outcomes that were added since the last
// slot. With varying nil, it has its static costs.
func (w *Writer) Slot(l network.Link, start, end int, varying []float64) error {
	d, err := w.distribution()
	if err != nil {
		return err
	}
	return w.slotWith(l, start, end, d, varying)
}

// slotWith is like [Writer.Slot], for a distribution that is stored already.
func (w *Writer) slotWith(l network.Link, start, end int, d network.Distribution, varying []float64) error {
	w.allCosts(l, varying)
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
	return w.inTicks(net.StaticTimes()[static])
}

// inTicks converts a time in the unit of the base.
func (w *Writer) inTicks(duration float64) (float64, error) {
	unit := w.base.Net.TimeUnit()
	switch {
	case w.tick == 0 && unit == "min":
		return 0, needTick("the links' static times have a real unit")
	case w.tick == 0:
		return duration, nil
	case unit == "" && !w.assumed:
		w.assumed = true
		w.Warn("the links' static times have no unit, and are taken as minutes; set their unit to confirm or change that")
	}
	if w.tick == time.Minute {
		return duration, nil
	}
	return duration * 60 / w.tick.Seconds(), nil
}

// fallBack gives the static time of a link that has no other, in ticks.
func (w *Writer) fallBack(l network.Link) (float64, error) {
	for _, name := range w.varyOnly {
		w.Withhold(name, noStaticCost(w.base.Net.LinkID(l), name))
	}
	w.varyOnly = nil
	return w.StaticTicks(l)
}

// staticSlot opens a link with the time and costs of the links table.
func (w *Writer) staticSlot(l network.Link, start, end int) error {
	ticks, err := w.fallBack(l)
	if err != nil {
		return err
	}
	if w.base.Spread == nil {
		w.Outcome(ticks, 1)
	} else {
		err = w.spreadOutcomes(l)
	}
	if err != nil {
		return err
	}
	return w.Slot(l, start, end, nil)
}

// finish builds the network.
func (w *Writer) finish() (*network.Network, error) {
	if err := w.flush(); err != nil {
		return nil, err
	}
	if w.base.Extend != nil {
		err := w.base.Extend(w.Builder, w.names)
		if err != nil {
			return nil, err
		}
	}
	if w.base.MadeUp {
		w.Warn(madeUpWarning)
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
