package geo

import (
	"math"

	"github.com/paretopath/paretopath/core/network"
)

// Box is the least rectangle around some points. Start from [BoxAround].
type Box struct{ Low, High network.Point }

// BoxAround gives the box of these points, which is empty if there are none.
func BoxAround(points ...network.Point) Box {
	b := Box{network.Point{X: math.Inf(1), Y: math.Inf(1)}, network.Point{X: math.Inf(-1), Y: math.Inf(-1)}}
	for _, p := range points {
		b.Add(p)
	}
	return b
}

// Bounds gives the box around the nodes that have a position.
func Bounds(net *network.Network) Box {
	b := BoxAround()
	for u := range network.Node(net.NodeCount()) {
		if at, ok := net.Position(u); ok {
			b.Add(at)
		}
	}
	return b
}

// Add widens the box to hold a point.
func (b *Box) Add(p network.Point) {
	b.Low = network.Point{X: min(b.Low.X, p.X), Y: min(b.Low.Y, p.Y)}
	b.High = network.Point{X: max(b.High.X, p.X), Y: max(b.High.Y, p.Y)}
}

// Empty reports whether the box holds no point.
func (b Box) Empty() bool { return b.Low.X > b.High.X }

// Overlaps reports whether two boxes share a point.
func (b Box) Overlaps(other Box) bool {
	return b.Low.X <= other.High.X && other.Low.X <= b.High.X && b.Low.Y <= other.High.Y && other.Low.Y <= b.High.Y
}
