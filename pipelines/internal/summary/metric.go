package summary

import (
	"math"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/show"
)

// subject is a run that has an answer, with what a table measures it against.
type subject struct {
	*row
	baseline  *row // has an answer too, for a metric that compares
	reference []float64
}

type metric struct {
	name, help string
	compares   bool // it needs a baseline
	rare       bool // summary.csv has it only if some run does
	// A metric has one of these two. NaN stands for a value that does not apply.
	value      func(subject) float64
	ofTriangle func(record.Triangle) float64
}

func (m metric) appendValues(values []float64, s subject) []float64 {
	if m.value != nil {
		return append(values, m.value(s))
	}
	for _, triangle := range s.stats.Triangles {
		values = append(values, m.ofTriangle(triangle))
	}
	return values
}

// where gives a value if it applies.
func where[N int | float64](applies bool, value N) float64 {
	if !applies {
		return math.NaN()
	}
	return float64(value)
}

func least(criterion int) func(subject) float64 {
	return func(s subject) float64 {
		best := math.Inf(1)
		for _, point := range s.values {
			best = min(best, show.ValueAt(point, criterion))
		}
		return where(len(s.values) > 0, best)
	}
}

func (s subject) isFront() bool { return s.task == record.Front }

// hasHull reports whether the points have kinds, which those of two criteria do.
func (s subject) hasHull() bool { return s.isFront() && len(s.criteria) == 2 }

func hypervolume(s subject) float64 {
	switch {
	case s.isFront() && len(s.values) == 0:
		return 0
	case !s.isFront() || len(s.reference) != len(s.criteria):
		return math.NaN()
	}
	return front.HypervolumeN(s.values, s.reference)
}

func epsilon(s subject) float64 {
	if !s.isFront() || s.baseline.task != record.Front || len(s.criteria) != len(s.baseline.criteria) {
		return math.NaN()
	}
	return front.EpsilonN(s.values, s.baseline.values)
}

// The two columns that describe a group, and take no statistic.
const (
	runsColumn   = "runs"
	statusColumn = "status"
)

