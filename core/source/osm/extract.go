package osm

import (
	"strings"
	"unicode"

	"github.com/paretopath/paretopath/core/source/internal/blocks"
	"github.com/paretopath/paretopath/core/source/osm/internal/osmfile"
	"github.com/paretopath/paretopath/core/source/osm/internal/tag"
)

// extract keeps what a network needs of the elements of a file.
type extract struct {
	vehicle tag.Vehicle
	speeds  map[string]float64
	places  *placeFinder

	nodes        nodeTable
	roads        blocks.List[road]
	roadNodes    blocks.List[int64] // the nodes of all roads: first their ids, and once cut, their indices
	barriers     map[int64]string   // by node, why it may not be crossed; "" if it may
	restrictions []restriction

	classes map[string]bool   // of the roads
	texts   map[string]string // one clean copy of each name and reason
	account account
}

// road is a way that is a road.
type road struct {
	id         int64
	first, end int // of its part of roadNodes
	traits
	firstPiece, endPiece int32
}

// traits is what a road's tags mean for the vehicle.
type traits struct {
	name     string
	toll     bool
	passages [2]passage // by tag.Direction
}

type passage struct {
	speed    float64 // km/h
	closure  string  // the reason, if it is closed
	access   tag.Access
	wrongWay bool
}

func newExtract(vehicle tag.Vehicle, speeds map[string]float64, places *placeFinder) *extract {
	return &extract{
		vehicle: vehicle, speeds: speeds, places: places,
		barriers: map[int64]string{}, classes: map[string]bool{}, texts: map[string]string{}, account: account{},
	}
}

// text gives a copy that is valid UTF-8 on one line, and that all equal texts share.
func (e *extract) text(raw string) string {
	clean, known := e.texts[raw]
	if known || raw == "" {
		return clean
	}
	raw = strings.Clone(raw)
	clean = strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, raw))
	e.texts[raw] = clean
	return clean
}

// closure gives the reason of a verdict that closes, and else "".
func (e *extract) closure(verdict tag.Verdict) string {
	if verdict.Access != tag.Closed {
		return ""
	}
	return e.text(verdict.Reason())
}

// Node keeps the position of every node, since its ways may come later.
func (e *extract) Node(id int64, at osmfile.Position, tags tag.List) {
	e.nodes.add(id, at)
	if len(tags) == 0 {
		return
	}
	e.places.node(id, tags)
	if tags.Get("barrier") != "" {
		verdict, doubts := tag.Barrier(tags, e.vehicle)
		e.barriers[id] = e.closure(verdict)
		e.account.doubt(doubts, "node", id)
	}
}

// Way keeps a way that is a road.
func (e *extract) Way(id int64, nodes []int64, tags tag.List) {
	e.places.way(id, nodes, tags)
	read, isRoad := tag.ReadRoad(tags, e.vehicle, e.speeds)
	if !isRoad {
		return
	}
	e.account.doubt(read.Doubts, "way", id)
	e.classes[e.text(tags.Get("highway"))] = true
	r := road{id: id, first: e.roadNodes.Len(), traits: traits{name: e.text(read.Name), toll: read.Toll}}
	for direction, p := range read.Passages {
		r.passages[direction] = passage{speed: p.Speed, closure: e.closure(p.Verdict), access: p.Access, wrongWay: p.WrongWay}
	}
	for i, node := range nodes {
		if i == 0 || node != nodes[i-1] {
			e.roadNodes.Add(node)
		}
	}
	r.end = e.roadNodes.Len()
	e.roads.Add(r)
}

// Relation keeps a restriction that binds the vehicle.
func (e *extract) Relation(id int64, members []osmfile.Member, tags tag.List) {
	e.places.relation(id, members, tags)
	turns, doubts := tag.Turns(tags, e.vehicle)
	e.account.doubt(doubts, "relation", id)
	for _, turn := range turns {
		turn.Value = e.text(turn.Value)
		e.restrictions = append(e.restrictions, newRestriction(id, turn, members))
	}
}
