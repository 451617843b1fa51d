package gmns

import (
	"cmp"
	"context"
	"fmt"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/static"
)

func (r *reader) readNodes(ctx context.Context) error {
	r.centroids = map[string]bool{}
	return r.with(ctx, "node", []string{"node_id", "x_coord", "y_coord"}, func(t *column.Table) error {
		r.places = static.NewPlaces(t.File, network.Coordinates(r.Coordinates))
		id := t.Need("id", "", "node_id")
		x := t.Need("x", "", "x_coord")
		y := t.Need("y", "", "y_coord")
		kind := t.Want("type", "", "node_type")
		flag := t.Want("centroid", "", names("is_centroid", "centroid")...)
		err := t.Each(func() error {
			flagged, _, err := truth(t, flag)
			if flagged || column.IsCentroid(t.Text(kind)) {
				r.centroids[t.Text(id)] = true
			}
			return cmp.Or(err, r.places.ReadRow(t, id, x, y))
		})
		r.settleCoordinates(t.File)
		return err
	})
}

// settleCoordinates goes by the setting, then by crs, then by the range of the values.
func (r *reader) settleCoordinates(path string) {
	p := r.places
	system := parseSystem(r.dataset.crs)
	p.Projected = system != otherPlane
	if r.Coordinates != "" || system == unknownSystem {
		p.Settle()
		return
	}
	p.Kind = network.Planar
	inDegrees := system == wgs84 || system == otherDatum
	if inDegrees && p.OnEarth() {
		p.Kind = network.LonLat
	}
	crs := fmt.Sprintf("the crs %.60q", r.dataset.crs)
	r.Note("coordinates", fmt.Sprintf("taken as %s, from %s", p.Kind, crs))
	const confirm = "set coordinates to confirm or change that"
	switch {
	case system == wgs84 && p.Kind == network.Planar:
		r.Warn(fmt.Sprintf("%s: %s is in degrees, but the coordinates cannot be, and are taken as planar; %s", path, crs, confirm))
	case system == otherDatum && p.Kind == network.LonLat:
		r.Warn(fmt.Sprintf("%s: %s is not WGS 84, but its degrees are taken as such, so places on a map may be off by hundreds of metres; %s", path, crs, confirm))
	case system == projected && p.LikeDegrees():
		r.Warn(fmt.Sprintf("%s: the coordinates look like degrees, but are taken as planar, as %s says; %s", path, crs, confirm))
	}
}

// closeCentroids keeps paths from cutting through a zone by its connectors.
func (r *reader) closeCentroids() {
	if r.CrossCentroids || len(r.centroids) == 0 {
		return
	}
	for id := range r.centroids {
		if u, ok := r.links.FindNode(id); ok {
			r.links.SetEndpointOnly(u)
		}
	}
	r.Note("centroids", fmt.Sprintf("%d nodes may start or end a path, but are never crossed; cross_centroids changes that", len(r.centroids)))
}
