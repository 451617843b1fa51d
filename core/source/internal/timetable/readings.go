package timetable

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/stream"
	"github.com/paretopath/paretopath/core/source/tabular"
)

// osrmColumns are those of OSRM's traffic files, which have no header.
var osrmColumns = []string{"from_osm_id", "to_osm_id", "speed_kmh", "rate"}

// readings reads what times tables and observations have in common: links, their travel times and costs, and days.
type readings struct {
	matcher
	model       model
	tick        time.Duration // in which slots start and end
	unit        time.Duration // in which travel times are held
	unitSeconds float64
	period      int // in ticks

	duration, speed, deviation *column.Measure
	shape                      *shaper // nil unless there are deviations
	weight                     int
	paired                     bool // the travel time has a column for each way
	zeroIsBlank                bool
	costs                      *column.Costs
	shared                     []float64 // one link's share of the row's costs
	days                       dayNames
	rows                       pool
	pooled                     *column.Watch // by link and slot
	pooledKey                  []byte

	rowCount                    int
	strangers, blanks, wrongWay skipped
}

// skipped counts the rows that were left out for one reason.
type skipped struct {
	column.Tally
	example string // the first
}

func (r *readings) skip(s *skipped) {
	s.Add(r.Line())
	if s.Count == 1 {
		s.example = r.linkName()
	}
}

func openReadings(ctx context.Context, base Base, m model, expect ...string) (*readings, error) {
	set, key := ReadingsOf(m.Timing)
	expect = slices.Concat(expect, []string{set.Link, set.From, set.To}, column.Names(set.Costs, set.TravelTime, set.Speed),
		column.Usual(column.LinkID, column.FromNode, column.ToNode, column.TravelTime, column.MapWay, column.MapFrom, column.MapTo))
	options := tabular.Options{Expect: expect, Format: set.Or(base.Format), Limits: base.Limits}
	if base.Runs != nil {
		options.Unnamed = osrmColumns
	}
	table, err := column.Open(ctx, key, set.File, options)
	if err != nil {
		return nil, err
	}
	r := &readings{matcher: matcher{Table: table, base: base, key: key}, model: m, tick: m.tick(), weight: -1}
	r.setUnit(m.Tick)
	if m.whole {
		r.setUnit(time.Minute)
	}
	r.Escaped = base.Escaped
	r.Settle(set.Ignore, set.Costs)
	r.findLinkColumns(set)
	r.findDirection(set)
	r.FindPairs()
	return r, nil
}

func (r *readings) setUnit(unit time.Duration) {
	r.unit = unit
	r.unitSeconds = unit.Seconds()
}

// findDuration comes after the columns of the leaving time, one of which may be called "time".
func (r *readings) findDuration(set source.Readings) {
	if set.Speed == nil {
		r.duration = r.Measure("travel_time", set.TravelTime, scalar.Time, column.Usual(column.TravelTime, column.MeanTime)...)
	}
	if r.duration == nil {
		r.speed = r.Measure("speed", set.Speed, scalar.Speed, column.Usual(column.Speed)...)
	}
	if r.measure() == nil {
		r.duration = r.Measure("travel_time", &source.Measure{}, scalar.Time, "travel_time") // it fails, and says why
	}
}

func (r *readings) measure() *column.Measure {
	if r.duration != nil {
		return r.duration
	}
	return r.speed
}

func (r *readings) hasRealUnit() bool { return r.speed != nil || r.duration.Unit.Size > 0 }

// checkUnits refuses travel times that cannot be put in the model's unit.
func (r *readings) checkUnits() error {
	r.NeedUnit(r.speed, r.key+".speed", scalar.Speed)
	switch {
	case r.Failed() != nil:
		return r.Failed()
	case r.unit == 0 && r.hasRealUnit():
		return r.at(r.measure().Column, needTick("the travel times have a real unit"))
	case r.speed != nil && r.base.Metres == nil:
		return r.Fault(r.speed.Column, "a speed needs the link's length, with a unit", "set the links' length and its unit, or give travel_time")
	case r.speed != nil || r.model.Tick == 0 || r.duration.Unit.Name != "":
	case r.model.Tick == time.Minute: // ticks and minutes, the two likely meanings, agree
	default:
		return r.Fault(r.duration.Column, "the travel times have no unit", "set "+r.key+".travel_time.unit to one of: "+scalar.Time.String()+", ticks")
	}
	return nil
}

