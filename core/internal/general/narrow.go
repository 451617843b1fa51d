package general

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/paretopath/paretopath/core/internal/kernel"
	"github.com/paretopath/paretopath/core/internal/measure"
)

// New bounds cost about as much as the old. A narrower outline is worth them if it keeps at most so
// much of the arcs or of the windows.
const (
	worthAtFirst = 0.7
	worthLater   = 0.92 // once the search has proved hard, or will need tables
	mostRounds   = 24   // which only a run of small gains reaches
)

// settle makes the corridor of an outline, and narrows it while that is worth it.
func (s *search) settle(ctx context.Context, o outline, models []*measure.Model, worth float64) (*corridor, error) {
	for round := 1; ; round++ {
		c, err := s.newCorridor(ctx, o, models)
		if err != nil {
			return nil, err
		}
		s.noteGaps(c)
		if s.needsTables(c) || s.tuning.Eager {
			worth = worthLater
		}
		var share float64
		o, share = c.narrow(s)
		if share > worth || round == mostRounds {
			return c, ctx.Err()
		}
	}
}

// narrow gives the outline of the paths that are still useful, and the lesser of the shares of the
// arcs and of their windows that it keeps.
func (c *corridor) narrow(s *search) (narrowed outline, share float64) {
	x := newIndex(&s.region, c.allSides()[:len(c.blocks)])
	test := c.newWholeTest(x)
	keep := make([]bool, len(c.arcs))
	kept := 0
	for i := range int32(len(c.arcs)) {
		keep[i] = test.admitsArc(i)
		if keep[i] {
			kept++
		}
	}
	narrowed = c.outline
	if kept > 0 && !c.model.Network.Static() {
		narrowed.latest = c.latestArrivals(s, test, keep)
	}
	// Windows count up to a day, so that one which is endless can be compared.
	longest := 1440 * max(1, c.model.Network.Duration(1))
	var before, after float64
	for i, a := range c.arcs {
		if keep[i] {
			earliest := c.earliest.row(a.tail)[0]
			before += min(c.latest.row(a.tail)[0]-earliest, longest)
			after += min(narrowed.latest.row(a.tail)[0]-earliest, longest)
		}
	}
	share = 1
	if len(c.arcs) > 0 {
		share = float64(kept) / float64(len(c.arcs))
	}
	if before > 0 {
		share = min(share, after/before)
	}
	return narrowed.restrict(keep), share
}

// wholeTest bounds whole paths of all the corridor's departures, by its axes and blocks.
type wholeTest struct {
	*corridor
	index   *index
	offsets []kernel.Lanes // by block
	values  []float64      // by axis
	query   query
}

func (c *corridor) newWholeTest(x *index) *wholeTest {
	t := &wholeTest{corridor: c, index: x, values: make([]float64, c.axes.width)}
	t.query.bounds = make([]kernel.Lanes, 1+len(c.blocks))
	for _, b := range c.blocks {
		t.offsets = append(t.offsets, b.offset(c.model, c.constants))
	}
	return t
}

func (t *wholeTest) admitsArc(i int32) bool {
	a := t.arcs[i]
	kernel.Add(t.values, t.axesFrom.row(a.tail), t.axes.row(i))
	kernel.Add(t.values, t.values, t.axesToGo.row(a.head))
	for j, b := range t.blocks {
		bounds := &t.query.bounds[1+j]
		for lane := range bounds {
			bounds[lane] = b.from.lanes(a.tail)[lane] + b.lengths.lanes(i)[lane] + b.toGo.lanes(a.head)[lane] + t.offsets[j][lane]
		}
	}
	return t.admits()
}

// eachCorner calls visit for the corners that the bounds on all paths admit.
func (t *wholeTest) eachCorner(visit func(corner *kernel.Lanes)) {
	copy(t.values, t.axesToGo.row(origin))
	for j, b := range t.blocks {
		kernel.Add(t.query.bounds[1+j][:], b.toGo.row(origin), t.offsets[j][:])
	}
	t.query.accept = func(corner *kernel.Lanes) bool {
		visit(corner)
		return false
	}
	t.admits()
	t.query.accept = nil
}

// admits adds the penalties to the values on the axes, and puts the query.
func (t *wholeTest) admits() bool {
	quickest := t.values[t.quickest()]
	if math.IsInf(quickest, 1) {
		return false
	}
	values := t.values[:t.quickest()]
	for k := range values {
		values[k] += t.leastPenalty(k, quickest)
	}
	copy(t.query.bounds[0][:], values[:t.index.criteria])
	return t.model.Keeps(values) && t.index.admits(&t.query)
}

// leastPenalty bounds the penalty of measure k for a trip that takes at least so long.
func (c *corridor) leastPenalty(k int, duration float64) float64 {
	if len(c.models) > 1 {
		return c.constants[k]
	}
	return c.model.Measures[k].LeastPenalty(duration)
}

