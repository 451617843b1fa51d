package timetable

import "slices"

// cadence finds out whether readings fall only into every nth slot of the day, as hourly
// figures do with slots of a quarter of an hour.
type cadence struct {
	slots   []int // the first few different ones
	divisor int   // the greatest that divides the distances between all slots
}

// fewSlots is the least number of different times of day that shows a cadence, and not chance.
const fewSlots = 4

func (c *cadence) add(slot int) {
	if len(c.slots) < fewSlots && !slices.Contains(c.slots, slot) {
		c.slots = append(c.slots, slot)
	}
	c.divisor = gcd(max(slot-c.slots[0], c.slots[0]-slot), c.divisor)
}

// step gives the greatest number of slots that divides the distance between any two readings, or 0
// if there are too few to tell.
func (c *cadence) step() int {
	if len(c.slots) < fewSlots {
		return 0
	}
	return c.divisor
}
