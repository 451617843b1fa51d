package locate

import (
	"context"
	"fmt"
	"slices"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/geo"
)

// Area is some polygons, which may have holes. Their edges are straight in the plane of the
// coordinates, as GeoJSON has it, and belong to them.
type Area struct {
	file     string
	polygons []*polygon
}

// ReadArea reads the polygons of a GeoJSON file.
func ReadArea(ctx context.Context, path string) (*Area, error) {
	features, err := geo.ReadGeoJSON(ctx, path, check.Stream(source.DefaultLimits()))
	if err != nil {
		return nil, err
	}
	return newArea(path, features)
}

// ParseArea reads the polygons of a GeoJSON document.
func ParseArea(geojson []byte) (*Area, error) {
	features, err := geo.ParseGeoJSON(geojson)
	if err != nil {
		return nil, err
	}
	return newArea("", features)
}

func newArea(file string, features []geo.Feature) (*Area, error) {
	area := &Area{file: file}
	for i, feature := range features {
		if feature.HasLines || len(feature.Points) > 0 {
			return nil, area.fault(fmt.Sprintf("feature %d is a point or a line, which encloses nothing", i+1), "draw a polygon around it, or remove it")
		}
		for _, rings := range feature.Polygons {
			area.polygons = append(area.polygons, newPolygon(rings))
		}
	}
	if len(area.polygons) == 0 {
		return nil, area.fault("the area has no polygon", "give a Polygon or a MultiPolygon")
	}
	return area, nil
}

// Polygons gives the rings of each polygon, the outer one first, as GeoJSON has them.
func (a *Area) Polygons() [][][][2]float64 {
	polygons := make([][][][2]float64, len(a.polygons))
	for i, p := range a.polygons {
		polygons[i] = make([][][2]float64, len(p.rings))
		for j, ring := range p.rings {
			for _, at := range ring {
				polygons[i][j] = append(polygons[i][j], [2]float64{at.X, at.Y})
			}
		}
	}
	return polygons
}

func (a *Area) fault(problem, cure string) error {
	return &fault.Input{File: a.file, Problem: problem, Cure: cure}
}

// Within lists the links whose line meets the area, in order. It refuses an area that cannot be in
// the network's coordinates, or that meets links only if its coordinates are swapped.
func (m *Map) Within(area *Area) ([]network.Link, error) {
	kind := m.net.Coordinates()
	if kind == network.NoCoordinates {
		return nil, area.fault("an area cannot be avoided, since the network has no coordinates", "add a nodes table to the network, or avoid links by their ids")
	}
	links, err := m.meeting(area, false)
	if err != nil || len(links) > 0 || kind != network.LonLat {
		return links, err
	}
	swapped, _ := m.meeting(area, true) // it could fail only as the first did
	offEarth := func(p *polygon) bool { return !geo.OnEarth(p.Low) || !geo.OnEarth(p.High) }
	switch {
	case len(swapped) > 0:
		return nil, area.fault("the area meets no link, but would with its coordinates swapped", "give the longitude first, as GeoJSON does")
	case slices.ContainsFunc(area.polygons, offEarth):
		return nil, area.fault("the area is not in degrees of longitude and latitude", "export it in WGS 84 (EPSG:4326)")
	}
	return nil, nil
}

func (m *Map) meeting(area *Area, swap bool) ([]network.Link, error) {
	var links []network.Link
	var ends [2]network.Point
	var swapped []network.Point
	for l := range network.Link(m.net.LinkCount()) {
		line := geo.Line(m.net, l, &ends)
		if line == nil && m.net.Open(l) {
			return nil, area.fault(fmt.Sprintf("link %q may lie in the area, but an end of it has no position", m.net.LinkID(l)), "add it to the table of nodes")
		}
		if swap {
			swapped = swapped[:0]
			for _, p := range line {
				swapped = append(swapped, geo.Swap(p))
			}
			line = swapped
		}
		bounds := geo.BoxAround(line...)
		if slices.ContainsFunc(area.polygons, func(p *polygon) bool { return p.Overlaps(bounds) && p.meets(line) }) {
			links = append(links, l)
		}
	}
	return links, nil
}

// mostBands bounds the copies of an edge that spans the whole polygon. With it, a boundary of ten
// thousand points costs a link about as much as one of a hundred.
const mostBands = 128

// polygon lists its edges by horizontal band.
type polygon struct {
	geo.Box
	rings geo.Polygon // as given
	edges [][2]network.Point
	bands [][]int32
}

func newPolygon(rings geo.Polygon) *polygon {
	p := &polygon{Box: geo.BoxAround(slices.Concat(rings...)...), rings: rings}
	for _, ring := range rings {
		for i, from := range ring {
			p.edges = append(p.edges, [2]network.Point{from, ring[(i+1)%len(ring)]})
		}
	}
	p.bands = make([][]int32, min(1+len(p.edges)/8, mostBands))
	for i, edge := range p.edges {
		first, last := p.bandsOf(edge[0], edge[1])
		for band := first; band <= last; band++ {
			p.bands[band] = append(p.bands[band], int32(i))
		}
	}
	return p
}

func (p *polygon) band(y float64) int {
	share := (y - p.Low.Y) / (p.High.Y - p.Low.Y)
	if !(share > 0) {
		return 0
	}
	return int(min(share*float64(len(p.bands)), float64(len(p.bands)-1)))
}

func (p *polygon) bandsOf(a, b network.Point) (first, last int) {
	return p.band(min(a.Y, b.Y)), p.band(max(a.Y, b.Y))
}

// meets reports whether a line starts inside the polygon, or touches an edge.
func (p *polygon) meets(line []network.Point) bool {
	if p.contains(line[0]) {
		return true
	}
	for i := 1; i < len(line); i++ {
		first, last := p.bandsOf(line[i-1], line[i])
		for _, band := range p.bands[first : last+1] {
			for _, edge := range band {
				if touch(line[i-1], line[i], p.edges[edge][0], p.edges[edge][1]) {
					return true
				}
			}
		}
	}
	return false
}

// contains counts the edges that a ray from the point to the right crosses.
func (p *polygon) contains(at network.Point) bool {
	inside := false
	for _, edge := range p.bands[p.band(at.Y)] {
		a, b := p.edges[edge][0], p.edges[edge][1]
		if (a.Y > at.Y) != (b.Y > at.Y) && (side(a, b, at) > 0) == (b.Y > a.Y) {
			inside = !inside
		}
	}
	return inside
}

// side is positive if c lies to the left of the line from a to b, and 0 if it lies on it. The
// conversions forbid a fused multiply-add, with which a point on the line could give another value.
func side(a, b, c network.Point) float64 {
	return float64((b.X-a.X)*(c.Y-a.Y)) - float64((b.Y-a.Y)*(c.X-a.X))
}

// touch reports whether the segments ab and cd share a point.
func touch(a, b, c, d network.Point) bool {
	apart := func(x, y float64) bool { return x > 0 && y > 0 || x < 0 && y < 0 }
	if apart(side(a, b, c), side(a, b, d)) || apart(side(c, d, a), side(c, d, b)) {
		return false
	}
	// On one line, only the boxes tell.
	return geo.BoxAround(a, b).Overlaps(geo.BoxAround(c, d))
}
