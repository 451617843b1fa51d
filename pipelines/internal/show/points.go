package show

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/sheet"
)

// PathColumns heads the cells of [PathCells].
var PathColumns = []string{"kind", "mean_time", "median_time", "p95_time", "nodes", "links"}

// PathCells gives all of a point but its values, for a CSV file.
func PathCells(point record.Point) []string {
	times := record.TravelTime{Mean: math.NaN(), Median: math.NaN(), P95: math.NaN()}
	if point.TravelTime != nil {
		times = *point.TravelTime
	}
	return []string{
		string(point.Kind), sheet.Number(times.Mean), sheet.Number(times.Median), sheet.Number(times.P95),
		strings.Join(point.Nodes, " > "), strings.Join(point.Links, " > "),
	}
}

// Points gives a row for each of a result's points: its paths, those that beat an evaluated one,
// and its time-adaptive policies.
func Points(r *record.Result) sheet.Rows {
	extras := extraColumns(r)
	header := slices.Concat([]string{"point"}, r.Criteria, PathColumns, []string{"status"})
	for _, extra := range extras {
		header = append(header, extra.title)
	}
	return func(emit func(...string) error) error {
		if err := emit(header...); err != nil {
			return err
		}
		for _, points := range [][]record.Point{slices.Concat(r.Points, r.BeatenBy), adaptivePoints(r)} {
			for i, point := range points {
				cells := []string{strconv.Itoa(i + 1)}
				for _, value := range point.Values {
					cells = append(cells, sheet.Number(value))
				}
				cells = slices.Concat(cells, PathCells(point), []string{string(r.Status)})
				for _, extra := range extras {
					cells = append(cells, extra.cell(point))
				}
				if err := emit(cells...); err != nil {
					return err
				}
			}
		}
		return nil
	}
}

type extraColumn struct {
	title string
	cell  func(record.Point) string
}

// extraColumns lists the columns that only some results have.
func extraColumns(r *record.Result) []extraColumn {
	number := func(title string, of func(record.Point) float64) extraColumn {
		return extraColumn{title, func(p record.Point) string { return sheet.Number(of(p)) }}
	}
	var columns []extraColumn
	if r.Query.Window != nil {
		columns = append(columns, extraColumn{"depart", func(p record.Point) string { return p.Depart }})
	}
	if r.Query.Deadline != nil && !r.Query.Static {
		columns = append(columns, number("on_time", func(p record.Point) float64 { return *cmp.Or(p.OnTime, new(math.NaN())) }))
	}
	for i, requirement := range r.Requirements {
		columns = append(columns, number("required "+requirement.Criterion, func(p record.Point) float64 { return ValueAt(p.Required, i) }))
	}
	if r.Picked != nil {
		columns = append(columns, number("shared", func(p record.Point) float64 { return cmp.Or(p.Change, &record.Change{Shared: math.NaN()}).Shared }))
	}
	if r.Days != nil && len(r.Days.HeldOut) > 0 {
		for c, criterion := range r.Criteria {
			columns = append(columns, number("held_out "+criterion, func(p record.Point) float64 { return ValueAt(HeldOut(p).Values, c) }))
		}
		if r.Query.Deadline != nil {
			columns = append(columns, number("held_out on_time", func(p record.Point) float64 { return *cmp.Or(HeldOut(p).OnTime, new(math.NaN())) }))
		}
		for i, requirement := range r.Requirements {
			columns = append(columns, number("held_out required "+requirement.Criterion, func(p record.Point) float64 { return ValueAt(HeldOut(p).Required, i) }))
		}
		columns = append(columns, number("allow", Allowance))
	}
	if r.Days != nil && len(r.Days.Fitted) > 0 {
		columns = append(columns, number("filled_share", func(p record.Point) float64 { return p.FilledShare }))
	}
	if slices.ContainsFunc(r.Points, func(p record.Point) bool { return len(p.Streets) > 0 }) {
		columns = append(columns, extraColumn{"streets", streetsCell})
	}
	if r.Attribution != "" {
		columns = append(columns, extraColumn{"attribution", func(record.Point) string { return r.Attribution }})
	}
	return columns
}

func streetsCell(p record.Point) string {
	streets := make([]string, len(p.Streets))
	for i, street := range p.Streets {
		streets[i] = fmt.Sprintf("%s (%.2f km)", cmp.Or(street.Name, "no name"), street.Distance)
	}
	return strings.Join(streets, " > ")
}
