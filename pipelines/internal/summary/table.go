package summary

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/sheet"
)

// byParameters gives a key that is equal for rows that agree at these positions.
func byParameters(positions []int) func(*row) string {
	return func(r *row) string {
		var key []byte
		for _, position := range positions {
			key = strconv.AppendQuote(key, r.Parameters[position])
		}
		return string(key)
	}
}

func matching(rows []*row, selector config.Selector) []*row {
	return slices.DeleteFunc(slices.Clone(rows), func(r *row) bool { return !selector.Matches(r.Parameters) })
}

// table has a row for each group, in the order of the matrix.
func (l Layout) table(keys []string, rows []*row) record.Table {
	split := groups(matching(rows, l.where), byParameters(l.groupBy))
	table := record.Table{Name: l.name, Title: l.title, Rows: make([][]record.Cell, len(split))}
	for _, position := range l.groupBy {
		cells := make([]record.Cell, len(split))
		for g, group := range split {
			cells[g].Text = group[0].Parameters[position]
		}
		sheet.AddColumn(&table, record.Column{Title: keys[position]}, cells)
	}
	baselineOf := l.baselines(len(keys), rows)
	showsStatus := slices.ContainsFunc(l.columns, func(c column) bool { return c.metric.name == statusColumn })
	var flawed bool
	for _, c := range l.columns {
		values := make([]float64, len(split))
		texts := make([]string, len(split))
		marks := make([]bool, len(split))
		for g, group := range split {
			group = distinct(matching(group, c.where))
			switch c.metric.name {
			case statusColumn:
				texts[g] = count(group).String()
			case runsColumn:
				values[g] = float64(len(group))
			default:
				values[g], marks[g] = l.figure(c, group, baselineOf)
			}
		}
		cells := sheet.Texts(texts...)
		if c.Numeric {
			cells = c.figures(values)
		}
		for g, marked := range marks {
			if marked && (!showsStatus || c.metric.compares) {
				cells[g].Text += "*"
				flawed = true
			}
		}
		sheet.AddColumn(&table, c.Column, cells)
	}
	if len(l.reference) > 0 && slices.ContainsFunc(matching(rows, l.where), func(r *row) bool { return r.answered() && len(r.criteria) != len(l.reference) }) {
		table.Notes = append(table.Notes, fmt.Sprintf("The reference point has %d values, so runs with another number of criteria have no hypervolume.", len(l.reference)))
	}
	if flawed {
		table.Notes = append(table.Notes, "* Some of these runs are partial or have no feasible path, and count as far as they got; or they failed or are missing, and do not count.")
	}
	return table
}

func (c column) figures(values []float64) []record.Cell {
	decimals := sheet.Decimals(values, 3)
	if c.decimals != nil {
		decimals = *c.decimals
	} else if strings.HasPrefix(c.metric.name, "least_") {
		decimals = sheet.Decimals(values, 5)
	}
	cells := sheet.Figures(values, decimals)
	for i, value := range values {
		if math.IsInf(value, 1) {
			cells[i].Text = "inf"
		}
	}
	return cells
}

// baselines gives the function that finds a run's baseline, or nil if it has none.
func (l Layout) baselines(keys int, rows []*row) func(*row) *row {
	var others []int
	for position := range keys {
		if l.baseline[position] == nil {
			others = append(others, position)
		}
	}
	key := byParameters(others)
	found := map[string]*row{}
	if len(l.baseline) > 0 {
		for _, r := range matching(rows, l.baseline) {
			found[key(r)] = r
		}
	}
	return func(r *row) *row { return found[key(r)] }
}

// figure is NaN where no run has a value. It is flawed if it rests on a run that did not finish,
// or mixes runs that have a feasible path with runs that have none.
func (l Layout) figure(c column, group []*row, baselineOf func(*row) *row) (figure float64, flawed bool) {
	infeasible := count(group)[core.Infeasible]
	flawed = infeasible > 0 && infeasible < len(group)
	var values []float64
	for _, r := range group {
		s := subject{row: r, reference: r.reference}
		if len(l.reference) > 0 {
			s.reference = l.reference
		}
		used := []*row{r}
		if c.metric.compares {
			s.baseline = baselineOf(r)
			if s.baseline == nil {
				continue
			}
			used = append(used, s.baseline)
		}
		if slices.ContainsFunc(used, func(r *row) bool { return !r.answered() }) {
			flawed = true
			continue
		}
		flawed = flawed || slices.ContainsFunc(used, func(r *row) bool { return r.status == core.Partial })
		values = c.metric.appendValues(values, s)
	}
	values = slices.DeleteFunc(values, math.IsNaN)
	if len(values) == 0 && c.statistic.name != "count" {
		return math.NaN(), flawed
	}
	return c.statistic.of(values), flawed
}

// Counts has the number of runs with each status.
type Counts map[core.Status]int

func count(rows []*row) Counts {
	counts := Counts{}
	for _, r := range rows {
		counts[r.status]++
	}
	return counts
}

// Total is the number of runs.
func (c Counts) Total() (total int) {
	for _, n := range c {
		total += n
	}
	return total
}

// String gives the counts in words, or the status of a single run.
func (c Counts) String() string {
	var parts []string
	for _, status := range []core.Status{core.Complete, core.Approximate, core.Infeasible, core.Partial, record.Failed, Missing} {
		if c[status] == 1 && c.Total() == 1 {
			return string(status)
		} else if c[status] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", c[status], status))
		}
	}
	return strings.Join(parts, ", ")
}
