package report

import (
	"path"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/pipelines/internal/figure"
	"github.com/paretopath/paretopath/pipelines/internal/record"
)

// index is the part that the page reads first.
type index struct {
	Name    string          `json:"name"`
	Version string          `json:"version"`
	Keys    []string        `json:"keys,omitempty"`
	Rows    []row           `json:"rows,omitempty"`
	Runs    []entry         `json:"runs,omitempty"`
	Summary *record.Summary `json:"summary,omitempty"`
}

// row is a place in the matrix. Several may share a run.
type row struct {
	Run        int      `json:"run"`
	Parameters []string `json:"parameters"`
}

// entry is a run without its paths.
type entry struct {
	ID          string          `json:"id,omitempty"`
	Problem     int             `json:"problem"`
	Status      core.Status     `json:"status"`
	Task        record.Task     `json:"task"`
	Criteria    []measure       `json:"criteria"`
	TimeUnit    string          `json:"time_unit,omitempty"`
	Query       record.Query    `json:"query"`
	Gap         string          `json:"gap,omitempty"` // in per cent, where one is proven
	StoppedBy   record.Stop     `json:"stopped_by,omitempty"`
	Reason      string          `json:"reason,omitempty"`
	VouchedBy   string          `json:"vouched_by,omitempty"`
	Picked      *picked         `json:"picked,omitempty"`
	Required    []requirement   `json:"required,omitempty"`
	Versus      *versus         `json:"versus,omitempty"`
	WholeDays   bool            `json:"whole_days,omitempty"`
	Attribution string          `json:"attribution,omitempty"`
	Notes       []string        `json:"notes,omitempty"`
	Synthetic   bool            `json:"synthetic,omitempty"`
	Warnings    []string        `json:"warnings,omitempty"`
	Count       int             `json:"count"`          // of points; the paths that beat an evaluated one follow them
	Best        []float64       `json:"best,omitempty"` // the least value of each criterion
	Front       *place          `json:"front,omitempty"`
	Adaptive    *adaptive       `json:"adaptive,omitempty"`
	Map         string          `json:"map,omitempty"`
	Stats       record.Stats    `json:"stats"`
	Inputs      []record.Input  `json:"inputs,omitempty"`
	Plugins     []record.Plugin `json:"plugins,omitempty"`
	Version     string          `json:"version,omitempty"`
}

// measure is a criterion, as the page names it.
type measure struct {
	Spec string `json:"spec"`
	Name string `json:"name"`
	Unit string `json:"unit,omitempty"`
}

type requirement struct {
	measure
	Limit float64 `json:"limit"`
}

type picked struct {
	Of  int    `json:"of"`
	Gap string `json:"gap,omitempty"` // in per cent, where it is finite
}

type adaptive struct {
	Epsilon  string `json:"epsilon,omitempty"` // in per cent, where it is finite
	Unproven string `json:"unproven,omitempty"`
}

// newEntry keeps only the names of files, and no plugin's arguments, because the page is made to be sent to others.
func newEntry(run *record.Run) entry {
	e := entry{
		ID: run.ID, Status: run.Status, Task: run.Task, Criteria: []measure{}, TimeUnit: run.TimeUnit, Query: run.Query,
		StoppedBy: run.StoppedBy, Reason: withoutFolders(run.Reason), Synthetic: run.Synthetic,
		VouchedBy: run.VouchedBy, WholeDays: run.Days != nil, Attribution: run.Attribution,
		Count: len(run.Points), Map: run.Geometry, Version: run.Version,
		Stats: record.Stats{
			// The time-adaptive front is no part of a strategy's work, so the page gives its time apart.
			SolveSeconds:    significant(max(0, run.Stats.SolveSeconds-run.Stats.AdaptiveSeconds), 3),
			AdaptiveSeconds: significant(run.Stats.AdaptiveSeconds, 3), LoadSeconds: significant(run.Stats.LoadSeconds, 3),
			Strategy: run.Stats.Strategy, Ranker: run.Stats.Ranker, Method: run.Stats.Method,
		},
	}
	for _, warning := range run.Warnings {
		e.Warnings = append(e.Warnings, withoutFolders(warning))
	}
	for i, spec := range run.Criteria {
		c := measure{Spec: spec, Name: figure.Name(&run.Result, spec)}
		if i < len(run.Units) {
			c.Unit = run.Units[i]
		}
		e.Criteria = append(e.Criteria, c)
	}
	for _, note := range run.Notes {
		e.Notes = append(e.Notes, withoutFolders(note))
	}
	for _, r := range run.Requirements {
		e.Required = append(e.Required, requirement{measure{r.Criterion, figure.Name(&run.Result, r.Criterion), r.Unit}, r.Limit})
	}
	if run.Gap != nil {
		e.Gap = percent(*run.Gap)
	}
	if run.Picked != nil {
		e.Picked = &picked{run.Picked.Of, percent(run.Picked.Gap)}
	}
	if run.Adaptive != nil {
		e.Adaptive = &adaptive{percent(run.Adaptive.Epsilon), run.Adaptive.Unproven}
	}
	e.Best = rounded(least(run.Vectors()))
	for _, input := range run.Inputs {
		e.Inputs = append(e.Inputs, record.Input{Path: path.Base(strings.ReplaceAll(input.Path, `\`, "/")), SHA256: input.SHA256})
	}
	for _, plugin := range run.Plugins {
		e.Plugins = append(e.Plugins, record.Plugin{Name: plugin.Name, Version: plugin.Version, SHA256: plugin.SHA256})
	}
	return e
}

// percent is empty for a bound that is not known.
func percent(share record.Bound) string {
	if !share.Known() {
		return ""
	}
	return figure.Percent(float64(share))
}

// least gives the least value of each criterion.
func least(vectors [][]float64) (best []float64) {
	for _, values := range vectors {
		if best == nil {
			best = slices.Clone(values)
		}
		for c := range min(len(best), len(values)) {
			best[c] = min(best[c], values[c])
		}
	}
	return best
}
