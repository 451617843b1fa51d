// Package sheet writes tables for terminals, spreadsheets and papers. In each, users' text stays
// text: it is never taken for an escape sequence, a formula or markup.
package sheet

import (
	"math"
	"slices"
	"strconv"

	"github.com/paretopath/paretopath/pipelines/internal/record"
)

// Columns makes columns of text.
func Columns(titles ...string) []record.Column {
	columns := make([]record.Column, len(titles))
	for i, title := range titles {
		columns[i].Title = title
	}
	return columns
}

// Texts makes cells of text.
func Texts(texts ...string) []record.Cell {
	cells := make([]record.Cell, len(texts))
	for i, text := range texts {
		cells[i].Text = text
	}
	return cells
}

// Number gives a number in full, or nothing if it is not finite.
func Number(value float64) string {
	switch size := math.Abs(value); {
	case !finite(value):
		return ""
	case size != 0 && (size < 1e-6 || size >= 1e21):
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

func finite(value float64) bool { return math.Abs(value) <= math.MaxFloat64 }

// Figures makes a column's cells, with this many decimals. A value that is not finite is left empty.
func Figures(values []float64, decimals int) []record.Cell {
	cells := make([]record.Cell, len(values))
	for i, value := range values {
		if finite(value) {
			cells[i] = record.Cell{Text: strconv.FormatFloat(value, 'f', decimals, 64), Value: &value}
		}
	}
	return cells
}

const mostDecimals = 12

// Decimals gives the fewest decimals that show a column's values exactly or, failing that, the
// largest to this many significant digits and the smallest, if it is not far smaller, to two.
func Decimals(values []float64, digits int) int {
	least, most := math.Inf(1), 0.0
	for _, value := range values {
		if finite(value) && value != 0 {
			least, most = min(least, math.Abs(value)), max(most, math.Abs(value))
		}
	}
	if most == 0 {
		return 0
	}
	leading := func(value float64) int { return int(math.Floor(math.Log10(value))) + 1 }
	enough := min(max(0, digits-leading(most), 2-leading(max(least, most/1e5))), mostDecimals)
	for decimals := range enough {
		scale := math.Pow10(decimals)
		if !slices.ContainsFunc(values, func(v float64) bool { return math.Abs(v-math.Round(v*scale)/scale) > 1e-9*math.Abs(v) }) {
			return decimals
		}
	}
	return enough
}

// Distinct is like [Decimals], with as many more as it takes to tell neighbouring values apart.
func Distinct(values []float64, digits int) int {
	decimals := Decimals(values, digits)
	for i := 1; i < len(values); i++ {
		a, b := values[i-1], values[i]
		for decimals < mostDecimals && math.Abs(a-b) > 1e-9*math.Abs(a) && strconv.FormatFloat(a, 'f', decimals, 64) == strconv.FormatFloat(b, 'f', decimals, 64) {
			decimals, i = decimals+1, 0 // a pair that was apart may now round together
		}
	}
	return decimals
}

// AddColumn appends a column to a table, which gains rows if it has none.
func AddColumn(table *record.Table, column record.Column, cells []record.Cell) {
	if table.Rows == nil {
		table.Rows = make([][]record.Cell, len(cells))
	}
	table.Columns = append(table.Columns, column)
	for i, cell := range cells {
		table.Rows[i] = append(table.Rows[i], cell)
	}
}
