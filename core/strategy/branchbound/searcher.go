package branchbound

import (
	"context"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/bound"
	"github.com/paretopath/paretopath/core/internal/kernel"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// branch is a prefix that has yet to be explored.
type branch struct {
	link   network.Link // its last
	prefix walk.Prefix
	bounds kernel.Lanes
}

// searcher explores one subtree of prefixes depth first, and can pause and resume.
// While it runs it only reads the search that it belongs to.
type searcher struct {
	*search
	bounder bound.Bounder
	lane    int // branches that are better in this weighted sum go first

	stem    []network.Link // the links that all its prefixes begin with
	links   []network.Link // the stem, then the link that led to each level but the first
	levels  [][]*branch    // the unexplored branches at each depth below the stem, best last
	visited []uint64       // a bit for each node of links
	spare   []*branch

	found    []core.Point // finished paths for the front, not yet settled
	extended int
	skipped  bool // it dropped something that only the round's gap let it drop

	_ [64]byte // keeps other searchers' counters off its cache lines
}

func (s *search) newSearcher() *searcher {
	nodes := s.model.Network.NodeCount()
	return &searcher{search: s, bounder: bound.Bounder{Table: s.table}, visited: make([]uint64, nodes/64+1)}
}

func (w *searcher) idle() bool { return len(w.levels) == 0 }

func (w *searcher) flip(u network.Node)     { w.visited[u/64] ^= 1 << (u % 64) }
func (w *searcher) has(u network.Node) bool { return w.visited[u/64]&(1<<(u%64)) != 0 }

// begin drops what the searcher was doing, and sets it at the end of a stem with nothing to do.
func (w *searcher) begin(stem []network.Link, lane int) {
	w.stem, w.links, w.levels, w.lane = append(w.stem[:0], stem...), append(w.links[:0], stem...), w.levels[:0], lane
	clear(w.visited)
	for _, l := range stem {
		w.flip(w.model.Network.Head(l))
	}
}

// beginAtOrigin gives the searcher the whole tree.
func (w *searcher) beginAtOrigin(lane int) {
	w.begin(nil, lane)
	w.expand(w.model.Origin, &w.start)
}

// dive follows the best branch in one weighted sum until it ends.
func (w *searcher) dive(ctx context.Context, lane int) {
	w.beginAtOrigin(lane)
	for !w.idle() && len(w.levels[len(w.levels)-1]) > 0 && ctx.Err() == nil {
		w.run(ctx, 1)
	}
}

// run extends at most quota prefixes.
func (w *searcher) run(ctx context.Context, quota int) {
	net := w.model.Network
	for quota > 0 && !w.idle() && ctx.Err() == nil {
		top := len(w.levels) - 1
		level := w.levels[top]
		if len(level) == 0 {
			if w.levels = w.levels[:top]; top > 0 {
				w.flip(net.Head(w.links[len(w.links)-1]))
				w.links = w.links[:len(w.links)-1]
			}
			continue
		}
		b := level[len(level)-1]
		w.levels[top] = level[:len(level)-1]
		if w.promising(&b.bounds) { // the front may have grown since it was made
			w.links = append(w.links, b.link)
			w.flip(net.Head(b.link))
			w.expand(net.Head(b.link), &b.prefix)
			quota--
		}
		w.spare = append(w.spare, b)
	}
}

// promising reports whether a prefix with these bounds may lead to a point that this round needs.
func (w *searcher) promising(bounds *kernel.Lanes) bool {
	if w.needed.admits(bounds) {
		return true
	}
	if !w.skipped && w.round > 0 {
		w.skipped = w.uncovered.admits(bounds)
	}
	return false
}

// expand adds a level with the promising ways on from the prefix p, which follows w.links to u.
func (w *searcher) expand(u network.Node, p *walk.Prefix) {
	m, net := w.model, w.model.Network
	w.extended++
	w.levels = slices.Grow(w.levels, 1)[:len(w.levels)+1]
	level := w.levels[len(w.levels)-1][:0]
	for _, l := range net.Out(u) {
		v := net.Head(l)
		if w.has(v) || !m.Usable(l) || !w.table.Live(v) {
			continue
		}
		if len(w.spare) == 0 {
			w.spare = append(w.spare, new(branch))
		}
		b := w.spare[len(w.spare)-1]
		if !m.Extend(&b.prefix, p, l) {
			continue
		}
		if v == m.Destination {
			w.finish(m.Finish(&b.prefix), l)
			continue
		}
		if w.bounder.Bound(&b.bounds, v, &b.prefix); !w.promising(&b.bounds) {
			continue
		}
		b.link, w.spare = l, w.spare[:len(w.spare)-1]
		at := len(level)
		for at > 0 && level[at-1].bounds[w.lane] <= b.bounds[w.lane] {
			at--
		}
		level = slices.Insert(level, at, b)
	}
	w.levels[len(w.levels)-1] = level
}

func (w *searcher) finish(values [2]float64, last network.Link) {
	if w.wanted.holds(values) {
		w.found = append(w.found, core.Point{Values: values, Links: append(slices.Clip(w.links), last)})
	} else if !w.skipped && w.round > 0 {
		w.skipped = w.uncovered.holds(values)
	}
}

// surplus gives the shallowest level from which the searcher can spare a branch, or -1.
func (w *searcher) surplus() int {
	level := slices.IndexFunc(w.levels, func(level []*branch) bool { return len(level) > 0 })
	if level >= 0 && level == len(w.levels)-1 && len(w.levels[level]) == 1 {
		return -1
	}
	return level
}

// takeFrom moves to an idle searcher the last branch that the donor would try at this level.
func (w *searcher) takeFrom(donor *searcher, level int) {
	w.begin(donor.links[:len(donor.stem)+level], donor.lane)
	w.levels = slices.Grow(w.levels, 1)[:1]
	w.levels[0] = append(w.levels[0][:0], donor.levels[level][0])
	donor.levels[level] = slices.Delete(donor.levels[level], 0, 1)
	if last := len(w.spare) - 1; last >= 0 { // in exchange, so that branches do not pile up at takers
		donor.spare, w.spare = append(donor.spare, w.spare[last]), w.spare[:last]
	}
}
