package show

import (
	"cmp"
	"fmt"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/pipelines/internal/figure"
	"github.com/paretopath/paretopath/pipelines/internal/record"
)

const mostAdaptiveRows = 12

// adaptivePoints gives those of the time-adaptive front, if the result has one.
func adaptivePoints(r *record.Result) (points []record.Point) {
	for _, values := range cmp.Or(r.Adaptive, &record.Adaptive{}).Points {
		points = append(points, record.Point{Values: values[:], Kind: "adaptive"})
	}
	return points
}

// adaptiveTable has the points of the adaptive front, or an even sample of them, and the gain in words.
func adaptiveTable(r *record.Result) record.Table {
	a := r.Adaptive
	table := record.Table{Title: "No time-adaptive policy was found."}
	if n := len(a.Points); n > 0 {
		table = valuesTable(r, "A driver who may re-route on the way has "+Count(n, "corner point")+":", adaptivePoints(r))
		if n > mostAdaptiveRows {
			for i := range mostAdaptiveRows {
				table.Rows[i] = table.Rows[i*(n-1)/(mostAdaptiveRows-1)]
			}
			table.Rows = table.Rows[:mostAdaptiveRows]
			table.Title = fmt.Sprintf("A driver who may re-route on the way has %d corner points, among them:", n)
		}
		table.Notes = gain(r)
	}
	if a.Unproven != "" {
		table.Notes = append(table.Notes, "The time-adaptive front is not proven: "+a.Unproven+".")
	}
	return table
}

func gain(r *record.Result) []string {
	a := r.Adaptive
	switch {
	case r.Status == core.Infeasible:
		return []string{"Only a driver who may re-route is sure to arrive."}
	case len(r.Points) == 0:
		return nil
	case a.Epsilon < 1e-9:
		return []string{"Re-routing gains nothing: a fixed route matches each of these (epsilon 0)."}
	}
	var notes []string
	for c, end := range [][2]int{{0, 0}, {len(r.Points) - 1, len(a.Points) - 1}} {
		fixed := r.Points[end[0]].Values[c]
		free := a.Points[end[1]][c]
		switch {
		case fixed-free <= core.Tolerance(fixed):
			notes = append(notes, fmt.Sprintf("Re-routing does not lower the least %s.", r.Criteria[c]))
		case free > 0:
			notes = append(notes, fmt.Sprintf("Re-routing lowers the least %s from %.6g to %.6g, a gain of %.3g%%.", r.Criteria[c], fixed, free, 100*(1-free/fixed)))
		default:
			notes = append(notes, fmt.Sprintf("Re-routing lowers the least %s from %.6g to %.6g.", r.Criteria[c], fixed, free))
		}
	}
	if !a.Epsilon.Known() {
		return append(notes, "No percentage covers the price of a fixed route, since some values are not positive.")
	}
	return append(notes, fmt.Sprintf("For each of these, some fixed route is at most %s worse in both criteria (epsilon %.3g).", figure.Percent(float64(a.Epsilon)), float64(a.Epsilon)))
}
