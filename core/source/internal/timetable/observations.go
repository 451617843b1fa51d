package timetable

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

// observations groups timestamped readings by time of day.
type observations struct {
	*readings
	set      source.Observations
	zone     *time.Location
	weekdays [7]bool
	stamps   *stamps
	scenario int // the column that names the day, or -1 for none or the date
	spreads  []int
	others   *column.Watch

	firstDate    time.Time
	severalDates bool
	daytime      bool // some reading is not at midnight
	cadence      cadence
	otherDays    int
	nearest      neighbours
	tally        struct{ own, pooled, fixed, left int } // slots, by where their times come from
}

func applyObservations(ctx context.Context, base Base, m model) (*network.Network, error) {
	set := *m.Observations
	set.Slot = cmp.Or(set.Slot, defaultSlot)
	set.Reach = cmp.Or(set.Reach, 2*time.Hour)
	set.MinReadings = max(1, set.MinReadings)
	slots := float64(scalar.Day/set.Slot) * float64(base.Net.SlotCount())
	err := cmp.Or(
		check.That(slots <= float64(base.Limits.Slots), "observations.slot", fmt.Sprintf("the network would have %.0f slots", slots), "lengthen the slot, or raise limits.slots"),
		check.Under("observations", validateSlot(set.Slot, m.tick())),
	)
	if err != nil {
		return nil, err
	}
	r, err := openReadings(ctx, base, m, append(column.Usual(column.Timestamp, column.Date), set.Timestamp)...)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	r.period = int(scalar.Day / r.tick)
	r.zeroIsBlank = true
	o := &observations{readings: r, set: set}
	err = o.read()
	if err != nil {
		return nil, err
	}
	w, err := o.newWriter(ctx, network.Spec{})
	if err != nil {
		return nil, err
	}
	bare, err := o.write(ctx, w, o.covers)
	if err != nil {
		return nil, err
	}
	if m.whole {
		o.reportBare(w, bare, o.fallsToStatic())
	}
	o.report(w)
	return w.finish()
}

func (o *observations) findColumns() error {
	var zoneErr, daysErr error
	o.zone, zoneErr = timeZone(o.set.TimeZone)
	o.weekdays, daysErr = Days(o.set.Days)
	o.stamps = findStamps(o.Table, o.set)
	o.scenario = -1
	if o.set.Scenario != "" && o.set.Scenario != byDate {
		o.scenario = o.Need("scenario", o.set.Scenario)
	}
	o.weight = o.Take("weight", o.set.Weight, column.Weight)
	o.findDuration(o.set.Readings)
	err := cmp.Or(zoneErr, daysErr, o.Failed())
	if err != nil {
		return err
	}
	o.NoCost(o.Spare(column.Date, column.Day, column.Weekday, column.Year, column.Month, column.Hour, column.Minute)...) // the timestamp says the same
	o.spreads = SpareSpreads(o.Table)
	o.others = o.Watch(column.Class, column.Probability, column.PossibleWeight)
	o.pooled = o.WatchBy(column.SampledKeys, o.Hinted(column.Direction, column.Class))
	costs := o.set.Costs
	if costs == nil {
		costs = map[string]source.Cost{} // feeds have many numeric columns that are no costs
	}
	o.findCosts(costs)
	return o.checkUnits()
}

func (o *observations) read() error {
	err := o.findColumns()
	if err != nil {
		return err
	}
	err = o.Each(o.readRow)
	if err == nil && o.rows.runs.Len() == 0 {
		return &fault.Input{
			File: o.File, Cure: "check days, and that the links' ids are the same text in both tables",
			Problem: fmt.Sprintf("no reading is left: %d are of unknown links, %d of other days, and %d have no value", o.strangers.Count+o.wrongWay.Count, o.otherDays, o.blanks.Count),
		}
	}
	return cmp.Or(err, o.stamps.check(o.Table))
}

func (o *observations) readRow() error {
	o.rowCount++
	matched, err := o.match()
	if err != nil {
		return err
	}
	if !matched {
		o.skip(&o.strangers)
		return nil
	}
	stamp, err := o.stamps.read(o.Table)
	if err != nil {
		return o.at(o.stamps.stamp, err)
	}
	local := stamp.In(o.zone)
	if !o.weekdays[local.Weekday()] {
		o.otherDays++
		return nil
	}
	if !o.paired && o.isBlank() {
		o.skip(&o.blanks)
		return nil
	}
	hour, minute, second := local.Clock()
	sinceMidnight := time.Duration(hour*3600+minute*60+second) * time.Second
	slot := int(sinceMidnight / o.set.Slot)
	at := when{start: slot, end: slot + 1} // in slots, which covers turns into ticks
	weight, err := o.rowWeight()
	if err == nil && weight > 0 && o.set.Scenario != "" {
		name := local.Format(time.DateOnly)
		if o.scenario >= 0 {
			name, err = o.ID(o.scenario)
		}
		at.day, weight = o.rowDay(name, weight)
	}
	if err != nil || weight == 0 {
		return err
	}
	o.firstDate = cmp.Or(o.firstDate, local)
	o.severalDates = o.severalDates || local.YearDay() != o.firstDate.YearDay()
	o.daytime = o.daytime || sinceMidnight > 0
	o.cadence.add(slot)
	o.others.Row()
	return o.addRow(at, weight)
}

