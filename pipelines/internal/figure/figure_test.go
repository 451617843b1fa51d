package figure

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/pipelines/internal/record"
)

func example() *record.Result {
	return &record.Result{
		Status: core.Complete, Task: record.Front, Criteria: []string{"expectation:time", "minmax:risk"}, Units: []string{"min", ""},
		Points: []record.Point{
			{Values: []float64{10, 100}, Kind: core.Extreme}, {Values: []float64{20, 60}, Kind: core.Supported},
			{Values: []float64{25, 50}, Kind: core.Unsupported}, {Values: []float64{30, 20}, Kind: core.Extreme},
		},
		Adaptive: &record.Adaptive{Points: [][2]float64{{9, 90}, {28, 18}}},
	}
}

func render(t *testing.T, format Format, result *record.Result) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := Write(&out, format, result); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// texts gives the texts of an SVG file.
func texts(t *testing.T, svg []byte) (all []string) {
	t.Helper()
	decoder := xml.NewDecoder(bytes.NewReader(svg))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return all
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok && len(bytes.TrimSpace(text)) > 0 {
			all = append(all, string(text))
		}
	}
}

func wantTexts(t *testing.T, svg []byte, want ...string) {
	t.Helper()
	got := texts(t, svg)
	for _, text := range want {
		if !slices.Contains(got, text) {
			t.Errorf("no %q among %q", text, got)
		}
	}
}

// The supported point is at (20, 60), midway between the extreme ones, and is the only green mark.
func TestPointLiesAtItsValuesInItsColour(t *testing.T) {
	result := example()
	result.Adaptive = nil
	c := ofResult(result)
	c.legend = nil
	var out bytes.Buffer
	if err := c.png(&out); err != nil {
		t.Fatal(err)
	}
	encoded := out.Bytes()
	picture, err := png.Decode(bytes.NewReader(encoded))
	if err != nil {
		t.Fatal(err)
	}
	boxes := map[color.Color]image.Rectangle{}
	for y := 0; y < picture.Bounds().Dy(); y += 2 {
		for x := 0; x < picture.Bounds().Dx(); x += 2 {
			if colour := color.RGBAModel.Convert(picture.At(x, y)); colour == green || colour == blue {
				boxes[colour] = boxes[colour].Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	off := boxes[green].Min.Add(boxes[green].Max).Sub(boxes[blue].Min.Add(boxes[blue].Max))
	if boxes[green].Empty() || !off.In(image.Rect(-6, -6, 6, 6)) {
		t.Errorf("green is in %v, and blue in %v", boxes[green], boxes[blue])
	}
	if !bytes.Contains(encoded[:50], []byte("pHYs")) {
		t.Error("the picture has no size on paper")
	}
}

func TestCalibration(t *testing.T) {
	curves := []Curve{{"Independent links", []Promise{{0.5, 0.45}, {0.95, 0.096}}}, {"Whole days", []Promise{{0.5, 0.5}, {0.95, 0.064}}}, {Name: "Empty"}}
	for _, format := range []Format{PDF, SVG} {
		var out bytes.Buffer
		if err := Calibration(&out, format, curves, "200 trips."); err != nil {
			t.Fatal(err)
		}
		if format == SVG {
			wantTexts(t, out.Bytes(), "Independent links", "Whole days", "Kept exactly", "0", "50", "200 trips.")
		}
	}
}

func TestEveryResultInEveryFormat(t *testing.T) {
	values := func(rows ...[]float64) func(*record.Result) {
		return func(r *record.Result) {
			r.Points, r.Adaptive = nil, nil
			for _, row := range rows {
				r.Points = append(r.Points, record.Point{Values: row, Kind: core.Extreme})
			}
		}
	}
	cases := map[string]struct {
		change func(*record.Result)
		texts  []string
	}{
		"front":        {func(*record.Result) {}, []string{"Expected time (min)", "Worst-case risk", "Extreme", "Supported", "Unsupported", "Hull", "Triangles", "Time-adaptive"}},
		"partial":      {func(r *record.Result) { r.Status, r.Gap = core.Partial, new(record.Bound(0.12301)) }, []string{"Partial result: proven gap 12.4%."}},
		"no gap":       {func(r *record.Result) { r.Status = core.Partial }, []string{"Partial result: no gap is proven."}},
		"infeasible":   {func(r *record.Result) { values()(r); r.Status = core.Infeasible }, []string{"No feasible path."}},
		"failed":       {func(r *record.Result) { *r = record.Result{Status: record.Failed} }, []string{"The run failed."}},
		"evaluation":   {func(r *record.Result) { r.Task, r.Points, r.BeatenBy = record.Evaluation, r.Points[3:], r.Points[:1] }, []string{"Given"}},
		"one point":    {values([]float64{0, -5}), []string{"0", "−5.0"}},
		"close values": {values([]float64{1e6, 2e-9}, []float64{1e6 + 0.01, 1e-9}), []string{"1000000.005", "1.4e−09"}},
		"huge values":  {values([]float64{1e15, 1e300}, []float64{3e15, 1}), []string{"2.0e+15"}},
		"ranking": {func(r *record.Result) {
			values([]float64{7}, []float64{7})(r)
			r.Task, r.Criteria = record.Ranking, r.Criteria[:1]
		}, []string{"Rank", "1", "2", "Expected time (min)"}},
		"six criteria": {func(r *record.Result) {
			values([]float64{1, 200, 3e-9, 0.5, 0, 6e6}, []float64{2, 100, 1e-9, 0.1, 0, 7e6})(r)
			r.Criteria = append(r.Criteria, "expectation:p", "late:time:after=30", "minmax:"+strings.Repeat("long ", 50), "lead:time")
		}, []string{"Lead time", "exceeds 30", "1.2", "180", "6400000"}},
		"three criteria, evaluated": {func(r *record.Result) {
			values([]float64{2, 3, 4}, []float64{1, 2, 3})(r)
			r.Criteria = append(r.Criteria, "quantile:time:p=0.9")
			r.Task, r.Points, r.BeatenBy = record.Evaluation, r.Points[:1], r.Points[1:]
		}, []string{"Given", "90% quantile of time"}},
		"held out, and a short list": {func(r *record.Result) {
			r.Picked = &record.Picked{Of: 83, Gap: 0.02}
			r.Synthetic, r.Days = true, &record.Days{}
			r.Points[0].HeldOut = &record.HeldOut{Values: []float64{11, 140}}
			r.Points[1].HeldOut = &record.HeldOut{Reason: "closed"}
		}, []string{"Held out", "140", "4 of 83 paths, within 2% of them all.", "The days are synthetic."}},
		"odd names": {func(r *record.Result) {
			r.Criteria = []string{"</text>&\x00)\\ é道🚚", strings.Repeat("long", 200)}
		}, []string{"</text>& )\\ é道🚚 (min)"}},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			result := example()
			c.change(result)
			wantTexts(t, render(t, SVG, result), c.texts...)
			if pdf := render(t, PDF, result); !bytes.Contains(pdf, []byte("/FontFile2")) || !bytes.Equal(pdf, render(t, PDF, result)) {
				t.Error("the PDF lacks its font, or differs from one time to the next")
			}

			page := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(72))
			ofResult(result).draw(draw.New(page))
			picture := page.Image()
			for y := range picture.Bounds().Dy() {
				for x := range picture.Bounds().Dx() {
					if r, _, _, _ := picture.At(x, y).RGBA(); r != 0xffff && !image.Pt(x, y).In(picture.Bounds().Inset(1)) {
						t.Fatalf("ink at (%d, %d) runs off the page", x, y)
					}
				}
			}
		})
	}
}

