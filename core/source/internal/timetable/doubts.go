package timetable

import (
	"fmt"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

// doubts holds the columns of a times table that were taken, or passed over, by no more than their names.
type doubts struct {
	weightGuessed, deviationGuessed bool // from names that could be those of costs
	likeWeight                      int
	ofOneSlot                       int   // beside a column for each slot
	spreads                         []int // that do not spread the travel times
	days, others                    *column.Watch
	spare                           []string // of a table with no slots
}

// checkTimeless refuses a table with no column of starts, if another column seems to say when a row applies.
func (t *timesTable) checkTimeless() error {
	if col := t.Suggested(column.Timestamp); col >= 0 {
		return t.Fault(col, "the table holds timestamped readings", "name it as observations.file, or name this column in times.start")
	}
	for col := range t.Header() {
		if !t.IsSpare(col) {
			continue
		}
		_, _, isTime, _ := parseTimeHeader(t.Name(col))
		if isClock(t.First(col)) || isTime || column.Is(t.Name(col), column.SlotEnd) {
			return t.Fault(col, "the table has no column start, but this one seems to say when a row applies", "set times.start to one of: "+t.Columns()+"; or list it in times.ignore")
		}
		t.doubts.spare = append(t.doubts.spare, fmt.Sprintf("%.40q", t.Header()[col]))
	}
	return nil
}

func (t *timesTable) findDoubts() {
	d := &t.doubts
	d.likeWeight = -1
	if t.weight < 0 {
		d.likeWeight = t.Suggested(column.PossibleWeight)
	}
	d.ofOneSlot = t.findOfOneSlot()
	d.spreads = SpareSpreads(t.Table)
	d.days = t.Watch(column.Day, column.Date)
	d.others = t.Watch(column.Weekday, column.Hour, column.Minute, column.TimeOfDay, column.Timestamp, column.Year, column.Month, column.Class, column.Access)
	var doubted []int
	if t.start.col >= 0 || t.wide != nil { // with no slots, one warning lists all spare columns
		doubted = append(t.Hinted(column.Direction, column.TimeOfDay, column.Day, column.Class), t.Labels()...)
		slices.Sort(doubted)
	}
	t.pooled = t.WatchBy(column.SampledKeys, slices.Compact(doubted))
}

// SpareSpreads lists the columns that are named as measures of spread, and have no use.
func SpareSpreads(t *column.Table) []int {
	hinted := t.Hinted(column.OtherSpread)
	var columns []int
	for col := range t.Header() {
		isSpread := func(of scalar.Dimension) bool {
			return column.IsWithUnit(t.Name(col), of, column.Deviation, column.OtherSpread)
		}
		if slices.Contains(hinted, col) || t.IsSpare(col) && (isSpread(scalar.Time) || isSpread(scalar.Speed)) {
			columns = append(columns, col)
		}
	}
	return columns
}

func (t *timesTable) warnOfColumns(w *Writer) {
	d := t.doubts
	warn := func(col int, text string) { w.Warn(t.About(col, text)) }
	if t.wide != nil {
		t.warnOfWide(w)
	}
	if d.weightGuessed {
		warn(t.weight, "is taken as the rows' weight; name it in times.weight to confirm that, or in times.costs")
	}
	if d.deviationGuessed {
		warn(t.deviation.Column, fmt.Sprintf("is taken as the travel time's standard deviation: %v; set times.distribution to confirm or change that", t.shape))
	}
	if d.likeWeight >= 0 && t.mixed {
		w.Warn(fmt.Sprintf("%s: the rows of a slot weigh the same; if column %q holds their weights, name it in times.weight, or else in times.costs", t.File, t.Header()[d.likeWeight]))
	}
	for _, col := range d.spreads {
		if t.speed != nil {
			warn(col, "does not spread the speeds; give the mean and deviation of the travel time, or a row for each speed, or list it in times.ignore")
		} else {
			warn(col, "does not spread the travel times; if it is their standard deviation, name it in times.deviation, or else in times.ignore")
		}
	}
	for _, c := range d.days.Varied {
		if t.set.Scenario == "" {
			warn(c.Column, "tells days apart, but their rows are pooled and each link is drawn on its own, which understates bad days; to keep each day whole, set times.scenario to it and leave tick out, or list it in times.ignore")
		}
	}
	for _, c := range d.others.Varied {
		switch col := c.Column; {
		case !t.mixed:
		case column.Is(t.Name(col), column.Weekday):
			warn(col, "differs between rows that are pooled; choose days in times.days, or list it in times.ignore")
		default:
			warn(col, "differs between rows that are pooled; if it says when a row applies, name it in times.start; else keep only the rows that you mean, or list it in times.ignore")
		}
	}
	if t.start.col < 0 && t.wide == nil {
		w.Note("slots", "none: each row holds at all times")
		if t.mixed && len(d.spare) > 0 {
			w.Warn(fmt.Sprintf("%s has no column start, so each row is an outcome at all times; if one of %s says when it applies, name it in times.start, or else in times.costs or times.ignore", t.File, strings.Join(d.spare, ", ")))
		}
	}
}
