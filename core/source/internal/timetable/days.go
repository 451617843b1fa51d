package timetable

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
)

// dayWriter turns the rows of each link into its table of whole days.
type dayWriter struct {
	*readings
	w *Writer

	spans   []span
	varying []float64 // the costs of the spans, one after another
	edges   []int     // the ticks at which any span starts or ends, rising
	source  []int32   // by slot and day: the span that gives the value, or one of the two below
	starts  []float64 // of the link before, which most links can share

	cells, borrowed, held, static, closed int // pairs of a slot and a day, by where their times come from
	absent                                skipped
	holes                                 skipped // slots that some days have and others lack
}

const (
	noSpan     = -1
	staticSpan = -2
)

// span is a cover with its values.
type span struct {
	when
	minutes          float64
	static, borrowed bool
}

func (d *dayWriter) writeLink(l network.Link, runs []int32, covers coverer) error {
	err := d.collect(l, runs, covers)
	if err != nil {
		return err
	}
	days := len(d.days.names)
	size := len(d.edges) * days
	if size > d.base.Limits.Outcomes-d.cells {
		return &fault.Input{Problem: fmt.Sprintf("the days would hold more than %d travel times", d.base.Limits.Outcomes), Cure: "give all days the same slots, or raise limits.outcomes"}
	}
	d.cells += size
	table := network.DayTable{Starts: d.slotStarts(), Times: make([]float64, size), Filled: make([]bool, size)}
	d.place(table.Filled)
	for day := range days {
		d.fillGaps(day, table.Filled)
	}
	d.countHoles(l)
	err = d.setValues(l, &table)
	if err != nil {
		return err
	}
	if !slices.Contains(table.Filled, true) {
		table.Filled = nil
	}
	return d.w.SetDayTable(l, table)
}

// collect finds the link's spans on every day, and the edges of its slots.
func (d *dayWriter) collect(l network.Link, runs []int32, covers coverer) error {
	d.spans = d.spans[:0]
	d.varying = d.varying[:0]
	d.edges = append(d.edges[:0], 0)
	hasRows := len(runs) > 0
	var missing []string
	for day := range int32(len(d.days.names)) {
		var own []int32
		if len(runs) > 0 && d.rows.day(runs[0]) == day {
			own, runs = d.rows.cutDay(runs)
		}
		before := len(d.spans)
		err := covers(l, own, func(c cover) error { return d.addSpan(day, c) })
		if err != nil {
			return err
		}
		if len(d.spans) == before {
			missing = append(missing, d.days.names[day])
		}
	}
	if hasRows && len(missing) > 0 && d.model.Gaps != "static" {
		d.absent.Count++
		d.absent.example = cmp.Or(d.absent.example, fmt.Sprintf("%q on %q", d.base.Net.LinkID(l), missing[0]))
	}
	return nil
}

func (d *dayWriter) addSpan(day int32, c cover) error {
	costs, err := d.rows.meanCosts(c.runs)
	d.spans = append(d.spans, span{when{day, c.start, c.end}, d.rows.meanTicks(c.runs), c.runs == nil, c.borrowed})
	d.varying = append(d.varying, costs...)
	for _, edge := range [2]int{c.start, c.end} {
		at, found := slices.BinarySearch(d.edges, edge)
		if !found && edge < cmp.Or(d.period, network.Forever) {
			d.edges = slices.Insert(d.edges, at, edge)
		}
	}
	return err
}

func (d *dayWriter) slotStarts() []float64 {
	same := slices.EqualFunc(d.starts, d.edges, func(start float64, edge int) bool { return start == float64(edge)/60 })
	if !same {
		d.starts = make([]float64, len(d.edges))
		for i, edge := range d.edges {
			d.starts[i] = float64(edge) / 60
		}
	}
	return d.starts
}

// place points each slot of each day at the span that covers it.
func (d *dayWriter) place(filled []bool) {
	days := len(d.days.names)
	d.source = slices.Grow(d.source[:0], len(filled))[:len(filled)]
	for i := range d.source {
		d.source[i] = noSpan
	}
	for i, s := range d.spans {
		slot, _ := slices.BinarySearch(d.edges, s.start)
		for ; slot < len(d.edges) && d.edges[slot] < s.end; slot++ {
			cell := slot*days + int(s.day)
			d.source[cell] = int32(i)
			filled[cell] = s.static || s.borrowed
			if s.static {
				d.source[cell] = staticSpan
				d.static++
			} else if s.borrowed {
				d.borrowed++
			}
		}
	}
}

