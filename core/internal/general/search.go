package general

import (
	"context"
	"math"
	"slices"
	"sort"
	"time"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/core/internal/measure"
	"github.com/paretopath/paretopath/core/internal/workers"
	"github.com/paretopath/paretopath/core/network"
)

// Tuning switches parts of the search off or on. No setting changes the front.
type Tuning struct {
	NoTables   bool // no sweeps
	NoSuffixes bool
	NoSchedule bool // no passes for larger gaps beside the main one
	Eager      bool // every bound is made at once, as a long search would in time
	// Pair, if not nil, takes over each departure of a window that is not settled at once, where
	// that is a problem of two criteria with no other needs than turn rules.
	Pair PairSearch
}

// PairSearch finds the paths of a problem that none of the known values cover, within the options'
// gap. It gives them unmerged, with the gap that it has proven, also if ctx ends.
type PairSearch func(ctx context.Context, problem *core.Problem, known [][2]float64, options core.Options) (found []core.Point, gap float64, stats core.Stats, err error)

// Solve gives the Pareto front of any problem, as [core.Strategy] describes.
func Solve(ctx context.Context, problem *core.Problem, options core.Options, tuning Tuning) (*core.Result, error) {
	s := newSearch(problem, options, tuning)
	s.goal = &paretoFront{archive: front.NewMany(problem.Scales()[:len(problem.Criteria)]), region: &s.region}
	return s.run(ctx)
}

// search is the state that searchers share. It changes only between their batches.
type search struct {
	problem       *core.Problem
	options       core.Options
	tuning        Tuning
	workers       *workers.Pool
	hasShortSlots bool

	goal   goal
	region region
	index  *index
	gaps   map[*measure.Model]float64 // the least that is proven for each departure
	stats  core.Stats

	grown  bool      // the goal has changed since its points were last shown
	showAt time.Time // when they may be shown again
}

func newSearch(problem *core.Problem, options core.Options, tuning Tuning) *search {
	s := &search{problem: problem, options: options, tuning: tuning, workers: workers.New(options.Threads)}
	s.stats.Method = "branch-and-bound"
	s.region.criteria = len(problem.Criteria)
	s.region.reset()
	s.hasShortSlots = hasShortSlots(problem.Network)
	return s
}

// hasShortSlots reports whether links typically change while a traveller is on one of them.
func hasShortSlots(net *network.Network) bool {
	const sample = 64
	short := 0
	for i := range min(sample, net.SlotCount()) {
		slot := net.Slot(i * net.SlotCount() / min(sample, net.SlotCount()))
		if !net.Static() && float64(slot.End-slot.Start) <= net.MeanTicks(slot.Distribution) {
			short++
		}
	}
	return 2*short > min(sample, net.SlotCount())
}

func (s *search) run(ctx context.Context) (*core.Result, error) {
	err := s.searchAll(ctx)
	return measure.ConcludeWithin(ctx, s.problem, s.goal.points(), s.gap(), s.stats, err)
}

func (s *search) searchAll(ctx context.Context) error {
	models, err := measure.Departures(ctx, s.problem)
	if err != nil {
		return err
	}
	s.gaps = make(map[*measure.Model]float64, len(models))
	for _, m := range models {
		s.gaps[m] = math.Inf(1)
	}
	g := newGraph(s.problem)
	for end := len(models); end > 0; {
		first := end - 1
		for first > 0 && models[first-1].Alike(models[first]) {
			first--
		}
		if err := s.searchWindow(ctx, wholeOutline(g, models[first:end]), models[first:end]); err != nil {
			return err
		}
		end = first
	}
	return nil
}

// gap is the least that is proven for all departures.
func (s *search) gap() float64 {
	if s.gaps == nil {
		return math.Inf(1)
	}
	var gap float64
	for _, proven := range s.gaps {
		gap = max(gap, proven)
	}
	return gap
}

// indexOf gives an index of the region for a corridor's sides. Building one takes as long as many
// queries, so it may lag behind the front by a small share of its corners.
func (s *search) indexOf(c *corridor) *index {
	const cornersPerChange = 64
	sides := c.allSides()
	if s.index == nil || !slices.Equal(s.index.sides, sides) || cornersPerChange*(s.region.changes-s.index.changes) > s.index.corners() {
		s.index = newIndex(&s.region, sides)
	}
	return s.index
}

