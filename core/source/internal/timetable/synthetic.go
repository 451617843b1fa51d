package timetable

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

const (
	defaultSlot   = 15 * time.Minute
	defaultSpread = 0.2
	madeUpWarning = "the travel times are synthetic: made up from static times, not measured"
)

func syntheticSlot(set source.Synthetic) time.Duration {
	if set.Days > 0 {
		return cmp.Or(set.Slot, time.Hour)
	}
	return cmp.Or(set.Slot, defaultSlot)
}

func valueOr(set *float64, otherwise float64) float64 {
	if set == nil {
		return otherwise
	}
	return *set
}

// noteSynthetic tells how the times were made up.
func noteSynthetic(w *Writer, set source.Synthetic) {
	peaks, _ := parsePeaks(set.Peaks) // Validate has seen them
	described := []string{fmt.Sprintf("spread %v", valueOr(set.Spread, defaultSpread))}
	for _, p := range peaks {
		described = append(described, fmt.Sprintf("times %v from %s to %s", p.factor, scalar.FormatClock(p.start), scalar.FormatClock((p.start+p.length)%scalar.Day)))
	}
	w.Note("synthetic times", strings.Join(described, ", "))
	w.Warn(madeUpWarning)
}

type peak struct {
	start, length time.Duration
	factor        float64
}

func parsePeaks(set []source.Peak) ([]peak, error) {
	if set == nil {
		set = []source.Peak{{Start: "07:00", End: "09:00", Factor: 1.5}, {Start: "16:00", End: "18:30", Factor: 1.5}}
	}
	peaks := make([]peak, len(set))
	for i, p := range set {
		start, isStart := scalar.Clock(p.Start)
		end, isEnd := scalar.Clock(p.End)
		switch {
		case !isStart || !isEnd || max(start, end) > scalar.Day:
			return nil, &fault.Input{Key: "peaks", Problem: fmt.Sprintf("a peak runs from %q to %q", p.Start, p.End), Cure: "give start and end as clock times, such as 07:30"}
		case !(p.Factor >= 1 && p.Factor <= 1000):
			return nil, &fault.Input{Key: "peaks", Problem: fmt.Sprintf("a peak has the factor %v", p.Factor), Cure: "give one from 1 to 1000, such as 1.5"}
		case end < start:
			end += scalar.Day
		}
		peaks[i] = peak{start, end - start, p.Factor}
	}
	return peaks, nil
}

// peakFactors gives, for each slot of the day, the highest factor of any peak at its middle.
func peakFactors(set source.Synthetic) (factors []float64) {
	peaks, _ := parsePeaks(set.Peaks) // Validate has seen them
	slot, ramp := syntheticSlot(set), cmp.Or(set.Ramp, time.Hour)
	for at := slot / 2; at < scalar.Day; at += slot {
		factor := 1.0
		for _, p := range peaks {
			since := (at - p.start + scalar.Day) % scalar.Day
			away := max(0, min(since-p.length, scalar.Day-since))
			factor = max(factor, 1+float64((p.factor-1)*(1-float64(away)/float64(ramp))))
		}
		factors = append(factors, factor)
	}
	return factors
}

func applySynthetic(ctx context.Context, base Base, tick time.Duration, set source.Synthetic) (*network.Network, error) {
	spread := valueOr(set.Spread, defaultSpread)
	shape := newShaper(set.Shape)
	// The day is cut into steps, each of which starts where the factor changes.
	var starts []int
	var factors []float64
	for slot, factor := range peakFactors(set) {
		if slot == 0 || factor != factors[len(factors)-1] {
			starts = append(starts, slot*int(syntheticSlot(set)/tick))
			factors = append(factors, factor)
		}
	}
	day := int(scalar.Day / tick)
	starts = append(starts, day)
	slots := int64(len(factors)) * int64(base.Net.SlotCount())
	if err := check.That(slots <= int64(base.Limits.Slots), "synthetic.slot", fmt.Sprintf("the network would have %d slots", slots), "lengthen the slot, or raise limits.slots"); err != nil {
		return nil, err
	}
	w, err := NewWriter(ctx, base, network.Spec{Tick: tick, Period: day, Synthetic: true}, int(slots))
	if err != nil {
		return nil, err
	}
	if err := planSynthetic(w, shape, factors, spread); err != nil {
		return nil, err
	}
	noteSynthetic(w, set)
	w.Note("distributions", shape.String())
	known := map[float64]network.Distribution{} // by factor, for the current link
	return w.Fill(ctx, func(l network.Link) error {
		static, err := w.StaticTicks(l)
		clear(known)
		for i := 0; i < len(factors) && err == nil; i++ {
			d, ok := known[factors[i]]
			if mean := static * factors[i]; !ok {
				if err := shape.spread(w, mean, mean*spread, 1); err != nil {
					return fmt.Errorf("link %q: %w", base.Net.LinkID(l), err)
				}
				if d, err = w.distribution(); err != nil {
					return err
				}
				known[factors[i]] = d
			}
			err = w.slotWith(l, starts[i], starts[i+1], d, nil)
		}
		return err
	})
}

// planSynthetic refuses a day whose different distributions would hold too many outcomes.
func planSynthetic(w *Writer, shape *shaper, factors []float64, spread float64) error {
	different := func(values []float64) []float64 { return slices.Compact(slices.Sorted(slices.Values(values))) }
	factors = different(factors)
	for _, minutes := range different(w.base.Net.StaticTimes()) {
		for _, factor := range factors {
			mean := minutes * 60 / w.tick.Seconds() * factor
			if err := shape.plan(mean, mean*spread, w.base.Limits.Outcomes); err != nil {
				return err
			}
		}
	}
	return nil
}
