package figure

import (
	"io"
	"slices"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
)

// writePDF embeds the font, as publishers require.
func writePDF(w io.Writer, d *drawing, face *typeface) error {
	const family = "LiberationSans"
	pdf := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width, Ht: height}})
	// A fixed date and order make the file reproducible.
	pdf.SetCreationDate(time.Unix(0, 0).UTC())
	pdf.SetModificationDate(time.Unix(0, 0).UTC())
	pdf.SetCatalogSort(true)
	pdf.SetCreator("paretopath", false)
	pdf.SetTitle(face.drawable(d.title), true)
	// Subsetting writes to the bytes that it is given.
	pdf.AddUTF8FontFromBytes(family, "", slices.Clone(liberationsansregular.TTF))
	pdf.AddPage()
	pdf.SetLineJoinStyle("round")
	for _, s := range d.shapes {
		var dashes []float64
		if s.dash > 0 {
			dashes = []float64{s.dash, s.dash}
		}
		pdf.SetDashPattern(dashes, 0)
		pdf.SetLineWidth(s.width)
		pdf.SetDrawColor(int(s.stroke.R), int(s.stroke.G), int(s.stroke.B))
		pdf.SetFillColor(int(s.fill.R), int(s.fill.G), int(s.fill.B))
		pdf.MoveTo(s.points[0].x, s.points[0].y)
		for _, p := range s.points[1:] {
			pdf.LineTo(p.x, p.y)
		}
		var style string
		if s.closed() {
			pdf.ClosePath()
			style = "F"
		}
		if s.stroke.A > 0 {
			style += "D"
		}
		pdf.DrawPath(style)
	}
	pdf.SetTextColor(int(ink.R), int(ink.G), int(ink.B))
	for _, l := range d.labels {
		text := face.drawable(l.text)
		pdf.SetFont(family, "", l.size)
		pdf.TransformBegin()
		if l.upright {
			pdf.TransformRotate(90, l.at.x, l.at.y)
		}
		pdf.Text(l.at.x-l.anchor*face.width(text, l.size), l.at.y, text)
		pdf.TransformEnd()
	}
	return pdf.Output(w)
}
