package report

import (
	"math"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/pipelines/internal/record"
)

// mapSide is the longer side of a map in its own units: 4 m each, were it of half the Earth.
const mapSide = 1 << 22

// atlas is a network on a plane of whole numbers, with y pointing down.
type atlas struct {
	Grid   bool     `json:"grid,omitempty"`
	Metres float64  `json:"metres,omitempty"` // in one unit, where that is known
	Nodes  []string `json:"nodes"`
	Places [][]int  `json:"places"` // by node: x and y, or nothing
	Links  []string `json:"links"`
	// Lines has, by link, its two nodes if it is straight, x and y in turn if it has a shape, or nothing.
	Lines [][]int `json:"lines"`
}

func newAtlas(g *record.Geometry) atlas {
	project, metres := projection(g)
	low, high := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{math.Inf(-1), math.Inf(-1)}
	eachPosition(g, func(at [2]float64) {
		for c, value := range project(at) {
			low[c], high[c] = min(low[c], value), max(high[c], value)
		}
	})
	unit := max(high[0]-low[0], high[1]-low[1]) / mapSide
	if !(unit > 0) {
		unit = 1
	}
	onMap := func(at [2]float64) []int {
		at = project(at)
		return []int{int(math.Round((at[0] - low[0]) / unit)), int(math.Round((high[1] - at[1]) / unit))}
	}

	a := atlas{
		Grid: g.Coordinates == network.Grid, Metres: metres * unit,
		Nodes: g.Nodes, Places: make([][]int, len(g.Positions)), Links: g.Links, Lines: make([][]int, len(g.Links)),
	}
	for u, at := range g.Positions {
		if at != nil {
			a.Places[u] = onMap(*at)
		}
	}
	for l := range network.Link(len(g.Links)) {
		if shape := g.Shapes[l]; len(shape) > 1 {
			for _, at := range shape {
				a.Lines[l] = append(a.Lines[l], onMap(at)...)
			}
		} else if g.Line(l) != nil {
			a.Lines[l] = []int{int(g.Tails[l]), int(g.Heads[l])}
		}
	}
	return a
}

// projection flattens longitude and latitude so that shapes are true at the network's middle, and
// gives the metres in a unit there. It leaves other coordinates as they are.
func projection(g *record.Geometry) (project func([2]float64) [2]float64, metres float64) {
	if g.Coordinates != network.LonLat {
		return func(at [2]float64) [2]float64 { return at }, 0
	}
	const radian, metresPerDegree = math.Pi / 180, 111_195
	var east, ahead float64 // the mean of directions holds across the antimeridian too
	south, north := 90.0, -90.0
	eachPosition(g, func(at [2]float64) {
		sin, cos := math.Sincos(at[0] * radian)
		east, ahead, south, north = east+sin, ahead+cos, min(south, at[1]), max(north, at[1])
	})
	meridian, squeeze := math.Atan2(east, ahead)/radian, math.Cos((south+north)/2*radian)
	return func(at [2]float64) [2]float64 {
		return [2]float64{math.Remainder(at[0]-meridian, 360) * squeeze, at[1]}
	}, metresPerDegree
}

// eachPosition visits nodes and shapes in a fixed order.
func eachPosition(g *record.Geometry, visit func([2]float64)) {
	for _, at := range g.Positions {
		if at != nil {
			visit(*at)
		}
	}
	for l := range network.Link(len(g.Links)) {
		for _, at := range g.Shapes[l] {
			visit(at)
		}
	}
}
