package figure

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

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

func laidOut(t *testing.T, result *record.Result) (*drawing, *typeface) {
	t.Helper()
	face, err := newTypeface()
	if err != nil {
		t.Fatal(err)
	}
	return layOut(result, face), face
}

// The supported point is at (20, 60), where both axes have a tick.
func TestPointLiesAtItsTicksInItsColour(t *testing.T) {
	d, _ := laidOut(t, example())
	tickAt := func(text string, anchor float64) xy {
		return d.labels[slices.IndexFunc(d.labels, func(l label) bool { return l.text == text && l.anchor == anchor })].at
	}
	picture, err := png.Decode(bytes.NewReader(render(t, PNG, example())))
	if err != nil {
		t.Fatal(err)
	}
	if got := color.RGBAModel.Convert(picture.At(dot(tickAt("20", 0.5).x), dot(tickAt("60", 1).y-2.8))); got != green {
		t.Errorf("the colour there is %v", got)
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
		"odd names": {func(r *record.Result) {
			r.Criteria = []string{"</text>&\x00)\\ é道🚚", strings.Repeat("long", 200)}
		}, []string{"</text>& )\\ é道🚚 (min)"}},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			result := example()
			c.change(result)
			var svg struct {
				Texts []string `xml:"text"`
			}
			if err := xml.Unmarshal(render(t, SVG, result), &svg); err != nil {
				t.Fatal(err)
			}
			for _, text := range c.texts {
				if !slices.Contains(svg.Texts, text) {
					t.Errorf("no %q among %q", text, svg.Texts)
				}
			}
			if pdf := render(t, PDF, result); !bytes.Contains(pdf, []byte("/FontFile2")) || !bytes.Equal(pdf, render(t, PDF, result)) {
				t.Error("the PDF lacks its font, or differs from one time to the next")
			}

			d, face := laidOut(t, result)
			var ink []xy
			for _, s := range d.shapes {
				ink = append(ink, s.points...)
			}
			for _, l := range d.labels {
				contours, err := lettering(l, face)
				if err != nil {
					t.Fatal(err)
				}
				ink = append(ink, slices.Concat(contours...)...)
			}
			if i := slices.IndexFunc(ink, func(p xy) bool { return !(p.x > 0 && p.x < width && p.y > 0 && p.y < height) }); i >= 0 {
				t.Errorf("ink at %v is off the page", ink[i])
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
	if ticks := newAxis([]float64{0, 0}, 5, false).ticks; ticks[0].value != 0 || ticks[len(ticks)-1].value != 1 {
		t.Errorf("the ticks are %v", ticks)
	}
}
