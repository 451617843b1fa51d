package branchbound

import (
	"context"
	"math"

	"github.com/paretopath/paretopath/core/internal/bound"
	"github.com/paretopath/paretopath/core/internal/kernel"
	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// tables are the search's lower bounds. It starts with the cheapest, and sweeps for better ones
// once it has cost about as much as they will, so it never spends much more than it had to.
type tables struct {
	windows *bound.Windows
	narrow  bool // the windows are a corridor's
	byNode  *bound.Table
	byLink  *bound.LinkTable  // replaces byNode
	split   *bound.SplitTable // read only for a branch that passes byLink
	lengthBudget

	states int  // of the windows
	span   int  // asked of the windows
	room   int  // states that further tables may take
	work   work // since the windows were made
	due    int  // the arrivals at which to think of the next table
}

// work measures a search.
type work struct {
	prefixes int
	arrivals int // of those prefixes together
	overdue  int // prefixes that lay mostly past their windows
	ties     int // branches and paths that were dropped only just, or only at their end
}

func (w *work) add(more work) {
	w.prefixes += more.prefixes
	w.arrivals += more.arrivals
	w.overdue += more.overdue
	w.ties += more.ties
}

// count records that a prefix that ends at u is extended.
func (w *searcher) count(p *walk.Prefix, u network.Node) {
	w.work.prefixes++
	w.work.arrivals += p.Width()
	if p.First+p.Width()/2 >= w.windows.End(u) {
		w.work.overdue++
	}
}

// firstSweep makes the first table, over a corridor where there can be one.
func (s *search) firstSweep(ctx context.Context, estimate bound.Estimate) error {
	s.trims = !s.parts.NoTrimming && canTrim(s.model)
	if s.parts.NoCorridor || !bound.HasCorridor(s.model) || s.front.Len() == 0 {
		return s.sweepWide(ctx, estimate.Span)
	}
	windows, err := bound.NewCorridor(ctx, s.model, estimate, s.weights, s, s.pool)
	if err != nil {
		return err
	}
	if windows.States() > bound.MaxStates(s.options.Memory) {
		return s.sweepWide(ctx, estimate.Span)
	}
	return s.sweepCorridor(ctx, windows, estimate.Span)
}

// sweepCorridor starts the tables afresh, over a corridor's windows.
func (s *search) sweepCorridor(ctx context.Context, windows *bound.Windows, span int) error {
	s.tables = tables{span: span, narrow: true}
	return s.sweep(ctx, windows)
}

// sweepWide starts the tables afresh, over every link and this span.
func (s *search) sweepWide(ctx context.Context, span int) error {
	s.tables = tables{span: span}
	windows, err := bound.NewWindows(ctx, s.model, shortest.Turning(s.model.Network), span, bound.MaxStates(s.options.Memory))
	if err != nil {
		return err
	}
	return s.sweep(ctx, windows)
}

// sweepWider is sweepWide for twice the present span.
func (s *search) sweepWider(ctx context.Context) error {
	return s.sweepWide(ctx, min(2*s.span+1, network.MaxTick+1))
}

// sweep makes the first table of these windows.
func (s *search) sweep(ctx context.Context, windows *bound.Windows) (err error) {
	s.windows = windows
	s.states = windows.States()
	s.byNode, err = bound.Sweep(ctx, windows, s.weights, s.pool)
	if err != nil {
		return err
	}
	s.root = kernel.None
	if windows.Live(s.model.Origin) {
		s.byNode.Bound(&s.root, bound.Vertex(s.model.Origin), &s.start)
	}
	const tablesInMemory = 3 // of the largest size; with the network and the garbage they fill the limit
	s.room = tablesInMemory*bound.MaxStates(s.options.Memory) - s.states
	s.due = windows.LinkPrice()
	s.lengthBudget = lengthBudget{wait: waitPerState * s.states, blur: firstBlur}
	return nil
}

// improve adds the tables that are due.
func (s *search) improve(ctx context.Context) error {
	if err := s.planLengthBound(ctx); err != nil {
		return err
	}
	if s.work.arrivals < s.due {
		return nil
	}
	const prefixesPerOverdue = 4 // with fewer, the windows are what keeps the search going
	if prefixesPerOverdue*s.work.overdue > s.work.prefixes && (s.narrow || s.windows.Spans(s.span)) {
		return s.sweepWider(ctx)
	}
	s.due = 2*s.work.arrivals + 1
	if err := s.addLinkTable(ctx); err != nil {
		return err
	}
	return s.addSplitTable(ctx)
}

// addLinkTable replaces the bounds by those of a link table, which are tighter and quicker to read.
func (s *search) addLinkTable(ctx context.Context) error {
	states := s.windows.LinkStates()
	if s.parts.NoLinkTable || s.byLink != nil || states > s.room {
		return nil
	}
	table, err := bound.SweepLinks(ctx, s.windows, s.weights, s.pool)
	if err != nil {
		return err
	}
	s.room -= states
	s.byNode = nil
	s.byLink = table
	s.root = kernel.Fill(math.Inf(1))
	for _, l := range s.windows.Exits(s.model.Origin) {
		var bounds kernel.Lanes
		table.Bound(&bounds, l, &s.start)
		for k := range bounds {
			s.root[k] = min(s.root[k], bounds[k])
		}
	}
	return nil
}

// addSplitTable gives each criterion outcomes of its own, where a maximum needs them.
func (s *search) addSplitTable(ctx context.Context) (err error) {
	states := 2 * s.windows.LinkStates()
	if s.parts.NoSplitTable || s.split != nil || s.byLink == nil || !bound.Splits(s.model) || states > s.room || !s.relative || s.front.Len() == 0 {
		return nil
	}
	if s.work.arrivals < 2*s.windows.LinkPrice() {
		return nil
	}
	s.room -= states
	s.split, err = bound.SweepSplit(ctx, s.windows, s.weights, s.front.At(s.front.Len()/2), s.pool)
	return err
}
