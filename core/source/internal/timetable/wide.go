package timetable

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

// timeColumn is a column that holds the travel times of one slot, which its header gives.
type timeColumn struct {
	col         int
	from, until time.Duration // until is 0 if the header gives only the start
	measure     *column.Measure
	start, end  int // in ticks
}

// parseTimeHeader splits a header such as 07:00, 7:00-8:00, speed_0700, h7 or tt_7 into a stem and
// a time of day. It is sure unless the time is a bare number.
func parseTimeHeader(header string) (stem string, c timeColumn, sure, ok bool) {
	if rest, unit := scalar.Time.Cut(header); unit.Size > 0 && unit.Name != "h" { // that of the cells
		header = strings.TrimRight(rest, "_ ([")
	}
	digit := strings.IndexFunc(header, unicode.IsDigit)
	if digit < 0 {
		return "", c, false, false
	}
	stem, text := strings.Trim(header[:digit], "_-. ("), strings.TrimSuffix(header[digit:], ")")
	for _, word := range []string{"hour", "hr", "h"} {
		rest, found := strings.CutSuffix(strings.ToLower(stem), word)
		if found && (rest == "" || strings.HasSuffix(rest, "_") || strings.HasSuffix(rest, " ")) {
			stem = strings.Trim(rest, "_ ")
			sure = true
		}
	}
	c.from, c.until, ok = scalar.ClockRange(text)
	if ok {
		c.until = cmp.Or(c.until, scalar.Day)
		return stem, c, true, true
	}
	c.from, ok = scalar.ClockOrDigits(strings.NewReplacer(".", ":", "_", ":", "h", ":").Replace(text))
	if ok {
		// Four digits may also be a year.
		return stem, c, sure || strings.Contains(text, ":") || text[0] == '0' || !unicode.IsDigit(rune(text[len(text)-1])), c.from <= scalar.Day
	}
	c.from, c.until, ok = hourRange(text)
	if ok {
		return stem, c, sure, true
	}
	digits, marked := strings.CutSuffix(text, "h")
	hour, err := strconv.Atoi(digits)
	c.from = time.Duration(hour) * time.Hour
	return stem, c, sure || marked, err == nil && hour <= 24
}

// hourRange parses two hours of a day, as in 7-8.
func hourRange(text string) (from, until time.Duration, ok bool) {
	first, second, _ := strings.Cut(strings.Replace(text, "_", "-", 1), "-")
	start, hasStart := scalar.Whole([]byte(first))
	end, hasEnd := scalar.Whole([]byte(second))
	if !hasStart || !hasEnd || start >= 24 || end > 24 {
		return 0, 0, false
	}
	return time.Duration(start) * time.Hour, cmp.Or(time.Duration(end)*time.Hour, scalar.Day), true
}

// findTimeColumns gives the largest set of spare columns whose headers are one name for a travel time or a
// speed, and a time of day.
func findTimeColumns(t *column.Table) (stem string, columns []timeColumn, sure bool) {
	byStem := map[string][]timeColumn{}
	sureOf := map[string]bool{}
	for col := range t.Header() {
		own, c, isSure, ok := parseTimeHeader(t.Name(col))
		if !ok || !t.IsSpare(col) || !isTimeStem(own) && !isSpeedStem(own) {
			continue
		}
		c.col = col
		byStem[own] = append(byStem[own], c)
		sureOf[own] = sureOf[own] || isSure
		if len(byStem[own]) > len(columns) {
			stem, columns = own, byStem[own]
		}
	}
	slices.SortFunc(columns, func(a, b timeColumn) int { return cmp.Compare(a.from, b.from) })
	return stem, columns, sureOf[stem]
}

// HasTimeColumns reports whether a table surely has a column of travel times for each of several slots.
func HasTimeColumns(t *column.Table) bool {
	_, columns, sure := findTimeColumns(t)
	return sure && len(columns) > 1
}

func isTimeStem(stem string) bool {
	name, _ := scalar.Time.Cut(stem)
	return column.Is(name, column.TravelTime, column.MeanTime) || slices.Contains([]string{"", "t", "tt", "x"}, scalar.Key(name))
}

