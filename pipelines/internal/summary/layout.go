package summary

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
	"github.com/paretopath/paretopath/pipelines/internal/show"
)

// Layout is a table's checked settings.
type Layout struct {
	name, title string
	groupBy     []int // positions among the matrix's keys
	where       config.Selector
	baseline    config.Selector
	reference   []float64
	columns     []column
}

type column struct {
	record.Column
	metric    metric
	statistic statistic
	where     config.Selector
	decimals  *int
}

// Layouts checks the tables that an experiment asks for, so that a slip shows before the runs.
func Layouts(experiment *config.Experiment) ([]Layout, error) {
	var layouts []Layout
	for i, table := range experiment.Tables {
		c := checker{experiment.Matrix, experiment.Document.Tree, "tables." + strconv.Itoa(i)}
		table.Name = cmp.Or(table.Name, "table"+strconv.Itoa(i+1))
		if strings.Trim(strings.ToLower(table.Name), "abcdefghijklmnopqrstuvwxyz0123456789-_") != "" {
			return nil, c.fault("name", fmt.Sprintf("%q cannot name a file", table.Name), "use only letters, digits, - and _")
		}
		if slices.ContainsFunc(layouts, func(l Layout) bool { return strings.EqualFold(l.name, table.Name) }) {
			return nil, c.fault("name", fmt.Sprintf("two tables are named %q", table.Name), "rename one")
		}
		layout, err := c.layout(table)
		if err != nil {
			return nil, err
		}
		layouts = append(layouts, layout)
	}
	return layouts, nil
}

// checker checks the table that has this key in the tree.
type checker struct {
	matrix *config.Matrix
	tree   *setting.Node
	key    string
}

func (c checker) fault(key, problem, cure string) error {
	return c.tree.At(c.key+"."+key).Fault(c.key+"."+key, problem, cure)
}

func (c checker) layout(table config.Table) (l Layout, err error) {
	l = Layout{name: table.Name, title: table.Title, reference: table.Reference}
	for _, key := range table.GroupBy {
		position, err := c.matrix.Position(key, c.tree.At(c.key+".group_by"), c.key+".group_by")
		if err != nil {
			return l, err
		}
		l.groupBy = append(l.groupBy, position)
	}
	l.where, err = c.matrix.Selector(table.Where, c.key+".where")
	if err != nil {
		return l, err
	}
	l.baseline, err = c.matrix.Selector(table.Baseline, c.key+".baseline")
	if err != nil {
		return l, err
	}
	for _, values := range l.baseline {
		if len(values) != 1 {
			return l, c.fault("baseline", "a run cannot have several baselines", "give one value for each key")
		}
	}
	if len(l.reference) > core.MaxCriteria {
		return l, c.fault("reference", "the reference point has too many values", "give one for each criterion")
	}
	if len(table.Columns) == 0 {
		return l, c.fault("columns", "the table has no columns", "give some, such as [mean:points, max:solve_seconds]")
	}
	for i, given := range table.Columns {
		key := "columns." + strconv.Itoa(i)
		checked, err := c.column(given, key)
		if err != nil {
			return l, err
		}
		if checked.metric.compares && len(l.baseline) == 0 {
			return l, c.fault(key, given.Of+" compares runs, but the table has no baseline", "add one, such as baseline: {strategy: two-phase}")
		}
		l.columns = append(l.columns, checked)
	}
	return l, nil
}

