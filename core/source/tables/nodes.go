package tables

import (
	"context"
	"slices"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/static"
	"github.com/paretopath/paretopath/core/source/tabular"
)

func (c Config) readNodes(ctx context.Context, links *static.Links) error {
	set := *c.Nodes
	ids, lons, lats := []string{"node", "node_id", "id", "osmid"}, []string{"lon", "longitude", "lng", "long"}, []string{"lat", "latitude"}
	xs, ys := []string{"x", "x_coord"}, []string{"y", "y_coord"}
	expect := slices.Concat(ids, lons, lats, xs, ys, []string{set.ID, set.Lon, set.Lat, set.X, set.Y})
	reader, err := tabular.Open(ctx, set.File, tabular.Options{Expect: expect, Format: set.Or(c.Format), Limits: c.Limits})
	if err != nil {
		return err
	}
	defer reader.Close()
	t, kind := column.Under("nodes", reader), network.NoCoordinates
	id := t.Need("id", set.ID, ids...)
	var x, y int
	switch {
	case set.X+set.Y != "":
		x, y, kind = t.Need("x", set.X, xs...), t.Need("y", set.Y, ys...), network.Planar
	case set.Lon+set.Lat != "" || t.Find(lons...) >= 0 || t.Find(xs...) < 0:
		x, y, kind = t.Need("lon", set.Lon, lons...), t.Need("lat", set.Lat, lats...), network.LonLat
	default:
		x, y = t.Need("x", "", xs...), t.Need("y", "", ys...)
	}
	places := static.NewPlaces(set.File, kind)
	if err := places.ReadTable(t, id, x, y); err != nil {
		return err
	}
	t.Report(links.Builder, "nodes")
	links.Place(places)
	return nil
}
