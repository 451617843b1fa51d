package timetable

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/stream"
	"github.com/paretopath/paretopath/core/source/tabular"
)

const (
	noLink   network.Link = -1
	parallel network.Link = -2 // two nodes have several links between them
)

// readings reads what times tables and observations have in common: a link and its travel time.
type readings struct {
	*column.Table
	base    Base
	key     string // of the table's settings
	file    string
	options tabular.Options
	tick    time.Duration

	link, from, to int
	byEnds         map[[2]network.Node]network.Link
	lastID         []byte
	lastLink       network.Link

	duration, speed *column.Measure
}

func openReadings(ctx context.Context, base Base, tick time.Duration, key string, set source.Readings, expect ...string) (*readings, error) {
	expect = slices.Concat(expect, []string{set.Link, set.From, set.To}, column.Link, column.From, column.To, column.TravelTime,
		column.Names(set.Costs, set.TravelTime, set.Speed))
	options := tabular.Options{Expect: expect, Format: set.Or(base.Format), Limits: base.Limits}
	table, err := tabular.Open(ctx, set.File, options)
	if err != nil {
		return nil, err
	}
	r := &readings{Table: column.Under(key, table), base: base, key: key, file: set.File, options: options, tick: tick, link: -1}
	r.from, r.to = r.Want("from", set.From, column.From...), r.Want("to", set.To, column.To...)
	if set.Link != "" || r.from < 0 || r.to < 0 || set.From == "" && r.Find(column.Link...) >= 0 {
		r.link = r.Need("link", set.Link, column.Link...)
	} else {
		r.byEnds = linksByEnds(base)
	}
	return r, nil
}

// findDuration comes after the columns of the leaving time, one of which may be called "time".
func (r *readings) findDuration(set source.Readings) error {
	if set.Speed == nil {
		r.duration = r.Measure("travel_time", set.TravelTime, scalar.Time, append(slices.Clone(column.TravelTime), "mean_travel_time", "travel_time_mean", "mean")...)
	}
	if r.duration == nil {
		if r.speed = r.Measure("speed", set.Speed, scalar.Speed, column.Speed...); r.speed == nil {
			r.Need("travel_time", "", "travel_time")
		}
		r.NeedUnit(r.speed, r.key+".speed", scalar.Speed)
	}
	if err := r.Failed(); err != nil {
		return err
	}
	switch {
	case r.tick == 0 && (r.speed != nil || r.duration.Unit.Size > 0):
		return stream.At(needTick("the travel times have a real unit"), r.file, r.Line())
	case r.speed != nil && r.base.Metres == nil:
		return r.Fault(r.speed.Column, "a speed needs the link's length, with a unit", "set the links' length and its unit, or give travel_time")
	case r.speed != nil || r.tick == 0 || r.duration.Unit.Name != "":
	case r.tick == time.Minute: // ticks and minutes, the two likely meanings, agree
		r.duration.Unit.Name = check.Ticks
	default:
		return r.Fault(r.duration.Column, "the travel times have no unit", "set "+r.key+".travel_time.unit to one of: "+scalar.Time.String()+", ticks")
	}
	return nil
}

func linksByEnds(base Base) map[[2]network.Node]network.Link {
	net := base.Net
	links := make(map[[2]network.Node]network.Link, net.LinkCount())
	for l := range network.Link(net.LinkCount()) {
		ends := [2]network.Node{net.Tail(l), net.Head(l)}
		if _, twice := links[ends]; twice {
			links[ends] = parallel
		} else {
			links[ends] = l
		}
	}
	return links
}

// rowLink gives the row's link, or noLink if the network does not have it.
func (r *readings) rowLink() (network.Link, error) {
	if r.link < 0 {
		return r.linkByEnds()
	}
	l, err := r.linkByID()
	if l == noLink || r.from < 0 || r.to < 0 {
		return l, err
	}
	// The two ways of a road may share an id, and differ in their ends.
	net := r.base.Net
	tail, head := net.NodeID(net.Tail(l)), net.NodeID(net.Head(l))
	if string(r.Bytes(r.from)) == tail || r.Text(r.from) != head || r.Text(r.to) != tail || tail == head {
		return l, nil
	}
	if back, ok := net.FindLink(net.LinkID(l) + "/back"); ok {
		return back, nil
	}
	return noLink, r.Fault(r.from, fmt.Sprintf("link %s leads from %.60q to %.60q, and the row goes the other way", r.linkName(), tail, head), "add that way to the links, or correct the row")
}

