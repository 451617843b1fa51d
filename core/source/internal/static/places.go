package static

import (
	"cmp"
	"fmt"
	"math"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/geo"
)

// Places holds the positions of nodes.
type Places struct {
	File string
	Kind network.Coordinates // if it is not given, Settle finds it
	At   map[string]network.Point
	// Projected says that planar coordinates are in metres or feet, and not in the unit of some drawing.
	Projected bool

	guessed bool
}

// NewPlaces starts on the positions in a file.
func NewPlaces(file string, kind network.Coordinates) *Places {
	return &Places{File: file, Kind: kind, At: map[string]network.Point{}}
}

// Add places a node.
func (p *Places) Add(id string, at network.Point, line int) error {
	if before, twice := p.At[id]; twice && before != at {
		return &fault.Input{File: p.File, Line: line, Problem: fmt.Sprintf("node %q is given two positions", id), Cure: "keep one"}
	}
	p.At[id] = at
	return nil
}

// ReadRow places the node of the current row, unless its coordinates are both empty.
func (p *Places) ReadRow(t *column.Table, id, x, y int) error {
	if len(t.Bytes(x))+len(t.Bytes(y)) == 0 {
		return nil
	}
	at, pointErr := t.Point(x, y)
	name, idErr := t.ID(id)
	if err := cmp.Or(idErr, pointErr); err != nil {
		return err
	}
	if p.Kind == network.LonLat && !geo.OnEarth(at) {
		return t.Fault(-1, fmt.Sprintf("%v, %v is no longitude and latitude", at.X, at.Y), "check their order; for coordinates on a plane, set x and y, or in GMNS coordinates: planar")
	}
	return p.Add(name, at, t.Line())
}

// Ends gives the positions of two nodes, if it has both. Places that are nil have none.
func (p *Places) Ends(fromID, toID string) (from, to network.Point, ok bool) {
	if p == nil {
		return from, to, false
	}
	from, hasFrom := p.At[fromID]
	to, hasTo := p.At[toID]
	return from, to, hasFrom && hasTo
}

// OnEarth reports whether all positions can be longitudes and latitudes.
func (p *Places) OnEarth() bool {
	for _, at := range p.At {
		if !geo.OnEarth(at) {
			return false
		}
	}
	return true
}

// LikeDegrees reports whether the positions can be longitudes and latitudes, and lie as real places
// do: not all whole, and not all within five degrees of (0, 0), which is sea.
func (p *Places) LikeDegrees() bool {
	whole := true
	atSea := true
	for _, at := range p.At {
		whole = whole && at.X == math.Trunc(at.X) && at.Y == math.Trunc(at.Y)
		atSea = atSea && math.Hypot(at.X, at.Y) < 5
	}
	return p.OnEarth() && !whole && !atSea
}

// Settle finds the kind of the positions from their range, if it is not known.
func (p *Places) Settle() {
	if p.Kind != network.NoCoordinates {
		return
	}
	p.guessed = true
	p.Kind = network.Planar
	if p.LikeDegrees() {
		p.Kind = network.LonLat
	}
}

// Place gives the nodes their positions, once all links are added. Nodes that no link touches are left out.
func (s *Links) Place(p *Places) {
	p.Settle()
	var placed int
	for id, at := range p.At {
		if u, ok := s.FindNode(id); ok {
			s.SetPosition(u, at)
			placed++
		}
	}
	if placed == 0 {
		s.Warn(p.File + " places none of the links' nodes; ids are compared as text")
		return
	}
	if p.guessed {
		s.Note("coordinates", fmt.Sprintf("taken as %s, from their range", p.Kind))
	}
	if unused := len(p.At) - placed; unused > 0 {
		s.Note("nodes with no link, left out", fmt.Sprint(unused))
	}
	s.SetCoordinates(p.Kind)
	s.places = p
}