var metrics = []metric{
	{name: runsColumn, help: "The number of runs in the group. It takes no statistic."},
	{name: statusColumn, help: "The statuses of the group's runs, in words. It takes no statistic."},
	{name: "points", help: "Paths in the answer.", value: func(s subject) float64 { return float64(len(s.values)) }},
	{name: "extreme", help: "Corners of the front's hull, for two criteria.", value: func(s subject) float64 { return where(s.hasHull(), s.kinds.extreme) }},
	{name: "supported", help: "Points on the hull that are no corners.", value: func(s subject) float64 { return where(s.hasHull(), s.kinds.supported) }},
	{name: "unsupported", help: "Points above the hull.", value: func(s subject) float64 { return where(s.hasHull(), s.kinds.unsupported) }},
	{name: "least_1", help: "The least value of the first criterion.", value: least(0)},
	{name: "least_2", help: "The least value of the second criterion.", value: least(1)},
	{name: "least_3", help: "The least value of the third criterion.", rare: true, value: least(2)},
	{name: "least_4", help: "The least value of the fourth criterion.", rare: true, value: least(3)},
	{name: "least_5", help: "The least value of the fifth criterion.", rare: true, value: least(4)},
	{name: "least_6", help: "The least value of the sixth criterion.", rare: true, value: least(5)},
	{name: "held_out_1", help: "What the path that is best in the first criterion has of it on the held-out days.", rare: true, value: func(s subject) float64 { return s.heldOut }},
	{name: "picked_gap", help: "The gap of a short list against the full front.", rare: true, value: func(s subject) float64 { return s.pickedGap }},
	{name: "proven_gap", help: "The proven gap, which is 0 for a complete answer.", value: func(s subject) float64 { return s.gap }},
	{name: "hypervolume", help: "The area or volume that the front covers, up to the reference point.", value: hypervolume},
	{name: "load_seconds", help: "Time to load the network.", value: func(s subject) float64 { return s.stats.LoadSeconds }},
	{name: "solve_seconds", help: "Time of all work that depends on the query.", value: func(s subject) float64 { return s.stats.SolveSeconds }},
	{name: "paths", help: "Finished paths that the search valued.", value: func(s subject) float64 { return float64(s.stats.Paths) }},
	{name: "prefixes", help: "Partial paths or labels that it extended.", value: func(s subject) float64 { return float64(s.stats.Prefixes) }},
	{name: "phase_one_seconds", help: "Time to find the extreme points, under two-phase and hybrid.", value: func(s subject) float64 { return where(s.stats.PhaseOneSeconds > 0, s.stats.PhaseOneSeconds) }},
	{name: "triangles", help: "Triangles between neighbouring extreme points.", value: func(s subject) float64 { return where(s.hasHull(), max(0, s.kinds.extreme-1)) }},
	{name: "triangle_points", help: "Points inside a triangle, under two-phase and hybrid. It has one value for each triangle.", ofTriangle: func(t record.Triangle) float64 { return float64(t.Points) }},
	{name: "triangle_seconds", help: "Time to search a triangle, likewise.", ofTriangle: func(t record.Triangle) float64 { return t.Seconds }},
	{name: "adaptive_points", help: "Corners of the time-adaptive front.", value: func(s subject) float64 { return s.adaptivePoints }},
	{name: "adaptive_epsilon", help: "The epsilon of the front against the time-adaptive front.", value: func(s subject) float64 { return s.adaptiveEpsilon }},
	{name: "adaptive_seconds", help: "The part of solve_seconds that the time-adaptive front took.", value: func(s subject) float64 { return where(s.stats.AdaptiveSeconds > 0, s.stats.AdaptiveSeconds) }},
	{name: "epsilon", help: "The least e such that each of the baseline's points, times 1+e, is matched or beaten.", compares: true, value: epsilon},
	{name: "speedup", help: "The baseline's solve_seconds divided by the run's, where neither is partial.", compares: true, value: func(s subject) float64 {
		return where(s.status != core.Partial && s.baseline.status != core.Partial, s.baseline.stats.SolveSeconds/s.stats.SolveSeconds)
	}},
}

type statistic struct {
	name, help string
	of         func(values []float64) float64 // at least one value, which it may reorder
}

var statistics = []statistic{
	{"mean", "The arithmetic mean.", mean},
	{"median", "The middle value, or the mean of the middle two.", func(v []float64) float64 {
		slices.Sort(v)
		return (v[(len(v)-1)/2] + v[len(v)/2]) / 2
	}},
	{"min", "The least value.", slices.Min[[]float64]},
	{"max", "The greatest value.", slices.Max[[]float64]},
	{"sum", "The total.", sum},
	{"count", "The number of values.", func(v []float64) float64 { return float64(len(v)) }},
	{"sd", "The sample standard deviation.", deviation},
	{"se", "The standard error of the mean.", func(v []float64) float64 { return deviation(v) / math.Sqrt(float64(len(v))) }},
	{"geomean", "The geometric mean, which suits ratios.", func(v []float64) float64 {
		for i := range v {
			v[i] = math.Log(v[i])
		}
		return math.Exp(mean(v))
	}},
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}

func mean(values []float64) float64 { return sum(values) / float64(len(values)) }

func deviation(values []float64) float64 {
	var squares float64
	centre := mean(values)
	for _, value := range values {
		squares += (value - centre) * (value - centre)
	}
	return math.Sqrt(squares / float64(len(values)-1))
}

// Term is a word that a table's column may use.
type Term struct{ Name, Help string }

// Terms are the words of one kind.
type Terms []Term

// Names lists the words alone.
func (terms Terms) Names() (names []string) {
	for _, term := range terms {
		names = append(names, term.Name)
	}
	return names
}

// Metrics lists what a column can measure.
func Metrics() (terms Terms) {
	for _, m := range metrics {
		terms = append(terms, Term{m.name, m.help})
	}
	return terms
}

// Statistics lists what a column can make of a metric's values.
func Statistics() (terms Terms) {
	for _, s := range statistics {
		terms = append(terms, Term{s.name, s.help})
	}
	return terms
}
