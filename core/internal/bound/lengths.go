package bound

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// lengths gives the least that each link adds to objective k, a [Length], on a path whose value is
// at most the ceiling. It is +Inf for a link that no such path takes.
func (w *Windows) lengths(ctx context.Context, k int, ceiling float64) ([]float64, error) {
	net := w.model.Network
	o := &w.model.Objectives[k]
	perTick := o.Time * net.Duration(1)
	lengths := slices.Repeat([]float64{math.Inf(1)}, net.LinkCount())
	for _, l := range w.exits {
		lengths[l] = 0
	}
	if perTick > 0 {
		if err := w.longestTicks(ctx, lengths, min(math.Ceil(ceiling/perTick), network.MaxTick)); err != nil {
			return nil, err
		}
	}
	for _, l := range w.exits {
		slot, _ := net.Slots(l)
		lengths[l] = o.Cost(slot) + float64(perTick*lengths[l])
	}
	return lengths, nil
}

// longestTicks raises each exit's ticks to the least that its longest outcome can be, if it is entered
// at the latest arrival of a prefix, on a path that never takes more than the most ticks. What the
// links before and after it take limits when that is. So each round leaves fewer slots for the next.
func (w *Windows) longestTicks(ctx context.Context, ticks []float64, most float64) error {
	const rounds = 4 // on Manhattan a fifth changes hardly a link
	m, net := w.model, w.model.Network
	for range rounds {
		before, err1 := shortest.Plain(net).From(ctx, m.Origin, ticks)
		after, err2 := shortest.Plain(net).To(ctx, m.Destination, ticks)
		if err := cmp.Or(err1, err2); err != nil {
			return err
		}
		for _, l := range w.exits {
			first := before[net.Tail(l)]
			last := most - ticks[l] - after[net.Head(l)]
			ticks[l] = math.Inf(1)
			if first > last {
				continue
			}
			for _, run := range slotsBetween(net, l, m.Departure+int(first), m.Departure+int(last)) {
				for slot := run.from; slot < run.to; slot++ {
					ticks[l] = min(ticks[l], float64(walk.LongestTicks(net, slot)))
				}
			}
		}
	}
	return nil
}

// meanOfFinite is 0 if there are none.
func meanOfFinite(values []float64) float64 {
	var sum, count float64
	for _, value := range values {
		if !math.IsInf(value, 1) {
			sum += value
			count++
		}
	}
	return sum / max(count, 1)
}
