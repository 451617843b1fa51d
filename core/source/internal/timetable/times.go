package timetable

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"path/filepath"
	"time"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

// timesTable reads a table whose rows are outcomes of slots.
type timesTable struct {
	slots
	set      source.Times
	wide     []timeColumn // nil unless there is a column for each slot
	scenario int          // the column that names the day, or -1 for none or the start's date
	filter   *dayFilter
	fixed    bool // there are no slots and no tick, so the network stays static
	doubts   doubts
	mixed    bool // some slot has several rows
}

func applyTimes(ctx context.Context, base Base, m model) (*network.Network, error) {
	set := *m.Times
	expect := append(column.Usual(column.SlotStart, column.Hour), set.Start, set.End, set.Weight, set.Scenario, "end", "weight")
	r, err := openReadings(ctx, base, m, expect...)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	t := &timesTable{slots: slots{readings: r}, set: set}
	t.period, err = m.period(base.Limits)
	if err != nil {
		return nil, err
	}
	err = t.read()
	if err != nil {
		return nil, err
	}
	net, err := t.build(ctx)
	return net, stream.At(err, t.File, 0)
}

func (t *timesTable) read() error {
	err := t.findColumns()
	if err != nil {
		return err
	}
	err = t.Each(t.readRow)
	switch {
	case err != nil:
		return err
	case t.rows.runs.Len() == 0 && t.strangers.Count > 0:
		return &fault.Input{File: t.File, Line: t.strangers.FirstLine, Problem: "no row is for a road of the map, such as " + t.strangers.example, Cure: "check that the table and the map cover the same area, and are of about the same date"}
	case t.rows.runs.Len() == 0:
		return &fault.Input{File: t.File, Problem: "the table has no travel times", Cure: "add rows of positive weight below the header, and check times.days"}
	case t.looksLikeSeconds(t.seen.earliest):
		input := unsureNumbers(t.tick)
		input.File, input.Column = t.File, t.Header()[t.start.col]
		return input
	}
	return nil
}

func (t *timesTable) findColumns() error {
	set := t.set
	t.scenario = -1
	if set.Scenario != "" && (set.Scenario != byDate || t.Find(byDate) >= 0) {
		t.scenario = t.Need("scenario", set.Scenario)
	}
	t.findEdges(set)
	if t.start.col < 0 {
		err := t.findWide(set)
		if err != nil {
			return err
		}
	}
	if t.tick == 0 && t.start.col >= 0 && (t.start.seconds > 0 || isClock(t.First(t.start.col))) {
		input := needTick("the rows are for times of day")
		input.Cure += "; if the column means something else, list it under ignore"
		return t.at(t.start.col, input)
	}
	t.findWeight()
	if t.wide == nil {
		t.findDuration(set.Readings)
	}
	timeless := t.start.col < 0 && t.wide == nil
	if timeless {
		err := t.checkTimeless()
		if err != nil {
			return err
		}
	}
	err := cmp.Or(t.Failed(), t.findFilter())
	if err == nil {
		err = t.findDeviation()
	}
	if err != nil {
		return err
	}
	if timeless && t.unit == 0 && t.hasRealUnit() && t.deviation == nil {
		t.fixed = true
		t.setUnit(time.Minute)
	}
	t.findDoubts()
	if set.Costs == nil && t.base.Runs != nil {
		set.Costs = map[string]source.Cost{} // feeds have many numeric columns that are no costs
	}
	t.findCosts(set.Costs)
	return t.checkUnits()
}

func (t *timesTable) findWeight() {
	t.weight = t.Take("weight", t.set.Weight, column.Weight)
	if t.weight < 0 {
		t.weight = t.Take("weight", "", column.Probability)
		t.doubts.weightGuessed = t.weight >= 0
	}
}

