package gmns

import (
	"context"
	"slices"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/geo"
	"github.com/paretopath/paretopath/core/source/internal/static"
)

const unreadShapes = "geometries are no WKT lines, so their links are drawn straight"

func (r *reader) readShapes(ctx context.Context) error {
	r.shapes = map[string][]network.Point{}
	return r.with(ctx, "geometry", names("geometry_id", "geometry"), func(t *column.Table) error {
		id, geometry := t.Need("id", "", names("geometry_id")...), t.Need("geometry", "", "geometry")
		var unread column.Tally
		err := t.Each(func() error {
			line := static.ParseLine(t.Text(geometry))
			r.shapes[t.Text(id)] = line
			if line == nil {
				unread.Add(t.Line())
			}
			return nil
		})
		delete(r.shapes, "")
		unread.Report(r, t.File, unreadShapes)
		return err
	})
}

// orient makes a line run from the link's first node to its last. The nodes' positions are surer
// than dir_flag, which may be 0 for "not known".
func (r *reader) orient(line []network.Point, link static.Link, flaggedBackward bool) []network.Point {
	backward := flaggedBackward
	if from, to, ok := r.places.Ends(link.From, link.To); ok && from != to {
		distance := func(a, b network.Point) float64 { return geo.Distance(r.places.Kind, a, b) }
		first, last := line[0], line[len(line)-1]
		backward = distance(from, last)+distance(to, first) < distance(from, first)+distance(to, last)
	}
	if backward {
		line = slices.Clone(line)
		slices.Reverse(line)
	}
	return line
}
