package branchbound

import (
	"context"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/core/internal/bound"
	"github.com/paretopath/paretopath/core/internal/general"
	"github.com/paretopath/paretopath/core/internal/kernel"
	"github.com/paretopath/paretopath/core/internal/measure"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/internal/workers"
	"github.com/paretopath/paretopath/core/network"
)

const name = "branch-and-bound"

// Strategy is branch and bound. It is exact for every problem. Each field switches off one part of
// the search, to measure what it is worth. None changes the front, and the zero value uses every part.
type Strategy struct {
	NoCorridor    bool `yaml:"no_corridor" help:"Sweep every link and a wide span of time, not only those that static bounds leave."`
	NoDives       bool `yaml:"no_dives" help:"Do not start the front with a greedy path for each weighted sum."`
	NoGapSchedule bool `yaml:"no_gap_schedule" help:"Do not run the cheaper searches that prove 8%, 4% and so on beside the main one."`
	NoLinkTable   bool `yaml:"no_link_table" help:"Keep to the sweep over nodes, however long the search."`
	NoSplitTable  bool `yaml:"no_split_table" help:"Bound a maximum and the other criterion only by outcomes that they share."`
	NoLengthBound bool `yaml:"no_length_bound" help:"Where one criterion is a length or a worst time, do not bound the other for each length that is left."`
	NoUsualFront  bool `yaml:"no_usual_front" help:"Where one criterion is a length or a worst time, do not start from the front that the usual travel times give."`
	NoTrimming    bool `yaml:"no_trimming" help:"Carry every possible arrival of a prefix, however little it adds to a bound."`

	NoTables   bool `yaml:"no_tables" help:"In the search for many criteria, requirements or windows, use static bounds alone."`
	NoSuffixes bool `yaml:"no_suffixes" help:"In that search, do not bound a prefix by the efficient ways on from its end."`
}

// Honours implements [core.Capable].
func (Strategy) Honours() core.Needs { return core.AllNeeds }

// Solve implements [core.Strategy]. It gives the same points and paths on any number of threads.
func (parts Strategy) Solve(ctx context.Context, problem *core.Problem, options core.Options) (*core.Result, error) {
	if !tuned(problem) {
		tuning := general.Tuning{NoTables: parts.NoTables, NoSuffixes: parts.NoSuffixes, NoSchedule: parts.NoGapSchedule, Pair: parts.solveBeside}
		return general.Solve(ctx, problem, options, tuning)
	}
	s := newSearch(parts, problem, options)
	return s.conclude(ctx, s.run(ctx))
}

// solveBeside is a [general.PairSearch].
func (parts Strategy) solveBeside(ctx context.Context, problem *core.Problem, known [][2]float64, options core.Options) ([]core.Point, float64, core.Stats, error) {
	s := newSearch(parts, problem, options)
	for _, values := range known {
		s.front.Add(core.Point{Values: values})
	}
	err := s.run(ctx)
	if ctx.Err() != nil {
		err = nil
	}
	found := slices.DeleteFunc(s.front.Unmerged(), func(p core.Point) bool { return p.Links == nil })
	return found, s.gap(), s.stats, err
}

// tuned reports whether this package's own search takes the problem. The general one takes the rest.
func tuned(problem *core.Problem) bool {
	hasQuantile := slices.ContainsFunc(problem.Recursions, func(r core.Recursion) bool { return r.Quantile > 0 })
	return problem.Needs()&^(core.BasicNeeds|core.NeedTurnRules) == 0 && !hasQuantile
}

// search is the state that searchers share. It changes only between their batches.
type search struct {
	parts   Strategy
	model   *walk.Model
	options core.Options
	pool    *workers.Pool
	start   walk.Prefix

	weights bound.Weights
	tables
	root     kernel.Lanes // the bounds on all paths that the front does not cover
	relative bool         // no path has a negative value, so that a relative gap means something
	trims    bool         // prefixes lose the arrivals that add little to their bounds

	front     front.Archive
	uncovered region
	grown     bool    // since the points were last reported
	proven    float64 // the least gap of a round that has ended
	stats     core.Stats
}

