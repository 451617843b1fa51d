package timetable

import (
	"cmp"
	"context"
	"fmt"
	"slices"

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
	weight    int
	deviation *column.Measure
	shape     *shaper // nil unless there are deviations
	costs     *column.Costs
	rows      pool

	weightGuessed, deviationGuessed bool // from names that could be those of costs
	likeWeight, likeDeviation       int  // columns that are not taken as such, though their names suggest it
	mixed                           bool // some slot has several rows
}

var deviationNames = []string{"sd", "std", "stdev", "stddev", "standard_deviation", "travel_time_sd", "travel_time_std", "sd_travel_time", "std_travel_time"}

func applyTimes(ctx context.Context, base Base, timing source.Timing) (*network.Network, error) {
	set := *timing.Times
	r, err := openReadings(ctx, base, timing.Tick, "times", set.Readings, slices.Concat(column.Start, []string{set.Start, set.End, set.Weight, "end", "weight"})...)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	t := &timesTable{slots: slots{readings: r}}
	if t.period, err = Period(timing.Repeat, timing.Tick, base.Limits); err != nil {
		return nil, err
	}
	if err := t.findColumns(set); err != nil {
		return nil, err
	}
	for t.Next() {
		if err := t.readRow(); err != nil {
			return nil, t.at(-1, err)
		}
	}
	if err := t.Err(); err != nil {
		return nil, err
	}
	if t.rows.runs.Len() == 0 {
		return nil, &fault.Input{File: t.file, Problem: "the table has no travel times", Cure: "add rows of positive weight below the header"}
	}
	w, err := t.newWriter(ctx, "times", network.Spec{Period: t.period, Hold: timing.Gaps == "hold"}, t.costs, &t.rows)
	if err != nil {
		return nil, err
	}
	if err := t.write(ctx, w, timing); err != nil {
		return nil, stream.At(err, t.file, 0)
	}
	net, err := w.Finish()
	return net, stream.At(err, t.file, 0)
}

func (t *timesTable) findColumns(set source.Times) error {
	t.findEdges(set)
	// A probability may also be that of an accident, and a count that of vehicles, which are costs.
	unclaimed := func(names ...string) int {
		col := t.Find(names...)
		if slices.ContainsFunc(column.Names(set.Costs), func(name string) bool { return t.Find(name) == col }) {
			return -1
		}
		return col
	}
	t.likeWeight, t.likeDeviation = -1, -1
	if t.weight = t.Want("weight", set.Weight, "weight"); t.weight < 0 {
		if col := unclaimed("probability", "prob"); col >= 0 {
			t.weight, t.weightGuessed = t.Need("weight", t.Header()[col]), true
		} else {
			t.likeWeight = unclaimed("weights", "p", "count", "n", "frequency", "freq", "share", "percent")
		}
	}
	if err := t.findDuration(set.Readings); err != nil {
		return err
	}
	switch {
	case t.duration != nil:
		deviation := set.Deviation
		if deviation == nil && set.Shape != (source.Shape{}) {
			deviation = &source.Measure{}
		}
		usual := slices.Clone(deviationNames)
		// "deviation" could name a cost, so it counts unasked only beside a column that is called a mean.
		if deviation != nil || t.duration.Column >= 0 && isMean(t.Header()[t.duration.Column]) {
			usual = append(usual, "deviation")
		}
		t.deviation = t.Measure("deviation", deviation, scalar.Time, usual...)
	case set.Deviation != nil || set.Shape != (source.Shape{}):
		return t.Fault(t.speed.Column, "a speed cannot be the mean of a distribution", "give the mean and deviation of the travel time, or a row for each speed")
	default:
		t.likeDeviation = unclaimed(t.WithUnits(scalar.Speed, slices.Concat(deviationNames, []string{"speed_sd", "speed_std", "speed_stddev", "sd_speed", "std_speed"})...)...)
	}
	t.deviationGuessed = t.deviation != nil && set.Deviation == nil && set.Shape == (source.Shape{})
	if t.deviation != nil && t.deviation.Unit.Name == "" {
		t.deviation.Unit = t.duration.Unit
	}
	if t.deviation != nil && t.deviation.Unit.Size > 0 && t.tick == 0 {
		return t.at(t.deviation.Column, needTick("the deviations have a real unit"))
	}
	if t.deviation != nil {
		t.shape = newShaper(set.Shape)
	}
	t.costs = t.Costs(set.Costs)
	t.rows = pool{limit: t.base.Limits.Outcomes, width: t.costs.Count()}
	return t.Failed()
}

func isMean(header string) bool {
	stem, _ := scalar.Time.Cut(header)
	return slices.Contains([]string{"mean", "meantraveltime", "traveltimemean"}, scalar.Key(stem))
}