func (c checker) column(given config.Column, key string) (checked column, err error) {
	m := slices.IndexFunc(metrics, func(m metric) bool { return m.name == given.Of })
	s := slices.IndexFunc(statistics, func(s statistic) bool { return s.name == cmp.Or(given.Stat, "mean") })
	switch {
	case m < 0:
		return checked, c.fault(key, fmt.Sprintf("unknown metric %q", given.Of), setting.Choose(given.Of, Metrics().Names()))
	case s < 0:
		return checked, c.fault(key, fmt.Sprintf("unknown statistic %q", given.Stat), setting.Choose(given.Stat, Statistics().Names()))
	case (given.Of == runsColumn || given.Of == statusColumn) && given.Stat != "":
		return checked, c.fault(key, given.Of+" takes no statistic", "write it alone")
	}
	checked = column{metric: metrics[m], statistic: statistics[s], decimals: given.Digits}
	title := strings.TrimSpace(given.Stat + " " + given.Of)
	if !given.Where.Is(setting.Null) {
		title += " " + given.Where.String()
	}
	checked.Column = record.Column{Title: cmp.Or(given.Title, title), LaTeX: given.LaTeX, Numeric: given.Of != statusColumn}
	checked.where, err = c.matrix.Selector(given.Where, c.key+"."+key+".where")
	return checked, err
}

func metricNamed(name string) metric {
	return metrics[slices.IndexFunc(metrics, func(m metric) bool { return m.name == name })]
}

const mostDefaultRows = 100

// defaultLayouts group the runs by the matrix's keys, over the seeds. Where that makes too many
// rows to read, each axis has a table of its own.
func defaultLayouts(matrix *config.Matrix, rows []*row) []Layout {
	axes := matrix.Axes()
	isSeed := func(axis []int) bool { return strings.HasSuffix(matrix.Keys[axis[0]], ".seed") }
	if others := slices.DeleteFunc(slices.Clone(axes), isSeed); len(others) > 0 {
		axes = others
	}
	var layouts []Layout
	add := func(name string, groupBy []int) {
		split := groups(rows, byParameters(groupBy))
		if len(split) <= mostDefaultRows {
			layouts = append(layouts, Layout{name: name, groupBy: groupBy, columns: defaultColumns(rows, split)})
		}
	}
	add("summary", slices.Concat(axes...))
	if layouts != nil {
		return layouts
	}
	for i, axis := range axes {
		add("summary"+strconv.Itoa(i+1), axis)
	}
	if layouts == nil {
		add("summary", nil)
	}
	return layouts
}

func defaultColumns(rows []*row, split [][]*row) []column {
	columns := []column{{Column: record.Column{Title: statusColumn}, metric: metricNamed(statusColumn)}}
	add := func(name, title string) {
		if len(split) < len(rows) {
			title = "mean " + title
		}
		columns = append(columns, column{Column: record.Column{Title: title, Numeric: true}, metric: metricNamed(name), statistic: statistics[0]})
	}
	add("points", "points")
	for c := range core.MaxCriteria {
		name := "least_" + strconv.Itoa(c+1)
		// Values of different criteria make no mean.
		mixed := slices.ContainsFunc(split, func(group []*row) bool { return len(criterionTitles(group, c)) > 1 })
		if titles := criterionTitles(rows, c); len(titles) == 1 {
			add(name, "least "+titles[0])
		} else if len(titles) > 1 && !mixed {
			add(name, "least of criterion "+strconv.Itoa(c+1))
		}
	}
	if slices.ContainsFunc(rows, func(r *row) bool { return r.adaptivePoints > 0 }) {
		add("adaptive_epsilon", "epsilon")
	}
	if slices.ContainsFunc(rows, func(r *row) bool { return !math.IsNaN(r.heldOut) }) && len(criterionTitles(rows, 0)) == 1 {
		add("held_out_1", "held-out "+criterionTitles(rows, 0)[0])
	}
	add("solve_seconds", "seconds")
	return columns
}

// criterionTitles lists the different criteria, with their units, that rows have values of at a position.
func criterionTitles(rows []*row, c int) []string {
	titles := map[string]bool{}
	for _, r := range rows {
		if c < len(r.criteria) && len(r.values) > 0 {
			titles[show.WithUnit(r.criteria[c], textAt(r.units, c))] = true
		}
	}
	return slices.Collect(maps.Keys(titles))
}
