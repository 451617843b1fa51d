package tables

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
	"github.com/paretopath/paretopath/core/source/internal/static"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

// linksTable reads links. With pairs, the table is one of times, whose rows repeat their links.
type linksTable struct {
	*column.Table
	set    Links
	pairs  bool
	tick   time.Duration
	limits network.Limits

	id, from, to            int
	duration, length, speed *column.Measure
	timeFlaw                error

	rows *static.Rows
	seen map[string]bool // with pairs, the links so far
	key  []byte
}

func (t *linksTable) read(ctx context.Context) (*static.Links, error) {
	t.findColumns()
	for t.Failed() == nil && t.Next() {
		if err := t.readRow(); err != nil {
			return nil, stream.At(err, t.set.File, t.Line())
		}
	}
	return t.build(ctx)
}

func (t *linksTable) findColumns() {
	set := t.set
	t.from, t.to = t.Need("from", set.From, column.From...), t.Need("to", set.To, column.To...)
	switch {
	case !t.pairs:
		t.id = t.Want("id", set.ID, append(slices.Clone(column.Link), "id")...)
	case set.ID == "" && set.From != "":
		t.id = -1 // the times are matched by their ends
	default:
		t.id = t.Want("id", set.ID, column.Link...)
	}
	durations := column.TravelTime
	if !t.pairs && t.Find(network.Time) >= 0 { // a query of time must get the column of that very name
		durations = []string{network.Time}
	}
	if set.Speed == nil && (!t.pairs || set.TravelTime != nil) {
		t.duration = t.Measure("travel_time", set.TravelTime, scalar.Time, durations...)
	}
	if t.duration == nil && (!t.pairs || set.Speed != nil) {
		t.speed = t.Measure("speed", set.Speed, scalar.Speed, column.Speed...)
	}
	if set.Speed != nil && set.Length == nil {
		set.Length = &source.Measure{}
	}
	t.length = t.Measure("length", set.Length, scalar.Length, column.Length...)
	if set.Length != nil {
		t.NeedUnit(t.length, "links.length", scalar.Length)
	}
	if set.Speed != nil {
		t.NeedUnit(t.speed, "links.speed", scalar.Speed)
	}
	if t.pairs {
		t.seen = map[string]bool{}
		if set.Costs == nil {
			set.Costs = map[string]source.Cost{} // the spare columns are costs of the times
		}
	}
	t.rows = static.NewRows(t.Table, set.File, t.Costs(set.Costs, t.duration, t.length, t.speed), t.limits)
	cure := "add a column travel_time, name another in links.travel_time, or set links.length and links.speed with their units"
	if t.length != nil && t.speed != nil && t.speed.Unit.Size == 0 {
		cure = "the speed has no unit, so set links.speed.unit to one of: " + scalar.Speed.String()
	} else if t.length != nil && t.speed != nil {
		cure = "the length has no unit, so set links.length.unit to one of: " + scalar.Length.String()
	}
	// Columns that were only found by name are no more than costs, unless they state their unit.
	if t.length != nil && t.length.Unit.Size == 0 {
		t.length = nil
	}
	if t.speed != nil && (t.speed.Unit.Size == 0 || t.length == nil) {
		t.speed = nil
	}
	if t.duration == nil && t.speed == nil {
		t.timeFlaw = &fault.Input{File: set.File, Problem: "the links have no travel time", Cure: cure}
	}
}

func (t *linksTable) readRow() error {
	if t.pairs {
		t.key = t.key[:0]
		for _, col := range [...]int{t.id, t.from, t.to} {
			t.key = append(append(t.key, t.Bytes(col)...), 0)
		}
		if t.seen[string(t.key)] {
			return nil
		}
		t.seen[string(t.key)] = true
	}
	link, err := t.rows.Start(t.id, t.from, t.to)
	if err != nil {
		return err
	}
	link.TwoWay = t.set.TwoWay
	return cmp.Or(t.readTime(&link), t.rows.Add(link))
}

// readTime reads the row's length and time. As with costs, a flaw is an error at once only if it
// is in a cell that is filled, of a column that the settings name.
func (t *linksTable) readTime(link *static.Link) error {
	var fatal error
	read := func(m *column.Measure, set *source.Measure, needed bool) float64 {
		value, err := t.Value(m)
		if err != nil && set != nil && len(t.Bytes(m.Column)) > 0 {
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
	case t.duration != nil:
		link.Time = read(t.duration, t.set.TravelTime, true)
		if size := t.secondsPerUnit(); size > 0 && size != 60 {
			link.Time = link.Time * size / 60
		}
	case t.speed != nil:
		speed := read(t.speed, t.set.Speed, true)
		if link.Time = link.Metres / (speed * t.speed.Unit.Size) / 60; speed == 0 && t.timeFlaw == nil {
			t.timeFlaw = t.Fault(t.speed.Column, "the speed is 0", "correct it, or remove the link")
		}
	}
	if t.timeFlaw != nil {
		link.Time = 0
	}
	return fatal
}

// secondsPerUnit is the real size of the unit of travel_time, or 0 if it has none.
func (t *linksTable) secondsPerUnit() float64 {
	if t.duration.Unit.Name == check.Ticks {
		return t.tick.Seconds()
	}
	return t.duration.Unit.Size
}

func (t *linksTable) build(ctx context.Context) (*static.Links, error) {
	var unit string
	switch {
	case t.speed != nil || t.duration != nil && t.secondsPerUnit() > 0:
		unit = "min"
	case t.duration != nil:
		unit = t.duration.Unit.Name
	}
	links, err := t.rows.Build(ctx, unit)
	if err != nil {
		return nil, err
	}
	if t.timeFlaw != nil {
		links.Withhold(network.Time, t.timeFlaw)
	}
	if t.pairs {
		links.Note("links", fmt.Sprintf("the %d different ones in %s", t.rows.Links.Len(), t.set.File))
		return links, nil
	}
	t.Report(links.Builder, "links")
	if col := t.Find("directed", "two_way", "bidirectional", "oneway"); col >= 0 && !t.set.TwoWay {
		links.Warn(fmt.Sprintf("%s: column %q does not set directions, and each row is one way; list each way in a row, set links.two_way, or name the folder of a GMNS network", t.set.File, t.Header()[col]))
	}
	if t.length != nil {
		links.LengthsIn(t.length.Unit, "links.length.unit")
	}
	return links, nil
}
