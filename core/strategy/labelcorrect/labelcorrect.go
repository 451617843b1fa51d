// Package labelcorrect is the label-correcting method of Miller-Hooks and Mahmassani, made exact
// for loopless paths.
//
// A label is a way from a node to the destination, with its two values for every leaving tick.
// Labels spread backwards, and one is dropped if another is as good at every tick. That finds the
// efficient walks. Where a loop pays, the nodes that a walk repeats are made critical and the search
// starts again: no label may pass a critical node twice, or be dropped for one that passes more.
package labelcorrect

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// Strategy is the label-correcting method. It runs on one thread, and knows no gap until it is
// complete. If its labels outgrow [core.Options].Memory, or else 2 GiB, its result is partial.
type Strategy struct{}

const defaultMemory = 2 << 30

var errFull = errors.New("the labels have filled the memory that they may use")

// Solve implements [core.Strategy]. It refuses, with a *[fault.Input], a criterion that is not
// the mean or the maximum of times and costs.
func (Strategy) Solve(ctx context.Context, problem *core.Problem, options core.Options) (*core.Result, error) {
	model, err := walk.NewPair(problem)
	if err != nil {
		return nil, err
	}
	for i, r := range problem.Recursions {
		if !r.Exact || len(r.Penalty) > 0 {
			return nil, &fault.Input{
				Problem: fmt.Sprintf("label-correcting cannot handle the criterion %s, only expectation and minmax", problem.Criteria[i]),
				Cure:    "use the strategy auto, two-phase or hybrid",
			}
		}
	}
	s := search{options: options, critical: make([]bool, problem.Network.NodeCount())}
	if s.options.Memory <= 0 {
		s.options.Memory = defaultMemory
	}
	s.timeline, err = newTimeline(ctx, model)
	for again := true; again && err == nil; {
		again, err = s.round(ctx)
	}
	if errors.Is(err, errFull) {
		return &core.Result{Status: core.Partial, Points: s.front.Points(), Gap: math.Inf(1), Reason: err.Error(), Stats: s.stats}, nil
	}
	return model.Conclude(ctx, s.front.Points(), s.stats, err)
}

type search struct {
	*timeline
	options  core.Options
	critical []bool    // by node
	front    front.Set // of the loopless paths that any round has found
	stats    core.Stats

	labels  [][]*label // by node: those that no other has replaced
	queue   []*label
	bytes   int64
	scratch profile
}

// round searches all walks that repeat no critical node. It reports whether it had to make more
// nodes critical, which can happen only once for each node.
func (s *search) round(ctx context.Context) (again bool, err error) {
	net := s.Network
	if s.first[s.Destination] < 0 {
		return false, nil
	}
	if int64(s.end-s.Departure)*bytesPerTick > s.options.Memory/4 {
		return false, errFull
	}
	s.labels, s.bytes = make([][]*label, net.NodeCount()), 0
	for s.queue = []*label{{node: s.Destination, profile: s.home()}}; len(s.queue) > 0; s.queue = s.queue[1:] {
		next := s.queue[0]
		if next.profile == nil {
			continue
		}
		// Where the timeline folds, ever longer walks might never cover each other.
		if next.length >= net.NodeCount() {
			s.makeCritical(next)
			return true, nil
		}
		if err := s.spread(ctx, next); err != nil {
			return false, err
		}
	}
	for _, candidate := range s.labels[s.Origin] {
		if candidate.looped && !s.front.Covers(candidate.profile[0]) {
			s.makeCritical(candidate)
			again = true
		}
	}
	return again, nil
}

// spread extends a label backwards along each link into its node.
func (s *search) spread(ctx context.Context, after *label) error {
	s.stats.Prefixes++
	profile := after.profile // a new label may replace this one meanwhile
	for _, l := range s.Network.In(after.node) {
		if err := ctx.Err(); err != nil {
			return err
		}
		u := s.Network.Tail(l)
		if s.first[u] < 0 || !s.Usable(l) || s.critical[u] && slices.Contains(after.critical, u) {
			continue
		}
		if s.scratch = s.prepend(s.scratch, l, profile); len(s.scratch) > 0 {
			s.offer(after.before(u, l, s.critical[u], s.scratch))
		}
	}
	if s.bytes > s.options.Memory/2 { // the other half is for what has yet to be collected
		return errFull
	}
	return nil
}

// offer keeps a label unless another covers it, and drops those that it covers.
func (s *search) offer(candidate label) {
	u := candidate.node
	if u == s.Origin {
		candidate.critical = nil // the way is whole, and blocks nothing
		if !candidate.looped {
			s.record(candidate.links())
		}
	}
	if slices.ContainsFunc(s.labels[u], func(old *label) bool { return old.covers(&candidate) }) {
		return
	}
	kept := new(candidate)
	kept.profile = slices.Clone(kept.profile)
	s.labels[u] = append(slices.DeleteFunc(s.labels[u], func(old *label) bool {
		if !kept.covers(old) {
			return false
		}
		s.bytes, old.profile = s.bytes-int64(len(old.profile))*bytesPerTick, nil
		return true
	}), kept)
	s.bytes += bytesPerLabel + int64(len(kept.profile))*bytesPerTick
	s.queue = append(s.queue, kept)
}

// record values a path again, forwards, to give the same bits as every other strategy.
func (s *search) record(links []network.Link) {
	end, _ := s.Follow(links)
	s.stats.Paths++
	if s.front.Add(core.Point{Values: s.Finish(end), Links: links}) && s.options.Progress != nil {
		s.options.Progress(core.Progress{Points: s.front.Len(), Gap: math.Inf(1)})
	}
}

func (s *search) makeCritical(way *label) {
	for ; way != nil; way = way.rest {
		if way.rest.passes(way.node) {
			s.critical[way.node] = true
		}
	}
}
