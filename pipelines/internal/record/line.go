package record

import "github.com/paretopath/paretopath/core/network"

// Line gives a link's shape, or else its two ends, or nil if its place is unknown. It also gives
// nil where a stored geometry is inconsistent.
func (g *Geometry) Line(l network.Link) [][2]float64 {
	if shape := g.Shapes[l]; len(shape) > 1 {
		return shape
	}
	var line [][2]float64
	for _, ends := range [][]network.Node{g.Tails, g.Heads} {
		if int(l) >= len(ends) || ends[l] < 0 || int(ends[l]) >= len(g.Positions) || g.Positions[ends[l]] == nil {
			return nil
		}
		line = append(line, *g.Positions[ends[l]])
	}
	return line
}