func (o *observations) fallsToStatic() bool {
	return slices.Contains(o.set.Fallback, "static") || o.model.Gaps == "static"
}

// covers takes time that follows the readings, however many slots a day has.
func (o *observations) covers(_ network.Link, runs []int32, emit func(cover) error) error {
	nearest := &o.nearest
	nearest.slots = int(scalar.Day / o.set.Slot)
	nearest.needed = o.set.MinReadings
	nearest.reach = 0
	if len(o.set.Fallback) > 0 && o.set.Fallback[0] != "static" {
		nearest.reach = int(min(o.set.Reach/o.set.Slot, time.Duration(nearest.slots/2)))
	}
	nearest.reset(&o.rows, runs)
	ticks := int(o.set.Slot / o.tick)
	for slot := 0; slot < nearest.slots; {
		w, end := nearest.stretch(slot)
		c := cover{start: slot * ticks, end: end * ticks, borrowed: !w.own}
		count := end - slot
		slot = end
		switch {
		case w.own:
			o.tally.own += count
			c.runs = nearest.runs(w)
		case w.enough:
			o.tally.pooled += count
			c.runs = nearest.runs(w)
		case o.fallsToStatic():
			o.tally.fixed += count
		default:
			o.tally.left += count
			continue
		}
		err := emit(c)
		if err != nil {
			return err
		}
	}
	return nil
}

func (o *observations) report(w *Writer) {
	how := "pooled"
	if o.model.whole {
		how = "averaged"
	}
	w.Note("readings", fmt.Sprintf("%d %s in slots of %v by the clock of %s; %d were on other days", o.rows.samples.Len(), how, o.set.Slot, o.zone, o.otherDays))
	if o.stamps.utc {
		w.Note("timestamps", "are in UTC, as their column's name says; to keep them as written, set observations.time_zone: UTC")
	}
	if o.stamps.orderLine > 0 {
		w.Note("dates", fmt.Sprintf("%s, as line %d shows", o.stamps.order, o.stamps.orderLine))
	}
	if o.severalDates && o.set.Scenario == "" {
		w.Note("days", "are pooled, and each link is drawn on its own, which understates bad days; to keep each day whole, set observations.scenario: date and leave tick out")
	}
	if !o.model.whole {
		o.reportSlots(w)
	}
	o.blanks.Report(w, o.File, "readings are left out because they are empty or 0")
	if !o.daytime && o.set.Slot < scalar.Day && o.severalDates {
		w.Warn(o.File + ": every reading is at midnight; if another column has the time of day, name it in observations.clock")
	}
	if step := time.Duration(o.cadence.step()) * o.set.Slot; step > o.set.Slot && step <= time.Hour { // rarer ones are samples, and no means
		w.Warn(fmt.Sprintf("%s: the readings are %v apart, but each counts only for its slot of %v; set observations.slot: %[2]v", o.File, step, o.set.Slot))
	}
	for _, col := range o.spreads {
		w.Warn(o.About(col, "does not spread the readings, each of which is one outcome; list it in observations.ignore to confirm that"))
	}
	for _, c := range o.others.Varied {
		col := c.Column
		cure := "if it holds their weights, name it in observations.weight, or else in observations.ignore"
		if column.Is(o.Name(col), column.Class) {
			cure = "keep only the rows that you mean, or list it in observations.ignore"
		}
		w.Warn(fmt.Sprintf("%s: readings count alike, whatever column %q says; %s", o.File, o.Header()[col], cure))
	}
}

func (o *observations) reportSlots(w *Writer) {
	t := o.tally
	left := "are closed"
	if o.model.Gaps == "hold" {
		left = "hold an earlier slot if their link has one"
	}
	tally := fmt.Sprintf("%d use neighbouring slots, %d use the static time, %d %s", t.pooled, t.fixed, t.left, left)
	w.Note("slots", fmt.Sprintf("%d have enough readings, %s", t.own, tally))
	if t.left > 0 && o.model.Gaps != "hold" {
		tally += "; fallback: [neighbours, static] keeps them open"
	}
	if sparse := t.pooled + t.fixed + t.left; sparse > 0 {
		w.Warn(fmt.Sprintf("%s: %d of %d slots have too few readings (under %d): %s", o.File, sparse, sparse+t.own, o.set.MinReadings, tally))
	}
}
