package measure

import (
	"math"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/network"
)

// clock finds the slots of day tables, for one departure. Its readings are minutes from tick 0, with
// the tolerance of a slot's start already added.
type clock struct {
	departure float64
	period    float64 // 0 if slots do not repeat
}

func newClock(trip core.Trip) clock {
	net := trip.Network
	return clock{departure: net.Duration(float64(trip.Departure)), period: net.Duration(float64(net.Period()))}
}

// at is the reading so long after the departure.
func (c clock) at(elapsed float64) float64 { return c.departure + elapsed + network.SlotTolerance }

// slot gives the slot of a link so long after the departure, or -1 before its first, and the
// reading at which that ends.
func (c clock) slot(table *network.DayTable, elapsed float64) (slot int, end float64) {
	return c.slotAt(table, c.at(elapsed))
}

// slotAfter gives the same for the slot that follows the one so long after the departure.
func (c clock) slotAfter(table *network.DayTable, elapsed float64, slot int, end float64) (next int, nextEnd float64) {
	next, nextEnd = c.slotAt(table, end)
	if nextEnd > end {
		return next, nextEnd
	}
	return slot, c.at(elapsed) // the reading is too large to resolve, so no day may rely on it
}

func (c clock) slotAt(table *network.DayTable, reading float64) (slot int, end float64) {
	var base float64 // the start of the period
	end = math.Inf(1)
	if c.period > 0 && reading < end {
		base = c.period * math.Floor(reading/c.period)
		end = base + c.period
	}
	next, _ := slices.BinarySearchFunc(table.Starts, reading, func(start, reading float64) int {
		if base+start <= reading {
			return -1
		}
		return 1
	})
	if next < len(table.Starts) {
		end = base + table.Starts[next]
	}
	return next - 1, end
}
