package tables

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

// directions holds the columns that say which ways a row is for.
type directions struct {
	column            *column.Directions // nil without one
	named             bool
	overruled         bool  // by links.two_way
	deciding          []int // the first columns of the pairs whose cells say which ways exist
	others            []int // those of the other pairs
	signed            int   // pgRouting's cost where it has no reverse_cost, or -1
	unheeded          int   // its oneway where it has one, or -1
	junction, highway int   // OpenStreetMap's tags, or -1

	rows     [column.Both + 1]int // by the ways that they have
	headings bool
	contrary int // rows that the overruled column says are not for both ways
	reopened int // rows that the unheeded column says are one way, though they have a reverse_cost
}

// osm2poClosed is what osm2po writes as the reverse_cost of a one-way road.
const osm2poClosed = 1e6

func (t *linksTable) findDirections(paired []int) {
	d := &t.directions
	d.signed = -1
	d.unheeded = -1
	d.junction = t.Find("junction")
	d.highway = t.Find("highway")
	measure := cmp.Or(t.duration, t.speed)
	for _, col := range paired {
		if measure != nil && measure.Column == col || scalar.Key(t.Name(col)) == "cost" || t.pairs && isTimeOrSpeed(t.Name(col)) {
			d.deciding = append(d.deciding, col)
		} else {
			d.others = append(d.others, col)
		}
	}
	cost := t.Find("cost")
	hasReverseCost := t.BackOf(cost) >= 0 && column.Is(t.Header()[t.BackOf(cost)], column.BackCost)
	if cost >= 0 && t.BackOf(cost) < 0 && t.places == nil && t.from == t.Find("source") && !t.pairs {
		d.signed = cost
	}
	meanings := []column.Meaning{column.Directed, column.OneWay, column.TwoWay, column.Direction}
	d.named = t.set.Direction+t.set.OneWay != ""
	switch {
	case t.set.Direction != "":
		d.column = t.Directions(t.Need("direction", t.set.Direction), column.Direction, true)
	case t.set.OneWay != "":
		d.column = t.Directions(t.Need("oneway", t.set.OneWay), column.OneWay, true)
	case hasReverseCost: // pgRouting goes by the signs alone, and its exports code oneway in ways of their own
		if spare := t.Spare(column.OneWay); len(spare) > 0 {
			d.unheeded = spare[0]
		}
	default:
		for _, meaning := range meanings {
			ofTimes := t.pairs && meaning == column.Direction // and not of the link
			if d.column == nil && !ofTimes {
				d.column = t.Directions(t.Take("direction", "", meaning), meaning, false)
			}
		}
	}
	d.overruled = d.column != nil && !d.named && t.set.TwoWay
	t.NoCost(t.Spare(meanings...)...)
	if d.column == nil && len(paired) == 0 && !t.pairs && !t.set.TwoWay {
		for _, col := range t.Hinted(column.Direction) {
			t.warnOf(col, "opens no way back, and each row goes only as listed; if it gives the ways, name it in links.direction or links.oneway, or else in links.costs or links.ignore")
		}
	}
	for _, col := range t.Unpaired() {
		t.warnOf(col, "is named as if for the way back, but no column matches it for the way as listed, so it opens no way back; add one, or list it in links.ignore or links.costs")
	}
}

func isTimeOrSpeed(name string) bool {
	return column.IsWithUnit(name, scalar.Time, column.TravelTime, column.MeanTime) || column.IsWithUnit(name, scalar.Speed, column.Speed)
}

// rowWays gives the ways that the row has.
func (t *linksTable) rowWays() (column.Ways, error) {
	d := &t.directions
	ways := column.Unstated
	if d.column != nil {
		var err error
		ways, err = d.column.Read()
		if err != nil && !d.overruled {
			return ways, err
		}
		if ways == column.Unstated && d.column.Meaning == column.OneWay {
			ways = t.impliedWays()
		}
		d.headings = d.headings || ways == column.Heading
	}
	if d.overruled && ways < column.Both {
		d.contrary++
	}
	switch {
	case ways <= column.Both && !d.overruled:
	case t.set.TwoWay:
		ways = column.Both
	default:
		err := t.checkZeroTime()
		if err != nil {
			return ways, err
		}
		ways = t.filledWays()
	}
	for _, col := range d.deciding {
		if t.closes(col) {
			ways &^= column.Forward
		}
		if t.closes(t.BackOf(col)) {
			ways &^= column.Backward
		}
	}
	if string(t.Bytes(d.signed)) == "-1" || string(t.Bytes(d.signed)) == "-1.0" {
		ways = column.Neither
	}
	if ways == column.Both && d.unheeded >= 0 {
		if oneWay, _ := scalar.Truth(t.Text(d.unheeded)); oneWay {
			d.reopened++
		}
	}
	d.rows[ways]++
	return ways, nil
}

