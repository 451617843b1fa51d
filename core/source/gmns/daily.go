package gmns

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/stream"
	"github.com/paretopath/paretopath/core/source/internal/timetable"
)

// daily writes a day that repeats, in which links have their static values but where link_tod.csv changes them.
type daily struct {
	*timetable.Writer
	*schedule
	base      timetable.Base
	tick      time.Duration
	speedUnit scalar.Unit
	tolls     []float64
}

func (r *reader) applySchedule(ctx context.Context) (*network.Network, error) {
	s := &r.schedule
	tick := cmp.Or(r.Tick, defaultTick)
	day, err := timetable.DayTicks(tick, r.Limits)
	if err != nil {
		return nil, err
	}
	base, err := r.links.Base(r.Format, r.Limits)
	if err != nil {
		return nil, err
	}
	base, err = timetable.Prepare(ctx, base, r.Timing)
	if err != nil {
		return nil, err
	}
	if err := s.check(base.Net); err != nil {
		return nil, err
	}
	spec := network.Spec{Tick: tick, Period: day}
	if len(s.tollCosts) == 0 && s.hasTolls && r.Costs == nil {
		s.tollCosts = []string{"toll"}
	}
	for _, name := range s.tollCosts {
		spec.Costs = append(spec.Costs, network.Cost{Name: name, Unit: r.dataset.currency})
	}
	w, err := timetable.NewWriter(ctx, base, spec, base.Net.LinkCount())
	if err != nil {
		return nil, err
	}
	d := &daily{Writer: w, schedule: s, base: base, tick: tick, speedUnit: r.speedUnit, tolls: make([]float64, len(s.tollCosts))}
	net, err := w.Fill(ctx, d.writeLink)
	return net, stream.At(err, s.path, 0)
}

// check sorts the rows of each link, which must exist.
func (s *schedule) check(net *network.Network) error {
	for _, id := range slices.Sorted(maps.Keys(s.byLink)) {
		changes := s.byLink[id]
		if _, ok := net.FindLink(id); !ok {
			return &fault.Input{File: s.path, Line: changes[0].line, Column: "link_id", Problem: fmt.Sprintf("link.csv has no link %.60q", id), Cure: "add it, or remove the row"}
		}
		slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(a.start, b.start) })
		for i := 1; i < len(changes); i++ {
			if before, c := changes[i-1], changes[i]; c.start < before.end {
				return &fault.Input{
					File: s.path, Line: c.line, Cure: "give each time of a link one row",
					Problem: fmt.Sprintf("%v overlaps %v on line %d, for link %.60q", c, before, before.line, id),
				}
			}
		}
	}
	return nil
}

func (d *daily) writeLink(l network.Link) error {
	listed, mirrored := d.base.Mirror[l]
	if !mirrored {
		listed = l
	}
	id := d.base.Net.LinkID(listed)
	usual := change{speed: math.NaN(), toll: math.NaN()}
	for _, c := range d.byLink[id] {
		usual.end = c.start
		if err := cmp.Or(d.write(l, id, usual), stream.At(d.write(l, id, c), d.path, c.line)); err != nil {
			return err
		}
		usual.start = c.end
	}
	usual.end = scalar.Day
	return d.write(l, id, usual)
}

// write opens the link at the ticks that start within the change.
func (d *daily) write(l network.Link, id string, c change) error {
	start, end := int((c.start+d.tick-1)/d.tick), int((c.end+d.tick-1)/d.tick)
	if start == end || !c.open(d.usual[id]) {
		return nil
	}
	ticks, err := d.StaticTicks(l)
	if err != nil {
		return err
	}
	if !math.IsNaN(c.speed) {
		ticks = d.base.Metres[l] / (c.speed * d.speedUnit.Size) / d.tick.Seconds()
	}
	net := d.base.Net
	slot, _ := net.Slots(l)
	for i, name := range d.tollCosts {
		d.tolls[i] = c.toll
		if math.IsNaN(c.toll) {
			d.tolls[i] = 0
			if cost, ok := net.FindCost(name); ok {
				d.tolls[i] = net.SlotCosts(cost)[slot]
			}
		}
	}
	d.Outcome(ticks, 1)
	return d.Slot(l, start, end, d.tolls)
}