// fillGaps applies the setting "gaps" within one day.
func (d *dayWriter) fillGaps(day int, filled []bool) {
	days := len(d.days.names)
	// Before a day's first slot, hold takes that slot, or where the day repeats, its last.
	latest := int32(noSpan)
	for cell := day; cell < len(d.source); cell += days {
		if d.source[cell] != noSpan && (latest == noSpan || d.period > 0) {
			latest = d.source[cell]
		}
	}
	for cell := day; cell < len(d.source); cell += days {
		switch {
		case d.source[cell] != noSpan:
			latest = d.source[cell]
		case d.model.Gaps == "static":
			d.source[cell] = staticSpan
			filled[cell] = true
			d.static++
		case d.model.Gaps == "hold" && latest != noSpan:
			d.source[cell] = latest
			filled[cell] = true
			d.held++
		default:
			d.closed++
		}
	}
}

// countHoles finds the slots that only some days lack. One such day closes the slot to every path.
func (d *dayWriter) countHoles(l network.Link) {
	days := len(d.days.names)
	for slot, edge := range d.edges {
		sources := d.source[slot*days:][:days]
		day := slices.Index(sources, noSpan)
		if day < 0 || !slices.ContainsFunc(sources, func(source int32) bool { return source != noSpan }) {
			continue
		}
		d.holes.Count++
		if d.holes.example == "" {
			d.holes.example = fmt.Sprintf("%q at %02d:%02d on %q", d.base.Net.LinkID(l), edge/3600, edge%3600/60, d.days.names[day])
		}
	}
}

func (d *dayWriter) setValues(l network.Link, table *network.DayTable) error {
	var static float64
	if slices.Contains(d.source, staticSpan) {
		var err error
		static, err = d.w.fallBack(l)
		if err != nil {
			return err
		}
	}
	for cell, i := range d.source {
		switch i {
		case noSpan:
			table.Times[cell] = math.Inf(1)
		case staticSpan:
			table.Times[cell] = static
		default:
			table.Times[cell] = d.spans[i].minutes
		}
	}
	table.Costs = fixedCosts(d.w, l)
	for c, place := range d.w.places {
		values := make([]float64, len(d.source))
		for cell, i := range d.source {
			values[cell] = table.Costs[place][0]
			if i >= 0 {
				values[cell] = d.varying[int(i)*len(d.w.places)+c]
			}
		}
		if slices.Min(values) == slices.Max(values) {
			values = []float64{values[0]}
		}
		table.Costs[place] = values
	}
	return nil
}

// fixedCosts gives a link's static costs as a day table holds them.
func fixedCosts(w *Writer, l network.Link) [][]float64 {
	values := slices.Clone(w.allCosts(l, nil))
	return slices.Collect(slices.Chunk(values, 1))
}

func (d *dayWriter) report() {
	var ways []string
	for _, way := range []struct {
		cells int
		how   string
	}{
		{d.borrowed, "from neighbouring slots of the same day"},
		{d.held, "by holding the day's slot before"},
		{d.static, "with the static time"},
	} {
		if way.cells > 0 {
			ways = append(ways, fmt.Sprintf("%d %s", way.cells, way.how))
		}
	}
	filled := d.borrowed + d.held + d.static
	text := fmt.Sprintf("%d of the days' %d slots (%s) had no data and are filled", filled, d.cells, percent(filled, d.cells))
	if filled > 0 {
		text += ": " + strings.Join(ways, ", ")
		d.w.Warn(d.File + ": " + text)
	}
	d.w.Note("filled slots", text)
	if d.closed > 0 {
		d.w.Note("closed slots", fmt.Sprintf("%d of the days' %d have no data", d.closed, d.cells))
	}
	if d.absent.Count > 0 {
		d.w.Warn(fmt.Sprintf("%s: %d of the links have no row on some day, such as %s; a path must be open on every day, so none can take them; gaps: static would give them their static time there",
			d.File, d.absent.Count, d.absent.example))
	}
	if d.holes.Count > 0 && d.model.Gaps != "hold" { // under hold, they are those of the days that have no row
		d.w.Warn(fmt.Sprintf("%s: %d of the links' slots have data on some days and none on others, such as %s; a path must be open on every day, so none can enter a link then; gaps: hold or gaps: static would fill them",
			d.File, d.holes.Count, d.holes.example))
	}
	d.days.report(d.w, d.readings)
}