// findCosts comes after all other columns.
func (r *readings) findCosts(set map[string]source.Cost) {
	r.NoCost(r.Spare(column.OneWay, column.Directed, column.TwoWay, column.Direction)...)
	r.costs = r.Costs(set)
	r.paired = r.BackOf(r.measure().Column) >= 0
	r.directed = r.paired
	r.rows = pool{limit: r.base.Limits.Outcomes, width: r.costs.Count(), whole: r.model.whole}
}

// rowWeight gives the row's weight, which is 0 for a row that does not exist.
func (r *readings) rowWeight() (float64, error) {
	if r.weight < 0 {
		return 1, nil
	}
	return r.Weight(r.weight)
}

// addRow gives the matched links the row's travel time, or for a pair of columns, each way its own.
func (r *readings) addRow(at when, weight float64) error {
	if !r.pooled.Idle() {
		r.pooledKey = binary.AppendVarint(append(r.pooledKey[:0], r.lastCells...), int64(at.day)<<32|int64(at.start))
		r.pooled.Row(r.pooledKey...)
	}
	if !r.paired {
		return r.addWay(r.lastWays, at, weight)
	}
	defer r.ReadBack(false)
	for _, way := range [2]column.Ways{column.Forward, column.Backward} {
		r.ReadBack(way == column.Backward)
		if len(r.partsOf(way)) == 0 {
			continue
		}
		err := r.addWay(way, at, weight)
		if err != nil {
			return err
		}
	}
	return nil
}

// isBlank reports whether the row leaves its travel time out. Feeds also mark that with 0.
func (r *readings) isBlank() bool {
	m := r.measure()
	missing := r.IsMissing(m)
	if missing || !r.zeroIsBlank || m.Column < 0 {
		return missing
	}
	value, err := r.Value(m)
	return err == nil && value == 0
}

