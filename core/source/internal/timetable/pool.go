package timetable

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/blocks"
)

// pool holds a table's rows until all are read, since the rows of a slot may lie anywhere.
type pool struct {
	limit      int // on rows
	samples    blocks.List[sample]
	deviations blocks.List[float64] // by sample, if the table has them
	runs       blocks.List[run]
	width      int                  // costs a row
	costs      blocks.List[float64] // weighted means, by run and then by cost
	kept       []int                // the costs that turned out to be numbers
	means      []float64

	order []int32 // runs by link, start and end
	first []int32 // by link, into order
}

type sample struct{ ticks, weight float64 }

// run is a stretch of consecutive rows of one link and slot.
type run struct {
	link        network.Link
	start, end  int32
	line        int32
	first, last int32 // its samples are samples[first:last]
	weight      float64
}

// add takes a row of positive weight.
func (p *pool) add(l network.Link, start, end, line int, s sample, costs []float64) error {
	if p.samples.Len() >= p.limit {
		return &fault.Input{Problem: fmt.Sprintf("the table has more than %d outcomes", p.limit), Cure: "check the input, or raise limits.outcomes in the network's settings"}
	}
	p.samples.Add(s)
	count := int32(p.samples.Len())
	if n := p.runs.Len() - 1; n >= 0 {
		if last := p.runs.At(n); last.link == l && int(last.start) == start && int(last.end) == end {
			last.last, last.weight = count, last.weight+s.weight
			for c, value := range costs {
				blend(p.costs.At(n*p.width+c), value, s.weight/last.weight)
			}
			return nil
		}
	}
	p.runs.Add(run{l, int32(start), int32(end), int32(line), count - 1, count, s.weight})
	for _, value := range costs {
		p.costs.Add(value)
	}
	return nil
}

// run gives a run by its index.
func (p *pool) run(i int32) *run { return p.runs.At(int(i)) }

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
	for n < len(runs) && p.run(runs[n]).start == head.start && p.run(runs[n]).end == head.end {
		n++
	}
	return runs[:n], runs[n:]
}

// merge makes one distribution and one set of costs of some runs. The costs are valid until the next call.
func (p *pool) merge(w *Writer, runs []int32, shape *shaper) (network.Distribution, []float64, error) {
	p.means = append(p.means[:0], make([]float64, len(p.kept))...)
	var weight float64
	for _, i := range runs {
		r := p.run(i)
		weight += r.weight
		for c, index := range p.kept {
			blend(&p.means[c], *p.costs.At(int(i)*p.width + index), r.weight/weight)
		}
		for j := r.first; j < r.last; j++ {
			if s := p.samples.At(int(j)); shape == nil {
				w.Outcome(s.ticks, s.weight)
			} else if err := shape.spread(w, s.ticks, *p.deviations.At(int(j)), s.weight); err != nil {
				return 0, nil, err
			}
		}
	}
	d, err := w.Distribution()
	return d, p.means, err
}

func asInput(err error) *fault.Input {
	input, _ := errors.AsType[*fault.Input](err)
	return input
}