// offer values some paths at a few of these departures, and adds the useful ones to the goal.
// A path may be nil.
func (s *search) offer(ctx context.Context, models []*measure.Model, paths [][]network.Link) error {
	const mostDepartures = 5 // more of them improve the first front less than they cost
	var distinct [][]network.Link
	for _, links := range paths {
		if links != nil && !slices.ContainsFunc(distinct, func(other []network.Link) bool { return slices.Equal(links, other) }) {
			distinct = append(distinct, links)
		}
	}
	var chosen []*measure.Model
	count := min(mostDepartures, len(models))
	for n := range count {
		chosen = append(chosen, models[(len(models)-1)*(count-1-n)/max(count-1, 1)])
	}
	for i := 0; i < min(len(distinct), mostDepartures) && len(models) > count && len(s.problem.Requirements) > 0; i++ {
		if m := lastInTime(models, distinct[i]); !slices.Contains(chosen, m) {
			chosen = append(chosen, m)
		}
	}
	for _, m := range chosen {
		finished := make([]measure.Path, len(distinct))
		s.inChunks(ctx, len(distinct), func(i int32) {
			if end, closed := m.Follow(distinct[i]); closed < 0 {
				finished[i] = m.Finished(end, distinct[i])
			}
		})
		finished = slices.DeleteFunc(finished, func(path measure.Path) bool { return path.Links == nil || !m.Keeps(path.Values) })
		if err := s.admit(ctx, m, finished); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// lastInTime guesses the last departure at which a path keeps the requirements, as if they were a deadline.
func lastInTime(models []*measure.Model, links []network.Link) *measure.Model {
	tooLate := sort.Search(len(models), func(i int) bool {
		end, closed := models[i].Follow(links)
		return closed >= 0 || !models[i].Keeps(models[i].Finished(end, links).Values)
	})
	return models[max(tooLate-1, 0)]
}

// admit gives finished paths their true values, and adds them to the goal.
func (s *search) admit(ctx context.Context, m *measure.Model, paths []measure.Path) error {
	if err := measure.Settle(ctx, m.Problem, paths); err != nil {
		return err
	}
	s.stats.Paths += len(paths)
	for _, path := range paths {
		if m.Keeps(path.Values) && s.goal.add(m.Point(path)) {
			s.grown = true
		}
	}
	return nil
}

// report tells the caller how far the search is.
func (s *search) report() {
	unshown := s.options.Found != nil && s.grown
	if unshown && time.Now().Before(s.showAt) {
		return // the gap would rest on points that the caller lacks
	}
	if s.options.Progress != nil {
		s.options.Progress(core.Progress{Points: s.goal.size(), Gap: s.gap()})
	}
	if !unshown {
		return
	}
	start := time.Now()
	s.options.Found(s.goal.points())
	s.grown = false
	const share = 20 // showing takes at most one part in so many of the time
	s.showAt = start.Add(share * time.Since(start))
}

// samplePoints gives at most so many of the goal's points.
func (s *search) samplePoints(most int) []core.Point {
	points := make([]core.Point, min(most, s.goal.size()))
	for i := range points {
		points[i] = s.goal.at(i * s.goal.size() / len(points))
	}
	return points
}

// both does two jobs, at once if there are threads.
func (s *search) both(first, second func()) {
	jobs := [...]func(){first, second}
	s.workers.Do(len(jobs), func(i int) { jobs[i]() })
}

// inChunks shares so many small jobs between the threads, until ctx ends.
func (s *search) inChunks(ctx context.Context, jobs int, job func(i int32)) {
	const mostChunks = 64
	chunks := min(jobs, mostChunks)
	s.workers.Do(chunks, func(chunk int) {
		if ctx.Err() != nil {
			return
		}
		for i := chunk * jobs / chunks; i < (chunk+1)*jobs/chunks; i++ {
			job(int32(i))
		}
	})
}
