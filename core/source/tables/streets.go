package tables

import (
	"cmp"
	"fmt"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/blocks"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/static"
)

// streets holds the columns that describe a link as a map would.
type streets struct {
	name, road, line, local, closed, opposite int

	any   bool
	row   street
	byWay blocks.List[street] // if there is any such column
}

type street struct {
	network.Road
	local    bool
	closure  string
	opposite string
}

func (t *linksTable) findStreets() {
	s := &t.streets
	s.name = t.Take("name", t.set.Name)
	s.road = t.Take("road", t.set.Road)
	s.line = t.Take("shape", t.set.Line)
	s.local = t.Take("local", t.set.Local)
	s.closed = t.Take("closed", t.set.Closed)
	s.opposite = t.Take("opposite", t.set.Opposite)
	s.any = max(s.name, s.road, s.line, s.local, s.closed, s.opposite) >= 0
}

func (t *linksTable) readStreet(link *static.Link) error {
	s := &t.streets
	if !s.any {
		return nil
	}
	s.row = street{Road: network.Road{ID: t.Label(s.road), Name: t.Label(s.name)}, opposite: t.Label(s.opposite)}
	s.row.closure, link.Closed = reason(t.Table, s.closed)
	var localErr, lineErr error
	s.row.local, localErr = truth(t.Table, s.local)
	link.Shape, lineErr = readLine(t.Table, s.line)
	return cmp.Or(localErr, lineErr)
}

// reason reads a cell that is set unless it is empty or false. Any text but true is the reason.
func reason(t *column.Table, col int) (text string, set bool) {
	text = t.Label(col)
	value, isTruth := scalar.Truth(text)
	if isTruth {
		return "", value
	}
	return text, !scalar.IsMissing(t.Bytes(col))
}

// truth reads a cell that is true or false, and false if it is empty.
func truth(t *column.Table, col int) (bool, error) {
	value, ok := scalar.Truth(t.Text(col))
	if !ok && !scalar.IsMissing(t.Bytes(col)) {
		return false, t.Fault(col, fmt.Sprintf("%.40q is neither true nor false", t.Text(col)), "write 1 or 0")
	}
	return value, nil
}

func readLine(t *column.Table, col int) ([]network.Point, error) {
	if scalar.IsMissing(t.Bytes(col)) {
		return nil, nil
	}
	line := static.ParseLine(t.Text(col))
	if line == nil {
		return nil, t.Fault(col, fmt.Sprintf("%.40q is no line", t.Text(col)), "write it like LINESTRING (12.4 55.6, 12.5 55.7), or leave the cell empty")
	}
	return line, nil
}

func (t *linksTable) keepStreet(w way) {
	s := &t.streets
	if !s.any {
		return
	}
	row := s.row
	if w.back && !w.alone {
		row.opposite = ""
	}
	s.byWay.Add(row)
}

func (t *linksTable) applyStreets(links *static.Links) error {
	s := &t.streets
	if !s.any {
		return nil
	}
	if s.opposite >= 0 {
		links.UseTurnRules(network.UTurnsByRoad)
	}
	for i, l := range t.kept() {
		row := s.byWay.At(i)
		if row.Road != (network.Road{}) {
			links.SetRoad(l, row.Road)
		}
		if row.local {
			links.SetLocal(l)
		}
		if row.closure != "" {
			links.SetClosure(l, row.closure)
		}
		back, hasBack := links.Known.Mirror[l]
		if row.opposite != "" {
			back, hasBack = links.FindLink(row.opposite)
		}
		switch {
		case row.opposite != "" && !hasBack:
			return &fault.Input{File: t.File, Line: t.rows.Line(i), Column: t.Header()[s.opposite], Problem: fmt.Sprintf("the network has no link %.60q", row.opposite), Cure: "give a link's id, or leave the cell empty"}
		case hasBack && s.opposite >= 0:
			links.SetOpposite(l, back)
		}
	}
	return nil
}
