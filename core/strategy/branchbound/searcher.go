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

// level is a prefix, with the ways on from it that have yet to be explored, best last.
type level struct {
	prefix   walk.Prefix
	latest   int // a possible arrival, which trimming may have taken from the prefix
	branches []branch
	children []walk.Prefix // the prefix extended along some of the branches
}

// branch is a link that may follow a prefix, with the bounds on all paths that take it.
type branch struct {
	link   network.Link
	state  network.TurnState // after the link; without turn rules, the link itself
	child  int               // its index among the level's children, or -1
	bounds kernel.Lanes
}

// searcher explores one subtree of prefixes depth first, and can pause and resume.
// While it runs it only reads the search that it belongs to.
type searcher struct {
	*search
	round *round
	lane  int // branches that are better in this weighted sum go first

	shared int            // the number of links that lead to the first level
	links  []network.Link // those that lead to the last level
	levels []level        // its spare capacity keeps the storage of deeper ones
	used   []uint64       // a bit for what each of the links has used up

	found   []core.Point // finished paths for the front, not yet settled
	work    work
	dropped int             // branches, ever
	skipped bool            // it dropped something that only the round's gap let it drop
	halves  [2]kernel.Lanes // of the split bounds on the branch that is being taken

	_ [64]byte // keeps other searchers' counters off its cache lines
}

func (s *search) newSearcher(r *round) *searcher {
	return &searcher{search: s, round: r, used: make([]uint64, s.model.Positions.Uses()/64+1)}
}

func (w *searcher) idle() bool { return len(w.levels) == 0 }

// flip marks what l uses up, or frees it again.
func (w *searcher) flip(l network.Link) {
	i := uint32(w.model.Positions.Use(l))
	w.used[i/64] ^= 1 << (i % 64)
}

func (w *searcher) repeats(l network.Link) bool {
	i := uint32(w.model.Positions.Use(l))
	return w.used[i/64]&(1<<(i%64)) != 0
}

// begin drops what the searcher was doing, and sets it at the prefix that these links lead to.
func (w *searcher) begin(links []network.Link, prefix *walk.Prefix, latest, lane int) *level {
	w.shared = len(links)
	w.links = append(w.links[:0], links...)
	w.lane = lane
	clear(w.used)
	for _, l := range links {
		w.flip(l)
	}
	w.levels = slices.Grow(w.levels[:0], 1)[:1]
	top := &w.levels[0]
	top.prefix.Set(prefix)
	top.latest = latest
	top.branches = top.branches[:0]
	return top
}

// beginAtOrigin gives the searcher the whole tree.
func (w *searcher) beginAtOrigin(lane int) {
	w.branch(w.begin(nil, &w.start, w.start.First, lane), w.model.Origin, -1)
}

// dive follows the best branch in one weighted sum until it ends.
func (w *searcher) dive(ctx context.Context, lane int) {
	w.beginAtOrigin(lane)
	for !w.idle() && len(w.levels[len(w.levels)-1].branches) > 0 && len(w.found) == 0 && ctx.Err() == nil {
		w.run(ctx, 1)
	}
}

// run extends at most quota prefixes.
func (w *searcher) run(ctx context.Context, quota int) {
	for quota > 0 && !w.idle() && ctx.Err() == nil {
		depth := len(w.levels) - 1
		top := &w.levels[depth]
		last := len(top.branches) - 1
		if last < 0 {
			w.levels = w.levels[:depth]
			if depth > 0 {
				w.flip(w.links[len(w.links)-1])
				w.links = w.links[:len(w.links)-1]
			}
			continue
		}
		b := &top.branches[last]
		top.branches = top.branches[:last]
		// The front may have grown since the branch was made.
		if w.promising(b) && w.promisingIfSplit(b, &top.prefix) {
			w.extend(b)
			quota--
		}
	}
}

// promising reports whether a branch may lead to a point that this round needs.
func (w *searcher) promising(b *branch) bool {
	if w.needs(b, func(stretch float64) bool { return w.uncovered.admits(&b.bounds, stretch) }) {
		return true
	}
	const sample = 32 // only so rare a second test costs nothing
	w.dropped++
	if w.dropped%sample == 0 && w.round.gap == 0 && w.uncovered.admits(&b.bounds, 1-core.Tolerance(1)) {
		w.work.ties += sample
	}
	return false
}

// promisingIfSplit raises the bounds of a branch from p to those of the split table, and looks again.
func (w *searcher) promisingIfSplit(b *branch, p *walk.Prefix) bool {
	if w.split == nil {
		return true
	}
	w.split.Bound(&w.halves, b.link, p)
	for k := range b.bounds {
		if sum := w.halves[0][k] + w.halves[1][k]; sum > b.bounds[k] {
			b.bounds[k] = sum
		}
	}
	return w.promising(b)
}