func newSearch(parts Strategy, problem *core.Problem, options core.Options) *search {
	model := walk.New(problem)
	options.Gap = max(options.Gap, 0)
	return &search{
		parts: parts, model: model, options: options, pool: workers.New(options.Threads),
		front: front.NewArchive(model.Scales), proven: math.Inf(1), stats: core.Stats{Method: name},
	}
}

// run searches until the gap asked for is proven.
func (s *search) run(ctx context.Context) error {
	if err := s.prepare(ctx); err != nil {
		return err
	}
	return s.prove(ctx)
}

// prepare finds the first paths, and sweeps.
func (s *search) prepare(ctx context.Context) error {
	s.model.Start(&s.start)
	estimate, err := bound.NewEstimate(ctx, s.model)
	if err != nil {
		return err
	}
	s.weights = bound.SpreadWeights(estimate.Range)
	s.uncovered.outline(&s.front, &s.weights)
	if err := s.admit(ctx, estimate.Paths); err != nil {
		return err
	}
	if err := s.firstSweep(ctx, estimate); err != nil {
		return err
	}
	s.relative = s.root[first] >= 0 && s.root[second] >= 0
	return nil
}

// conclude gives the result of a search that has ended, for this cause if it is not nil.
func (s *search) conclude(ctx context.Context, cause error) (*core.Result, error) {
	return measure.ConcludeWithin(ctx, s.model.Problem, s.front.Points(), s.gap(), s.stats, cause)
}

// gap is the least gap that is proven so far.
func (s *search) gap() float64 {
	if !s.relative {
		return s.proven
	}
	return min(s.proven, s.uncovered.gap(&s.root))
}

// collect gathers what a round's searchers have found, and reports the progress.
func (s *search) collect(ctx context.Context, r *round) error {
	var found []core.Point
	for _, w := range r.searchers {
		found = append(found, w.found...)
		r.extended += w.work.prefixes
		s.stats.Prefixes += w.work.prefixes
		s.work.add(w.work)
		w.found = w.found[:0]
		w.work = work{}
	}
	if err := s.admit(ctx, found); err != nil {
		return err
	}
	if s.options.Found != nil && s.grown {
		s.grown = false
		s.options.Found(s.front.Points())
	}
	if s.options.Progress != nil {
		s.options.Progress(core.Progress{Points: s.front.Len(), Gap: s.gap()})
	}
	return ctx.Err()
}

// admit gives finished paths their true values, and adds them to the front.
func (s *search) admit(ctx context.Context, found []core.Point) error {
	paths := make([]measure.Path, len(found))
	for i := range found {
		paths[i] = measure.Path{Values: found[i].Values[:], Links: found[i].Links}
	}
	if err := measure.Settle(ctx, s.model.Problem, paths); err != nil {
		return err
	}
	s.stats.Paths += len(found)
	added := false
	for _, path := range paths {
		added = s.front.Add(measure.NewPoint(s.model.Problem, path.Values, path.Links)) || added
	}
	if added {
		s.grown = true
		s.uncovered.outline(&s.front, &s.weights)
	}
	return nil
}

// Offer implements [bound.Front].
func (s *search) Offer(ctx context.Context, links []network.Link) error {
	end, closed := s.model.Follow(links)
	if closed >= 0 || !s.model.Positions.Legal(links) {
		return nil
	}
	values := s.model.Finish(end)
	if s.front.Prunes(values) {
		return nil
	}
	return s.admit(ctx, []core.Point{{Values: values, Links: links}})
}

// Admits implements [bound.Front].
func (s *search) Admits(bounds *kernel.Lanes) bool { return s.uncovered.admits(bounds, 1) }

// Highest implements [bound.Front]. It gives criterion k of the best point in it that the other
// bound does not beat, or else of the worst point in it.
func (s *search) Highest(k int, other float64) float64 {
	highest := math.Inf(1)
	for n := range s.front.Len() {
		i := n // by rising other value
		if k == 0 {
			i = s.front.Len() - 1 - n
		}
		values := s.front.At(i)
		if n > 0 && values[1-k] > other {
			break
		}
		highest = values[k]
	}
	return highest
}
