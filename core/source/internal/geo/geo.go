// Package geo measures the positions and lines of a network, and reads GeoJSON.
package geo

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

// EarthRadius is the mean radius, in metres.
const EarthRadius = 6_371_008.8

// Distance is along a great circle in metres for longitude and latitude, and else a straight line.
func Distance(kind network.Coordinates, a, b network.Point) float64 {
	if kind != network.LonLat {
		return math.Hypot(a.X-b.X, a.Y-b.Y)
	}
	const radians = math.Pi / 180
	north, east := math.Sin((a.Y-b.Y)*radians/2), math.Sin((a.X-b.X)*radians/2)
	haversine := north*north + math.Cos(a.Y*radians)*math.Cos(b.Y*radians)*east*east
	return 2 * EarthRadius * math.Asin(math.Sqrt(min(1, max(0, haversine))))
}

// OnEarth reports whether p can be a longitude and a latitude.
func OnEarth(p network.Point) bool { return math.Abs(p.X) <= 180 && math.Abs(p.Y) <= 90 }

// Line gives a link's shape, or else its two ends, which it writes to the buffer. It gives nil if
// an end has no position.
func Line(net *network.Network, l network.Link, buffer *[2]network.Point) []network.Point {
	shape := net.Shape(l)
	if len(shape) > 1 {
		return shape
	}
	tail, hasTail := net.Position(net.Tail(l))
	head, hasHead := net.Position(net.Head(l))
	if !hasTail || !hasHead {
		return nil
	}
	*buffer = [2]network.Point{tail, head}
	return buffer[:]
}

// Length is the sum of the distances along a line.
func Length(kind network.Coordinates, line []network.Point) float64 {
	var length float64
	for i := 1; i < len(line); i++ {
		length += Distance(kind, line[i-1], line[i])
	}
	return length
}

// Swap gives the point with its coordinates in the other order.
func Swap(p network.Point) network.Point { return network.Point{X: p.Y, Y: p.X} }

// ParseMetres reads a positive length such as 300m or 0.5 mi. A bare number is in metres.
func ParseMetres(text string) (float64, error) {
	trimmed := strings.TrimSpace(text)
	name := strings.TrimLeft(trimmed, "0123456789.")
	number, isNumber := scalar.Float([]byte(strings.TrimSuffix(trimmed, name)))
	unit, err := scalar.Length.Parse(cmp.Or(name, "m"), "")
	if !isNumber || number <= 0 || err != nil || strings.ContainsAny(name, ",-") {
		return 0, &fault.Input{Problem: fmt.Sprintf("%q is no length", text), Cure: "give a positive number and a unit, such as 300m; the units are " + scalar.Length.String()}
	}
	return number * unit.Size, nil
}

// ParsePoint reads "x,y".
func ParsePoint(text string) (network.Point, bool) {
	first, second, _ := strings.Cut(text, ",")
	x, isX := scalar.Float([]byte(strings.TrimSpace(first)))
	y, isY := scalar.Float([]byte(strings.TrimSpace(second)))
	return network.Point{X: x, Y: y}, isX && isY
}

// PerUnitOfY is the distance between two points that differ by 1 in Y alone. No two points are
// nearer than their difference in Y says.
func PerUnitOfY(kind network.Coordinates) float64 {
	if kind == network.LonLat {
		return EarthRadius * math.Pi / 180
	}
	return 1
}

// Nearest gives the nearest node that has a link which passes the test, and its distance. The
// distance is +Inf if there is none. One pass that rules most nodes out by Y alone takes about a
// millisecond for a million, which is less than an index would take to build.
func Nearest(net *network.Network, to network.Point, usable func(network.Link) bool) (nearest network.Node, distance float64) {
	kind := net.Coordinates()
	distance = math.Inf(1)
	reachY := math.Inf(1)
	for u := range network.Node(net.NodeCount()) {
		at, placed := net.Position(u)
		if !placed || math.Abs(at.Y-to.Y) > reachY {
			continue
		}
		own := Distance(kind, at, to)
		if own < distance && (slices.ContainsFunc(net.Out(u), usable) || slices.ContainsFunc(net.In(u), usable)) {
			nearest = u
			distance = own
			reachY = own / PerUnitOfY(kind)
		}
	}
	return nearest, distance
}

// UsualLimit is how far from every node a point must lie to be taken for a slip, on a network that
// is coarser than a street map: beyond 50 km and the network's own width.
func UsualLimit(net *network.Network) float64 {
	box := Bounds(net)
	if net.Coordinates() != network.LonLat || box.Empty() {
		return math.Inf(1)
	}
	return max(50_000, Distance(network.LonLat, box.Low, box.High))
}

// SwapCure says to swap the coordinates of a point that lies this far from the network, if that
// brings it much nearer. Otherwise it is empty.
func SwapCure(net *network.Network, p network.Point, distance float64) string {
	_, swapped := Nearest(net, Swap(p), net.Open)
	if swapped < distance/2 && net.Coordinates() == network.LonLat {
		return fmt.Sprintf("give the longitude first: %v,%v", p.Y, p.X)
	}
	return ""
}
