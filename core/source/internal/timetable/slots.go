package timetable

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

// slots reads when the rows of a times table apply.
type slots struct {
	*readings
	start, end edge // start.col is -1 where rows hold at all times
	minute     int  // the column that adds to an hour
	periods    map[string]string
	length     time.Duration // of a slot that has no end; 0 for one tick
	stepped    bool          // such a slot lasts as long as the least step between two starts

	known map[string]*knownSlot // by their cells; a table has few different ones, so each is parsed once
	last  *knownSlot            // of the row before
	key   []byte
	date  time.Time // of the latest start that had one
	seen  slotsSeen
}

// knownSlot is a slot that some row has had.
type knownSlot struct {
	cells      [3][]byte // its start, end and minute
	start, end int
	date       time.Time
	next       *knownSlot // that followed it last time, and so likely will again
}

// mostKnown bounds the memory that a table with many different slots can take.
const mostKnown = 1 << 16

func (k *knownSlot) has(cells *[3][]byte) bool {
	return k != nil && bytes.Equal(cells[0], k.cells[0]) && bytes.Equal(cells[1], k.cells[1]) && bytes.Equal(cells[2], k.cells[2])
}

// edge is the column of the slots' starts, or of their ends.
type edge struct {
	col     int
	seconds float64 // that its numbers count; 0 for ticks
	unsure  bool    // it was found by a name under which numbers are seldom ticks
}

// slotUnit parses the setting "slot_unit". Only for a length such as 15m is numbered true.
func slotUnit(text string) (seconds float64, numbered bool, err error) {
	if text == "" || text == check.Ticks {
		return 0, false, nil
	}
	unit, err := scalar.Time.Parse(text, "slot_unit")
	if err == nil {
		return unit.Size, false, nil
	}
	length, err := time.ParseDuration(text)
	if err != nil || length <= 0 {
		return 0, false, &fault.Input{Key: "slot_unit", Problem: fmt.Sprintf("%q is no unit of time", text), Cure: "use ticks, " + scalar.Time.String() + ", or a length such as 15m"}
	}
	return length.Seconds(), true, nil
}

// FindStart gives the spare column that by its name holds the starts of slots, or -1. If sure is
// true, it leaves out the names that a table of links may use for something else.
func FindStart(t *column.Table, sure bool) int {
	col := t.SpareWithUnit(scalar.Time, column.SlotStart, column.SecondsEdge)
	if col < 0 {
		col = t.Suggested(column.Hour)
	}
	if col >= 0 {
		return col
	}
	for _, col := range append(t.Spare(column.TimeOfDay), t.Find(network.Time)) {
		if t.IsSpare(col) && isClock(t.First(col)) && (col != t.Find(network.Time) || hasOtherDuration(t, col)) {
			return col
		}
	}
	if sure {
		return -1
	}
	return t.Suggested(column.TimeOfDay, column.Minute, column.Epoch)
}

// hasOtherDuration reports whether a table gives its travel times without this column, which may then
// be a time of day though it is called "time".
func hasOtherDuration(t *column.Table, col int) bool {
	names := t.WithUnits(scalar.Time, column.Usual(column.TravelTime, column.MeanTime)...)
	isOther := func(name string) bool { return t.Find(name) >= 0 && t.Find(name) != col }
	return slices.ContainsFunc(names, isOther) || t.SpareWithUnit(scalar.Speed, column.Speed) >= 0
}

func isClock(text string) bool {
	_, one := scalar.Clock(text)
	_, _, two := scalar.ClockRange(text)
	return one || two
}

func (t *slots) findEdges(set source.Times) {
	var start int
	switch {
	case set.Start != "":
		start = t.Need("start", set.Start)
	case t.link >= 0 && t.hasEnds() && isClock(t.First(t.from)):
		start = t.Use("start", t.from)
		set.End = cmp.Or(set.End, t.Header()[t.to])
	default:
		start = t.Use("start", FindStart(t.Table, false))
	}
	end := -1
	if set.End != "" {
		end = t.Need("end", set.End)
	} else if start >= 0 {
		end = t.Use("end", t.SpareWithUnit(scalar.Time, column.SlotEnd))
	}
	if start < 0 && end >= 0 {
		start = t.Need("start", "", "start")
	}
	if t.link >= 0 && (start == t.from || end == t.from) { // "from" and "to" are times here
		t.from, t.to = -1, -1
	}
	t.start = t.edge(start, set)
	t.end = t.edge(end, set)
	if start >= 0 && end >= 0 && t.end.seconds == 0 && column.Is(t.Name(start), column.Hour) {
		t.end.seconds = t.start.seconds
	}
	t.minute = -1
	t.known = map[string]*knownSlot{}
	t.periods = set.Periods
	t.seen.confirmed = set.SlotUnit != ""
	if start >= 0 && end < 0 {
		t.findLength(set)
	}
}

