package general

import (
	"context"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/internal/kernel"
	"github.com/paretopath/paretopath/core/internal/measure"
	"github.com/paretopath/paretopath/core/network"
)

// outline is where and when the useful paths of some departures can be.
type outline struct {
	*graph
	earliest, latest matrix // by vertex and layer, on the network's clock
}

// corridor is an outline with its bounds. Searchers only read it.
type corridor struct {
	outline
	models []*measure.Model // of its departures, the earliest first; they are all alike
	model  *measure.Model   // the first

	totals, totalsToGo matrix // the least that each arc adds to a prefix's totals, and all the rest
	slowest            matrix // by arc and layer

	// The axes are each measure's central minorant, and then the quickest travel time.
	minorants                [][]float64
	axes, axesFrom, axesToGo matrix
	constants                []float64 // by measure: the least penalty of any of the departures
	ranges                   []float64 // by measure: roughly how far the useful paths stretch
	looseness                float64   // how far the axes lie below the first paths, as a share of a range

	blocks   []*block
	tables   []*table
	suffixes *suffixes
	effort
}

// block is some sides, each bounded by a shortest path.
type block struct {
	sides
	coefficients        []kernel.Lanes // by total
	lengths, from, toGo matrix
	central             bool // its sides are sums of the axes
}

// wholeOutline has every arc. No path lasts longer than it takes to leave each vertex in the
// slowest way, which is what rules out a link that opens too late.
func wholeOutline(g *graph, models []*measure.Model) outline {
	m := models[0]
	net := m.Network
	latest := math.Inf(1)
	if net.Scenarios() == nil && !net.Static() && net.Closes() {
		latest = models[len(models)-1].Clock()
		for v := range int32(g.vertices()) {
			ticks := 0
			for i, end := g.out(v); i < end; i++ {
				ticks = max(ticks, net.MostTicks(g.arcs[i].link))
			}
			latest += net.Duration(float64(ticks))
		}
	}
	return outline{g, filledMatrix(g.vertices(), m.Layers(), m.Clock()), filledMatrix(g.vertices(), m.Layers(), latest)}
}

func (o outline) restrict(keep []bool) outline {
	g, was := o.graph.restrict(keep)
	return outline{g, o.earliest.pick(was), o.latest.pick(was)}
}

// corridorBytes is about what a corridor on the outline takes while it is made.
func (o outline) corridorBytes(m *measure.Model) int64 {
	columns := m.Width() + 3*m.Layers() + 4*kernel.Width
	return 8 * int64(columns) * int64(len(o.arcs)+2*o.vertices())
}

// newCorridor bounds the arcs of an outline, and offers the front the paths that are best under
// the bounds.
func (s *search) newCorridor(ctx context.Context, o outline, models []*measure.Model) (*corridor, error) {
	if s.options.Memory > 0 && o.corridorBytes(models[0]) > s.options.Memory {
		return nil, measure.ErrMemory
	}
	c := &corridor{outline: o, models: models, model: models[0]}
	if err := c.boundArcs(ctx, s); err != nil {
		return nil, err
	}
	c.layAxes(s)
	var paths [][]network.Link
	for k := range c.axes.width {
		paths = append(paths, c.links(c.shortestPath(c.axes, c.axesToGo, k)))
	}
	c.measureRanges(paths)
	if err := s.offer(ctx, models, paths); err != nil {
		return nil, err
	}
	return c, c.addBlocks(ctx, s, paths)
}

// boundArcs finds the least that each arc adds within its tail's window. One that cannot be taken
// then adds +Inf.
func (c *corridor) boundArcs(ctx context.Context, s *search) error {
	m := c.model
	c.totals = newMatrix(len(c.arcs), m.Width())
	c.slowest = newMatrix(len(c.arcs), m.Layers())
	quickest := newMatrix(len(c.arcs), m.Layers())
	s.inChunks(ctx, len(c.arcs), func(i int32) {
		a := c.arcs[i]
		bounds := measure.LinkBounds{Totals: c.totals.row(i), Quickest: quickest.row(i), Slowest: c.slowest.row(i)}
		if !m.Least(bounds, a.link, c.earliest.row(a.tail), c.latest.row(a.tail)) {
			fill(bounds.Totals, math.Inf(1))
			fill(bounds.Quickest, math.Inf(1))
			clear(bounds.Slowest)
		}
	})
	if err := ctx.Err(); err != nil {
		return err
	}
	s.both(
		func() { c.totalsToGo = c.distances(c.totals, destination) },
		func() { c.earliest = c.distances(quickest, origin) },
	)
	for i := range c.earliest.cells {
		c.earliest.cells[i] += m.Clock()
	}
	return ctx.Err()
}

