package branchbound

import (
	"context"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/crew"
	"github.com/paretopath/paretopath/core/internal/kernel"
)

// The searchers take turns together. In a turn each extends a fixed number of prefixes, against the
// front as it stood when the turn began; then their finds are merged in a fixed order, and idle ones
// take work from the others. None of this depends on the number of threads or on timing, so neither
// does the answer, even where paths tie. Turns start small, for the sake of easy problems.
const (
	mostSearchers = 64
	firstQuota    = 32
	lastQuota     = 256
)

// explore searches the whole tree once.
func (s *search) explore(ctx context.Context) error {
	for _, w := range s.searchers {
		w.skipped = false
	}
	s.searchers[0].beginAtOrigin(kernel.Width / 2)
	for {
		team := min(mostSearchers, 4+s.stats.Prefixes/2048)
		quota := min(lastQuota, firstQuota+s.stats.Prefixes/256)
		busy := s.share(team)
		crew.Do(s.options.Threads, len(busy), func(i int) { busy[i].run(ctx, quota) })
		if err := s.collect(ctx); err != nil || len(busy) == 0 {
			return err
		}
	}
}

// share gives work to the idle ones of so many searchers, and lists those that then have some.
// Each takes the shallowest branch on offer, which is likely to be the largest.
func (s *search) share(team int) (busy []*searcher) {
	for len(s.searchers) < team {
		s.searchers = append(s.searchers, s.newSearcher())
	}
	for _, w := range s.searchers {
		if w.idle() {
			var donor *searcher
			var level int
			for _, other := range s.searchers {
				if spare := other.surplus(); spare >= 0 && (donor == nil || len(other.stem)+spare < len(donor.stem)+level) {
					donor, level = other, spare
				}
			}
			if donor == nil {
				continue
			}
			w.takeFrom(donor, level)
		}
		busy = append(busy, w)
	}
	return busy
}

// collect ends a turn.
func (s *search) collect(ctx context.Context) error {
	var found []core.Point
	for _, w := range s.searchers {
		found = append(found, w.found...)
		s.stats.Prefixes += w.extended
		w.found, w.extended = w.found[:0], 0
	}
	if err := s.admit(ctx, found); err != nil {
		return err
	}
	if s.options.Progress != nil {
		s.options.Progress(core.Progress{Points: s.front.Len(), Gap: s.gap()})
	}
	return ctx.Err()
}