func (t *timesTable) findFilter() error {
	if len(t.set.Days) == 0 {
		return nil
	}
	col := t.Take("day of the week", "", column.Weekday, column.Date)
	if col < 0 {
		col = t.scenario
	}
	if col < 0 {
		col = t.Take("day of the week", "", column.Day)
	}
	if col < 0 {
		col = t.start.col
	}
	if col < 0 {
		return t.Fault(-1, "times.days is set, but no column gives the day", "add a column date or weekday")
	}
	days, err := Days(t.set.Days)
	t.filter = &dayFilter{table: t.Table, col: col, days: days, known: map[string]bool{}}
	return err
}

func (t *timesTable) findDeviation() error {
	set := t.set
	asked := set.Deviation != nil || set.Shape != source.Shape{}
	switch {
	case asked && t.model.whole && !independent(t.model.Timing):
		return t.Fault(-1, "a whole day has one travel time for each link and slot, and no deviation", "leave out times.deviation and times.distribution, or times.scenario")
	case asked && t.duration == nil:
		return t.Fault(t.speed.Column, "a speed cannot be the mean of a distribution", "give the mean and deviation of the travel time, or a row for each speed")
	case t.duration == nil || t.model.whole || t.wide != nil && !asked:
		return nil
	}
	t.deviation = FindDeviation(t.Table, set.Deviation, set.Shape, t.duration)
	if t.deviation == nil {
		return t.Failed()
	}
	t.doubts.deviationGuessed = !asked
	t.shape = newShaper(set.Shape)
	if t.deviation.Unit.Size > 0 && t.tick == 0 {
		return t.at(t.deviation.Column, needTick("the deviations have a real unit"))
	}
	return nil
}

// FindDeviation finds the standard deviation of a travel time, in whose unit it is unless it has its
// own. It gives nil if there is none.
func FindDeviation(t *column.Table, set *source.Measure, shape source.Shape, duration *column.Measure) *column.Measure {
	if set == nil && shape != (source.Shape{}) {
		set = &source.Measure{}
	}
	usual := column.Usual(column.Deviation)
	// "deviation" could name a cost, so it counts unasked only beside a column that is called a mean.
	if set != nil || duration != nil && duration.Column >= 0 && column.IsWithUnit(t.Name(duration.Column), scalar.Time, column.MeanTime) {
		usual = append(usual, "deviation")
	}
	if set == nil && !t.IsSpare(t.Find(t.WithUnits(scalar.Time, usual...)...)) {
		return nil
	}
	deviation := t.Measure("deviation", set, scalar.Time, usual...)
	if deviation != nil && deviation.Unit.Name == "" && duration != nil {
		deviation.Unit = duration.Unit
	}
	return deviation
}

// DescribeShape says how a mean and a deviation become a distribution.
func DescribeShape(shape source.Shape) string { return newShaper(shape).String() }

func (t *timesTable) readRow() error {
	t.rowCount++
	matched, err := t.match()
	switch {
	case err != nil:
		return err
	case !matched && t.base.Runs != nil:
		t.skip(&t.strangers)
		return nil
	case !matched:
		return t.Fault(max(t.link, t.from), "the network has no link "+t.linkName(), "add it to the links, or remove the row; ids are compared as text")
	}
	if t.filter != nil {
		keep, err := t.filter.keeps()
		if !keep {
			return err
		}
	}
	var at when
	at.start, at.end, err = t.rowSlot()
	if err != nil {
		return err
	}
	weight, err := t.rowWeight()
	if err != nil && t.wide == nil && !t.paired && t.isBlank() {
		weight, err = 1, nil // an empty slot has no weight either
	}
	if err == nil && weight > 0 && t.set.Scenario != "" {
		var name string
		name, err = t.dayName()
		at.day, weight = t.rowDay(name, weight)
	}
	if err != nil || weight == 0 {
		return err
	}
	t.doubts.days.Row()
	t.doubts.others.Row()
	if t.wide != nil {
		return t.addWide(at.day, weight)
	}
	return t.addRow(at, weight)
}

// byDate is the value of the setting "scenario" that names each day by its date.
const byDate = "date"

