package tables

import (
	"cmp"
	"context"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/static"
)

// nodesTable reads the nodes' positions, and which of them paths never cross.
type nodesTable struct {
	*column.Table
	id, x, y, centroid, barrier int
}

func (c Config) readNodes(ctx context.Context, links *static.Links) error {
	set := *c.Nodes
	expect := append(column.Usual(column.NodeID, column.Lon, column.Lat, column.X, column.Y), set.ID, set.Lon, set.Lat, set.X, set.Y)
	table, err := c.open(ctx, "nodes", set.File, set.Format, expect)
	if err != nil {
		return err
	}
	defer table.Close()
	t := &nodesTable{Table: table}
	places := static.NewPlaces(set.File, t.findColumns(set))
	err = t.Each(func() error { return cmp.Or(places.ReadRow(t.Table, t.id, t.x, t.y), t.readCrossing(links)) })
	if err != nil {
		return err
	}
	t.Report(links.Builder, "nodes")
	if len(places.At) > 0 || max(t.centroid, t.barrier) < 0 {
		links.Place(places)
	}
	return nil
}

func (t *nodesTable) findColumns(set Nodes) network.Coordinates {
	t.id = t.Need("id", set.ID, column.Usual(column.NodeID)...)
	t.barrier = t.Take("barrier", set.Barrier)
	t.centroid = -1
	if set.Centroid != "none" {
		t.centroid = t.Take("centroid", set.Centroid, column.Centroid)
	}
	hasLon, hasX := t.Suggested(column.Lon) >= 0, t.Suggested(column.X) >= 0
	kind := network.NoCoordinates
	switch {
	case set.X+set.Y != "":
		kind = network.Planar
	case set.Lon+set.Lat == "" && !hasLon && !hasX && max(t.centroid, t.barrier) >= 0:
		t.x, t.y = -1, -1
		return kind
	case set.Lon+set.Lat != "" || hasLon || !hasX:
		t.x = t.Need("lon", set.Lon, column.Usual(column.Lon)...)
		t.y = t.Need("lat", set.Lat, column.Usual(column.Lat)...)
		return network.LonLat
	}
	t.x = t.Need("x", set.X, column.Usual(column.X)...)
	t.y = t.Need("y", set.Y, column.Usual(column.Y)...)
	return kind
}

func (t *nodesTable) readCrossing(links *static.Links) error {
	if max(t.centroid, t.barrier) < 0 {
		return nil
	}
	u, known := links.FindNode(t.Label(t.id))
	if !known {
		return nil
	}
	if text, barred := reason(t.Table, t.barrier); barred {
		links.SetBarrier(u, text)
	}
	isCentroid := column.IsCentroid(t.Text(t.centroid))
	var err error
	if t.centroid >= 0 && !isCentroid && scalar.Key(t.Name(t.centroid)) != "nodetype" { // other types are other words or codes
		isCentroid, err = truth(t.Table, t.centroid)
	}
	if isCentroid {
		links.SetEndpointOnly(u)
	}
	return err
}
