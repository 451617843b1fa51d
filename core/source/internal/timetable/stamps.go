package timetable

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

// epoch is the length of the periods by which older NPMRDS files number the day.
const epoch = 5 * time.Minute

const mostPeriods = int(scalar.Day / epoch)

// stamps reads the date and time of a reading, from one column or from several.
type stamps struct {
	stamp            int // the whole timestamp, or only the date; -1 if that is in three columns
	year, month, day int
	clock            int // the time of day, or -1 if the timestamp has it
	minute           int
	step             time.Duration // that the numbers of the clock count; 0 if they are written as 0840
	utc              bool          // the column's name says so

	order     string // of day and month
	orderLine int    // whose date has shown it
	least     int    // the line of a clock that is a number up to mostPeriods
	greater   bool   // some clock is a number above that
}

func findStamps(t *column.Table, set source.Observations) *stamps {
	s := &stamps{clock: -1, minute: -1, order: set.Dates}
	s.stamp = t.Take("timestamp", set.Timestamp, column.Timestamp)
	inParts := s.stamp < 0 && t.Suggested(column.Date) < 0 && t.Suggested(column.Year) >= 0 && t.Suggested(column.Month) >= 0
	switch {
	case inParts:
		s.year = t.Take("year", "", column.Year)
		s.month = t.Take("month", "", column.Month)
		s.day = t.Need("day", "", "day", "day_of_month")
	case s.stamp < 0 && !hasDate(t, t.Find(network.Time)):
		s.stamp = t.Take("timestamp", "", column.Date, column.Day)
	}
	if s.stamp < 0 && !inParts {
		s.stamp = t.Need("timestamp", "", append(column.Usual(column.Timestamp, column.SlotStart, column.Epoch), network.Time)...)
	}
	s.utc = s.stamp >= 0 && column.HasWord(t.Name(s.stamp), "utc gmt")
	if _, dateOnly := scalar.SpellDate(t.First(s.stamp)); set.Clock != "" {
		s.clock = t.Need("clock", set.Clock)
	} else if dateOnly {
		s.clock = t.Use("clock", findClock(t))
	}
	switch {
	case s.clock < 0 && inParts:
		t.Need("clock", "", "hour")
	case s.clock < 0:
	case column.Is(t.Name(s.clock), column.Epoch):
		s.step = epoch
		s.order = cmp.Or(s.order, scalar.MonthFirst)
	case column.Is(t.Name(s.clock), column.Hour):
		s.step = time.Hour
		s.minute = t.Take("minute", "", column.Minute)
	case column.Is(t.Name(s.clock), column.Minute):
		s.step = time.Minute
	default:
		s.step = time.Duration(t.UnitOf(s.clock, scalar.Time).Size * float64(time.Second))
	}
	return s
}

// hasDate reports whether a column starts with a whole timestamp.
func hasDate(t *column.Table, col int) bool {
	if seconds, whole := scalar.Whole([]byte(t.First(col))); whole && seconds < int64(scalar.Day.Seconds()) {
		return false // a spreadsheet's day number would have a fraction
	}
	_, dayErr := scalar.ParseStamp(t.First(col), scalar.DayFirst)
	_, monthErr := scalar.ParseStamp(t.First(col), scalar.MonthFirst)
	return col >= 0 && (dayErr == nil || monthErr == nil)
}

func findClock(t *column.Table) int {
	if col := FindStart(t, false); col >= 0 {
		return col
	}
	if col := t.Find(network.Time); t.IsSpare(col) && hasOtherDuration(t, col) {
		return col
	}
	return -1
}

// read gives the stamp of the table's current row.
func (s *stamps) read(t *column.Table) (scalar.Stamp, error) {
	text, err := s.text(t)
	if err != nil {
		return scalar.Stamp{}, err
	}
	stamp, err := scalar.ParseStamp(text, s.order)
	if err != nil && s.order == "" && t.Scan(s.showsOrder) {
		stamp, err = scalar.ParseStamp(text, s.order)
	}
	stamp.Zoned = stamp.Zoned || s.utc
	return stamp, err
}

// showsOrder looks for a date such as 13/02/2020, which has only one meaning.
func (s *stamps) showsOrder(row *column.Table) bool {
	text, _ := s.text(row) // a row that cannot be read shows nothing
	s.order = scalar.DateOrder(text)
	if s.order != "" {
		s.orderLine = row.Line()
	}
	return s.order != ""
}

// text joins the row's cells into one timestamp.
func (s *stamps) text(t *column.Table) (string, error) {
	if s.clock < 0 {
		return t.DateText(s.stamp), nil
	}
	clock, err := s.clockText(t)
	if s.stamp < 0 {
		return fmt.Sprintf("%s-%s-%s %s", t.Text(s.year), t.Text(s.month), t.Text(s.day), clock), err
	}
	date, dateOnly := scalar.SpellDate(t.DateText(s.stamp))
	if !dateOnly {
		return "", t.Fault(s.stamp, fmt.Sprintf("%.40q has a time of day, and so has column %q", date, t.Header()[s.clock]), "write only the date, or list that column in observations.ignore")
	}
	return date + " " + clock, err
}

func (s *stamps) clockText(t *column.Table) (string, error) {
	text := t.Text(s.clock)
	if from, _, isRange := scalar.ClockRange(text); isRange && strings.Count(text, ":") < 3 { // with seconds, the rest is an offset
		return scalar.FormatClock(from), nil
	}
	if strings.Contains(text, ":") {
		return text, nil
	}
	number, err := t.Amount(s.clock)
	if _, isClock := scalar.Clock(text); isClock {
		return text, nil
	}
	seconds := number * s.step.Seconds()
	switch whole := int(min(number, 1e6)); {
	case err != nil:
		return "", err
	case s.minute >= 0:
		var minutes float64
		minutes, err = t.Amount(s.minute)
		seconds += minutes * 60
	case s.step > 0:
	case number < 1: // a spreadsheet's fraction of a day
		seconds = number * scalar.Day.Seconds()
	case len(text) == 6 && number == float64(whole):
		return text[:2] + ":" + text[2:4] + ":" + text[4:], nil
	case len(text) == 5 && number == float64(whole) && whole > 2400:
		return "", t.Fault(s.clock, text+" may be seconds, or a clock time without colons", "write clock times such as 08:05:00, or end the column's name in _s and name it in observations.clock")
	case number == float64(whole):
		s.greater = s.greater || whole > mostPeriods
		s.least = cmp.Or(s.least, t.Line())
		return fmt.Sprintf("%d:%02d", whole/100, whole%100), nil
	default:
		return text, nil
	}
	if err == nil && seconds >= scalar.Day.Seconds() {
		err = t.Fault(s.clock, fmt.Sprintf("%s lies beyond the end of the day", text), "count from 0, or write a clock time such as 08:40")
	}
	return scalar.FormatClock(time.Duration(math.Round(seconds)) * time.Second), err
}

// check refuses clocks that were read as 0840 but stay small, since they likely count hours or periods.
func (s *stamps) check(t *column.Table) error {
	if s.least == 0 || s.greater {
		return nil
	}
	return &fault.Input{File: t.File, Line: s.least, Column: t.Header()[s.clock], Problem: "the numbers may be hours, numbers of periods, or clock times without a colon", Cure: "name the column hour, or epoch for periods of five minutes, or write clock times such as 08:00"}
}
