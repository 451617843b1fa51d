package show

import (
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
// and its time-adaptive strategies.
func Points(r *record.Result) sheet.Rows {
	var adaptive []record.Point
	if r.Adaptive != nil {
		for _, values := range r.Adaptive.Points {
			adaptive = append(adaptive, record.Point{Values: values[:], Kind: "adaptive"})
		}
	}
	return func(emit func(...string) error) error {
		if err := emit(slices.Concat([]string{"point"}, r.Criteria, PathColumns, []string{"status"})...); err != nil {
			return err
		}
		for _, points := range [][]record.Point{slices.Concat(r.Points, r.BeatenBy), adaptive} {
			for i, point := range points {
				cells := []string{strconv.Itoa(i + 1)}
				for _, value := range point.Values {
					cells = append(cells, sheet.Number(value))
				}
				if err := emit(slices.Concat(cells, PathCells(point), []string{string(r.Status)})...); err != nil {
					return err
				}
			}
		}
		return nil
	}
}
