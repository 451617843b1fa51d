package figure

import (
	"image/color"
	"math"
)

// A figure is 120 mm by 85 mm, so that its text is still legible in one column of a journal.
// Lengths are in points, from the top left.
const width, height = 340.0, 241.0

type xy struct{ x, y float64 }

// drawing is a figure in terms that every format has. Labels lie over shapes.
type drawing struct {
	title  string
	shapes []shape
	labels []label
}

// shape is a line, or a polygon if it has a fill. A colour with no alpha is not drawn.
type shape struct {
	points       []xy
	fill, stroke color.RGBA
	width        float64
	dash         float64 // the length of dashes and of the gaps between them; 0 for none
}

func (s shape) closed() bool { return s.fill.A > 0 }

// label is one line of text.
type label struct {
	text    string
	at      xy // on the baseline
	size    float64
	anchor  float64 // the share of the text that comes before at
	upright bool    // reads from the bottom up
}

func (d *drawing) add(shapes ...shape) { d.shapes = append(d.shapes, shapes...) }
func (d *drawing) write(l label)       { d.labels = append(d.labels, l) }

// regular gives the corners of a regular polygon, the first at this angle.
func regular(centre xy, radius float64, corners int, angle float64) []xy {
	points := make([]xy, corners)
	for i := range points {
		sin, cos := math.Sincos(angle + 2*math.Pi*float64(i)/float64(corners))
		points[i] = xy{centre.x + radius*cos, centre.y + radius*sin}
	}
	return points
}