func TestPercentNeverUnderstates(t *testing.T) {
	for share := 1e-7; share < 100; share *= 1.0371 {
		shown, err := strconv.ParseFloat(strings.TrimSuffix(Percent(share), "%"), 64)
		if ratio := shown / 100 / share; err != nil || ratio < 1-1e-9 || ratio > 1.011 {
			t.Fatalf("%g is shown as %s", share, Percent(share))
		}
	}
	if got := Percent(math.Nextafter(0.07, 1)); got != "7%" {
		t.Errorf("7%% is shown as %s", got)
	}
}

func TestPointThatLacksAValueIsRefused(t *testing.T) {
	result := example()
	result.Criteria = append(result.Criteria, "expectation:toll")
	if _, ok := errors.AsType[*fault.Input](Write(io.Discard, SVG, result)); !ok {
		t.Error("it was drawn")
	}
}

func TestFormatOf(t *testing.T) {
	if format, err := FormatOf("a.b/Front.PDF"); format != PDF || err != nil {
		t.Errorf("got %q, %v", format, err)
	}
	_, err := FormatOf("front.jpg")
	if _, ok := errors.AsType[*fault.Input](err); !ok {
		t.Errorf("got %v", err)
	}
}

func TestAxisOfZerosStartsAtZero(t *testing.T) {
	if ticks := newScale(0, 0, false).ticks; ticks[0].Value != 0 || ticks[len(ticks)-1].Value != 1 {
		t.Errorf("the ticks are %v", ticks)
	}
}
