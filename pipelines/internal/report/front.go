package report

import (
	"math"
	"slices"
	"strconv"

	"github.com/paretopath/paretopath/pipelines/internal/record"
)

// valueDigits is two more than the page shows.
const valueDigits = 7

// frontValues has a list of values for each criterion, and a letter for each point's kind.
type frontValues struct {
	Columns  [][]float64  `json:"columns"`
	Kinds    string       `json:"kinds"`
	Adaptive [][2]float64 `json:"adaptive,omitempty"`
}

func newFrontValues(points []record.Point, adaptive *record.Adaptive) frontValues {
	f := frontValues{Columns: make([][]float64, len(points[0].Values))}
	kinds := make([]byte, len(points))
	for i, point := range points {
		kinds[i] = (point.Kind + "-")[0]
		for c := range min(len(f.Columns), len(point.Values)) {
			f.Columns[c] = append(f.Columns[c], point.Values[c])
		}
	}
	f.Kinds = string(kinds)
	for _, column := range f.Columns {
		shorten(column)
	}
	if adaptive != nil {
		for _, p := range adaptive.Points {
			f.Adaptive = append(f.Adaptive, [2]float64{significant(p[0], valueDigits), significant(p[1], valueDigits)})
		}
	}
	return f
}

// shorten rounds values, which makes them pack into half the space. Each keeps enough digits for
// three of its distance from any other.
func shorten(column []float64) {
	sorted := slices.Compact(slices.Sorted(slices.Values(column)))
	for i, value := range column {
		at, _ := slices.BinarySearch(sorted, value)
		digits := valueDigits
		for _, other := range sorted[max(at-1, 0):min(at+2, len(sorted))] {
			if other != value && value != 0 {
				digits = max(digits, 4+int(math.Ceil(math.Log10(math.Abs(value/(value-other))))))
			}
		}
		column[i] = significant(value, min(digits, 13))
	}
}

func significant(value float64, digits int) float64 {
	var buffer [32]byte
	rounded, err := strconv.ParseFloat(string(strconv.AppendFloat(buffer[:0], value, 'e', digits-1, 64)), 64)
	if err != nil {
		return value // it would round to infinity
	}
	return rounded
}

// linkTable numbers the links that any route takes. Each is its id, its tail and its head.
type linkTable struct {
	list    [][3]string
	numbers map[[3]string]int
}

func (t *linkTable) routes(points []record.Point) [][]int {
	if t.numbers == nil {
		t.list, t.numbers = [][3]string{}, map[[3]string]int{}
	}
	all := make([][]int, len(points))
	for p, point := range points {
		all[p] = make([]int, 0, len(point.Links))
		for i := range min(len(point.Links), len(point.Nodes)-1) {
			link := [3]string{point.Links[i], point.Nodes[i], point.Nodes[i+1]}
			number, known := t.numbers[link]
			if !known {
				number, t.numbers[link], t.list = len(t.list), len(t.list), append(t.list, link)
			}
			all[p] = append(all[p], number)
		}
	}
	return all
}
