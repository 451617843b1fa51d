// Package summary takes an experiment's runs together: a row for each run and each path, tables of
// groups of runs, and a check that exact answers agree.
package summary

import (
	"math"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/show"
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
	criteria  []string
	units     []string
	gap       float64
	values    [][]float64
	kinds     struct{ extreme, supported, unsupported int }
	stats     record.Stats
	reference []float64 // the default one, of the hypervolume

	// These are NaN where they do not apply.
	adaptivePoints, adaptiveEpsilon float64
	pickedGap                       float64
	heldOut                         float64 // the first criterion of the first path
}

func newRow(listed store.Listed, run *record.Run) *row {
	none := math.NaN()
	r := &row{Listed: listed, status: Missing, adaptivePoints: none, adaptiveEpsilon: none, pickedGap: none, heldOut: none}
	if run == nil {
		return r
	}
	r.status = run.Status
	r.stoppedBy = run.StoppedBy
	r.reason = run.Reason
	r.badInput = run.BadInput
	r.problem = run.Problem
	r.task = run.Task
	r.query = run.Query
	r.criteria = run.Criteria
	r.units = run.Units
	r.gap = run.ProvenGap()
	r.values = run.Vectors()
	r.stats = run.Stats
	if run.Picked != nil {
		r.pickedGap = float64(run.Picked.Gap)
	}
	if len(run.Points) > 0 && run.Points[0].HeldOut != nil {
		r.heldOut = show.ValueAt(run.Points[0].HeldOut.Values, 0)
	}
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
		r.adaptivePoints = float64(len(run.Adaptive.Points))
		r.adaptiveEpsilon = where(len(run.Adaptive.Points) > 0, float64(run.Adaptive.Epsilon))
	}
	return r
}

// answered reports whether the run has a result, if only a partial one.
func (r *row) answered() bool { return r.status != Missing && r.status != record.Failed }

func (r *row) exact() bool { return r.status == core.Complete || r.status == core.Infeasible }

func textAt(texts []string, i int) string {
	if i >= len(texts) {
		return ""
	}
	return texts[i]
}

// groups splits rows by a key, in order of first appearance.
func groups(rows []*row, key func(*row) string) [][]*row {
	var split [][]*row
	index := map[string]int{}
	for _, r := range rows {
		k := key(r)
		i, known := index[k]
		if !known {
			i = len(split)
			index[k] = i
			split = append(split, nil)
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