// promisingByLength looks again, with the length bound, once a branch has become the prefix p.
func (w *searcher) promisingByLength(b *branch, p *walk.Prefix) bool {
	v := w.windows.After(b.state)
	if w.byLength == nil || !bound.Stored(v) {
		return true
	}
	return w.needs(b, func(stretch float64) bool { return w.reachable(b, v, p, stretch) })
}

// needs puts a test to a branch, with the stretch that the round's gap allows its bounds.
func (w *searcher) needs(b *branch, admits func(stretch float64) bool) bool {
	if w.round.gap == 0 {
		return admits(1)
	}
	stretch := 1 + w.round.gap
	if w.round.tapers {
		stretch = 1 + float64(w.round.gap*w.windows.Remaining(w.model.Network.Tail(b.link)))
	}
	if admits(stretch) {
		return true
	}
	w.skipped = w.skipped || admits(1)
	return false
}

// extend takes a branch from the last level, to a new level or to a finished path.
func (w *searcher) extend(b *branch) {
	m := w.model
	depth := len(w.levels)
	w.levels = slices.Grow(w.levels, 1)
	at := &w.levels[depth-1]
	next := &w.levels[:depth+1][depth]
	w.count(&at.prefix, m.Network.Tail(b.link))
	if b.child >= 0 {
		next.prefix, at.children[b.child] = at.children[b.child], next.prefix
	} else if part := w.decisivePart(&at.prefix, b); !m.Extend(&next.prefix, &part, b.link) {
		return
	}
	head := m.Network.Head(b.link)
	if head == m.Destination {
		w.finish(&next.prefix, b.link)
		return
	}
	if w.trims && !w.trim(next, at, b) || !w.promisingByLength(b, &next.prefix) {
		return
	}
	w.levels = w.levels[:depth+1]
	w.links = append(w.links, b.link)
	w.flip(b.link)
	w.branch(next, head, b.state)
}

// branch gives a level its promising branches. Its prefix ends at u in this turn state, or -1 at the origin.
func (w *searcher) branch(at *level, u network.Node, state network.TurnState) {
	turns := w.model.Network.Turns()
	at.branches = at.branches[:0]
	var spent kernel.Lanes
	if w.byLink != nil {
		spent = w.byLink.Spent(&at.prefix)
	}
	for _, l := range w.windows.Exits(u) {
		b := branch{link: l, state: network.TurnState(l), child: -1}
		legal := !w.repeats(l)
		if legal && turns != nil && state >= 0 {
			b.state, legal = turns.Next(state, l)
		}
		if !legal || !w.bound(&b, at, &spent) || !w.promising(&b) {
			continue
		}
		i := len(at.branches)
		for i > 0 && at.branches[i-1].bounds[w.lane] <= b.bounds[w.lane] {
			i--
		}
		at.branches = slices.Insert(at.branches, i, b)
	}
}

// bound sets the bounds of the level's next branch. It reports false if the link is found closed.
func (w *searcher) bound(b *branch, at *level, spent *kernel.Lanes) bool {
	if w.byLink != nil {
		w.byLink.BoundAfter(&b.bounds, b.link, &at.prefix, spent)
		return true
	}
	b.child = len(at.branches)
	if b.child == len(at.children) {
		at.children = append(at.children, walk.Prefix{})
	}
	child := &at.children[b.child]
	if !w.model.Extend(child, &at.prefix, b.link) {
		return false
	}
	w.byNode.Bound(&b.bounds, w.windows.After(b.state), child)
	return true
}

// finish keeps the path that ends with this link, if it may add to the front.
func (w *searcher) finish(end *walk.Prefix, last network.Link) {
	values := w.model.Finish(end)
	if w.front.Prunes(values) {
		return
	}
	links := append(slices.Clip(w.links), last)
	if w.trims { // so the values are only lower bounds
		whole, closed := w.model.Follow(links)
		if closed < 0 {
			values = w.model.Finish(whole)
		}
		if closed >= 0 || w.front.Prunes(values) {
			w.work.ties++
			return
		}
	}
	w.found = append(w.found, core.Point{Values: values, Links: links})
}

// surplus gives the shallowest level from which the searcher can spare a branch, or -1.
func (w *searcher) surplus() int {
	depth := slices.IndexFunc(w.levels, func(at level) bool { return len(at.branches) > 0 })
	if depth >= 0 && depth == len(w.levels)-1 && len(w.levels[depth].branches) == 1 {
		return -1
	}
	return depth
}

// takeFrom moves to an idle searcher the last branch that the donor would try at this level.
func (w *searcher) takeFrom(donor *searcher, depth int) {
	from := &donor.levels[depth]
	top := w.begin(donor.links[:donor.shared+depth], &from.prefix, from.latest, donor.lane)
	top.branches = append(top.branches, from.branches[0])
	top.branches[0].child = -1
	from.branches = slices.Delete(from.branches, 0, 1)
}
