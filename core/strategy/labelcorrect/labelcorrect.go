package labelcorrect

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/core/internal/measure"
	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// Strategy is the label-correcting method. It runs on one thread, and knows no gap until it is
// complete. If its labels outgrow [core.Options].Memory, or else 2 GiB, its result is partial.
type Strategy struct{}

const defaultMemory = 2 << 30

// Honours implements [core.Capable].
func (Strategy) Honours() core.Needs { return core.NeedTimeDependence | core.NeedTurnRules }

// Solve implements [core.Strategy]. It refuses, with a *[fault.Input], a criterion that is not
// the mean or the maximum of times and costs.
func (strategy Strategy) Solve(ctx context.Context, problem *core.Problem, options core.Options) (*core.Result, error) {
	for i, r := range problem.Recursions {
		if !r.Exact || len(r.Penalty) > 0 {
			return nil, &fault.Input{
				Problem: fmt.Sprintf("label-correcting cannot handle the criterion %s, only expectation and minmax", problem.Criteria[i]),
				Cure:    "use the strategy auto, two-phase or hybrid",
			}
		}
	}
	if err := problem.Check("label-correcting", strategy.Honours()); err != nil {
		return nil, err
	}
	if options.Memory <= 0 {
		options.Memory = defaultMemory
	}
	s := search{options: options, front: front.NewArchive([2]float64(problem.Scales()))}
	err := s.run(ctx, walk.New(problem))
	if errors.Is(err, measure.ErrMemory) { // the limit may be the strategy's own, so the result says so
		return &core.Result{Status: core.Partial, Points: s.front.Points(), Gap: math.Inf(1), Reason: "the labels have filled the memory that they may use", Stats: s.stats}, nil
	}
	return measure.Conclude(ctx, problem, s.front.Points(), s.stats, err)
}

type search struct {
	*timeline
	options  core.Options
	into     [][]step      // by position; the last stands for all at the destination
	critical []bool        // see shortest.Positions.Use
	front    front.Archive // of the paths that any round has found
	stats    core.Stats
	reported time.Time

	labels  [][]*label // by position: those that no other has replaced
	queue   []*label
	bytes   int64
	scratch profile
}

// step is a link that a path may take from a position.
type step struct {
	from shortest.Position
	link network.Link
}

func (s *search) run(ctx context.Context, model *walk.Model) (err error) {
	s.timeline, err = newTimeline(ctx, model)
	if err != nil || s.first[s.Destination] < 0 {
		return err
	}
	if int64(s.end-s.Departure)*bytesPerTick > s.options.Memory/4 {
		return measure.ErrMemory
	}
	s.critical = make([]bool, s.Positions.Uses())
	s.listSteps()
	for again := true; again && err == nil; {
		again, err = s.round(ctx)
	}
	return err
}

// listSteps turns the moves between positions round, since labels spread backwards.
func (s *search) listSteps() {
	net := s.Network
	arrived := shortest.Position(s.Positions.Count())
	s.into = make([][]step, arrived+1)
	for from := range arrived {
		u := s.Positions.Node(from)
		if s.first[u] < 0 || u == s.Origin && from != s.Positions.Start() {
			continue
		}
		for _, l := range net.Out(u) {
			to, legal := s.Positions.Next(from, l)
			if net.Head(l) == s.Destination {
				to = arrived
			}
			if legal && s.Usable(l) {
				s.into[to] = append(s.into[to], step{from, l})
			}
		}
	}
}

// round searches all walks that use nothing critical twice. It reports whether it had to make more
// critical, which can happen only once for each node or link.
func (s *search) round(ctx context.Context) (again bool, err error) {
	s.labels = make([][]*label, len(s.into))
	s.bytes = 0
	last := &label{position: shortest.Position(len(s.into) - 1), profile: s.arrivals()}
	for s.queue = []*label{last}; len(s.queue) > 0; s.queue = s.queue[1:] {
		next := s.queue[0]
		if next.profile == nil {
			continue
		}
		// Where the timeline folds, ever longer walks might never cover each other.
		if next.length > len(s.critical) {
			s.makeCritical(next)
			return true, nil
		}
		if err := s.spread(ctx, next); err != nil {
			return false, err
		}
	}
	for _, candidate := range s.labels[s.Positions.Start()] {
		if candidate.looped && !s.front.Prunes(candidate.profile[0]) {
			s.makeCritical(candidate)
			again = true
		}
	}
	return again, nil
}

// spread extends a label backwards along each step into its position.
func (s *search) spread(ctx context.Context, after *label) error {
	s.stats.Prefixes++
	profile := after.profile // a new label may replace this one meanwhile
	for _, step := range s.into[after.position] {
		if err := ctx.Err(); err != nil {
			return err
		}
		// Without turn rules, a walk that enters a node twice is seen as soon as it leaves it twice.
		used := int32(step.from)
		if s.Network.Turns() != nil {
			used = s.Positions.Use(step.link)
		}
		if s.critical[used] && slices.Contains(after.critical, used) {
			continue
		}
		s.scratch = s.prepend(s.scratch, step.link, profile)
		if len(s.scratch) > 0 {
			s.offer(after.before(step, used, s.critical[used], s.scratch))
		}
	}
	if s.bytes > s.options.Memory/2 { // the other half is for what has yet to be collected
		return measure.ErrMemory
	}
	return nil
}

// offer keeps a label unless another covers it, and drops those that it covers.
func (s *search) offer(candidate label) {
	at := candidate.position
	if at == s.Positions.Start() {
		candidate.critical = nil // the way is whole, and blocks nothing
		if !candidate.looped {
			s.record(candidate.links())
		}
	}
	if slices.ContainsFunc(s.labels[at], func(old *label) bool { return old.covers(&candidate) }) {
		return
	}
	kept := new(candidate)
	kept.profile = slices.Clone(kept.profile)
	s.labels[at] = slices.DeleteFunc(s.labels[at], func(old *label) bool {
		if !kept.covers(old) {
			return false
		}
		s.bytes -= int64(len(old.profile)) * bytesPerTick
		old.profile = nil
		return true
	})
	s.labels[at] = append(s.labels[at], kept)
	s.bytes += bytesPerLabel + int64(len(kept.profile))*bytesPerTick
	s.queue = append(s.queue, kept)
}

// reportEvery keeps the cost of copying the points small beside that of the search.
const reportEvery = 50 * time.Millisecond

// record values a path again, forwards, to give the same bits as every other strategy.
func (s *search) record(links []network.Link) {
	end, _ := s.Follow(links)
	s.stats.Paths++
	values := s.Finish(end)
	if !s.front.Add(measure.NewPoint(s.Problem, values[:], links)) {
		return
	}
	if s.options.Progress != nil {
		s.options.Progress(core.Progress{Points: s.front.Len(), Gap: math.Inf(1)})
	}
	if s.options.Found != nil && time.Since(s.reported) >= reportEvery {
		s.reported = time.Now()
		s.options.Found(s.front.Points())
	}
}

func (s *search) makeCritical(way *label) {
	for ; way.rest != nil; way = way.rest {
		if way.rest.uses(way.used) {
			s.critical[way.used] = true
		}
	}
}
