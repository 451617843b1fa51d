package tables

import (
	"cmp"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/static"
)

// findTime finds the columns that give a link its length and its static time.
func (t *linksTable) findTime() {
	set := t.set
	durations := column.Usual(column.TravelTime)
	if !t.pairs && t.Find(network.Time) >= 0 { // a query of time must get the column of that very name
		durations = []string{network.Time}
	} else if t.SpareWithUnit(scalar.Time, column.Deviation) >= 0 || set.Deviation != nil {
		durations = column.Usual(column.TravelTime, column.MeanTime)
	}
	if set.Speed == nil && (!t.pairs || set.TravelTime != nil) {
		t.duration = t.Measure("travel_time", set.TravelTime, scalar.Time, durations...)
	}
	if t.duration == nil && (!t.pairs || set.Speed != nil) {
		t.speed = t.Measure("speed", set.Speed, scalar.Speed, column.Usual(column.Speed)...)
	}
	if set.Speed != nil && set.Length == nil {
		set.Length = &source.Measure{}
	}
	t.length = t.Measure("length", set.Length, scalar.Length, column.Usual(column.Length)...)
	if set.Length != nil {
		t.NeedUnit(t.length, "links.length", scalar.Length)
	}
	if set.Speed != nil {
		t.NeedUnit(t.speed, "links.speed", scalar.Speed)
	}
}

// dropUnitless leaves a length or a speed that was found by name as no more than a cost, unless it
// states its unit.
func (t *linksTable) dropUnitless() {
	cure := "add a column travel_time, name another in links.travel_time, or set links.length and links.speed with their units"
	if t.length != nil && t.speed != nil && t.speed.Unit.Size == 0 {
		cure = "the speed has no unit, so set links.speed.unit to one of: " + scalar.Speed.String()
	} else if t.length != nil && t.speed != nil {
		cure = "the length has no unit, so set links.length.unit to one of: " + scalar.Length.String()
	}
	if t.length != nil && t.length.Unit.Size == 0 {
		t.length = nil
	}
	if t.speed != nil && (t.speed.Unit.Size == 0 || t.length == nil) {
		t.speed = nil
	}
	if !t.hasTime() {
		t.timeFlaw = &fault.Input{File: t.File, Problem: "the links have no travel time", Cure: cure}
	}
}

func (t *linksTable) hasTime() bool { return t.duration != nil || t.speed != nil }

// readTime reads the row's length and time. As with costs, a flaw is an error at once only if it
// is in a cell that is filled, of a column that the settings name.
func (t *linksTable) readTime(link *static.Link) error {
	var fatal error
	read := func(m *column.Measure, set *source.Measure, needed bool) float64 {
		value, err := t.Value(m)
		if err != nil && set != nil && !t.IsMissing(m) {
			fatal = cmp.Or(fatal, err)
		} else if needed {
			t.timeFlaw = cmp.Or(t.timeFlaw, err)
		}
		return value
	}
	if t.length != nil {
		link.Metres = read(t.length, t.set.Length, t.speed != nil) * t.length.Unit.Size
	}
	switch {
	case t.duration != nil && t.IsInfinite(t.duration):
		link.Closed = true
	case t.duration != nil:
		link.Time = t.inUnit(read(t.duration, t.set.TravelTime, true), t.duration.Unit)
	case t.speed != nil && t.IsInfinite(t.speed):
		link.Time = 0
	case t.speed != nil:
		speed := read(t.speed, t.set.Speed, true)
		link.Time = link.Metres / (speed * t.speed.Unit.Size) / 60
		if speed == 0 && t.timeFlaw == nil {
			t.timeFlaw = t.Fault(t.Way(t.speed.Column), "the speed is 0", "correct it, or remove the link")
		}
	}
	if t.timeFlaw != nil {
		link.Time = 0
	}
	return fatal
}

// seconds is the real size of a unit of time, or 0 if it has none.
func (t *linksTable) seconds(unit scalar.Unit) float64 {
	if unit.Name == check.Ticks {
		return t.timing.Tick.Seconds()
	}
	return unit.Size
}

// inUnit converts a time to minutes, if its unit has a real size.
func (t *linksTable) inUnit(value float64, unit scalar.Unit) float64 {
	size := t.seconds(unit)
	if size == 0 || size == 60 {
		return value
	}
	return value * size / 60
}

// timeUnit is the unit of the links' static times.
func (t *linksTable) timeUnit() string {
	switch {
	case t.speed != nil || t.duration != nil && t.seconds(t.duration.Unit) > 0:
		return "min"
	case t.duration != nil:
		return t.duration.Unit.Name
	}
	return ""
}
