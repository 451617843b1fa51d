package network

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/paretopath/paretopath/core/fault"
)

// OverlapError reports two slots of one link that cover the same tick. First and Second count the
// calls of AddSlot from 0, so that a source can name their lines.
type OverlapError struct {
	*fault.Input
	First, Second int
}

// Unwrap gives the error for the user.
func (e *OverlapError) Unwrap() error { return e.Input }

// Build finishes the network. The builder must not be used afterwards.
func (b *Builder) Build() (*Network, error) {
	n := b.net
	n.out = groupLinks(n.tails, n.NodeCount())
	n.in = groupLinks(n.heads, n.NodeCount())
	added := b.sortSlots()
	for l := range Link(n.LinkCount()) {
		first, slots := n.Slots(l)
		for i := 1; i < len(slots); i++ {
			if slots[i].Start < slots[i-1].End {
				x, y := added(first+i-1), added(first+i)
				return nil, &OverlapError{First: min(x, y), Second: max(x, y), Input: &fault.Input{
					Problem: fmt.Sprintf("link %q has two different slots that cover tick %d", n.LinkID(l), slots[i].Start),
					Cure:    "give rows of one slot the same start and end, and keep slots apart",
				}}
			}
		}
	}
	if n.spec.Hold {
		n.holdSlots()
	}
	n.summarise()
	if n.spec.Scenarios != nil {
		n.summariseDays()
	}
	if n.turns != nil {
		n.turns.compile(n)
	}
	n.findTypicalCosts()
	n.nodes.room, n.links.room = 0, 0 // so that equal networks are equal, however they were built
	*b = Builder{}
	return n, nil
}

// groupLinks is a counting sort of the links by one of their ends.
func groupLinks(ends []Node, nodes int) adjacency {
	a := adjacency{first: offsets(ends, nodes), links: make([]Link, len(ends))}
	next := slices.Clone(a.first)
	for l, u := range ends {
		a.links[next[u]] = Link(l)
		next[u]++
	}
	return a
}

// offsets gives where each key's items start, once they are grouped by key.
func offsets[K Node | Link](keys []K, count int) []int32 {
	first := make([]int32, count+1)
	for _, key := range keys {
		first[key+1]++
	}
	for key := range count {
		first[key+1] += first[key]
	}
	return first
}

// sortSlots orders the slots by link and start. It gives, for a slot's index, its place as added.
func (b *Builder) sortSlots() (added func(index int) int) {
	n := b.net
	n.firstSlot = offsets(b.slotLinks, n.LinkCount())
	sorted := true
	for i := 1; i < len(n.slots) && sorted; i++ {
		sorted = cmp.Or(cmp.Compare(b.slotLinks[i-1], b.slotLinks[i]), cmp.Compare(n.slots[i-1].Start, n.slots[i].Start)) <= 0
	}
	if sorted {
		return func(index int) int { return index }
	}
	order := make([]int32, len(n.slots))
	next := slices.Clone(n.firstSlot)
	for i, l := range b.slotLinks {
		order[next[l]] = int32(i)
		next[l]++
	}
	for l := range n.LinkCount() {
		slices.SortFunc(order[n.firstSlot[l]:n.firstSlot[l+1]], func(x, y int32) int {
			return cmp.Compare(n.slots[x].Start, n.slots[y].Start)
		})
	}
	n.reorderSlots(order)
	return func(index int) int { return int(order[index]) }
}

// reorderSlots makes slot i a copy of what was slot order[i].
func (n *Network) reorderSlots(order []int32) {
	n.slots = pick(n.slots, order)
	for c := range n.slotCosts {
		n.slotCosts[c] = pick(n.slotCosts[c], order)
	}
	if n.spec.Static {
		n.staticTimes = pick(n.staticTimes, order)
	}
}

func pick[T Slot | float64](from []T, order []int32) []T {
	picked := make([]T, len(order))
	for i, j := range order {
		picked[i] = from[j]
	}
	return picked
}

// holdSlots stretches each slot over the gap after it. The gap before a link's first slot goes to
// that slot, or, where slots repeat, to the last slot of the period before.
func (n *Network) holdSlots() {
	period := n.spec.Period
	if period > 0 {
		n.wrapLastSlots()
	}
	for l := range Link(n.LinkCount()) {
		_, slots := n.Slots(l)
		end := int32(cmp.Or(period, Forever))
		for i := len(slots) - 1; i >= 0; i-- {
			if i == 0 {
				slots[i].Start = 0
			}
			slots[i].End, end = end, slots[i].Start
		}
	}
}

// wrapLastSlots puts a copy of a link's last slot before its first, where that starts after 0.
func (n *Network) wrapLastSlots() {
	order := make([]int32, 0, len(n.slots)+n.LinkCount())
	firstSlot := make([]int32, 1, n.LinkCount()+1)
	for l := range Link(n.LinkCount()) {
		first, slots := n.Slots(l)
		if len(slots) > 1 && slots[0].Start > 0 {
			order = append(order, int32(first+len(slots)-1))
		}
		for i := range slots {
			order = append(order, int32(first+i))
		}
		firstSlot = append(firstSlot, int32(len(order)))
	}
	n.reorderSlots(order)
	n.firstSlot = firstSlot
}

// summarise works out, once, what every query would otherwise read all slots to learn.
func (n *Network) summarise() {
	n.leastTicks = make([]int32, n.LinkCount())
	n.mostTicks = make([]int32, n.LinkCount())
	n.costVaries = make([]bool, len(n.slotCosts))
	for l := range Link(n.LinkCount()) {
		first, slots := n.Slots(l)
		if len(slots) == 0 {
			n.leastTicks[l] = Forever
			continue
		}
		last := slots[len(slots)-1]
		n.horizon = max(n.horizon, int(last.End))
		if n.spec.Static {
			continue
		}
		if last.End == Forever {
			n.settled = max(n.settled, int(last.Start))
		} else {
			n.settled = max(n.settled, int(last.End))
		}
		least := int32(Forever)
		most := int32(0)
		covered := 0
		for _, slot := range slots {
			outcomes := n.Outcomes(slot.Distribution)
			least = min(least, outcomes[0].Ticks)
			most = max(most, outcomes[len(outcomes)-1].Ticks)
			n.timeVaries = n.timeVaries || slot.Distribution != last.Distribution
			covered += int(slot.End - slot.Start)
		}
		n.leastTicks[l], n.mostTicks[l] = least, most
		n.closes = n.closes || covered != cmp.Or(n.spec.Period, Forever)
		for c, costs := range n.slotCosts {
			n.costVaries[c] = n.costVaries[c] || slices.ContainsFunc(costs[first:first+len(slots)], func(v float64) bool { return v != costs[first] })
		}
	}
	if n.spec.Period > 0 && n.horizon > 0 {
		n.horizon, n.settled = Forever, Forever
	}
}
