package tables

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/blocks"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/static"
	"github.com/paretopath/paretopath/core/source/internal/stream"
	"github.com/paretopath/paretopath/core/source/internal/timetable"
)

// outcomes holds the columns that make a link's time uncertain, in a table with no time slots.
type outcomes struct {
	weight    int // a column that may hold weights, or -1
	deviation *column.Measure
	samples   blocks.List[timetable.Sample] // by way, if there is either column
	flaw      error                         // the first cell that is no weight
	cause     int                           // the column that makes times uncertain
}

func (t *linksTable) findOutcomes() {
	o := &t.outcomes
	o.weight = -1
	switch {
	case t.pairs:
		return
	case t.set.Weight != "":
		o.weight = t.Need("weight", t.set.Weight)
	case t.hasTime() && t.Suggested(column.EdgeKey) < 0:
		o.weight = t.Suggested(column.Weight, column.Probability, column.PossibleWeight)
	}
	// Beside a speed, a deviation with no unit of time could be that of the speed.
	col := t.SpareWithUnit(scalar.Time, column.Deviation)
	if t.duration != nil || t.set.Deviation != nil || t.speed != nil && col >= 0 && t.UnitOf(col, scalar.Time).Size > 0 {
		o.deviation = timetable.FindDeviation(t.Table, t.set.Deviation, t.set.Shape, t.duration)
	}
	if t.speed != nil {
		t.NeedUnit(o.deviation, "links.deviation", scalar.Time)
	} else if o.deviation != nil && o.deviation.Unit.Size > 0 {
		t.NeedUnit(t.duration, "links.travel_time", scalar.Time)
	}
}

func (t *linksTable) readOutcome(link static.Link) {
	o := &t.outcomes
	if o.weight < 0 && o.deviation == nil {
		return
	}
	s := timetable.Sample{Weight: 1}
	var err error
	if o.weight >= 0 && !link.Closed {
		s.Weight, err = t.Weight(o.weight)
		o.flaw = cmp.Or(o.flaw, err)
	}
	if o.deviation != nil && !link.Closed {
		s.Deviation, err = t.Value(o.deviation)
		s.Deviation = t.inUnit(s.Deviation, o.deviation.Unit)
		t.timeFlaw = cmp.Or(t.timeFlaw, err)
	}
	o.samples.Add(s)
}

// sample gives what one way's row says of its time.
func (t *linksTable) sample(i int, weighted bool) timetable.Sample {
	var s timetable.Sample
	if t.outcomes.samples.Len() > 0 {
		s = *t.outcomes.samples.At(i)
	}
	s.Time = t.rows.Links.At(i).Time
	if !weighted {
		s.Weight = 1
	}
	return s
}

// sameLinks groups the ways that have the same ends, and with byID, the same id too.
func (t *linksTable) sameLinks(byID bool) (groups [][]int, repeats bool) {
	type identity struct {
		id, from, to string
		back         bool
	}
	index := map[identity]int{}
	for i := range t.kept() {
		link := t.rows.Links.At(i)
		key := identity{from: link.From, to: link.To, back: t.ways.At(i).back}
		if byID {
			key.id = link.ID
		}
		group, seen := index[key]
		if !seen {
			group = len(groups)
			index[key] = group
			groups = append(groups, nil)
		}
		groups[group] = append(groups[group], i)
		repeats = repeats || seen
	}
	return groups, repeats
}

// mergeOutcomes makes one link of the rows that are its outcomes. It gives the samples of each link,
// or nil if every time is certain.
func (t *linksTable) mergeOutcomes() ([][]timetable.Sample, error) {
	o := &t.outcomes
	groups, weighted := t.groupOutcomes()
	if weighted && o.flaw != nil {
		return nil, o.flaw
	}
	if groups == nil && o.deviation == nil {
		return nil, nil
	}
	if groups == nil {
		o.cause = o.deviation.Column
		for i := range t.kept() {
			groups = append(groups, []int{i})
		}
	}
	byLink := make([][]timetable.Sample, len(groups))
	for l, group := range groups {
		var total float64
		for _, i := range group {
			s := t.sample(i, weighted)
			total += s.Weight
			if s.Weight > 0 {
				byLink[l] = append(byLink[l], s)
			}
			if i != group[0] {
				t.rows.Merge(group[0], i, s.Weight/max(total, column.LeastWeight))
			}
			first := t.rows.Links.At(group[0])
			first.Closed = first.Closed || t.rows.Links.At(i).Closed
		}
		t.rows.Links.At(group[0]).Closed = t.rows.Links.At(group[0]).Closed || total == 0
		err := column.CheckWeights(len(byLink[l]), total)
		if err != nil {
			return nil, stream.At(err, t.File, t.rows.Line(group[0]))
		}
	}
	return byLink, nil
}