func (r *readings) linkByID() (network.Link, error) {
	id := r.Bytes(r.link)
	if len(id) > 0 && bytes.Equal(id, r.lastID) {
		return r.lastLink, nil
	}
	l, ok := r.base.Net.FindLink(string(id))
	if !ok {
		text, err := r.ID(r.link)
		if err != nil {
			return noLink, err
		}
		if l, ok = r.base.Net.FindLink(text); !ok {
			l = noLink
		}
	}
	r.lastID, r.lastLink = append(r.lastID[:0], id...), l
	return l, nil
}

func (r *readings) linkByEnds() (network.Link, error) {
	var ends [2]network.Node
	for i, col := range [2]int{r.from, r.to} {
		var ok bool
		if ends[i], ok = r.base.Net.FindNode(string(r.Bytes(col))); ok {
			continue
		}
		id, err := r.ID(col)
		if ends[i], ok = r.base.Net.FindNode(id); !ok {
			return noLink, err
		}
	}
	switch l, ok := r.byEnds[ends]; {
	case !ok:
		return noLink, nil
	case l == parallel:
		return noLink, r.Fault(r.from, "there is more than one link "+r.linkName(), "name it by its id, in a column link")
	default:
		return l, nil
	}
}

func (r *readings) linkName() string {
	if r.link >= 0 {
		return fmt.Sprintf("%.60q", r.Text(r.link))
	}
	return fmt.Sprintf("from %.60q to %.60q", r.Text(r.from), r.Text(r.to))
}

// rowTicks gives the row's travel time in ticks.
func (r *readings) rowTicks(l network.Link) (float64, error) {
	m := cmp.Or(r.duration, r.speed)
	value, err := r.Value(m)
	switch {
	case err != nil:
		return 0, err
	case r.speed == nil:
		value = r.inTicks(value, m.Unit)
	case value == 0:
		return 0, r.Fault(m.Column, "the speed is 0", "remove the slot's rows to close the link")
	case math.IsNaN(r.base.Metres[l]):
		return 0, r.Fault(m.Column, "the link "+r.linkName()+" has a speed but no length", "fill in its length")
	default:
		value = r.base.Metres[l] / (value * m.Unit.Size) / r.tick.Seconds()
	}
	if !(value <= float64(r.base.Limits.Ticks)) {
		return 0, r.at(m.Column, tooManyTicks("the travel time", value, r.base.Limits.Ticks))
	}
	return value, nil
}

func (r *readings) inTicks(value float64, unit scalar.Unit) float64 {
	if unit.Size == 0 {
		return value
	}
	return value * unit.Size / r.tick.Seconds()
}

// at places an error in a cell of the current row.
func (r *readings) at(col int, err error) error {
	if input := asInput(err); input != nil && input.File == "" && col >= 0 {
		input.Column = r.Header()[col]
	}
	return stream.At(err, r.file, r.Line())
}

// newWriter starts the network once all rows are read.
func (r *readings) newWriter(ctx context.Context, role string, spec network.Spec, costs *column.Costs, rows *pool) (*Writer, error) {
	found, err := costs.Found()
	if err != nil {
		return nil, err
	}
	for _, cost := range found {
		spec.Costs, rows.kept = append(spec.Costs, cost.Cost), append(rows.kept, cost.Index)
	}
	slots := rows.group(r.base.Net.LinkCount())
	spec.Tick = r.tick
	w, err := NewWriter(ctx, r.base, spec, slots)
	if err != nil {
		return nil, err
	}
	for _, cost := range found {
		if cost.Flaw != nil {
			w.Withhold(cost.Name, cost.Flaw)
		}
	}
	r.Report(w.Builder, role)
	return w, nil
}
