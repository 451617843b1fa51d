package tables

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"
	"strconv"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/blocks"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/static"
)

// linksTable reads links. With pairs, the table is one of times, whose rows repeat their links.
type linksTable struct {
	*column.Table
	set    Links
	pairs  bool
	timing source.Timing
	limits network.Limits

	id, from, to            int
	duration, length, speed *column.Measure
	timeFlaw                error
	places                  *placedEnds // nil unless the ends have positions in place of ids
	directions              directions
	outcomes                outcomes
	repeats                 repeats
	streets                 streets

	rows  *static.Rows     // has each way of each row
	ways  blocks.List[way] // beside rows
	count int              // of rows that were taken
	seen  map[string]bool  // with pairs, the links so far
	key   []byte
	notes column.Notes
}

// way is what is known of one of the two ways of a row, beside its [static.Link].
type way struct {
	back  bool // it runs from the row's last node to its first
	alone bool // the row has no other way
}

// warnOf adds a warning that starts with a column's name.
func (t *linksTable) warnOf(col int, text string) { t.notes.Warn(t.About(col, text)) }

func (t *linksTable) findColumns() {
	t.findEnds()
	switch {
	case !t.pairs:
		t.id = t.Want("id", t.set.ID, column.Usual(column.LinkID, column.RowID)...)
	case t.set.ID == "" && t.set.From != "":
		t.id = -1 // the times are matched by their ends
	default:
		t.id = t.Want("id", t.set.ID, column.Usual(column.LinkID)...)
	}
	t.findStreets()
	paired := t.FindPairs()
	t.findTime()
	t.findDirections(paired)
	costs := t.set.Costs
	if t.pairs {
		t.seen = map[string]bool{}
		if costs == nil {
			costs = map[string]source.Cost{} // the spare columns are costs of the times
		}
	}
	measures := []*column.Measure{t.duration, t.length, t.speed}
	t.dropUnitless()
	t.findOutcomes()
	t.findRepeats()
	t.rows = static.NewRows(t.Table, t.Costs(costs, measures...), t.limits)
}

func (t *linksTable) findEnds() {
	from, to := column.Usual(column.FromNode, column.MapFrom), column.Usual(column.ToNode, column.MapTo)
	if t.set.From == "" && t.Find(from...) < 0 && !t.pairs && t.Suggested(column.FromLon) >= 0 {
		t.places = findPlacedEnds(t.Table)
		return
	}
	t.from, t.to = t.Need("from", t.set.From, from...), t.Need("to", t.set.To, to...)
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
	t.count++
	link, err := t.readIDs()
	if err != nil {
		return err
	}
	ways, err := t.rowWays()
	err = cmp.Or(err, t.checkRepeat(link), t.readStreet(&link))
	if err != nil {
		return err
	}
	if ways == column.Neither {
		link.Closed = true
		ways = column.Forward
	}
	if ways&column.Forward != 0 {
		err = t.addWay(link, way{alone: ways != column.Both})
	}
	if err != nil || ways&column.Backward == 0 {
		return err
	}
	link.Reverse()
	t.ReadBack(true)
	defer t.ReadBack(false)
	return t.addWay(link, way{back: true, alone: ways != column.Both})
}

// readIDs starts the row's link. With no column of ids, links are numbered from 1.
func (t *linksTable) readIDs() (link static.Link, err error) {
	link.Metres = math.NaN()
	if t.id >= 0 {
		link.ID, err = t.ID(t.id)
	} else {
		link.ID = strconv.Itoa(t.count)
	}
	var fromErr, toErr error
	if t.places != nil {
		link.From, fromErr = t.places.node(0, link.ID)
		link.To, toErr = t.places.node(1, link.ID)
	} else {
		link.From, fromErr = t.ID(t.from)
		link.To, toErr = t.ID(t.to)
	}
	return link, cmp.Or(fromErr, toErr, err)
}

func (t *linksTable) addWay(link static.Link, w way) error {
	var err error
	if !link.Closed {
		err = t.readTime(&link)
	}
	t.ways.Add(w)
	t.keepStreet(w)
	t.readOutcome(link)
	return cmp.Or(err, t.rows.Add(link))
}

func (t *linksTable) read(ctx context.Context) (*static.Links, error) {
	t.findColumns()
	err := t.Each(t.readRow)
	if err != nil {
		return nil, err
	}
	t.dropListedWaysBack()
	spread, err := t.mergeOutcomes()
	if err != nil {
		return nil, err
	}
	mirror, roads := t.nameLinks()
	links, err := t.rows.Build(ctx, t.timeUnit())
	if err != nil {
		return nil, err
	}
	links.Known.Mirror = mirror
	links.Known.Roads = roads
	if t.id >= 0 {
		links.Known.IDColumn = t.Header()[t.id]
	}
	if t.timeFlaw != nil {
		links.Withhold(network.Time, t.timeFlaw)
	} else if spread != nil {
		t.applySpread(links, spread)
	}
	err = t.applyStreets(links)
	if err != nil {
		return nil, err
	}
	t.report(links)
	return links, nil
}

func (t *linksTable) report(links *static.Links) {
	t.reportDirections()
	if t.pairs {
		links.Note("links", fmt.Sprintf("the %d different ones in %s", t.count, t.File))
	} else {
		t.reportRepeats()
		t.Report(links.Builder, "links")
	}
	t.notes.Tell(links)
	if t.places != nil {
		t.places.place(links)
	}
	if t.length != nil && !t.pairs {
		links.LengthsIn(t.length.Unit, "links.length.unit")
	}
}

// kept gives each way that becomes a link, with that link, by its index among all ways.
func (t *linksTable) kept() iter.Seq2[int, network.Link] {
	return func(yield func(int, network.Link) bool) {
		var l network.Link
		for i, link := range t.rows.Links.All() {
			if link.Omitted {
				continue
			}
			if !yield(i, l) {
				return
			}
			l++
		}
	}
}
