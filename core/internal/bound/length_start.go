package bound

import (
	"context"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/internal/shortest"
)

// NewLengthBuilder starts a bound for a model that has a [Length], given the values of the longest
// path that it is to serve. It counts lengths as equal that differ by less than the blur, which is a
// share of the mean link.
func NewLengthBuilder(ctx context.Context, windows *Windows, longest [2]float64, blur float64) (*LengthBuilder, error) {
	m, net := windows.model, windows.model.Network
	s := &LengthBuilder{LengthBound: LengthBound{Length: Length(m), windows: windows, reach: math.Inf(-1)}}
	s.objective = &m.Objectives[1-s.Length]
	if !s.objective.Max {
		s.grain = grainShare * math.Abs(longest[1-s.Length])
	}
	s.ceiling = longest[s.Length]
	if m.Objectives[s.Length].Steady {
		s.ceiling = math.Inf(1)
	}
	var err error
	s.lengths, err = windows.lengths(ctx, s.Length, s.ceiling)
	if err != nil {
		return nil, err
	}
	s.blur = blur * meanOfFinite(s.lengths)
	// A prefix may be at a vertex that it remembers more for than the graph's own paths do, so
	// the lengths are by node.
	byNode, err := shortest.Plain(net).From(ctx, m.Origin, s.lengths)
	if err != nil {
		return nil, err
	}
	for _, u := range windows.graph.Nodes {
		s.fromOrigin = append(s.fromOrigin, byNode[u])
	}
	if err := s.lay(ctx); err != nil {
		return nil, err
	}
	return s, s.skipEarlyTicks(ctx)
}

// skipEarlyTicks gives the ticks at which a prefix is hardly ever to be found a static bound, at the
// least length. No later label lowers them. Else every slow way on would have its label, for the sake
// of a journey that has had the best of luck on every link.
func (s *LengthBuilder) skipEarlyTicks(ctx context.Context) error {
	w, m := s.windows, s.windows.model
	c := w.corridor
	if c == nil || s.objective.Time == 0 {
		return nil
	}
	var alone [2]float64
	alone[1-s.Length] = 1
	quickest, _, err := usualSearch(ctx, m, shortest.Plain(m.Network), alone, w.IsExit, nil, -1)
	if err != nil {
		return err
	}
	toGo, err := w.graph.To(ctx, m.Destination, s.lengths)
	if err != nil {
		return err
	}
	// As shares of the spread, set by BenchmarkTrips: how far above the origin's mean the cap lies,
	// and how far before the quickest worst case a maximum's early ticks end.
	const meanCapSpreads, maxEarlySpreads = 0.7, 0.3
	spread := float64(c.spread)
	s.margin = s.objective.Time * m.Network.Duration(meanCapSpreads*float64(c.spread)+2)
	if s.objective.Max {
		spread = maxEarlySpreads * float64(c.spread)
		s.margin = s.objective.Time * m.Network.Duration(2)
	}
	for v := range Vertex(len(s.rows)) {
		u := w.graph.Nodes[v]
		if !w.Live(u) || u == m.Destination || math.IsInf(toGo[v], 1) {
			continue
		}
		first := w.First(u) - m.Departure
		early := max(0, int(min(quickest[u].clocks[1-s.Length]-spread-float64(first), float64(w.End(u)-w.First(u)))))
		s.early[v] = make([]float64, early)
		for i := range early {
			s.early[v][i] = c.least(m, 1-s.Length, v, m.Network.Duration(float64(first+i)))
		}
		s.bytes += 8 * early
		s.push(v, toGo[v], 0, s.early[v])
	}
	return nil
}

// lay makes the rows, and the first labels. The cells that no link feeds are those of a sweep.
func (s *LengthBuilder) lay(ctx context.Context) error {
	w, nodes := s.windows, s.windows.graph.Nodes
	ends, err := newSweep(ctx, w, SpreadWeights([2]float64{1, 1}), nil, nil, 0)
	if err != nil {
		return err
	}
	lane := ends.alone[1-s.Length]
	s.rows = make([][]float64, len(nodes))
	s.beyond = make([]float64, len(nodes))
	s.pending = make([]shortest.Heap, len(nodes))
	s.early = make([][]float64, len(nodes))
	s.capped = make([]int, len(nodes))
	s.steps = make([][]step, len(nodes))
	last := row{cells: allocate(1)}
	for v := range Vertex(len(nodes)) {
		u := nodes[v]
		if err := ctx.Err(); err != nil {
			return err
		}
		if !w.Live(u) {
			continue
		}
		width := w.End(u) - w.First(u) + 1
		s.rows[v] = slices.Repeat([]float64{math.Inf(1)}, width+rowPadding)
		s.bytes += 8 * len(s.rows[v])
		last = row{node: u, vertex: v, rest: ends.vertexRest[v], cells: last.cells}
		ends.fillLast(&last)
		s.beyond[v] = last.cells[0][lane]
		if u != w.model.Destination {
			continue
		}
		home := row{first: w.First(u), cells: allocate(width)}
		ends.fillArrivals(&home)
		cells := make([]float64, width)
		for i := range cells {
			cells[i] = home.cells[i][lane]
		}
		cells[width-1] = s.beyond[v]
		s.push(v, 0, 0, cells)
	}
	return nil
}