func (t *slots) edge(col int, set source.Times) edge {
	e := edge{col: col}
	switch {
	case col < 0:
	case set.SlotUnit != "":
		e.seconds, _, _ = slotUnit(set.SlotUnit) // Validate has seen it
	case t.tick == 0 && set.Start != "":
	case column.Is(t.Name(col), column.Hour):
		e.seconds = time.Hour.Seconds()
	case column.Is(t.Name(col), column.Minute):
		e.seconds = time.Minute.Seconds()
	case column.Is(t.Name(col), column.Epoch) && set.Start == "":
		e.seconds = epoch.Seconds()
	case t.tick > 0:
		e.seconds = t.UnitOf(col, scalar.Time).Size
		// SUMO writes its seconds with decimals, which ticks never have.
		inSeconds := column.Is(t.Name(col), column.SecondsEdge) && (set.Start == "" || strings.Contains(t.First(col), "."))
		e.unsure = inSeconds && t.model.Tick != time.Second || set.Start == "" && column.Is(t.Name(col), column.TimeOfDay)
	}
	return e
}

// findLength settles how long slots last in a table that gives only their starts.
func (t *slots) findLength(set source.Times) {
	name := t.Name(t.start.col)
	_, numbered, _ := slotUnit(set.SlotUnit)
	if column.Is(name, column.Hour) {
		t.minute = t.Use("minute", t.Suggested(column.Minute))
	}
	switch {
	case set.Slot > 0:
		t.length = set.Slot
	case numbered || column.Is(name, column.Hour, column.Epoch) && t.minute < 0:
		t.length = time.Duration(t.start.seconds * float64(time.Second))
	default:
		t.stepped = t.model.whole || t.tick > 0 && (name == network.Time || column.Is(name, column.Hour, column.Minute, column.TimeOfDay))
	}
}

// rowSlot gives the row's slot in ticks. Its end lies before its start only if it wraps around.
func (t *slots) rowSlot() (start, end int, err error) {
	if t.start.col < 0 {
		return 0, cmp.Or(t.period, network.Forever), nil
	}
	cells := [3][]byte{t.Bytes(t.start.col), t.Bytes(t.end.col), t.Bytes(t.minute)}
	switch {
	case t.last.has(&cells):
	case t.last != nil && t.last.next.has(&cells):
		t.last = t.last.next
	default:
		slot, err := t.lookUp(&cells)
		if err != nil {
			return 0, 0, err
		}
		if t.last != nil {
			t.last.next = slot
		}
		t.last = slot
	}
	return t.last.start, t.last.end, nil
}

func (t *slots) lookUp(cells *[3][]byte) (*knownSlot, error) {
	t.key = t.key[:0]
	for _, cell := range cells {
		t.key = append(append(t.key, cell...), 0)
	}
	if slot := t.known[string(t.key)]; slot != nil {
		return slot, nil
	}
	from, until, err := t.rowMoments()
	if err != nil {
		return nil, err
	}
	slot := &knownSlot{date: from.Date}
	slot.start, slot.end, err = t.inTicks(from, until)
	for i, cell := range cells {
		slot.cells[i] = bytes.Clone(cell)
	}
	if len(t.known) == mostKnown {
		clear(t.known)
	}
	t.known[string(t.key)] = slot
	return slot, err
}

// Moments that stand for the end of a slot that lasts one tick, and of one that never ends.
var (
	oneTick = scalar.Moment{Tick: -1}
	never   = scalar.Moment{Tick: -2}
)

func (t *slots) rowMoments() (from, until scalar.Moment, err error) {
	if t.end.col < 0 && !t.isNumber(t.start.col) || t.periods != nil {
		text := t.Text(t.start.col)
		first, last, isRange := scalar.ClockRange(cmp.Or(t.periods[text], text))
		if !isRange && column.Is(t.Name(t.start.col), column.Hour) {
			first, last, isRange = hourRange(text)
		}
		if isRange {
			t.stepped = false
			t.seen.ranges = true
			return scalar.Moment{IsClock: true, Clock: first}, scalar.Moment{IsClock: true, Clock: cmp.Or(last, scalar.Day)}, nil
		}
	}
	from, err = t.moment(t.start)
	if err == nil && t.minute >= 0 {
		var minutes float64
		minutes, err = t.Amount(t.minute)
		from.Clock += time.Duration(min(minutes, 1e6) * float64(time.Minute))
	}
	if err == nil && !from.Date.IsZero() {
		if !t.date.IsZero() && !from.Date.Equal(t.date) && !hasDays(t.model.Timing) {
			err = t.Fault(t.start.col, "the slots lie on more than one date", "give clock times only, set times.scenario: date to keep each date whole, or read the table as observations")
		}
		t.date = from.Date
	}
	switch {
	case err != nil:
		return from, until, err
	case t.end.col < 0 && t.length == 0:
		return from, oneTick, nil
	case t.end.col < 0 && !from.IsClock:
		from = scalar.Moment{IsClock: true, Clock: time.Duration(min(from.Tick, network.MaxTick)) * t.tick}
		fallthrough
	case t.end.col < 0:
		return from, scalar.Moment{IsClock: true, Clock: from.Clock + t.length}, nil
	case scalar.IsInfinite(t.Bytes(t.end.col)):
		return from, never, nil
	}
	until, err = t.moment(t.end)
	if !until.Date.IsZero() && !from.Date.IsZero() {
		until.Clock += min(max(until.Date.Sub(from.Date), 0), 1000*scalar.Day)
	}
	if until.IsClock && until.Clock == 0 {
		until.Clock = scalar.Day
	}
	return from, until, err
}