// latestArrivals bounds when a useful path can reach each vertex, on each layer.
//
// Such a path lies below a corner, and so within a budget on each axis. Each corner names the axis
// that leaves the least time, and a path is within the largest budget of at least one named axis.
func (c *corridor) latestArrivals(s *search, test *wholeTest, keep []bool) matrix {
	paces := c.paces(keep)
	budgets := slices.Repeat([]float64{math.Inf(-1)}, c.axes.width)
	own := make([]float64, c.axes.width)
	endless := false
	test.eachCorner(func(corner *kernel.Lanes) {
		c.budgets(own, corner)
		best := -1
		least := math.Inf(1)
		for k, budget := range own {
			if time := paces[k].free + paces[k].perUnit*(budget-c.axesToGo.row(origin)[k]); time < least {
				best = k
				least = time
			}
		}
		if best < 0 {
			endless = true
			return
		}
		budgets[best] = max(budgets[best], own[best])
	})
	if endless {
		return c.latest
	}
	byAxis := make([]matrix, len(budgets))
	s.workers.Do(len(budgets), func(k int) {
		if !math.IsInf(budgets[k], -1) {
			byAxis[k] = c.latestWithin(k, budgets[k], keep)
		}
	})
	latest := filledMatrix(c.vertices(), c.model.Layers(), math.Inf(-1))
	for _, within := range byAxis {
		for i, time := range within.cells {
			latest.cells[i] = max(latest.cells[i], min(time, c.latest.cells[i]))
		}
	}
	return latest
}

// budgets gives the most that a path below the corner can have on each axis.
func (c *corridor) budgets(budgets []float64, corner *kernel.Lanes) {
	m := c.model
	quickest := &budgets[c.quickest()]
	*quickest = math.Inf(1)
	for k := range m.Measures {
		limit := m.Measures[k].Ceiling
		if k < len(m.Criteria) {
			limit = corner[k]
		}
		budgets[k] = limit - c.constants[k]
		tooSlow := func(duration float64) bool { return c.axesToGo.row(origin)[k]+c.leastPenalty(k, duration) > limit }
		// The least duration that is too slow is sought in steps of a thousandth of the quickest.
		const steps = 1 << 20
		step := c.axesToGo.row(origin)[c.quickest()] / 1000
		if m.Measures[k].Steps() && tooSlow(steps*step) {
			*quickest = min(*quickest, step*float64(sort.Search(steps, func(n int) bool { return tooSlow(step * float64(n)) })))
		}
	}
}

// pace says roughly how much time a path gains by spending more on an axis. It only chooses axes.
type pace struct{ perUnit, free float64 }

func (c *corridor) paces(keep []bool) []pace {
	paces := make([]pace, c.axes.width)
	for k := range paces {
		var squares, sum float64
		for i := range int32(len(c.arcs)) {
			time := c.slowest.row(i)[0]
			if length := c.axes.row(i)[k]; keep[i] && length > 0 {
				squares += time * time / length
				sum += length
			} else if keep[i] {
				paces[k].free += time
			}
		}
		paces[k].perUnit = math.Inf(1)
		if sum > 0 {
			paces[k].perUnit = math.Sqrt(squares / sum)
		}
	}
	return paces
}

// latestWithin bounds the arrivals of the paths that keep a budget on axis k.
//
// For any price, an arc's time is its length times the price, less a saving or plus an excess. A
// prefix's length is at most the budget less what is still to go, its saving is at least that of a
// shortest path, and its excess is at most that of all arcs together.
func (c *corridor) latestWithin(k int, budget float64, keep []bool) matrix {
	prices := c.prices(k, budget-c.axesToGo.row(origin)[k], keep)
	excess := make([]float64, len(prices))
	savings := filledMatrix(len(c.arcs), len(prices), math.Inf(1))
	for i := range int32(len(c.arcs)) {
		if !keep[i] {
			continue
		}
		length := c.axes.row(i)[k]
		row := savings.row(i)
		for layer, time := range c.slowest.row(i) {
			row[layer] = float64(prices[layer]*length) - time
			if row[layer] < 0 {
				excess[layer] -= row[layer]
				row[layer] = 0
			}
		}
	}
	latest := c.distances(savings, origin)
	departure := c.models[len(c.models)-1].Clock()
	// The margin is far more than the rounding of these sums.
	const margin = 1 + 1e-9
	for v := range int32(c.vertices()) {
		length := budget*margin - min(c.axesToGo.row(v)[k], budget)
		row := latest.row(v)
		for layer, saving := range row {
			row[layer] = (departure+float64(prices[layer]*length)+excess[layer])*margin - saving
		}
	}
	return latest
}

// prices gives, for each layer, about the time per unit of axis k that makes the arrivals earliest:
// the one at which the arcs that are slower still have a length of slack in all.
func (c *corridor) prices(k int, slack float64, keep []bool) []float64 {
	// Times per unit are counted in bins, which the leading bits of a float64 number: eight for each
	// doubling, and sixteen doublings either side of the corridor's pace.
	const shift, bins = 52 - 3, 256
	first := max(int(math.Float64bits(c.paces(keep)[k].perUnit)>>shift)-bins/2, 0)
	lengths := newMatrix(c.model.Layers(), bins)
	for i := range int32(len(c.arcs)) {
		length := c.axes.row(i)[k]
		if !keep[i] || length == 0 {
			continue
		}
		for layer, time := range c.slowest.row(i) {
			bin := int(math.Float64bits(time/length)>>shift) - first
			lengths.cells[layer*bins+min(max(bin, 0), bins-1)] += length
		}
	}
	prices := make([]float64, c.model.Layers())
	for layer := range prices {
		row := lengths.row(int32(layer))
		bin := bins - 1
		for slower := row[bin]; bin > 0 && slower <= slack; slower += row[bin] {
			bin--
		}
		prices[layer] = min(math.Float64frombits(uint64(first+bin+1)<<shift), longestDuration)
	}
	return prices
}
