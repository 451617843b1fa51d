package branchbound

import (
	"context"

	"github.com/paretopath/paretopath/core/internal/bound"
	"github.com/paretopath/paretopath/core/internal/walk"
)

// A long prefix can arrive at hundreds of ticks, of which a few dozen make up its bounds. Where no
// value is negative, a prefix with fewer arrivals has no higher bounds, for a mean or for a
// maximum. So the search drops the others, and values each finished path anew.
//
// The bounds then fall a little short, as they do at the end of a corridor's windows. That matters
// only where many paths tie with the front, and there the search goes back to carrying everything.

// rare is the probability under which an arrival is dropped. A hundred links then lose 0.005% of a
// mean, which is far less than a table does.
const rare = 2e-7

// closeShare is how far below a maximum an arrival may lie and still be kept. Less narrows the
// prefixes further, but weakens their bounds so that there are more of them; see BenchmarkScale.
const closeShare = 0.015

// canTrim reports whether prefixes may lose their rare arrivals.
func canTrim(m *walk.Model) bool {
	for i := range m.Objectives {
		if o := &m.Objectives[i]; o.Penalised() || !o.Exact || o.Max && !o.Steady && !o.Carried() {
			return false
		}
	}
	return !m.Network.Static()
}

// trim drops arrivals from a level that follows another by a branch. It reports false if the latest
// arrival, which the level keeps track of however rare it is, finds the link closed.
func (w *searcher) trim(next, at *level, b *branch) bool {
	net := w.model.Network
	if net.Closes() {
		slot, _, _ := net.SlotAt(b.link, at.latest)
		if slot < 0 || w.byLink != nil && !w.byLink.Feasible(b.link, at.latest) {
			return false
		}
		next.latest = at.latest + walk.LongestTicks(net, slot)
		if w.byLink == nil && !w.byNode.Feasible(w.windows.After(b.state), next.latest) {
			return false
		}
	}
	if p := &next.prefix; p.Worst == nil {
		p.Keep(likely(p))
	}
	return true
}

// likely gives the range of a prefix's arrivals without the rare ones at either end.
func likely(p *walk.Prefix) (from, to int) {
	to = p.Width()
	for to > 1 && p.Probability[to-1] < rare {
		to--
	}
	for from < to-1 && p.Probability[from] < rare {
		from++
	}
	return from, to
}

// decisivePart gives the arrivals of a prefix with worst costs that matter along a branch: those that
// come close to deciding a maximum, and the likely ones if there is a mean.
func (w *searcher) decisivePart(p *walk.Prefix, b *branch) walk.Prefix {
	switch {
	case !w.trims || p.Worst == nil || w.byLink == nil:
		return *p
	case p.Probability == nil:
		return p.Part(w.byLink.Decisive(&b.bounds, b.link, p, closeShare))
	case w.split == nil:
		return *p
	}
	from, to := w.split.Decisive(&w.halves, b.link, p, closeShare)
	likelyFrom, likelyTo := likely(p)
	return p.Part(min(from, likelyFrom), max(to, likelyTo))
}

// tiesSlipThrough reports whether much of the search goes on paths that only tie with the front.
func (s *search) tiesSlipThrough() bool {
	// Each round meets each point of the front once, and an ordinary search little more.
	const perPoint, atLeast, prefixesPerTie = 16, 512, 64
	const arrivalsPerState = 64 // by then the search has cost several times the longer sweep
	worthIt := s.work.arrivals > arrivalsPerState*s.states
	return (s.trims || s.narrow) && worthIt && s.work.ties > max(atLeast+perPoint*s.front.Len(), s.work.prefixes/prefixesPerTie)
}

// carryEverything ends the trimming, and sweeps longer windows: first the corridor's, and then those
// of every link. The rounds must then start again.
func (s *search) carryEverything(ctx context.Context) error {
	s.trims = false
	if s.narrow {
		if long := s.windows.Lengthened(); long != nil && long.States() <= bound.MaxStates(s.options.Memory) {
			return s.sweepCorridor(ctx, long, s.span)
		}
	}
	return s.sweepWider(ctx)
}
