// Package geo measures distances between the positions of a network.
package geo

import (
	"math"

	"github.com/paretopath/paretopath/core/network"
)

const earthRadius = 6_371_008.8 // mean, in metres

// Distance is along a great circle in metres for longitude and latitude, and else a straight line.
func Distance(kind network.Coordinates, a, b network.Point) float64 {
	if kind != network.LonLat {
		return math.Hypot(a.X-b.X, a.Y-b.Y)
	}
	const radians = math.Pi / 180
	north, east := math.Sin((a.Y-b.Y)*radians/2), math.Sin((a.X-b.X)*radians/2)
	haversine := north*north + math.Cos(a.Y*radians)*math.Cos(b.Y*radians)*east*east
	return 2 * earthRadius * math.Asin(math.Sqrt(min(1, max(0, haversine))))
}

// OnEarth reports whether p can be a longitude and a latitude.
func OnEarth(p network.Point) bool { return math.Abs(p.X) <= 180 && math.Abs(p.Y) <= 90 }

// Bounds gives the corners of the box around the nodes that have a position, and their number.
func Bounds(net *network.Network) (low, high network.Point, placed int) {
	for u := range network.Node(net.NodeCount()) {
		at, ok := net.Position(u)
		if !ok {
			continue
		}
		if placed++; placed == 1 {
			low, high = at, at
		}
		low = network.Point{X: min(low.X, at.X), Y: min(low.Y, at.Y)}
		high = network.Point{X: max(high.X, at.X), Y: max(high.Y, at.Y)}
	}
	return low, high, placed
}
