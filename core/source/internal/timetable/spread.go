package timetable

import (
	"context"
	"fmt"
	"time"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
)

// Spread holds the uncertain times of links that have no time slots.
type Spread struct {
	ByLink [][]Sample // of every open link
	Shape  source.Shape

	shaper *shaper
}

// Sample is one outcome of a link, or the mean and deviation of several, in the unit of its static time.
type Sample struct{ Time, Deviation, Weight float64 }

// applySpread gives each link its one distribution at all times.
func applySpread(ctx context.Context, base Base, tick time.Duration) (*network.Network, error) {
	w, err := NewWriter(ctx, base, network.Spec{Tick: tick}, base.Net.LinkCount())
	if err != nil {
		return nil, err
	}
	return w.Fill(ctx, func(l network.Link) error { return w.staticSlot(l, 0, network.Forever) })
}

// spreadOutcomes adds the outcomes of a link's own time to the next distribution.
func (w *Writer) spreadOutcomes(l network.Link) error {
	spread := w.base.Spread
	if spread.shaper == nil {
		spread.shaper = newShaper(spread.Shape)
	}
	scale, err := w.inTicks(1)
	if err != nil {
		return err
	}
	for _, s := range spread.ByLink[l] {
		err := spread.shaper.spread(w, s.Time*scale, s.Deviation*scale, s.Weight)
		if err != nil {
			return fmt.Errorf("link %q: %w", w.base.Net.LinkID(l), err)
		}
	}
	return nil
}
