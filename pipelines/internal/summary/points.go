package summary

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/sheet"
	"github.com/paretopath/paretopath/pipelines/internal/show"
	"github.com/paretopath/paretopath/pipelines/internal/store"
)

// pointColumns says which columns points.csv has.
type pointColumns struct {
	criteria                            int
	depart, onTime, heldOut, allow, via bool
}

var usualColumns = pointColumns{criteria: 2}

func (p *pointColumns) makeRoom(run *record.Run) {
	p.criteria = max(p.criteria, len(run.Criteria))
	for _, point := range run.Points {
		p.depart = p.depart || point.Depart != ""
		p.onTime = p.onTime || point.OnTime != nil
		p.heldOut = p.heldOut || point.HeldOut != nil
		p.allow = p.allow || point.Allow != nil
		p.via = p.via || len(point.Via) > 0
	}
}

// row gives the titles and the cells of a run's point with this number.
func (p pointColumns) row(run *record.Result, number int, point record.Point) (titles, cells []string) {
	add := func(title, cell string) {
		titles = append(titles, title)
		cells = append(cells, cell)
	}
	add("status", string(run.Status))
	add("point", strconv.Itoa(number))
	for c := range p.criteria {
		add("criterion_"+strconv.Itoa(c+1), textAt(run.Criteria, c))
		add("value_"+strconv.Itoa(c+1), sheet.Number(show.ValueAt(point.Values, c)))
	}
	titles = append(titles, show.PathColumns...)
	cells = append(cells, show.PathCells(point)...)
	if p.depart {
		add("depart", point.Depart)
	}
	if p.onTime {
		add("on_time", sheet.Number(*cmp.Or(point.OnTime, new(math.NaN()))))
	}
	for c := 0; c < p.criteria && p.heldOut; c++ {
		add("held_out_"+strconv.Itoa(c+1), sheet.Number(show.ValueAt(show.HeldOut(point).Values, c)))
	}
	if p.allow {
		add("allow", sheet.Number(show.Allowance(point)))
	}
	if p.via {
		add("via", strings.Join(point.Via, ", "))
	}
	return titles, cells
}

// pointRows gives a row for each path. On the way it fills in the rows, and the columns that all runs need.
func pointRows(folder *store.Folder, columns pointColumns, needed *pointColumns, rows []*row) sheet.Rows {
	return func(emit func(...string) error) error {
		*needed = columns
		titles, _ := columns.row(new(record.Result), 0, record.Point{})
		if err := emit(heading(folder.Manifest.Keys, titles)...); err != nil {
			return err
		}
		for i, listed := range folder.Manifest.Runs {
			run, err := folder.Run(listed.ID)
			if err != nil {
				return err
			}
			rows[i] = newRow(listed, run)
			if run == nil {
				continue
			}
			needed.makeRoom(run)
			for p, point := range run.Points {
				_, cells := columns.row(&run.Result, p+1, point)
				if err := emit(slices.Concat([]string{listed.ID}, listed.Parameters, cells)...); err != nil {
					return err
				}
			}
		}
		return nil
	}
}
