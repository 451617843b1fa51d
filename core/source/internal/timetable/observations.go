package timetable

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // Windows and slim containers have no zone database

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/stream"
	"github.com/paretopath/paretopath/core/source/tabular"
)

func timeZone(name string) (*time.Location, error) {
	zone, err := time.LoadLocation(name)
	if err != nil || name == "" || name == "Local" { // the answer must not depend on the machine
		return nil, &fault.Input{Key: "time_zone", Problem: fmt.Sprintf("the readings need a time zone, and %q is none", name), Cure: "give one such as America/Denver, Europe/London or UTC"}
	}
	return zone, nil
}

// Days says which days of the week some names cover. No names cover all.
func Days(names []string) (days [7]bool, err error) {
	for day := range days {
		days[day] = len(names) == 0
	}
	for _, name := range names {
		key, known := strings.ToLower(name), false
		for day := range time.Weekday(7) {
			full, weekend := strings.ToLower(day.String()), day == time.Saturday || day == time.Sunday
			if key == full || key == full[:3] || key == "weekdays" && !weekend || key == "weekends" && weekend {
				days[day], known = true, true
			}
		}
		if !known {
			return days, &fault.Input{Problem: fmt.Sprintf("%q is no day", name), Cure: "use mon, tue, wed, thu, fri, sat, sun, weekdays or weekends"}
		}
	}
	return days, nil
}

// observations pools timestamped readings by time of day.
type observations struct {
	*readings
	set       source.Observations
	zone      *time.Location
	days      [7]bool
	timestamp int
	costs     *column.Costs
	rows      pool

	orderLine          int // whose date has shown the order of day and month
	otherDays          int
	strangers, blanks  skipped
	own, pooled, fixed int // slots, by where their times come from
	closed             int
}

// skipped counts the rows that were left out for one reason.
type skipped struct {
	count, line int
	example     string
}

func applyObservations(ctx context.Context, base Base, tick time.Duration, set source.Observations) (*network.Network, error) {
	set.Slot, set.Reach, set.MinReadings = cmp.Or(set.Slot, defaultSlot), cmp.Or(set.Reach, 2*time.Hour), max(1, set.MinReadings)
	slots := int64(scalar.Day/set.Slot) * int64(base.Net.SlotCount())
	if err := check.That(slots <= int64(base.Limits.Slots), "observations.slot", fmt.Sprintf("the network would have %d slots", slots), "lengthen the slot, or raise limits.slots"); err != nil {
		return nil, err
	}
	stamps := append(slices.Clone(column.Timestamp), "time")
	r, err := openReadings(ctx, base, tick, "observations", set.Readings, append(stamps, set.Timestamp)...)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	o := &observations{readings: r, set: set, timestamp: r.Need("timestamp", set.Timestamp, stamps...)}
	if err := o.read(ctx); err != nil {
		return nil, err
	}
	w, err := o.newWriter(ctx, "observations", network.Spec{Period: int(scalar.Day / tick)}, o.costs, &o.rows)
	if err != nil {
		return nil, err
	}
	bySlot := make([][]int32, scalar.Day/set.Slot)
	if err := w.EachOpen(ctx, func(l network.Link) error { return o.writeLink(w, l, bySlot) }); err != nil {
		return nil, stream.At(err, o.file, 0)
	}
	o.report(w)
	return w.Finish()
}

func (o *observations) read(ctx context.Context) error {
	var zoneErr, daysErr error
	o.zone, zoneErr = timeZone(o.set.TimeZone)
	o.days, daysErr = Days(o.set.Days)
	if err := cmp.Or(zoneErr, daysErr, o.findDuration(o.set.Readings)); err != nil {
		return err
	}
	if o.set.Costs == nil {
		o.set.Costs = map[string]source.Cost{} // feeds have many numeric columns that are no costs
	}
	o.costs = o.Costs(o.set.Costs)
	o.rows = pool{limit: o.base.Limits.Outcomes, width: o.costs.Count()}
	for o.Failed() == nil && o.Next() {
		if err := o.readRow(ctx); err != nil {
			return o.at(-1, err)
		}
	}
	if o.Failed() == nil && o.rows.runs.Len() == 0 {
		return &fault.Input{
			File: o.file, Cure: "check days, and that the links' ids are the same text in both tables",
			Problem: fmt.Sprintf("no reading is left: %d are of unknown links, %d of other days, and %d have no value", o.strangers.count, o.otherDays, o.blanks.count),
		}
	}
	return o.Failed()
}

