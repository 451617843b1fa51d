package figure

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math"
	"slices"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

const (
	dotsPerInch  = 600 // what journals ask of line art
	dotsPerPoint = dotsPerInch / 72.0
)

func writePNG(w io.Writer, d *drawing, face *typeface) error {
	c := canvas{image: image.NewRGBA(image.Rect(0, 0, dot(width), dot(height)))}
	draw.Draw(c.image, c.image.Rect, image.White, image.Point{}, draw.Src)
	for _, s := range d.shapes {
		if s.closed() {
			c.fill([][]xy{s.points}, s.fill)
		}
		if s.stroke.A > 0 {
			c.fill(outline(s), s.stroke)
		}
	}
	for _, l := range d.labels {
		contours, err := lettering(l, face)
		if err != nil {
			return err
		}
		c.fill(contours, ink)
	}
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, c.image); err != nil {
		return err
	}
	_, err := w.Write(withResolution(encoded.Bytes()))
	return err
}

func dot(points float64) int { return int(points * dotsPerPoint) }

type canvas struct {
	image  *image.RGBA
	raster vector.Rasterizer
}

// fill paints polygons. Those that run the same way add up, and one that runs the other way is a hole.
func (c *canvas) fill(polygons [][]xy, colour color.RGBA) {
	var box image.Rectangle
	for _, p := range slices.Concat(polygons...) {
		box = box.Union(image.Rect(dot(p.x), dot(p.y), dot(p.x)+1, dot(p.y)+1))
	}
	if box = box.Intersect(c.image.Rect); box.Empty() {
		return
	}
	c.raster.Reset(box.Dx(), box.Dy())
	for _, polygon := range polygons {
		step := c.raster.MoveTo
		for _, p := range polygon {
			step(float32(p.x*dotsPerPoint-float64(box.Min.X)), float32(p.y*dotsPerPoint-float64(box.Min.Y)))
			step = c.raster.LineTo
		}
		c.raster.ClosePath()
	}
	c.raster.Draw(c.image, box, image.NewUniform(colour), image.Point{})
}

// outline gives the polygons that make up a shape's stroke: a bar for each dash, and a disc for each joint.
func outline(s shape) (polygons [][]xy) {
	points, half := s.points, s.width/2
	if s.closed() {
		points = append(slices.Clip(points), points[0])
	}
	var travelled float64
	for i := 1; i < len(points); i++ {
		from, to := points[i-1], points[i]
		length := math.Hypot(to.x-from.x, to.y-from.y)
		if length == 0 {
			continue
		}
		dx, dy := (to.x-from.x)/length, (to.y-from.y)/length
		at := func(along, aside float64) xy { return xy{from.x + along*dx - aside*dy, from.y + along*dy + aside*dx} }
		bar := func(start, end float64) []xy {
			return []xy{at(start, -half), at(end, -half), at(end, half), at(start, half)}
		}
		if s.dash == 0 {
			polygons = append(polygons, bar(0, length))
			if i > 1 || s.closed() {
				polygons = append(polygons, regular(from, half, 12, 0))
			}
			continue
		}
		for start := -math.Mod(travelled, 2*s.dash); start < length; start += 2 * s.dash {
			if start+s.dash > 0 {
				polygons = append(polygons, bar(max(start, 0), min(start+s.dash, length)))
			}
		}
		travelled += length
	}
	return polygons
}

// lettering gives the contours of a label's glyphs.
func lettering(l label, face *typeface) (contours [][]xy, err error) {
	const em, pieces = 1 << 16, 6
	text := face.drawable(l.text)
	pen := -l.anchor * face.width(text, l.size)
	place := func(p fixed.Point26_6) xy {
		along, down := pen+float64(p.X)*l.size/em, float64(p.Y)*l.size/em
		if l.upright {
			return xy{l.at.x + down, l.at.y - along}
		}
		return xy{l.at.x + along, l.at.y + down}
	}
	for _, r := range text {
		segments, err := face.font.LoadGlyph(&face.buffer, face.glyph(r), em, nil)
		if err != nil {
			return nil, err
		}
		for _, segment := range segments {
			if segment.Op == sfnt.SegmentOpMoveTo {
				contours = append(contours, nil)
			}
			contour := &contours[len(contours)-1]
			if segment.Op != sfnt.SegmentOpQuadTo { // TrueType has no other curves
				*contour = append(*contour, place(segment.Args[0]))
				continue
			}
			from, control, to := (*contour)[len(*contour)-1], place(segment.Args[0]), place(segment.Args[1])
			for i := 1.0; i <= pieces; i++ {
				t := i / pieces
				a, b, c := (1-t)*(1-t), 2*t*(1-t), t*t
				*contour = append(*contour, xy{a*from.x + b*control.x + c*to.x, a*from.y + b*control.y + c*to.y})
			}
		}
		pen += face.width(string(r), l.size)
	}
	return contours, nil
}

// withResolution adds the chunk that gives a PNG its size on paper, which image/png does not write.
func withResolution(encoded []byte) []byte {
	const headerEnd, dotsPerMetre = 33, dotsPerInch * 10_000 / 254
	chunk := []byte("\x00\x00\x00\x09pHYs")
	chunk = binary.BigEndian.AppendUint32(chunk, dotsPerMetre)
	chunk = binary.BigEndian.AppendUint32(chunk, dotsPerMetre)
	chunk = append(chunk, 1) // the unit is the metre
	chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
	return slices.Insert(encoded, headerEnd, chunk...)
}
