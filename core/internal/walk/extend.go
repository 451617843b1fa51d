package walk

import (
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/internal/kernel"
	"github.com/paretopath/paretopath/core/network"
)

// Extend makes next the prefix p followed by link l, reusing its storage, in time linear in p's
// width times the link's outcomes. It reports false if a possible arrival finds the link closed.
func (m *Model) Extend(next, p *Prefix, l network.Link) bool {
	net := m.Network
	first, slots := net.Slots(l)
	if len(slots) == 0 {
		return false
	}
	next.Spent, next.Clock = p.Spent, p.Clock
	for i := range m.Objectives {
		if o := &m.Objectives[i]; !o.Varies {
			next.Spent[i] += o.Cost(first)
		}
	}
	if net.Static() {
		next.First, next.Probability = 0, append(next.Probability[:0], 1)
		next.Clock += net.StaticTimes()[first]
		return true
	}

	next.First, next.Probability, next.Worst = p.First+net.LeastTicks(l), next.Probability[:0], next.Worst[:0]
	spread := net.MostTicks(l) - net.LeastTicks(l)
	for from, width := 0, p.Width(); from < width; {
		slot, _, until := net.SlotAt(l, p.First+from)
		to := min(width, until-p.First)
		switch {
		case to <= from: // past the last tick that a slot can name
			return false
		case slot < 0:
			if p.anyPossible(from, to) {
				return false
			}
		default:
			rest := slots[slot-first:]
			if ticks := singleTicks(rest[:min(len(rest), width-from, longestRun)]); ticks > 1 && spread < longestRun {
				to = from + ticks
				m.reserve(next, to+spread)
				m.crossEach(next, p, from, slot, rest[:ticks])
			} else {
				m.cross(next, p, from, to, slot)
			}
		}
		from = to
	}
	next.trim()
	return true
}

const longestRun = 512

// free stands in for the costs of an objective that is not carried.
var free [longestRun]float64

// singleTicks gives the number of slots if they last one tick each, without a gap, and else 0.
func singleTicks(slots []network.Slot) int {
	if int(slots[len(slots)-1].End-slots[0].Start) != len(slots) {
		return 0
	}
	return len(slots)
}

func (p *Prefix) anyPossible(from, to int) bool {
	for i := from; i < to; i++ {
		if p.Possible(i) {
			return true
		}
	}
	return false
}

// reserve lengthens p to at least this width, with arrivals that are impossible so far.
func (m *Model) reserve(p *Prefix, width int) {
	have := p.Width()
	if have >= width {
		return
	}
	if m.weighs {
		p.Probability = slices.Grow(p.Probability, width-have)[:width]
		clear(p.Probability[have:])
	}
	if m.carries {
		p.Worst = slices.Grow(p.Worst, width-have)[:width]
		added := p.Worst[have:]
		for i := range added {
			added[i] = [2]float64{math.Inf(-1), math.Inf(-1)}
		}
	}
}

// cross takes the arrivals [from, to) of p, which all leave in one slot, over into next.
func (m *Model) cross(next, p *Prefix, from, to, slot int) {
	outcomes := m.Network.Outcomes(m.Network.Slot(slot).Distribution)
	shift := p.First - next.First
	m.reserve(next, to+shift+int(outcomes[len(outcomes)-1].Ticks))
	var carried [2]float64
	for i := range m.Objectives {
		switch o := &m.Objectives[i]; {
		case !o.Varies:
		case o.Max:
			carried[i] = o.Step[slot]
		default:
			var mass float64
			for _, probability := range p.Probability[from:to] {
				mass += probability
			}
			next.Spent[i] += float64(mass * o.Step[slot])
		}
	}
	if m.weighs {
		kernel.Convolve(next.Probability, from+shift, p.Probability[from:to], outcomes)
	}
	if m.carries {
		kernel.Raise(next.Worst, from+shift, p.Worst[from:to], outcomes, carried[0], carried[1])
	}
}

// crossEach takes the arrivals of p from one on, each in a slot of its own, over into next.
// The first of the slots has the index slot.
func (m *Model) crossEach(next, p *Prefix, from, slot int, slots []network.Slot) {
	run := kernel.Run{Slots: slots, Costs: [2][]float64{free[:], free[:]}}
	run.First, run.Outcomes = m.Network.AllOutcomes()
	for i := range m.Objectives {
		switch o := &m.Objectives[i]; {
		case !o.Varies:
		case o.Max:
			run.Costs[i] = o.Step[slot:]
		default:
			var mean float64
			costs := o.Step[slot:][:len(slots)]
			for j, probability := range p.Probability[from:][:len(costs)] {
				mean += float64(probability * costs[j])
			}
			next.Spent[i] += mean
		}
	}
	at := from + p.First - next.First
	if m.weighs {
		kernel.ConvolveEach(next.Probability, at, p.Probability[from:], &run)
	}
	if m.carries {
		kernel.RaiseEach(next.Worst, at, p.Worst[from:], &run)
	}
}

// trim drops impossible arrivals from both ends, and keeps rare ones from underflowing.
func (p *Prefix) trim() {
	from, to := 0, p.Width()
	for !p.Possible(to - 1) {
		to--
	}
	for !p.Possible(from) {
		from++
	}
	p.First += from
	if p.Worst != nil {
		p.Worst = p.Worst[:copy(p.Worst, p.Worst[from:to])]
	}
	if p.Probability != nil {
		p.Probability = p.Probability[:copy(p.Probability, p.Probability[from:to])]
		for i, probability := range p.Probability {
			if probability < network.MinProbability && probability > 0 {
				p.Probability[i] = network.MinProbability
			}
		}
	}
}
