// Package summary takes an experiment's runs together: a row for each run and each path, tables of
// groups of runs, and a check that exact answers agree.
package summary

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/store"
)

// Missing is the status of a run that has not been made.
const Missing core.Status = "missing"

// row is what the summaries need of a run. It leaves out the paths, so that all rows fit in memory.
type row struct {
	store.Listed
	status    core.Status
	stoppedBy record.Stop
	reason    string
	badInput  bool
	problem   string
	task      record.Task
	query     record.Query
	criteria  [2]string
	units     [2]string
	gap       float64
	values    [][2]float64
	kinds     struct{ extreme, supported, unsupported int }
	stats     record.Stats
	// The number of points of the adaptive front, and its epsilon; NaN where there is none.
	adaptivePoints, adaptiveEpsilon float64
	reference                       [2]float64 // the default one, of the hypervolume
}

func newRow(listed store.Listed, run *record.Run) *row {
	r := &row{Listed: listed, status: Missing, adaptivePoints: math.NaN(), adaptiveEpsilon: math.NaN()}
	if run == nil {
		return r
	}
	r.status, r.stoppedBy, r.reason, r.badInput = run.Status, run.StoppedBy, run.Reason, run.BadInput
	r.problem, r.task, r.query, r.gap, r.values, r.stats = run.Problem, run.Task, run.Query, run.ProvenGap(), run.Values(), run.Stats
	copy(r.criteria[:], run.Criteria)
	copy(r.units[:], run.Units)
	for _, point := range run.Points {
		switch point.Kind {
		case core.Extreme:
			r.kinds.extreme++
		case core.Supported:
			r.kinds.supported++
		case core.Unsupported:
			r.kinds.unsupported++
		}
	}
	if run.Adaptive != nil {
		r.adaptivePoints, r.adaptiveEpsilon = float64(len(run.Adaptive.Points)), where(len(run.Adaptive.Points) > 0, float64(run.Adaptive.Epsilon))
	}
	return r
}

// answered reports whether the run has a result, if only a partial one.
func (r *row) answered() bool { return r.status != Missing && r.status != record.Failed }

func (r *row) exact() bool { return r.status == core.Complete || r.status == core.Infeasible }

// Reference gives the default reference point of the hypervolume: 10% beyond the worst values.
func Reference(points [][2]float64) (reference [2]float64) {
	for c := range reference {
		var worst float64
		for i, point := range points {
			if i == 0 || point[c] > worst {
				worst = point[c]
			}
		}
		reference[c] = worst + cmp.Or(math.Abs(worst), 1)/10
	}
	return reference
}

// compare gives the runs of each problem one reference point, and words where their exact answers differ.
func compare(rows []*row, describe func([]string) string) (disagreements []string) {
	for _, same := range groups(rows, func(r *row) string { return r.problem }) {
		var all [][2]float64
		var first *row
		for _, r := range distinct(same) {
			all = append(all, r.values...)
			if !r.exact() {
				continue
			}
			if first = cmp.Or(first, r); !slices.EqualFunc(first.values, r.values, equal) {
				disagreements = append(disagreements, fmt.Sprintf("the runs %s (%s) and %s (%s) answer the same problem exactly, but disagree: %s",
					first.ID, describe(first.Parameters), r.ID, describe(r.Parameters), difference(first.values, r.values)))
			}
		}
		reference := Reference(all)
		for _, r := range same {
			r.reference = reference
		}
	}
	return disagreements
}

func equal(a, b [2]float64) bool { return front.Covers(a, b) && front.Covers(b, a) }

func difference(a, b [][2]float64) string {
	if len(a) != len(b) {
		return fmt.Sprintf("%d points against %d", len(a), len(b))
	}
	i := 0
	for equal(a[i], b[i]) {
		i++
	}
	return fmt.Sprintf("point %d is %v against %v", i+1, a[i], b[i])
}

// groups splits rows by a key, in order of first appearance.
func groups(rows []*row, key func(*row) string) [][]*row {
	var split [][]*row
	index := map[string]int{}
	for _, r := range rows {
		k := key(r)
		i, known := index[k]
		if !known {
			i, index[k], split = len(split), len(split), append(split, nil)
		}
		split[i] = append(split[i], r)
	}
	return split
}

// distinct keeps one row of a run that has several places in the matrix.
func distinct(rows []*row) []*row {
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(rows), func(r *row) bool {
		again := seen[r.ID]
		seen[r.ID] = true
		return again
	})
}
