package static

import (
	"cmp"
	"fmt"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/geo"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

// Places collects the positions of nodes. Nodes that no link touches are left out.
type Places struct {
	Builder *network.Builder
	File    string
	At      map[network.Node]network.Point
}

// NewPlaces starts on the positions in a file.
func NewPlaces(b *network.Builder, file string) *Places {
	return &Places{Builder: b, File: file, At: map[network.Node]network.Point{}}
}

// Add places a node.
func (p *Places) Add(id string, at network.Point, line int) error {
	u, ok := p.Builder.FindNode(id)
	if !ok {
		return nil
	}
	if before, twice := p.At[u]; twice && before != at {
		return &fault.Input{File: p.File, Line: line, Problem: fmt.Sprintf("node %q is given two positions", id), Cure: "keep one"}
	}
	p.At[u] = at
	return nil
}

// ReadTable places the nodes of a table, but not those whose coordinates are both empty.
func (p *Places) ReadTable(t *column.Table, id, x, y int, kind network.Coordinates) error {
	for t.Failed() == nil && t.Next() {
		if len(t.Bytes(x))+len(t.Bytes(y)) == 0 {
			continue
		}
		var at network.Point
		var xErr, yErr error
		at.X, xErr = t.Number(x)
		at.Y, yErr = t.Number(y)
		name, idErr := t.ID(id)
		if err := cmp.Or(idErr, xErr, yErr); err != nil {
			return err
		}
		if kind == network.LonLat && !geo.OnEarth(at) {
			return t.Fault(-1, fmt.Sprintf("%v, %v is no longitude and latitude", at.X, at.Y), "check their order; for coordinates on a plane, set x and y")
		}
		if err := p.Add(name, at, t.Line()); err != nil {
			return stream.At(err, p.File, t.Line())
		}
	}
	if err := t.Failed(); err != nil {
		return err
	}
	t.Report(p.Builder, "nodes")
	return nil
}

// Finish hands the positions to the builder, and gives their kind. If that is not known, they are
// longitudes and latitudes if they all can be and lie as real places do: not all whole, and not
// all within five degrees of (0, 0), which is sea.
func (p *Places) Finish(kind network.Coordinates) network.Coordinates {
	if len(p.At) == 0 {
		p.Builder.Warn(p.File + " places none of the links' nodes; ids are compared as text")
		return network.NoCoordinates
	}
	onEarth, whole, atSea := true, true, true
	for u, at := range p.At {
		p.Builder.SetPosition(u, at)
		onEarth = onEarth && geo.OnEarth(at)
		whole = whole && at.X == float64(int64(at.X)) && at.Y == float64(int64(at.Y))
		atSea = atSea && at.X*at.X+at.Y*at.Y < 25
	}
	if kind == network.NoCoordinates {
		if kind = network.Planar; onEarth && !whole && !atSea {
			kind = network.LonLat
		}
		p.Builder.Note("coordinates", fmt.Sprintf("taken as %s, from their range", kind))
	}
	p.Builder.SetCoordinates(kind)
	return kind
}
