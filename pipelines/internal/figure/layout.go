package figure

import (
	"slices"
	"strings"

	"github.com/paretopath/paretopath/pipelines/internal/record"
)

const (
	titleSize, textSize = 9.5, 8.0
	edge                = 4.0  // blank, all round
	lineHeight          = 11.0 // of the legend and the note
)

// layOut has no heading, which a paper puts in the caption. What the reader must not miss, such as
// a gap, is a note under the axes.
func layOut(result *record.Result, face *typeface) *drawing {
	xTitle, yTitle := Title(result, 0), Title(result, 1)
	numbered := len(result.Criteria) == 1
	if numbered {
		xTitle, yTitle = "Path", xTitle
	}
	if result.Task == record.Ranking {
		xTitle = "Rank"
	}
	d := &drawing{title: face.fit(yTitle+" against "+xTitle, 1, 200)}

	all := plotted(result)
	top, bottom := edge+4, height-edge
	if len(all) > 1 || len(all) == 1 && !numbered {
		top = d.legend(all, face) + 3
	}
	if note := note(result); note != "" {
		d.write(label{text: face.fit(note, textSize, width-2*edge), at: xy{width / 2, bottom - 2}, size: textSize, anchor: 0.5})
		bottom -= lineHeight + 2
	}
	x, y := axes(all, numbered, face)
	y.from, y.to = bottom-27, top
	d.frame(x, y)
	d.write(label{text: face.fit(xTitle, titleSize, x.to-x.from), at: xy{(x.from + x.to) / 2, bottom - 2}, size: titleSize, anchor: 0.5})
	d.write(label{text: face.fit(yTitle, titleSize, y.from-y.to), at: xy{edge + 7.5, (y.from + y.to) / 2}, size: titleSize, anchor: 0.5, upright: true})

	if len(all) == 0 {
		d.write(label{text: "No path", at: xy{(x.from + x.to) / 2, (y.from + y.to) / 2}, size: titleSize, anchor: 0.5})
	}
	for _, s := range all {
		points := make([]xy, len(s.values))
		for i, value := range s.values {
			points[i] = xy{x.place(value[0]), y.place(value[1])}
		}
		d.add(s.draw(points)...)
	}
	return d
}

func note(result *record.Result) string {
	var sentences []string
	if caveat := Caveat(result); caveat != "" {
		sentences = append(sentences, caveat+".")
	}
	if result.Synthetic {
		sentences = append(sentences, "Travel times are synthetic.")
	}
	return strings.Join(sentences, " ")
}

// axes spans the series, and places the horizontal axis so that all the ticks' texts fit.
func axes(all []series, numbered bool, face *typeface) (x, y axis) {
	var xs, ys []float64
	for _, s := range all {
		for _, value := range s.values {
			xs, ys = append(xs, value[0]), append(ys, value[1])
		}
	}
	widest := func(a axis) (most float64) {
		for _, t := range a.ticks {
			most = max(most, face.width(t.text, textSize))
		}
		return most
	}
	if len(xs) > 0 {
		x, y = newAxis(xs, 6, numbered), newAxis(ys, 6, false)
		if widest(x) > 28 {
			x = newAxis(xs, 3, numbered)
		}
	}
	x.from, x.to = edge+20+widest(y), width-edge-widest(x)/2
	return x, y
}

func (d *drawing) frame(x, y axis) {
	rule := func(from, to xy) shape { return shape{points: []xy{from, to}, stroke: faint, width: 0.5} }
	mark := func(points ...xy) shape { return shape{points: points, stroke: ink, width: 0.6} }
	for _, t := range x.ticks {
		at := x.place(t.value)
		d.add(rule(xy{at, y.from}, xy{at, y.to}), mark(xy{at, y.from}, xy{at, y.from + 3}))
		d.write(label{text: t.text, at: xy{at, y.from + 12}, size: textSize, anchor: 0.5})
	}
	for _, t := range y.ticks {
		at := y.place(t.value)
		d.add(rule(xy{x.from, at}, xy{x.to, at}), mark(xy{x.from - 3, at}, xy{x.from, at}))
		d.write(label{text: t.text, at: xy{x.from - 5, at + 2.8}, size: textSize, anchor: 1})
	}
	d.add(mark(xy{x.from, y.to}, xy{x.from, y.from}, xy{x.to, y.from}))
}

// legend runs along the top, where it can hide no point, and gives the place of its lower edge.
func (d *drawing) legend(all []series, face *typeface) float64 {
	const gap = 8.0
	reach := func(s series) float64 { return max(3, -s.sample[0].x) }
	room := func(s series) float64 { return 2*reach(s) + 3 + face.width(s.name, textSize) + gap }
	rest := slices.Clone(all)
	slices.Reverse(rest)
	top := edge
	for ; len(rest) > 0; top += lineHeight {
		count, used := 0, -gap
		for ; count < len(rest) && used+room(rest[count]) <= width-2*edge; count++ {
			used += room(rest[count])
		}
		left, middle := width-edge-used, top+lineHeight/2
		for _, s := range rest[:count] {
			var sample []xy
			for _, p := range s.sample {
				sample = append(sample, xy{left + reach(s) + p.x, middle + p.y})
			}
			d.add(s.draw(sample)...)
			d.write(label{text: s.name, at: xy{left + 2*reach(s) + 3, middle + 2.8}, size: textSize})
			left += room(s)
		}
		rest = rest[count:]
	}
	return top
}
