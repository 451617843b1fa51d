package timetable

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/blocks"
	"github.com/paretopath/paretopath/core/source/internal/column"
)

// pool holds a table's rows until all are read, since the rows of a slot may lie anywhere.
type pool struct {
	limit      int // on rows
	samples    blocks.List[sample]
	deviations blocks.List[float64] // by sample, if the table has them
	runs       blocks.List[run]
	days       blocks.List[int32] // by run, if days are kept whole
	whole      bool
	closes     bool                 // some row closes its link
	width      int                  // costs a row
	costs      blocks.List[float64] // weighted means, by run and then by cost
	kept       []int                // the costs that turned out to be numbers
	means      []float64

	order []int32 // runs by link, day, start and end
	first []int32 // by link, into order
}

type sample struct{ ticks, weight float64 }

// when says when a row applies: a slot, and a day if days are kept whole.
type when struct {
	day        int32
	start, end int
}

// run is a stretch of consecutive rows of one link and slot.
type run struct {
	link        network.Link
	start, end  int32
	line        int32
	first, last int32 // its samples are samples[first:last]
	weight      float64
}

// add takes a row of positive weight.
func (p *pool) add(l network.Link, at when, line int, s sample, costs []float64) error {
	if p.samples.Len() >= p.limit {
		return &fault.Input{Problem: fmt.Sprintf("the table has more than %d outcomes", p.limit), Cure: "check the input, or raise limits.outcomes in the network's settings"}
	}
	p.samples.Add(s)
	count := int32(p.samples.Len())
	if n := p.runs.Len() - 1; n >= 0 {
		if last := p.runs.At(n); last.link == l && int(last.start) == at.start && int(last.end) == at.end && p.day(int32(n)) == at.day {
			last.last = count
			last.weight += s.weight
			for c, value := range costs {
				blend(p.costs.At(n*p.width+c), value, s.weight/last.weight)
			}
			return nil
		}
	}
	p.runs.Add(run{l, int32(at.start), int32(at.end), int32(line), count - 1, count, s.weight})
	if p.whole {
		p.days.Add(at.day)
	}
	for _, value := range costs {
		p.costs.Add(value)
	}
	return nil
}

// run gives a run by its index.
func (p *pool) run(i int32) *run { return p.runs.At(int(i)) }

// day gives the day of a run, which is 0 unless days are kept whole.
func (p *pool) day(i int32) int32 {
	if !p.whole {
		return 0
	}
	return *p.days.At(int(i))
}

// blend moves a weighted mean towards a new value. Unlike a quotient of sums, it keeps a constant exact.
func blend(mean *float64, value, share float64) { *mean += float64((value - *mean) * share) }

// group sorts the runs, and gives the number of slots.
func (p *pool) group(links int) (slots int) {
	p.first, p.order = make([]int32, links+1), make([]int32, p.runs.Len())
	for i := range p.runs.Len() {
		p.first[p.runs.At(i).link+1]++
	}
	for l := range links {
		p.first[l+1] += p.first[l]
	}
	next := slices.Clone(p.first)
	for i := range int32(p.runs.Len()) {
		l := p.run(i).link
		p.order[next[l]] = i
		next[l]++
	}
	for l := range links {
		runs := p.order[p.first[l]:p.first[l+1]]
		slices.SortFunc(runs, func(i, j int32) int {
			if p.day(i) != p.day(j) {
				return cmp.Compare(p.day(i), p.day(j))
			}
			return cmp.Or(cmp.Compare(p.run(i).start, p.run(j).start), cmp.Compare(p.run(i).end, p.run(j).end), cmp.Compare(i, j))
		})
		for ; len(runs) > 0; slots++ {
			_, runs = p.cutSlot(runs)
		}
	}
	return slots
}

// runsOf lists the runs of a link, or those of the link that it mirrors if it has none.
func (p *pool) runsOf(l network.Link, mirror map[network.Link]network.Link) []int32 {
	if listed, ok := mirror[l]; ok && p.first[l] == p.first[l+1] {
		l = listed
	}
	return p.order[p.first[l]:p.first[l+1]]
}

// cutSlot splits off the runs of the first slot.
func (p *pool) cutSlot(runs []int32) (slot, rest []int32) {
	head, n := p.run(runs[0]), 1
	for n < len(runs) && p.run(runs[n]).start == head.start && p.run(runs[n]).end == head.end && p.day(runs[n]) == p.day(runs[0]) {
		n++
	}
	return runs[:n], runs[n:]
}

// cutDay splits off the runs of the first day.
func (p *pool) cutDay(runs []int32) (day, rest []int32) {
	n := 1
	for n < len(runs) && p.day(runs[n]) == p.day(runs[0]) {
		n++
	}
	return runs[:n], runs[n:]
}

// count gives the number of rows in some runs.
func (p *pool) count(runs []int32) (rows int) {
	for _, i := range runs {
		rows += int(p.run(i).last - p.run(i).first)
	}
	return rows
}

// meanCosts gives the weighted means of the costs of some runs, valid until the next call.
func (p *pool) meanCosts(runs []int32) ([]float64, error) {
	p.means = append(p.means[:0], make([]float64, len(p.kept))...)
	var weight float64
	for _, i := range runs {
		r := p.run(i)
		weight += r.weight
		for c, index := range p.kept {
			blend(&p.means[c], *p.costs.At(int(i)*p.width + index), r.weight/weight)
		}
	}
	return p.means, column.CheckWeights(p.count(runs), weight)
}

// meanTicks gives the weighted mean of the times of some runs, or +Inf if a row closes the link.
func (p *pool) meanTicks(runs []int32) float64 {
	var mean, weight float64
	for _, i := range runs {
		r := p.run(i)
		for j := r.first; j < r.last; j++ {
			s := p.samples.At(int(j))
			if math.IsInf(s.ticks, 1) {
				return s.ticks
			}
			weight += s.weight
			blend(&mean, s.ticks, s.weight/weight)
		}
	}
	return mean
}

// addOutcomes adds the rows of some runs to the writer's next slot.
func (p *pool) addOutcomes(w *Writer, runs []int32, shape *shaper) error {
	for _, i := range runs {
		r := p.run(i)
		for j := r.first; j < r.last; j++ {
			s := p.samples.At(int(j))
			if shape == nil {
				w.Outcome(s.ticks, s.weight)
				continue
			}
			err := shape.spread(w, s.ticks, *p.deviations.At(int(j)), s.weight)
			if err != nil {
				return err
			}
		}
	}
	return nil
}