func (t *slots) isNumber(col int) bool {
	_, _, ok := scalar.Plain(t.Bytes(col))
	return ok
}

// inTicks gives the ticks of a slot, which must fit the period.
func (t *slots) inTicks(from, until scalar.Moment) (start, end int, err error) {
	if t.tick == 0 && (from.IsClock || until.IsClock) {
		return 0, 0, t.at(t.start.col, needTick("the slots are times of day"))
	}
	first := t.tickOf(from, until != oneTick)
	last := first + 1
	if until != oneTick && until != never {
		last = t.tickOf(until, true)
	}
	wraps := from.IsClock && time.Duration(t.period)*t.tick == scalar.Day && 0 < last && last < first && first < int64(t.period)
	switch limit := t.base.Limits.Ticks; {
	case max(first, last) > int64(limit):
		return 0, 0, t.at(t.start.col, tooManyTicks("the time of the slot", float64(max(first, last)), limit))
	case last <= first && !wraps:
		return 0, 0, t.Fault(t.end.col, "the slot holds no tick", "end it at least one tick after its start; a slot may run over midnight only with repeat: 24h")
	case t.period > 0 && last > int64(t.period):
		return 0, 0, t.Fault(max(t.start.col, t.end.col), fmt.Sprintf("the slot ends at tick %d, after the period of %d ticks", last, t.period),
			"keep slots within one period, lengthen repeat, or say in times.slot_unit what their numbers count")
	}
	t.seen.add(from.IsClock, int(first), int(last), until != oneTick && until != never)
	if until == never {
		return int(first), cmp.Or(t.period, network.Forever), nil
	}
	return int(first), int(last), nil
}

func (t *slots) moment(e edge) (scalar.Moment, error) {
	cell := t.Bytes(e.col)
	areTicks := e.seconds == 0 && !e.unsure && !t.model.whole
	if value, decimals, ok := scalar.Plain(cell); ok && decimals == 0 && areTicks && cell[0] != '0' && value <= network.MaxTick {
		return scalar.Moment{Tick: int64(value)}, nil
	}
	moment, err := scalar.ParseMoment(t.Text(e.col))
	if !moment.IsClock {
		moment, err = t.numberedMoment(e, err)
	}
	if err != nil {
		return moment, t.at(e.col, err)
	}
	return moment, nil
}

const hoursOfWeek = 7 * 24

// numberedMoment reads a cell that is no clock time. It may be written like 1,440 or 12,0.
func (t *slots) numberedMoment(e edge, notMoment error) (scalar.Moment, error) {
	number, err := t.Number(e.col)
	seconds := e.seconds
	if seconds == 0 && t.model.whole {
		seconds = t.model.plain().Seconds()
		t.seen.asMinutes = t.model.Tick == 0 && number > 0
	}
	if input, ok := errors.AsType[*fault.Input](notMoment); ok {
		input.Cure += "; give the clock times of named periods in times.periods"
	}
	if t.tick > 0 && scalar.CheckTick(t.Text(e.col)) != nil && e.seconds == 0 {
		return scalar.Moment{}, scalar.CheckTick(t.Text(e.col))
	}
	switch {
	case err != nil || number < 0:
	case e.unsure && e.seconds == 0:
		return scalar.Moment{}, unsureNumbers(t.model.plain())
	case number > hoursOfWeek && !t.seen.confirmed && column.Is(t.Name(e.col), column.Hour):
		return scalar.Moment{}, &fault.Input{Problem: fmt.Sprintf("%v is no hour of a day or of a week", number), Cure: "write a clock time such as 07:00, or set times.slot_unit to h to confirm"}
	case seconds > 0 && number*seconds < 1e9:
		return scalar.Moment{IsClock: true, Clock: time.Duration(math.Round(number*seconds*1e3)) * time.Millisecond}, nil
	case number <= 1<<53 && number == math.Floor(number):
		return scalar.Moment{Tick: int64(number)}, nil
	}
	return scalar.Moment{}, cmp.Or(notMoment, err)
}

func unsureNumbers(tick time.Duration) *fault.Input {
	return &fault.Input{
		Problem: fmt.Sprintf("the numbers would be taken as ticks of %v, but seem to count something else", tick),
		Cure:    "set times.slot_unit to s, min, h or a length such as 15m, or to ticks to confirm",
	}
}

// tickOf gives the tick in which a moment falls, or with up, the first that is not before it.
func (t *slots) tickOf(moment scalar.Moment, up bool) int64 {
	if !moment.IsClock {
		return moment.Tick
	}
	tick := int64(moment.Clock / t.tick)
	if moment.Clock%t.tick != 0 {
		t.seen.unaligned = cmp.Or(t.seen.unaligned, t.Line())
		if up {
			tick++
		}
	}
	return tick
}