// impliedWays gives the ways of a row whose oneway is empty, as OpenStreetMap means it.
func (t *linksTable) impliedWays() column.Ways {
	d := &t.directions
	if junction := t.Text(d.junction); junction == "roundabout" || junction == "circular" || t.Text(d.highway) == "motorway" {
		return column.Forward
	}
	return column.Both
}

// checkZeroTime refuses a row that takes no time in one way only, where no other cell gives its ways.
// Some tools write 0 for a way that does not exist, which every path would then take.
func (t *linksTable) checkZeroTime() error {
	if t.duration == nil || t.BackOf(t.duration.Column) < 0 {
		return nil
	}
	pair := [2]int{t.duration.Column, t.BackOf(t.duration.Column)}
	for i, col := range pair {
		value, err := t.Number(col)
		if err != nil || value != 0 {
			continue
		}
		if other, _ := t.Number(pair[1-i]); other > 0 {
			return t.Fault(col, "0 may stand for a way that does not exist, or for one that takes no time", "empty the cell if it does not exist; or give the ways in links.direction, or set links.two_way")
		}
	}
	return nil
}

// filledWays gives the ways for which the pairs of columns have values, and else the way as listed.
func (t *linksTable) filledWays() column.Ways {
	d := &t.directions
	forward := func(col int) bool { return t.isFilled(col, col) }
	back := func(col int) bool { return t.isFilled(col, t.BackOf(col)) }
	switch {
	case len(d.deciding) == 0 && slices.ContainsFunc(d.others, back):
		return column.Both
	case !slices.ContainsFunc(d.deciding, back):
		return column.Forward
	case slices.ContainsFunc(d.deciding, forward):
		return column.Both
	}
	return column.Backward
}

// isFilled reports whether one cell of a pair shows that its way exists.
func (t *linksTable) isFilled(pair, col int) bool {
	value, isNumber := scalar.Float(t.Bytes(col))
	if isNumber && value == 0 {
		name := scalar.Key(t.Name(pair))
		return !strings.Contains(name, "speed") && !strings.HasPrefix(name, "lane") && !strings.HasPrefix(name, "cap")
	}
	return !scalar.IsMissing(t.Bytes(col))
}

// closes reports whether a cell of a pair is a mark for a way that does not exist.
func (t *linksTable) closes(col int) bool {
	if scalar.IsMissing(t.Bytes(col)) {
		return false
	}
	value, err := t.Number(col)
	return err == nil && (value < 0 || value == osm2poClosed && strings.HasPrefix(scalar.Key(t.Header()[col]), "reversecost")) || scalar.IsInfinite(t.Bytes(col)) && t.speed == nil
}

// dropListedWaysBack finds a table that lists each way of a two-way road in a row of its own, as
// OSMnx does. Adding the ways back would there give each road the values of its other way too.
func (t *linksTable) dropListedWaysBack() {
	d := &t.directions
	if d.column == nil || d.overruled || len(d.deciding) > 0 || d.rows[column.Both] == 0 {
		return
	}
	listed := map[[2]string]bool{}
	var backs []int
	for i, link := range t.rows.Links.All() {
		switch w := t.ways.At(i); {
		case w.alone || link.From == link.To:
		case w.back:
			backs = append(backs, i)
		default:
			listed[[2]string{link.From, link.To}] = true
		}
	}
	all := len(backs)
	backs = slices.DeleteFunc(backs, func(i int) bool { return !listed[[2]string{t.rows.Links.At(i).From, t.rows.Links.At(i).To}] })
	switch {
	case len(backs) == 0:
	case len(backs)*10 >= all*9: // a table that was cut to an area may have lost a few
		for _, i := range backs {
			t.rows.Links.At(i).Omitted = true
		}
		t.notes.Note("ways back", fmt.Sprintf("%d two-way rows have theirs listed in another row, so none is added for them", len(backs)))
	case len(backs)*2 > all:
		t.warnOf(d.column.Column, fmt.Sprintf("gives %d rows a way back, though %d of those seem to be listed too; if every way has a row of its own, list the column in links.ignore", all, len(backs)))
	}
}

func (t *linksTable) reportDirections() {
	d := &t.directions
	if d.column != nil || len(d.deciding)+len(d.others) > 0 || d.rows[column.Neither] > 0 {
		t.notes.Note("directions", fmt.Sprintf("%d rows go both ways, %d only as listed, %d only back, and %d are closed",
			d.rows[column.Both], d.rows[column.Forward], d.rows[column.Backward], d.rows[column.Neither]))
	}
	if d.headings {
		t.notes.Note("headings", fmt.Sprintf("column %q gives points of the compass, which open no way", t.Header()[d.column.Column]))
	}
	if d.reopened > 0 {
		t.warnOf(d.unheeded, fmt.Sprintf("calls %d rows one way, but they have a cost for the way back, which stays open; name it in links.oneway to follow it, or list it in links.ignore", d.reopened))
	}
	if d.contrary > 0 {
		t.warnOf(d.column.Column, fmt.Sprintf("does not open %d rows both ways, but links.two_way overrules it; leave that out to follow the column, or list it in links.ignore", d.contrary))
	}
}
