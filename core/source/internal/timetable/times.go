package timetable

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"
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
	*readings
	start, end, weight int
	deviation          *column.Measure
	shape              *shaper // nil unless there are deviations
	costs              *column.Costs
	period             int
	rows               pool

	weightGuessed, deviationGuessed bool // from names that could be those of costs

	lastCells [2][]byte // the start and end of the row before, which most rows repeat
	lastSlot  [2]int
	moments   map[string]scalar.Moment
	date      time.Time
	clocked   bool // some slot is given by the clock
	unaligned int  // the line of a slot that starts or ends between ticks
}

func applyTimes(ctx context.Context, base Base, timing source.Timing) (*network.Network, error) {
	set := *timing.Times
	r, err := openReadings(ctx, base, timing.Tick, set.Readings, slices.Concat(column.Start, []string{set.Start, set.End, set.Weight, "end", "weight"})...)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	t := &timesTable{readings: r, moments: map[string]scalar.Moment{}}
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
	t.start, t.end = t.Need("start", set.Start, column.Start...), t.Want("end", set.End, "end", "end_time")
	if t.weight = t.Want("weight", set.Weight, "weight"); t.weight < 0 {
		// A probability may also be that of an accident, which is a cost.
		col := t.Find("probability", "prob")
		if col >= 0 && !slices.ContainsFunc(column.Names(set.Costs), func(name string) bool { return t.Find(name) == col }) {
			t.weight, t.weightGuessed = t.Need("weight", t.Header()[col]), true
		}
	}
	if err := t.findDuration(set.Readings, "times"); err != nil {
		return err
	}
	if t.duration != nil {
		deviation := set.Deviation
		if deviation == nil && set.Shape != (source.Shape{}) {
			deviation = &source.Measure{}
		}
		usual := []string{"sd", "std", "stdev", "stddev", "standard_deviation", "travel_time_sd", "travel_time_std", "sd_travel_time", "std_travel_time"}
		// "deviation" could name a cost, so it counts unasked only beside a column that is called a mean.
		if deviation != nil || t.duration.Column >= 0 && isMean(t.Header()[t.duration.Column]) {
			usual = append(usual, "deviation")
		}
		t.deviation = t.Measure("deviation", deviation, scalar.Time, usual...)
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

// rowSlot gives the row's slot in ticks. Its end lies before its start only if it wraps around.
func (t *timesTable) rowSlot() (start, end int, err error) {
	startCell, endCell := t.Bytes(t.start), t.Bytes(t.end)
	if len(startCell) > 0 && bytes.Equal(startCell, t.lastCells[0]) && bytes.Equal(endCell, t.lastCells[1]) {
		return t.lastSlot[0], t.lastSlot[1], nil
	}
	from, err := t.moment(t.start)
	if err != nil {
		return 0, 0, err
	}
	if !from.Date.IsZero() {
		if t.date = cmp.Or(t.date, from.Date); !from.Date.Equal(t.date) {
			return 0, 0, t.Fault(t.start, "the slots lie on more than one date", "give clock times only, or read the table as observations")
		}
	}
	first := t.tickOf(from, t.end >= 0)
	last := first + 1
	if t.end >= 0 {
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
		return 0, 0, t.at(t.start, tooManyTicks("the time of the slot", float64(max(first, last)), limit))
	case last <= first && !wraps:
		return 0, 0, t.Fault(t.end, "the slot holds no tick", "end it at least one tick after its start; a slot may run over midnight only with repeat: 24h")
	case t.period > 0 && last > int64(t.period):
		return 0, 0, t.Fault(max(t.start, t.end), fmt.Sprintf("the slot ends at tick %d, after the period of %d ticks", last, t.period), "keep slots within one period, or lengthen repeat")
	}
	t.lastCells = [2][]byte{append(t.lastCells[0][:0], startCell...), append(t.lastCells[1][:0], endCell...)}
	t.lastSlot = [2]int{int(first), int(last)}
	return int(first), int(last), nil
}

// moment parses a start or an end. A table has few different ones, so each is parsed once.
func (t *timesTable) moment(col int) (scalar.Moment, error) {
	cell := t.Bytes(col)
	if value, decimals, ok := scalar.Plain(cell); ok && decimals == 0 {
		return scalar.Moment{Tick: int64(value)}, nil
	}
	if moment, ok := t.moments[string(cell)]; ok {
		return moment, nil
	}
	moment, err := scalar.ParseMoment(t.Text(col))
	if !moment.IsClock { // a tick may be written like 1,440 or 12,0
		number, numberErr := t.Number(col)
		if numberErr == nil && number >= 0 && number <= 1<<53 && number == float64(int64(number)) {
			moment, err = scalar.Moment{Tick: int64(number)}, nil
		}
	}
	if err == nil && moment.IsClock && t.tick == 0 {
		err = needTick(fmt.Sprintf("%q is a clock time", cell))
	}
	if err != nil {
		return moment, t.at(col, err)
	}
	t.clocked = t.clocked || moment.IsClock
	if len(t.moments) < 1<<17 {
		t.moments[string(cell)] = moment
	}
	return moment, nil
}

// tickOf gives the tick in which a moment falls, or with up, the first that is not before it.
func (t *timesTable) tickOf(moment scalar.Moment, up bool) int64 {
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

func (t *timesTable) write(ctx context.Context, w *Writer, timing source.Timing) error {
	if t.shape != nil {
		w.Note("distributions", t.shape.String())
	}
	if t.weightGuessed {
		w.Warn(fmt.Sprintf("%s: column %q is taken as the rows' weight; name it in times.weight to confirm that, or in times.costs", t.file, t.Header()[t.weight]))
	}
	if t.deviationGuessed {
		w.Warn(fmt.Sprintf("%s: column %q is taken as the travel time's standard deviation: %v; set times.distribution to confirm or change that", t.file, t.Header()[t.deviation.Column], t.shape))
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
	if t.unaligned > 0 {
		w.Warn(fmt.Sprintf("%s:%d: a slot starts or ends between two ticks of %v, and is moved to whole ticks", t.file, t.unaligned, t.tick))
	}
	if t.end < 0 && t.clocked && timing.Gaps != "hold" {
		w.Warn(fmt.Sprintf("%s has no column end, so each slot lasts one tick of %v; gaps: hold makes it last until the next", t.file, t.tick))
	}
	return err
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