func (r *readings) addWay(ways column.Ways, at when, weight float64) error {
	parts := r.partsOf(ways)
	value, err := r.Value(r.measure())
	switch {
	case (err != nil || value == 0) && r.isBlank():
		r.skip(&r.blanks)
		return nil
	case len(parts) == 0:
		r.skip(&r.wrongWay)
		return nil
	case err != nil && r.IsInfinite(r.measure()):
		value = math.Inf(1)
	case err != nil:
		return err
	}
	costs, err := r.costs.Read()
	if err != nil {
		return err
	}
	for _, p := range parts {
		err := r.addPart(p, at, value, weight, costs)
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *readings) addPart(p part, at when, value, weight float64, costs []float64) error {
	if math.IsNaN(p.share) && (r.speed == nil || len(costs) > 0) {
		return r.Fault(r.link, "several links have the id "+r.linkName()+", and the row cannot be shared between them without their lengths",
			"give the links a length with a unit, or add the columns from and to")
	}
	ticks, err := r.partTicks(p, value)
	if err != nil {
		return err
	}
	if p.share != 1 {
		r.shared = r.shared[:0]
		for _, cost := range costs {
			r.shared = append(r.shared, cost*p.share)
		}
		costs = r.shared
	}
	var deviation float64
	if r.deviation != nil && !math.IsInf(ticks, 1) {
		deviation, err = r.Value(r.deviation)
		deviation = r.inUnit(deviation*p.share, r.deviation.Unit)
		err = cmp.Or(err, r.shape.plan(ticks, deviation, r.base.Limits.Outcomes))
		if err != nil {
			return err
		}
	}
	if at.end <= at.start { // the slot runs over midnight
		err = r.addSample(p.link, when{at.day, at.start, r.period}, sample{ticks, weight}, deviation, costs)
		at.start = 0
	}
	if err != nil {
		return err
	}
	return r.addSample(p.link, at, sample{ticks, weight}, deviation, costs)
}

func (r *readings) addSample(l network.Link, at when, s sample, deviation float64, costs []float64) error {
	if r.deviation != nil {
		r.rows.deviations.Add(deviation)
	}
	return r.rows.add(l, at, r.Line(), s, costs)
}

// partTicks gives a link's travel time in the model's unit, or +Inf if the row closes it.
func (r *readings) partTicks(p part, value float64) (float64, error) {
	m := r.measure()
	switch {
	case r.speed == nil && math.IsInf(value, 1), r.speed != nil && value == 0 && r.base.Runs != nil: // OSRM closes a road so
		r.rows.closes = true
		return math.Inf(1), nil
	case r.speed == nil:
		value = r.inUnit(value*p.share, m.Unit)
	case value == 0:
		return 0, r.Fault(m.Column, "the speed is 0", "remove the slot's rows to close the link")
	case math.IsInf(value, 1):
		return 0, r.Fault(m.Column, "the speed is infinite", "correct it, or leave the cell empty")
	case math.IsNaN(r.base.Metres[p.link]):
		return 0, r.Fault(m.Column, "the link "+r.linkName()+" has a speed but no length", "fill in its length")
	default:
		value = r.base.Metres[p.link] / (value * m.Unit.Size) / r.unitSeconds
	}
	if !(value <= float64(r.base.Limits.Ticks)) {
		return 0, r.at(m.Column, tooManyTicks("the travel time", value, r.base.Limits.Ticks))
	}
	return value, nil
}

func (r *readings) inUnit(value float64, unit scalar.Unit) float64 {
	size := unit.Size
	if size == 0 && r.model.whole {
		size = r.model.plain().Seconds()
	}
	if size == 0 || size == r.unitSeconds {
		return value
	}
	return value * size / r.unitSeconds
}

// at places an error in a cell of the current row.
func (r *readings) at(col int, err error) error {
	if input, ok := errors.AsType[*fault.Input](err); ok && input.File == "" && col >= 0 {
		input.Column = r.Header()[col]
	}
	return stream.At(err, r.File, r.Line())
}

// newWriter starts the network once all rows are read.
func (r *readings) newWriter(ctx context.Context, spec network.Spec) (*Writer, error) {
	found, err := r.costs.Found()
	if err != nil {
		return nil, err
	}
	spec.Costs = found.Costs
	r.rows.kept = found.Indices
	slots := r.rows.group(r.base.Net.LinkCount())
	spec.Tick = r.unit
	spec.Period = r.period
	spec.Hold = r.model.Gaps == "hold"
	if r.model.whole {
		slots = 0
		spec.Scenarios = r.days.scenarios(r.model)
	}
	err = r.days.checkListed(r.model)
	if err != nil {
		return nil, err
	}
	w, err := NewWriter(ctx, r.base, spec, slots)
	if err != nil {
		return nil, err
	}
	for name, flaw := range found.Flaws {
		w.Withhold(name, flaw)
	}
	r.Report(w.Builder, r.key)
	r.reportRows(w)
	return w, nil
}

// reportRows tells of the rows that were left out, or not read in full.
func (r *readings) reportRows(w *Writer) {
	rows := "rows"
	if r.key == "observations" {
		rows = "readings"
	}
	if r.base.Runs != nil {
		r.reportMatched(w, rows)
	} else {
		r.strangers.Report(w, r.File, rows+" are left out because the network does not have their link, such as "+r.strangers.example)
	}
	r.wrongWay.Report(w, r.File, rows+" are left out because they are for a way that their link does not have, such as "+r.wrongWay.example+"; links.two_way adds the ways back")
	for _, c := range r.pooled.Varied {
		w.Warn(fmt.Sprintf("%s:%d: column %q differs between %s that are pooled in one slot of one link; if it gives their way, name it in %[5]s.direction; else keep only the rows that you mean, or list it in %[5]s.ignore",
			r.File, c.Line, r.Header()[c.Column], rows, r.key))
	}
	if r.unheeded > 0 {
		w.Warn(fmt.Sprintf("%s:%d: column %q does not choose the way that a row is for; write AB and BA and name it in %[4]s.direction, or list it in %[4]s.ignore",
			r.File, r.unheeded, r.Header()[r.direction.Column], r.key))
	}
}

// reportMatched tells how much of a table of traffic fits the map.
func (r *readings) reportMatched(w *Writer, rows string) {
	var open, reached int
	for l := range network.Link(r.base.Net.LinkCount()) {
		if r.base.Net.Open(l) {
			open++
			reached += min(1, len(r.rows.runsOf(l, nil)))
		}
	}
	matched := r.rowCount - r.strangers.Count
	text := fmt.Sprintf("%d of %d %s (%s) match the map, and give times to %d of its %d open links (%s)", matched, r.rowCount, rows, percent(matched, r.rowCount), reached, open, percent(reached, open))
	w.Note("matched", text)
	if s := r.strangers; s.Count > 0 {
		w.Warn(fmt.Sprintf("%s: %s; the first that does not is %s, on line %d", r.File, text, s.example, s.FirstLine))
	} else if reached < open {
		w.Warn(r.File + ": " + text)
	}
}

func percent(part, whole int) string {
	return fmt.Sprintf("%.3g%%", 100*float64(part)/float64(max(1, whole)))
}