func isSpeedStem(stem string) bool {
	name, unit := scalar.Speed.Cut(stem)
	return unit.Size > 0 || column.Is(name, column.Speed) || scalar.Key(name) == "spd"
}

func likeYears(t *column.Table, columns []timeColumn) bool {
	return !slices.ContainsFunc(columns, func(c timeColumn) bool {
		digits := strings.TrimLeftFunc(t.Name(c.col), func(r rune) bool { return !unicode.IsDigit(r) })
		year, err := strconv.Atoi(digits)
		return err != nil || year < 1950 || year > 2099
	})
}

// findWide takes a table with no column of starts as one with a column for each slot, if it is one.
func (t *timesTable) findWide(set source.Times) error {
	stem, columns, sure := findTimeColumns(t.Table)
	named := set.TravelTime != nil && set.TravelTime.Column != "" || set.Speed != nil && set.Speed.Column != ""
	if named || len(columns) == 0 || !sure && (len(columns) == 1 || likeYears(t.Table, columns)) {
		return nil
	}
	step := set.Slot
	for i := 1; i < len(columns) && set.Slot == 0; i++ {
		gap := columns[i].from - columns[i-1].from
		step = min(cmp.Or(step, gap), gap)
	}
	t.length = cmp.Or(step, time.Hour)
	meaning, dimension, given := "travel_time", scalar.Time, set.TravelTime
	if set.Speed != nil || set.TravelTime == nil && isSpeedStem(stem) {
		meaning, dimension, given = "speed", scalar.Speed, set.Speed
	}
	if _, unit := dimension.Cut(stem); unit.Size > 0 && (given == nil || given.Unit == "") {
		given = &source.Measure{Unit: unit.Name}
	}
	for i := range columns {
		c := &columns[i]
		c.until = cmp.Or(c.until, c.from+t.length)
		c.measure = t.MeasureAt(fmt.Sprintf("%s from %s to %s", meaning, scalar.FormatClock(c.from), scalar.FormatClock(c.until)), c.col, given, dimension)
		var err error
		c.start, c.end, err = t.inTicks(scalar.Moment{IsClock: true, Clock: c.from}, scalar.Moment{IsClock: true, Clock: c.until})
		if input, ok := errors.AsType[*fault.Input](err); ok {
			input.Column = t.Header()[c.col]
			return err
		}
	}
	t.wide = columns
	if meaning == "speed" {
		t.speed = columns[0].measure
	} else {
		t.duration = columns[0].measure
	}
	return nil
}

// addWide adds each of the row's travel times.
func (t *timesTable) addWide(day int32, weight float64) error {
	for _, c := range t.wide {
		if t.speed != nil {
			t.speed = c.measure
		} else {
			t.duration = c.measure
		}
		err := t.addRow(when{day, c.start, c.end}, weight)
		if err != nil {
			return err
		}
	}
	return nil
}

// warnOfWide tells where a table with a column for each slot may mean something else.
func (t *timesTable) warnOfWide(w *Writer) {
	if last := t.wide[len(t.wide)-1]; last.from == scalar.Day && t.wide[0].from > 0 {
		w.Warn(fmt.Sprintf("%s: the columns run to %q, and each is taken as the start of its slot; if each is the end, rename them as ranges, such as 23-24", t.File, t.Header()[last.col]))
	}
	if col := t.doubts.ofOneSlot; col >= 0 {
		w.Warn(t.About(col, "is named for one slot, but only the travel time can have a column for each; give the table a row for each slot, or list the column in times.ignore"))
	}
}

// findOfOneSlot gives a spare column such as toll_07 beside time_07, or -1.
func (t *timesTable) findOfOneSlot() int {
	for col := range t.Header() {
		stem, own, _, ok := parseTimeHeader(t.Name(col))
		// One letter and a number, as in c1, is the name of a cost.
		if ok && len(stem) > 1 && t.IsSpare(col) && slices.ContainsFunc(t.wide, func(c timeColumn) bool { return c.from == own.from }) {
			return col
		}
	}
	return -1
}
