package figure

import (
	"bufio"
	"fmt"
	"html"
	"image/color"
	"io"
)

// writeSVG keeps text as text, so that it can be edited.
func writeSVG(w io.Writer, d *drawing) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]gpt" height="%[2]gpt" viewBox="0 0 %[1]g %[2]g" role="img"`, width, height)
	fmt.Fprintf(out, ` font-family="Liberation Sans, Arial, Helvetica, sans-serif" stroke-linejoin="round">`+"\n")
	fmt.Fprintf(out, "<title>%s</title>\n", html.EscapeString(d.title))
	fmt.Fprintf(out, `<rect width="%g" height="%g" fill="%s"/>`+"\n", width, height, paint(white))
	for _, s := range d.shapes {
		element := "polyline"
		if s.closed() {
			element = "polygon"
		}
		fmt.Fprintf(out, `<%s fill="%s" stroke="%s" stroke-width="%g"`, element, paint(s.fill), paint(s.stroke), s.width)
		if s.dash > 0 {
			fmt.Fprintf(out, ` stroke-dasharray="%g"`, s.dash)
		}
		separator := ` points="`
		for _, p := range s.points {
			fmt.Fprintf(out, "%s%.2f,%.2f", separator, p.x, p.y)
			separator = " "
		}
		fmt.Fprintln(out, `"/>`)
	}
	for _, l := range d.labels {
		anchor := [...]string{"start", "middle", "end"}[int(2*l.anchor)]
		fmt.Fprintf(out, `<text x="%.2f" y="%.2f" font-size="%g" text-anchor="%s" fill="%s"`, l.at.x, l.at.y, l.size, anchor, paint(ink))
		if l.upright {
			fmt.Fprintf(out, ` transform="rotate(-90 %.2f %.2f)"`, l.at.x, l.at.y)
		}
		fmt.Fprintf(out, ">%s</text>\n", html.EscapeString(l.text))
	}
	fmt.Fprintln(out, "</svg>")
	return out.Flush()
}

func paint(c color.RGBA) string {
	if c.A == 0 {
		return "none"
	}
	return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
}
