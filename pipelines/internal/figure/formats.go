package figure

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image/png"
	"io"
	"slices"

	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

const dotsPerInch = 600 // what journals ask of line art

func (c *chart) write(w io.Writer, format Format) error {
	switch format {
	case SVG:
		return c.svg(w)
	case PNG:
		return c.png(w)
	case PDF:
		page := newPDF()
		c.draw(draw.NewCanvas(page, width, height))
		return page.doc.Output(w)
	}
	return fmt.Errorf("no figure format %q", format)
}

// svg names further fonts, for a viewer that lacks the first.
func (c *chart) svg(w io.Writer) error {
	page := vgsvg.New(width, height)
	c.draw(draw.New(page))
	var out bytes.Buffer
	if _, err := page.WriteTo(&out); err != nil {
		return err
	}
	const family = "font-family:Liberation Sans"
	_, err := w.Write(bytes.ReplaceAll(out.Bytes(), []byte(family+";"), []byte(family+",Arial,Helvetica,sans-serif;")))
	return err
}

// png adds the chunk that gives the picture its size on paper, which image/png does not write.
func (c *chart) png(w io.Writer) error {
	page := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))
	c.draw(draw.New(page))
	var out bytes.Buffer
	if err := png.Encode(&out, page.Image()); err != nil {
		return err
	}
	const headerEnd, dotsPerMetre = 33, dotsPerInch * 10_000 / 254
	chunk := []byte("\x00\x00\x00\x09pHYs")
	chunk = binary.BigEndian.AppendUint32(chunk, dotsPerMetre)
	chunk = binary.BigEndian.AppendUint32(chunk, dotsPerMetre)
	chunk = append(chunk, 1) // the unit is the metre
	chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
	_, err := w.Write(slices.Insert(out.Bytes(), headerEnd, chunk...))
	return err
}