func (t *timesTable) readRow() error {
	l, err := t.rowLink()
	if err != nil {
		return err
	}
	if l == noLink {
		return t.Fault(max(t.link, t.from), "the network has no link "+t.linkName(), "add it to the links, or remove the row; ids are compared as text")
	}
	start, end, err := t.rowSlot()
	if err != nil {
		return err
	}
	s := sample{weight: 1}
	if t.weight >= 0 {
		if s.weight, err = t.Amount(t.weight); err != nil || s.weight == 0 {
			return err
		}
		s.weight = max(s.weight, 1e-290) // so that splitting it between two ticks leaves both possible
	}
	if s.ticks, err = t.rowTicks(l); err != nil {
		return err
	}
	costs, err := t.costs.Read()
	if err != nil {
		return err
	}
	var deviation float64
	if t.deviation != nil {
		deviation, err = t.Value(t.deviation)
		deviation = t.inTicks(deviation, t.deviation.Unit)
		if err = cmp.Or(err, t.shape.plan(s.ticks, deviation, t.base.Limits.Outcomes)); err != nil {
			return err
		}
	}
	add := func(start, end int) error {
		if t.deviation != nil {
			t.rows.deviations.Add(deviation)
		}
		return t.rows.add(l, start, end, t.Line(), s, costs)
	}
	if end <= start { // the slot runs over midnight
		return cmp.Or(add(start, t.period), add(0, end))
	}
	return add(start, end)
}

func (t *timesTable) write(ctx context.Context, w *Writer, timing source.Timing) error {
	if t.shape != nil {
		w.Note("distributions", t.shape.String())
	}
	gaps := cmp.Or(timing.Gaps, "closed")
	w.Note("gaps", gaps)
	var bare []network.Link
	err := w.EachOpen(ctx, func(l network.Link) error {
		runs := t.rows.runsOf(l, t.base.Mirror)
		if len(runs) == 0 {
			bare = append(bare, l)
		}
		return t.writeLink(w, l, runs, gaps == "static")
	})
	switch {
	case len(bare) > 0 && gaps == "static":
		w.Note("links with only their static time", fmt.Sprint(len(bare)))
	case len(bare) > 0:
		w.Warn(fmt.Sprintf("%s: no row is for %d of the links, such as %q, so they are always closed; gaps: static would give them their static time",
			t.file, len(bare), t.base.Net.LinkID(bare[0])))
	}
	t.warnOfSlots(w, gaps)
	t.warnOfColumns(w)
	return err
}

// warnOfColumns tells of the columns that were taken, or passed over, by no more than their names.
func (t *timesTable) warnOfColumns(w *Writer) {
	if t.weightGuessed {
		w.Warn(fmt.Sprintf("%s: column %q is taken as the rows' weight; name it in times.weight to confirm that, or in times.costs", t.file, t.Header()[t.weight]))
	}
	if t.deviationGuessed {
		w.Warn(fmt.Sprintf("%s: column %q is taken as the travel time's standard deviation: %v; set times.distribution to confirm or change that", t.file, t.Header()[t.deviation.Column], t.shape))
	}
	if t.likeWeight >= 0 && t.mixed {
		w.Warn(fmt.Sprintf("%s: the rows of a slot weigh the same; if column %q holds their weights, name it in times.weight, or else in times.costs", t.file, t.Header()[t.likeWeight]))
	}
	if t.likeDeviation >= 0 {
		w.Warn(fmt.Sprintf("%s: column %q does not spread the speeds; give the mean and deviation of the travel time, or a row for each speed", t.file, t.Header()[t.likeDeviation]))
	}
}

func (t *timesTable) writeLink(w *Writer, l network.Link, runs []int32, fill bool) error {
	var before run
	for len(runs) > 0 {
		var slot []int32
		slot, runs = t.rows.cutSlot(runs)
		head := *t.rows.run(slot[0])
		if head.start < before.end {
			return &fault.Input{
				File: t.file, Line: int(max(head.line, before.line)),
				Problem: fmt.Sprintf("the slot overlaps a different slot of link %q, on line %d", t.base.Net.LinkID(l), min(head.line, before.line)),
				Cure:    "give rows of one slot the same start and end, and keep slots apart",
			}
		}
		t.follow(before, head)
		t.mixed = t.mixed || len(slot) > 1 || head.last-head.first > 1
		if fill && head.start > before.end {
			if err := w.staticSlot(l, int(before.end), int(head.start)); err != nil {
				return err
			}
		}
		d, costs, err := t.rows.merge(w, slot, t.shape)
		if err != nil {
			return stream.At(err, t.file, int(head.line))
		}
		if err := w.Slot(l, int(head.start), int(head.end), d, costs); err != nil {
			return err
		}
		before = head
	}
	if end := cmp.Or(t.period, network.Forever); fill && int(before.end) < end {
		return w.staticSlot(l, int(before.end), end)
	}
	return nil
}