func fill(values []float64, value float64) {
	for i := range values {
		values[i] = value
	}
}

// open reports whether an arc can be taken within its window.
func (c *corridor) open(i int32) bool { return !math.IsInf(c.totals.row(i)[0], 1) }

// quickest is the column of the axes that has the quickest travel time.
func (c *corridor) quickest() int { return len(c.model.Measures) }

func (c *corridor) layAxes(s *search) {
	m := c.model
	for k := range m.Measures {
		c.minorants = append(c.minorants, m.Minorant(k, nil))
	}
	c.axes = filledMatrix(len(c.arcs), c.quickest()+1, math.Inf(1))
	for i := range int32(len(c.arcs)) {
		if c.open(i) {
			c.onAxes(c.axes.row(i), c.totals.row(i))
			c.axes.row(i)[c.quickest()] = c.totals.row(i)[m.Width()-1]
		}
	}
	s.both(
		func() { c.axesFrom = c.distances(c.axes, origin) },
		func() { c.axesToGo = c.distances(c.axes, destination) },
	)
	c.constants = slices.Repeat([]float64{math.Inf(1)}, len(m.Measures))
	for _, model := range c.models {
		for k, constant := range c.constantsOf(model) {
			c.constants[k] = min(c.constants[k], constant)
		}
	}
}

// onAxes gives each measure's central minorant of some totals.
func (c *corridor) onAxes(values, totals []float64) {
	for k, minorant := range c.minorants {
		var sum float64
		for i, weight := range minorant {
			sum += float64(weight * totals[i])
		}
		values[k] = sum
	}
}

// constantsOf gives the least penalty of each measure, for one departure.
func (c *corridor) constantsOf(m *measure.Model) []float64 {
	quickest := min(c.axesToGo.row(origin)[c.quickest()], longestDuration)
	constants := make([]float64, len(m.Measures))
	for k := range constants {
		constants[k] = m.Measures[k].LeastPenalty(quickest)
	}
	return constants
}

// longestDuration stands for an endless travel time, and keeps its penalty finite.
const longestDuration = 1e100

// measureRanges looks at how the paths that are best on each axis differ. No answer depends on it.
func (c *corridor) measureRanges(paths [][]network.Link) {
	m := c.model
	least := slices.Repeat([]float64{math.Inf(1)}, len(m.Measures))
	most := slices.Repeat([]float64{math.Inf(-1)}, len(m.Measures))
	for _, links := range paths {
		if end, closed := m.Follow(links); links != nil && closed < 0 {
			for k, value := range m.Finished(end, links).Values {
				least[k] = min(least[k], value)
				most[k] = max(most[k], value)
			}
		}
	}
	// A range is at least this share of its measure, lest one weight drown the others.
	const leastShare = 0.03
	c.ranges = make([]float64, len(m.Measures))
	for k := range c.ranges {
		bound := c.axesToGo.row(origin)[k]
		c.ranges[k] = max(most[k]-least[k], leastShare*bound)
		if !(c.ranges[k] > m.Tolerance(k, 0)) || math.IsInf(c.ranges[k], 1) {
			c.ranges[k] = m.Measures[k].Scale(m.Network)
		}
		c.looseness = max(c.looseness, (least[k]-bound-c.constants[k])/c.ranges[k])
	}
}

// weightRounds is how many further blocks look for better weights on the days. Each adds about a
// fifth to the time of a prefix.
const weightRounds = 4

