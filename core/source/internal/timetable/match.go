package timetable

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

// part is a link that a row is for, and its share of the row's travel time and costs. The share is
// NaN where the row is for several links of unknown length.
type part struct {
	link  network.Link
	share float64
}

// matcher finds the links that the rows of a table are for.
type matcher struct {
	*column.Table
	base           Base
	key            string // of the table's settings
	link, from, to int
	wayIDs         bool               // the column link holds the ways of a map
	direction      *column.Directions // nil without such a column
	namedDirection bool

	byEnds   map[[2]network.Node]network.Link
	backs    map[network.Link]network.Link // the inverse of base.Mirror
	headings map[network.Link]string       // the direction cell of each link, where that does not choose a way
	sides    map[network.Link]column.Ways  // the first code of each listed link
	directed bool                          // some row is for only one way
	unheeded int                           // the line of a direction that could not be acted on

	lastCells []byte // that named the link of the row before, which most rows repeat
	cells     []byte
	lastRuns  [2][][]network.Link
	lastWays  column.Ways
	parts     []part
	partsWays column.Ways // that the parts are for
}

const parallel network.Link = -1 // two nodes have several links between them

func (m *matcher) findLinkColumns(set source.Readings) {
	fromNames := column.Usual(column.MapFrom, column.FromNode)
	toNames := column.Usual(column.MapTo, column.ToNode)
	ids := append(column.Usual(column.LinkID), m.base.IDColumn)
	if m.base.Runs != nil {
		ids = column.Usual(column.MapWay, column.LinkID)
	}
	m.from = m.Want("from", set.From, fromNames...)
	m.to = m.Want("to", set.To, toNames...)
	m.link = -1
	hasID := m.Find(column.Usual(column.LinkID)...) >= 0 || m.base.Runs != nil && m.Find(ids...) >= 0
	if set.Link != "" || !m.hasEnds() || set.From == "" && hasID {
		m.link = m.Need("link", set.Link, ids...)
		m.wayIDs = m.link >= 0 && m.base.Runs != nil && !column.Is(m.Name(m.link), column.LinkID)
	}
}

func (m *matcher) findDirection(set source.Readings) {
	m.namedDirection = set.Direction != ""
	m.direction = m.Directions(m.Take("direction", set.Direction, column.Direction), column.Direction, m.namedDirection)
	m.headings = map[network.Link]string{}
	m.sides = map[network.Link]column.Ways{}
	m.backs = make(map[network.Link]network.Link, len(m.base.Mirror))
	for back, listed := range m.base.Mirror {
		m.backs[listed] = back
	}
}

func (m *matcher) hasEnds() bool { return m.from >= 0 && m.to >= 0 }

// mirror gives the ways back that take the times of their listed links, for want of their own.
func (m *matcher) mirror() map[network.Link]network.Link {
	if m.directed {
		return nil
	}
	return m.base.Mirror
}

// match reads which links the row names. It reports false if the network has none of them.
func (m *matcher) match() (bool, error) {
	m.cells = append(m.cells[:0], m.Bytes(m.link)...)
	if m.hasEnds() {
		m.cells = append(append(m.cells, 0), m.Bytes(m.from)...)
		m.cells = append(append(m.cells, 0), m.Bytes(m.to)...)
	}
	if m.direction != nil {
		m.cells = append(append(m.cells, 0), m.Bytes(m.direction.Column)...)
	}
	if len(m.cells) == 0 || !bytes.Equal(m.cells, m.lastCells) {
		var err error
		m.lastRuns, m.lastWays, err = m.findRuns()
		if err == nil && m.direction != nil && m.matched() {
			err = m.applyDirection()
		}
		if err != nil {
			return false, err
		}
		m.lastCells = append(m.lastCells[:0], m.cells...)
		m.partsWays = column.Unstated
	}
	return m.matched(), nil
}

func (m *matcher) matched() bool { return len(m.lastRuns[0])+len(m.lastRuns[1]) > 0 }

