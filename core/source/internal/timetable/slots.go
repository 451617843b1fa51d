package timetable

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

// slots reads when the rows of a times table apply.
type slots struct {
	*readings
	start, end edge
	period     int

	lastCells [2][]byte // the start and end of the row before, which most rows repeat
	lastSlot  [2]int
	date      time.Time
	clocked   bool // some slot is given by the clock
	latest    int  // the last tick at which a slot ends
	unaligned int  // the line of a slot that starts or ends between ticks
	cutShort  int  // the line of a slot that ends just before the next, as 07:59 does before 08:00
}

// edge is the column of the slots' starts, or of their ends.
type edge struct {
	col     int
	unit    scalar.Unit              // of its numbers, if its header names one; else they are ticks
	moments map[string]scalar.Moment // a table has few different ones, so each is parsed once
}

func (t *slots) findEdges(set source.Times) {
	t.start = t.edge(t.Need("start", set.Start, t.WithUnits(scalar.Time, column.Start...)...))
	t.end = t.edge(t.Want("end", set.End, t.WithUnits(scalar.Time, "end", "end_time")...))
	if t.link >= 0 && slices.Contains([]int{t.start.col, t.end.col}, t.from) { // "from" and "to" are times here
		t.from, t.to = -1, -1
	}
}

func (t *slots) edge(col int) edge {
	e := edge{col: col, moments: map[string]scalar.Moment{}}
	if col >= 0 && t.tick > 0 {
		e.unit = t.UnitOf(col, scalar.Time)
	}
	return e
}

// rowSlot gives the row's slot in ticks. Its end lies before its start only if it wraps around.
func (t *slots) rowSlot() (start, end int, err error) {
	startCell, endCell := t.Bytes(t.start.col), t.Bytes(t.end.col)
	if len(startCell) > 0 && bytes.Equal(startCell, t.lastCells[0]) && bytes.Equal(endCell, t.lastCells[1]) {
		return t.lastSlot[0], t.lastSlot[1], nil
	}
	from, err := t.moment(t.start)
	if err != nil {
		return 0, 0, err
	}
	if !from.Date.IsZero() {
		if t.date = cmp.Or(t.date, from.Date); !from.Date.Equal(t.date) {
			return 0, 0, t.Fault(t.start.col, "the slots lie on more than one date", "give clock times only, or read the table as observations")
		}
	}
	first := t.tickOf(from, t.end.col >= 0)
	last := first + 1
	if t.end.col >= 0 {
		until, err := t.moment(t.end)
		if err != nil {
			return 0, 0, err
		}
		if !until.Date.IsZero() && !from.Date.IsZero() {
			until.Clock += min(max(until.Date.Sub(from.Date), 0), 1000*scalar.Day)
		}
		if until.IsClock && until.Clock == 0 {
			until.Clock = scalar.Day
		}
		last = t.tickOf(until, true)
	}
	wraps := from.IsClock && time.Duration(t.period)*t.tick == scalar.Day && 0 < last && last < first && first < int64(t.period)
	switch limit := t.base.Limits.Ticks; {
	case max(first, last) > int64(limit):
		return 0, 0, t.at(t.start.col, tooManyTicks("the time of the slot", float64(max(first, last)), limit))
	case last <= first && !wraps:
		return 0, 0, t.Fault(t.end.col, "the slot holds no tick", "end it at least one tick after its start; a slot may run over midnight only with repeat: 24h")
	case t.period > 0 && last > int64(t.period):
		return 0, 0, t.Fault(max(t.start.col, t.end.col), fmt.Sprintf("the slot ends at tick %d, after the period of %d ticks", last, t.period), "keep slots within one period, or lengthen repeat")
	}
	t.lastCells = [2][]byte{append(t.lastCells[0][:0], startCell...), append(t.lastCells[1][:0], endCell...)}
	t.lastSlot, t.latest = [2]int{int(first), int(last)}, max(t.latest, int(last))
	return int(first), int(last), nil
}

func (t *slots) moment(e edge) (scalar.Moment, error) {
	cell := t.Bytes(e.col)
	if value, decimals, ok := scalar.Plain(cell); ok && decimals == 0 && e.unit.Size == 0 && cell[0] != '0' {
		return scalar.Moment{Tick: int64(value)}, nil
	}
	if moment, ok := e.moments[string(cell)]; ok {
		return moment, nil
	}
	moment, err := scalar.ParseMoment(t.Text(e.col))
	if !moment.IsClock { // a number may be written like 1,440 or 12,0
		switch number, numberErr := t.Number(e.col); {
		case numberErr != nil || number < 0:
		case e.unit.Size > 0 && number*e.unit.Size < 1e9:
			moment, err = scalar.Moment{IsClock: true, Clock: time.Duration(math.Round(number*e.unit.Size*1e3)) * time.Millisecond}, nil
		case number <= 1<<53 && number == math.Floor(number):
			moment, err = scalar.Moment{Tick: int64(number)}, nil
		}
	}
	if err == nil && t.tick > 0 {
		err = scalar.CheckTick(string(cell))
	} else if err == nil && moment.IsClock {
		err = needTick(fmt.Sprintf("%q is a clock time", cell))
	}
	if err != nil {
		return moment, t.at(e.col, err)
	}
	t.clocked = t.clocked || moment.IsClock
	if len(e.moments) < 1<<17 {
		e.moments[string(cell)] = moment
	}
	return moment, nil
}

// tickOf gives the tick in which a moment falls, or with up, the first that is not before it.
func (t *slots) tickOf(moment scalar.Moment, up bool) int64 {
	if !moment.IsClock {
		return moment.Tick
	}
	tick := int64(moment.Clock / t.tick)
	if moment.Clock%t.tick != 0 {
		t.unaligned = cmp.Or(t.unaligned, t.Line())
		if up {
			tick++
		}
	}
	return tick
}

// follow takes note of two successive slots of one link.
func (t *slots) follow(before, next run) {
	gap := int64(next.start - before.end)
	if t.clocked && t.cutShort == 0 && gap > 0 && gap <= int64(time.Minute/t.tick) && int64(before.end-before.start) > gap {
		t.cutShort = int(before.line)
	}
}

// warnOfSlots tells where the slots may not be those that the table's author meant.
func (t *slots) warnOfSlots(w *Writer, gaps string) {
	if t.unaligned > 0 {
		w.Warn(fmt.Sprintf("%s:%d: a slot starts or ends between two ticks of %v, and is moved to whole ticks", t.file, t.unaligned, t.tick))
	}
	if t.end.col < 0 && gaps != "hold" && (t.clocked || t.Find("stop", "until", "finish") >= 0) {
		w.Warn(t.file + " has no column end, so each slot lasts one tick; name one in times.end, or set gaps: hold to make it last until the next")
	}
	if t.cutShort > 0 && gaps != "hold" {
		w.Warn(fmt.Sprintf("%s:%d: the slot ends just before the link's next one starts, and the time between them is a gap; end it at that start, or set gaps: hold", t.file, t.cutShort))
	}
	// Hours of the day, or the numbers of its periods, end at 24 or fill little of the day.
	if !t.clocked && t.tick > 0 && t.tick != time.Hour && (t.latest == 24 || t.latest <= t.period/4) {
		w.Warn(fmt.Sprintf("%s: the numbers in column %q are taken as ticks of %v, so the last slot ends at %s; if they are not ticks, write clock times, or end the header in their unit, as in start_h",
			t.file, t.Header()[t.start.col], t.tick, scalar.FormatClock(time.Duration(t.latest)*t.tick)))
	}
}