func (o *observations) readRow(ctx context.Context) error {
	l, err := o.rowLink()
	if err != nil {
		return err
	}
	if l == noLink {
		if o.strangers.count++; o.strangers.count == 1 {
			o.strangers.line, o.strangers.example = o.Line(), o.linkName()
		}
		return nil
	}
	stamp, err := scalar.ParseStamp(o.Text(o.timestamp), o.set.Dates)
	if err != nil && o.set.Dates == "" {
		o.set.Dates = o.findDateOrder(ctx)
		stamp, err = scalar.ParseStamp(o.Text(o.timestamp), o.set.Dates)
	}
	if err != nil {
		return o.at(o.timestamp, err)
	}
	local := stamp.In(o.zone)
	if !o.days[local.Weekday()] {
		o.otherDays++
		return nil
	}
	if o.isBlank() {
		o.blanks.count, o.blanks.line = o.blanks.count+1, cmp.Or(o.blanks.line, o.Line())
		return nil
	}
	ticks, err := o.rowTicks(l)
	if err != nil {
		return err
	}
	costs, err := o.costs.Read()
	if err != nil {
		return err
	}
	hour, minute, second := local.Clock()
	slot := int(time.Duration(hour*3600+minute*60+second) * time.Second / o.set.Slot)
	return o.rows.add(l, slot, slot+1, o.Line(), sample{ticks, 1}, costs)
}

// findDateOrder reads the table once more, for a date such as 13/02/2020 that has only one meaning.
func (o *observations) findDateOrder(ctx context.Context) string {
	if stream.IsPipe(o.file) {
		return ""
	}
	again, err := tabular.Open(ctx, o.file, o.options)
	if err != nil {
		return "" // the ambiguous date is reported
	}
	defer again.Close()
	for again.Next() {
		if order := scalar.DateOrder(again.Text(o.timestamp)); order != "" {
			o.orderLine = again.Line()
			return order
		}
	}
	return ""
}

// isBlank knows the ways in which feeds mark a reading that is missing.
func (o *observations) isBlank() bool {
	m := cmp.Or(o.duration, o.speed)
	if m.Column < 0 {
		return false
	}
	value, err := o.Number(m.Column)
	if err != nil {
		return slices.Contains([]string{"", "na", "nan", "null"}, scalar.Key(o.Text(m.Column)))
	}
	return value == 0
}

func (o *observations) writeLink(w *Writer, l network.Link, bySlot [][]int32) error {
	clear(bySlot)
	all := o.rows.runsOf(l, o.base.Mirror)
	for runs := all; len(runs) > 0; {
		slot := o.rows.run(runs[0]).start
		bySlot[slot], runs = o.rows.cutSlot(runs)
	}
	static, reach := slices.Contains(o.set.Fallback, "static"), 0
	if len(all) > 0 && len(o.set.Fallback) > 0 && o.set.Fallback[0] != "static" {
		reach = min(int(o.set.Reach/o.set.Slot), len(bySlot)/2)
	}
	ticks := int(o.set.Slot / o.tick)
	var runs []int32
	for slot := range bySlot {
		runs = append(runs[:0], bySlot[slot]...)
		own := o.count(runs)
		count := own
		for away := 1; away <= reach && count < o.set.MinReadings; away++ {
			n := len(runs)
			runs = append(runs, bySlot[(slot+away)%len(bySlot)]...)
			if 2*away < len(bySlot) { // else the two sides have met
				runs = append(runs, bySlot[(slot-away+len(bySlot))%len(bySlot)]...)
			}
			count += o.count(runs[n:])
		}
		switch {
		case own >= o.set.MinReadings:
			o.own++
		case count >= o.set.MinReadings:
			o.pooled++
		case static:
			o.fixed++
			if err := w.staticSlot(l, slot*ticks, (slot+1)*ticks); err != nil {
				return err
			}
			continue
		default:
			o.closed++
			continue
		}
		d, costs, err := o.rows.merge(w, runs, nil)
		if err != nil {
			return err
		}
		if err := w.Slot(l, slot*ticks, (slot+1)*ticks, d, costs); err != nil {
			return err
		}
	}
	return nil
}

func (o *observations) count(runs []int32) (readings int) {
	for _, i := range runs {
		readings += int(o.rows.run(i).last - o.rows.run(i).first)
	}
	return readings
}

func (o *observations) report(w *Writer) {
	w.Note("readings", fmt.Sprintf("%d pooled in slots of %v by the clock of %s; %d were on other days", o.rows.samples.Len(), o.set.Slot, o.zone, o.otherDays))
	if o.orderLine > 0 {
		w.Note("dates", fmt.Sprintf("%s, as line %d shows", o.set.Dates, o.orderLine))
	}
	tally := fmt.Sprintf("%d use neighbouring slots, %d use the static time, %d are closed", o.pooled, o.fixed, o.closed)
	w.Note("slots", fmt.Sprintf("%d have enough readings, %s", o.own, tally))
	if sparse := o.pooled + o.fixed + o.closed; sparse > 0 {
		if o.closed > 0 {
			tally += "; fallback: [neighbours, static] keeps them open"
		}
		w.Warn(fmt.Sprintf("%s: %d of %d slots have too few readings (under %d): %s", o.file, sparse, sparse+o.own, o.set.MinReadings, tally))
	}
	if s := o.strangers; s.count > 0 {
		w.Warn(fmt.Sprintf("%s:%d: %d readings are left out because the network does not have their link, such as %s", o.file, s.line, s.count, s.example))
	}
	if s := o.blanks; s.count > 0 {
		w.Warn(fmt.Sprintf("%s:%d: %d readings are left out because they are empty or 0", o.file, s.line, s.count))
	}
}