// findRuns gives the runs of links along the row and against it, and which of them a row with no
// direction is for.
func (m *matcher) findRuns() (runs [2][][]network.Link, ways column.Ways, err error) {
	var cells [3]string
	for i, col := range [3]int{m.link, m.from, m.to} {
		if col >= 0 && (i == 0 || m.hasEnds()) {
			cells[i], err = m.ID(col)
		}
		if err != nil && (i == 0 || m.link < 0) { // beside an id, the ends may be left out
			return runs, 0, err
		}
	}
	id, from, to := cells[0], cells[1], cells[2]
	if from == "" || to == "" {
		from, to = "", ""
	}
	l, known := m.base.Net.FindLink(id)
	road, isRoad := m.base.Roads[id]
	switch {
	case m.base.Runs != nil && (m.wayIDs || !known):
		found := m.base.Runs(id, from, to)
		for i, run := range found {
			if len(run) > 0 {
				runs[min(i, 1)] = append(runs[min(i, 1)], run)
			}
		}
		return runs, column.Both, nil
	case id == "":
		l, known, err = m.linkByEnds(from, to)
	case isRoad && from == "":
		return m.roadRuns(road), column.Both, nil
	case isRoad:
		l, err = m.pickByEnds(slices.Concat(road.Along, road.Against), from, to)
	case known && from != "" && m.leads(l, to, from) && from != to:
		l, err = m.pickByEnds([]network.Link{l}, from, to)
	}
	if err != nil || !known {
		return runs, 0, err
	}
	runs[0] = [][]network.Link{{l}}
	if back, ok := m.backOf(l); ok {
		runs[1] = [][]network.Link{{back}}
	}
	return runs, column.Forward, nil
}

// backOf gives the other way of a two-way link.
func (m *matcher) backOf(l network.Link) (network.Link, bool) {
	if back, ok := m.backs[l]; ok {
		return back, true
	}
	listed, ok := m.base.Mirror[l]
	return listed, ok
}

func (m *matcher) roadRuns(road Road) (runs [2][][]network.Link) {
	sides := [2][]network.Link{slices.Clone(road.Along), slices.Clone(road.Against)}
	for side, listed := range [2][]network.Link{road.Along, road.Against} {
		for _, l := range listed {
			if back, ok := m.backs[l]; ok {
				sides[1-side] = append(sides[1-side], back)
			}
		}
	}
	for side, links := range sides {
		if len(links) > 0 {
			runs[side] = [][]network.Link{links}
		}
	}
	return runs
}

func (m *matcher) leads(l network.Link, from, to string) bool {
	net := m.base.Net
	return net.NodeID(net.Tail(l)) == from && net.NodeID(net.Head(l)) == to
}

// pickByEnds chooses among the links that share an id, and their ways back.
func (m *matcher) pickByEnds(links []network.Link, from, to string) (network.Link, error) {
	for _, l := range links {
		if m.leads(l, from, to) {
			return l, nil
		}
	}
	for _, l := range links {
		if back, ok := m.backs[l]; ok && m.leads(back, from, to) {
			return back, nil
		}
	}
	net := m.base.Net
	tail, head := net.NodeID(net.Tail(links[0])), net.NodeID(net.Head(links[0]))
	goes := "elsewhere"
	if m.leads(links[0], to, from) {
		goes = "the other way"
	}
	return 0, m.Fault(m.from, fmt.Sprintf("link %s leads from %.60q to %.60q, and the row goes %s", m.linkName(), tail, head, goes), "add that way to the links, or correct the row")
}

func (m *matcher) linkByEnds(from, to string) (network.Link, bool, error) {
	net := m.base.Net
	if m.byEnds == nil {
		m.byEnds = make(map[[2]network.Node]network.Link, net.LinkCount())
		for l := range network.Link(net.LinkCount()) {
			ends := [2]network.Node{net.Tail(l), net.Head(l)}
			if _, twice := m.byEnds[ends]; twice {
				m.byEnds[ends] = parallel
			} else {
				m.byEnds[ends] = l
			}
		}
	}
	tail, hasTail := net.FindNode(from)
	head, hasHead := net.FindNode(to)
	l, joined := m.byEnds[[2]network.Node{tail, head}]
	known := hasTail && hasHead && joined
	if known && l == parallel {
		return 0, false, m.Fault(m.from, "there is more than one link "+m.linkName(), "name it by its id, in a column link")
	}
	return l, known, nil
}

