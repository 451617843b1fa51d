package kernel

import "github.com/paretopath/paretopath/core/network"

// Timetable serves the kernels for stretches of ticks at which a link has a slot for each tick.
// The assembly relies on its layout.
type Timetable struct {
	slots    []network.Slot
	first    []int32 // the outcomes of distribution d are outcomes[first[d]:first[d+1]]
	outcomes []network.Outcome
	costs    [2][]float64 // by slot; nil if all are 0
	bands    *bands
}

// NewTimetable gives a network's slots with these costs, each by slot, or nil if all are 0.
func NewTimetable(net *network.Network, first, second []float64) *Timetable {
	t := &Timetable{costs: [2][]float64{first, second}, bands: network.Derived(net, func() *bands { return new(bands) })}
	t.slots, t.first, t.outcomes = net.Timetable()
	return t
}

// RelaxEach is [Relax] for cells[i], at at+i, with the outcomes and costs of slot+i. A cell's
// ceiling is what it holds if keep is true, and else +Inf. No cell may depend on another of them.
func (t *Timetable) RelaxEach(cells []Lanes, keep bool, rows [][]Lanes, at, slot int, w *Weights) {
	_ = t.slots[slot:][len(cells)-1]
	relaxEach(t, cells, keep, rows, at, slot, w)
}

// Run is a stretch of one link's slots, from index Slot on.
type Run struct {
	Slot        int
	Least, Most int // no outcome of them takes fewer ticks, or more
}

// Room is how many more cells than they read [Timetable.ConvolveEach] and [Timetable.RaiseEach] need
// to write in.
func (r Run) Room() int { return max(r.Most-r.Least, bandWidth-1) }

// ConvolveEach is [Convolve] at -run.Least, where from[i] takes the outcomes of the run's slot i.
func (t *Timetable) ConvolveEach(to, from []float64, run Run) {
	_ = to[len(from)-1+run.Room()] // the assembly checks no bounds
	_ = t.slots[run.Slot:][len(from)-1]
	convolveEach(t, to, from, run)
}

// RaiseEach is [Raise] at -run.Least, where from[i] takes the outcomes and costs of the run's slot i.
func (t *Timetable) RaiseEach(to, from [][2]float64, run Run) {
	_ = to[len(from)-1+run.Room()] // the assembly checks no bounds
	_ = t.slots[run.Slot:][len(from)-1]
	raiseEach(t, to, from, run)
}

// bandWidth is the number of arrival ticks that the vector kernels hold in registers.
const bandWidth = 20

func (t *Timetable) slot(index int) (outcomes []network.Outcome, cost1, cost2 float64) {
	if t.costs[0] != nil {
		cost1 = t.costs[0][index]
	}
	if t.costs[1] != nil {
		cost2 = t.costs[1][index]
	}
	d := t.slots[index].Distribution
	return t.outcomes[t.first[d]:t.first[d+1]], cost1, cost2
}

func relaxEachPortable(t *Timetable, cells []Lanes, keep bool, rows [][]Lanes, at, slot int, w *Weights) {
	for i := range cells {
		ceiling := &None
		if keep {
			ceiling = &cells[i]
		}
		outcomes, cost1, cost2 := t.slot(slot + i)
		relaxPortable(&cells[i], ceiling, rows, at+i, outcomes, cost1, cost2, w)
	}
}

func convolveEachPortable(t *Timetable, to, from []float64, run Run) {
	for i, p := range from {
		d := t.slots[run.Slot+i].Distribution
		for _, o := range t.outcomes[t.first[d]:t.first[d+1]] {
			to[i+int(o.Ticks)-run.Least] += float64(p * o.Probability)
		}
	}
}

func raiseEachPortable(t *Timetable, to, from [][2]float64, run Run) {
	for i := range from {
		outcomes, cost1, cost2 := t.slot(run.Slot + i)
		raise(to, i-run.Least, from[i:i+1], outcomes, cost1, cost2)
	}
}