// groupOutcomes decides whether rows that repeat a link are its outcomes, and gives nil if not.
// A graph library calls a cost "weight", and a hazard's table calls one "probability".
func (t *linksTable) groupOutcomes() (groups [][]int, weighted bool) {
	o := &t.outcomes
	if t.places != nil && t.id >= 0 {
		t.keepLastVersions()
	}
	namesLinks := t.id >= 0 && t.hasTime() && column.Is(t.Name(t.id), column.LinkID) && len(t.repeatedIDs()) > 0
	if t.pairs || o.weight < 0 && !namesLinks {
		t.warnOfParallels()
		return nil, false
	}
	groups, repeats := t.sameLinks(t.id >= 0)
	switch {
	case t.set.Weight != "":
		o.cause = o.weight
		return groups, true
	case repeats && o.weight >= 0 && (column.Is(t.Name(o.weight), column.Weight) || namesLinks || t.sumToOne(groups)):
		o.cause = t.Use("weight", o.weight)
		t.NoCost(o.weight)
		t.warnOf(o.weight, "is taken as the weight of an outcome, since rows repeat a link; name it in links.weight to confirm that, or in links.costs if they are parallel links")
		return groups, true
	case repeats && namesLinks && slices.ContainsFunc(groups, t.timesDiffer):
		o.cause = t.id
		t.warnOf(t.id, "gives rows with the same ends the same id, so they are taken as equally likely outcomes; if they are parallel links, list it in links.ignore")
		return groups, false
	}
	if _, parallel := t.sameLinks(false); parallel && o.weight >= 0 {
		t.warnOf(o.weight, "weighs nothing, and rows with the same ends are parallel links; if they are outcomes of one link, name it in links.weight and give them one id, or else name it in links.costs")
	}
	return nil, false
}

// warnOfParallels doubts a table with no ids that gives each of its first links several rows. Roads
// are seldom all parallel, whereas samples and periods are, whatever their column is called.
func (t *linksTable) warnOfParallels() {
	const fewest, most = 3, 8 // pairs of ends: fewer prove little, and more only slow the reading
	if t.pairs || t.id >= 0 || !t.hasTime() || len(t.repeats.hinted.Varied) > 0 || t.Suggested(column.EdgeKey) >= 0 {
		return
	}
	var ends [][2]string
	var repeated []bool
	for i, link := range t.rows.Links.All() {
		pair := [2]string{link.From, link.To}
		switch at := slices.Index(ends, pair); {
		case t.ways.At(i).back:
		case at >= 0:
			repeated[at] = true
		case len(ends) < most:
			ends = append(ends, pair)
			repeated = append(repeated, false)
		}
	}
	if len(ends) >= fewest && !slices.Contains(repeated, false) {
		t.notes.Warn(t.File + ": rows repeat their two ends, and are taken as parallel links, of which a path may choose the best; " +
			"if they are outcomes or times of day of one link, name the table as times.file; else give the links ids")
	}
}

func (t *linksTable) timesDiffer(group []int) bool {
	return slices.ContainsFunc(group, func(i int) bool { return t.rows.Links.At(i).Time != t.rows.Links.At(group[0]).Time })
}

// sumToOne reports whether each link's weights are probabilities or percentages, to within rounding.
func (t *linksTable) sumToOne(groups [][]int) bool {
	return !slices.ContainsFunc(groups, func(group []int) bool {
		var total float64
		for _, i := range group {
			total += t.outcomes.samples.At(i).Weight
		}
		return math.Abs(total-1) > 0.02 && math.Abs(total-100) > 2
	})
}

// keepLastVersions drops all but the last row of a segment, which NPMRDS lists once for each year of its map.
func (t *linksTable) keepLastVersions() {
	if t.Find("active_start_date") < 0 {
		return
	}
	last := map[string]int{}
	dropped := 0
	for i := range t.kept() {
		id := t.rows.Links.At(i).ID
		if before, seen := last[id]; seen && t.rows.Line(before) != t.rows.Line(i) {
			t.rows.Links.At(before).Omitted = true
			dropped++
		}
		last[id] = i
	}
	if dropped > 0 {
		t.warnOf(t.id, fmt.Sprintf("repeats %d segments for other active dates, and only the last row of each is kept; remove the rows that you do not mean", dropped))
	}
}

// applySpread hands the links' distributions on, or says why they cannot be used.
func (t *linksTable) applySpread(links *static.Links, byLink [][]timetable.Sample) {
	o := &t.outcomes
	what := "links.deviation"
	if o.cause >= 0 {
		what = fmt.Sprintf("column %q", t.Header()[o.cause])
	}
	hasTicks := t.timing.Tick > 0 || t.timeUnit() != "min"
	switch {
	case !hasTicks && !timetable.Varies(t.timing):
		flaw := &fault.Input{
			File: t.File, Key: "tick", Problem: what + " makes the travel times uncertain, which needs a tick",
			Cure: "set one, such as tick: 30s in a network YAML file or --set network.tick=30s; if the column is a cost, name it in links.costs",
		}
		links.Withhold(network.Time, flaw)
		t.notes.Warn(flaw.Error())
		return
	case !hasTicks || t.timing.Synthetic != nil:
		t.notes.Warn(fmt.Sprintf("%s: %s makes the travel times uncertain, but these settings use only their means; list it in links.ignore to confirm that", t.File, what))
		return
	case o.deviation != nil && t.set.Deviation == nil && t.set.Shape == (source.Shape{}):
		t.warnOf(o.deviation.Column, "is taken as the travel time's standard deviation: "+timetable.DescribeShape(t.set.Shape)+"; set links.distribution to confirm or change that, or name it in links.costs")
	}
	if o.deviation != nil {
		t.notes.Note("distributions", timetable.DescribeShape(t.set.Shape))
	}
	links.Known.Spread = &timetable.Spread{ByLink: byLink, Shape: t.set.Shape}
}