func (t *timesTable) dayName() (string, error) {
	switch {
	case t.scenario >= 0 && t.scenario != t.start.col:
		return t.ID(t.scenario)
	case t.last == nil || t.last.date.IsZero():
		return "", t.Fault(t.start.col, "the row has no date", "set times.scenario to the column that names the day, one of: "+t.Columns())
	}
	return t.last.date.Format(time.DateOnly), nil
}

func (t *timesTable) build(ctx context.Context) (*network.Network, error) {
	var step int32
	even := true
	if t.stepped {
		step, even = t.stretch()
		t.length = time.Duration(step) * t.tick
	}
	w, err := t.newWriter(ctx, network.Spec{Static: t.fixed, TimeUnit: "min"})
	if err != nil {
		return nil, err
	}
	if (!even || t.stepped && t.length > time.Hour) && t.model.Gaps != "hold" {
		w.Warn(fmt.Sprintf("%s has no column end, so each slot lasts %v, the least step between two starts; set times.slot to confirm or change that", t.File, t.length))
	}
	if t.shape != nil {
		w.Note("distributions", t.shape.String())
	}
	w.Note("gaps", cmp.Or(t.model.Gaps, "closed"))
	var bare []network.Link
	if t.fixed {
		bare, err = t.writeStatic(ctx, w)
	} else {
		bare, err = t.write(ctx, w, t.covers)
	}
	if err != nil {
		return nil, err
	}
	t.reportBare(w, bare, t.model.Gaps == "static")
	t.blanks.Report(w, t.File, "travel times are empty, so their slots are gaps unless other rows fill them")
	if t.filter != nil {
		w.Note("rows of other days", fmt.Sprint(t.filter.dropped))
	}
	t.warnOfSlots(w)
	t.warnOfColumns(w)
	return w.finish()
}

func (t *timesTable) covers(l network.Link, runs []int32, emit func(cover) error) error {
	var before run
	for len(runs) > 0 {
		var slot []int32
		slot, runs = t.rows.cutSlot(runs)
		head := *t.rows.run(slot[0])
		if head.start < before.end {
			return &fault.Input{
				File: t.File, Line: int(max(head.line, before.line)),
				Problem: fmt.Sprintf("the slot overlaps a different slot of link %q, on line %d", t.base.Net.LinkID(l), min(head.line, before.line)),
				Cure:    "give rows of one slot the same start and end, and keep slots apart",
			}
		}
		t.follow(before, head)
		t.mixed = t.mixed || len(slot) > 1 || head.last-head.first > 1
		err := emit(cover{start: int(head.start), end: int(head.end), runs: slot})
		if err != nil {
			return err
		}
		before = head
	}
	return nil
}

// writeStatic gives each link the one travel time that the table has for it.
func (t *timesTable) writeStatic(ctx context.Context, w *Writer) (bare []network.Link, err error) {
	err = w.eachOpen(ctx, func(l network.Link) error {
		runs := t.rows.runsOf(l, t.mirror())
		minutes := t.rows.meanTicks(runs)
		costs, err := t.rows.meanCosts(runs)
		if len(runs) == 0 {
			bare = append(bare, l)
			if t.model.Gaps != "static" {
				return nil
			}
			costs = nil
			minutes, err = w.fallBack(l)
		}
		switch {
		case err != nil:
			return err
		case math.IsInf(minutes, 1):
			w.SetClosure(l, fmt.Sprintf("the closure in %s:%d", filepath.Base(t.File), t.rows.run(runs[0]).line))
			return nil
		case t.rows.count(runs) > 1:
			input := needTick(fmt.Sprintf("link %q has several travel times with a real unit", t.base.Net.LinkID(l)))
			input.File, input.Line = t.File, int(t.rows.run(runs[0]).line)
			if col := max(t.weight, t.measure().Column); col >= 0 {
				input.Column = t.Header()[col]
			}
			return input
		}
		return w.SetStatic(l, minutes, w.allCosts(l, costs))
	})
	return bare, err
}