// addBlocks adds the sides that mix the axes. Where a minorant has a choice of weights on the days,
// further blocks take the mean of the weights that are tight on their lane's best paths so far.
// That is fictitious play, which approaches the weights that give the highest bound.
func (c *corridor) addBlocks(ctx context.Context, s *search, axisPaths [][]network.Link) error {
	m := c.model
	ranges := slices.Clone(c.ranges)
	linear := 0
	for k := range ranges {
		if slices.Max(c.minorants[k]) == 0 || m.Measures[k].Time == 0 && m.Measures[k].Quantile == 0 && len(m.Measures[k].Costs) == 0 {
			ranges[k] = 0
		} else {
			linear++
		}
	}
	paths := axisPaths[len(axisPaths)-1:]
	const mostCentral = 3 // blocks; a further one costs more to read than it prunes
	for n := range min(linear-1, mostCentral) {
		b := &block{central: true}
		var minorants [kernel.Width][][]float64
		for lane := range b.sides {
			b.sides[lane] = side{weights: mixture(n*kernel.Width+lane, ranges), quantile: -1}
			minorants[lane] = c.minorants
		}
		paths = c.addBlock(s, b, &minorants)
		if err := s.offer(ctx, c.models, paths); err != nil {
			return err
		}
	}
	var tails []int
	for k, measure := range m.Measures {
		if m.Layers() > 1 && ranges[k] > 0 && measure.WeighsDays() {
			tails = append(tails, k)
		}
	}
	if len(tails) == 0 {
		return ctx.Err()
	}
	var minorants [kernel.Width][][]float64
	for round := range weightRounds {
		b := new(block)
		for lane := range b.sides {
			b.sides[lane] = side{weights: mixture(lane, ranges), quantile: -1}
			if lane < len(tails) {
				clear(b.sides[lane].weights)
				b.sides[lane].weights[tails[lane]] = 1
			}
			minorants[lane] = c.blend(minorants[lane], paths[lane%len(paths)], round)
		}
		paths = c.addBlock(s, b, &minorants)
		if err := s.offer(ctx, c.models, paths); err != nil {
			return err
		}
	}
	return nil
}

// blend gives the mean of the minorants of so many rounds before and those that are tight on a path.
func (c *corridor) blend(before [][]float64, links []network.Link, rounds int) [][]float64 {
	end, closed := c.model.Follow(links)
	if links == nil || closed >= 0 {
		end = nil
	}
	blended := make([][]float64, len(c.model.Measures))
	for k := range blended {
		blended[k] = c.model.Minorant(k, end)
		for i := 0; rounds > 0 && i < len(blended[k]); i++ {
			blended[k][i] = before[k][i] + (blended[k][i]-before[k][i])/float64(rounds+1)
		}
	}
	return blended
}

// addBlock bounds a block's sides, and gives the path that is best in each.
func (c *corridor) addBlock(s *search, b *block, minorants *[kernel.Width][][]float64) [][]network.Link {
	b.coefficients = make([]kernel.Lanes, c.model.Width())
	for lane, side := range b.sides {
		for k, weight := range side.weights {
			for i, share := range minorants[lane][k] {
				b.coefficients[i][lane] += float64(weight * share)
			}
		}
	}
	b.lengths = filledMatrix(len(c.arcs), kernel.Width, math.Inf(1))
	for i := range int32(len(c.arcs)) {
		if c.open(i) {
			b.weigh(b.lengths.lanes(i), c.totals.row(i))
		}
	}
	s.both(
		func() { b.from = c.distances(b.lengths, origin) },
		func() { b.toGo = c.distances(b.lengths, destination) },
	)
	c.blocks = append(c.blocks, b)
	paths := make([][]network.Link, kernel.Width)
	for lane := range paths {
		paths[lane] = c.links(c.shortestPath(b.lengths, b.toGo, lane))
	}
	return paths
}

// weigh gives each side's minorant of some totals.
func (b *block) weigh(sums *kernel.Lanes, totals []float64) {
	var unused kernel.Lanes
	kernel.Combine(sums, &unused, b.coefficients, totals)
}

// allSides lists the blocks of sides in the order of their bounds.
func (c *corridor) allSides() []*sides {
	var all []*sides
	for _, b := range c.blocks {
		all = append(all, &b.sides)
	}
	for _, t := range c.tables {
		all = append(all, &t.sides)
	}
	return all
}