// applyDirection narrows the row's ways to those that its direction names.
func (m *matcher) applyDirection() error {
	ways, err := m.direction.Read()
	if err != nil || ways == column.Unstated {
		return err
	}
	col := m.direction.Column
	l := slices.Concat(m.lastRuns[0], m.lastRuns[1])[0][0]
	if ways == column.Heading || m.hasEnds() && !m.namedDirection {
		// The ends or the id say which way the row is for, so one link must not have two directions.
		cell := m.Text(col)
		first := cmp.Or(m.headings[l], cell)
		m.headings[l] = first
		if first != cell {
			return m.Fault(col, fmt.Sprintf("link %s has rows for %.20q and for %.20q, and it is not clear which is its way back", m.linkName(), first, cell),
				fmt.Sprintf("write AB and BA, and name the column in %[1]s.direction; or list it in %[1]s.ignore to pool the rows", m.key))
		}
		if ways == column.Heading && !m.hasEnds() && len(m.lastRuns[0]) > 0 && len(m.lastRuns[1]) > 0 || ways == column.Both || ways == column.Backward {
			m.unheeded = cmp.Or(m.unheeded, m.Line())
		}
		return nil
	}
	first := cmp.Or(m.sides[l], ways)
	m.sides[l] = first
	if (first == column.Both) != (ways == column.Both) && !m.namedDirection {
		return m.Fault(col, fmt.Sprintf("link %s has rows for both ways and rows for one, so 0 may stand for one of the ways", m.linkName()),
			fmt.Sprintf("write 1 and -1 for the two ways, or name the column in %s.direction to confirm that 0 is both", m.key))
	}
	m.lastWays = ways
	m.directed = true
	return nil
}

// partsOf gives the links of the matched row that go these ways, valid until the next call.
func (m *matcher) partsOf(ways column.Ways) []part {
	if ways == m.partsWays {
		return m.parts
	}
	m.partsWays = ways
	m.parts = m.parts[:0]
	for side, way := range [2]column.Ways{column.Forward, column.Backward} {
		if ways&way == 0 {
			continue
		}
		for _, run := range m.lastRuns[side] {
			m.share(run)
		}
	}
	return m.parts
}

// share adds a run's links to the parts, each with its share of the run's length.
func (m *matcher) share(run []network.Link) {
	if len(run) == 1 {
		m.parts = append(m.parts, part{run[0], 1})
		return
	}
	var total float64
	for _, l := range run {
		total += m.metres(l)
	}
	for _, l := range run {
		share := m.metres(l) / total
		if total == 0 {
			share = 1 / float64(len(run))
		}
		m.parts = append(m.parts, part{l, share})
	}
}

func (m *matcher) metres(l network.Link) float64 {
	if m.base.Metres == nil {
		return math.NaN()
	}
	return m.base.Metres[l]
}

func (m *matcher) linkName() string {
	if m.link >= 0 {
		return fmt.Sprintf("%.60q", m.Text(m.link))
	}
	return fmt.Sprintf("from %.60q to %.60q", m.Text(m.from), m.Text(m.to))
}

// Ends calls visit with the two nodes of each row of the times or observations, if they name any.
// A map is cut there before its links are made.
func Ends(ctx context.Context, timing source.Timing, format source.Format, limits source.Limits, visit func(from, to string)) error {
	set, key := ReadingsOf(timing)
	if key == "" {
		return nil
	}
	if stream.IsPipe(set.File) {
		return &fault.Input{File: set.File, Problem: "a table of times on a map is read twice, which a pipe does not allow", Cure: "save it to a file"}
	}
	base := Base{Format: format, Limits: limits, Runs: func(_, _, _ string) [][]network.Link { return nil }}
	r, err := openReadings(ctx, base, model{Timing: timing})
	if err != nil {
		return err
	}
	defer r.Close()
	for r.Failed() == nil && r.hasEnds() && r.Next() {
		visit(r.Text(r.from), r.Text(r.to))
	}
	return r.Failed()
}
