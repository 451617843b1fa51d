// Package column finds and reads the columns that tables of links and of times have in common.
package column

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/tabular"
)

// The usual names of columns, best first.
var (
	From       = []string{"from", "from_node_id", "from_node", "from_id", "source", "source_node", "u", "tail", "start_node", "init_node", "a_node", "origin", "src", "tail_node", "node1", "orig"}
	To         = []string{"to", "to_node_id", "to_node", "to_id", "target", "target_node", "v", "head", "end_node", "term_node", "b_node", "destination", "dst", "head_node", "node2", "dest"}
	Link       = []string{"link", "link_id", "edge", "edge_id", "arc", "arc_id", "tmc_code", "tmc"}
	Start      = []string{"start", "start_time"}
	Timestamp  = []string{"timestamp", "measurement_tstamp", "datetime"}
	TravelTime = []string{"travel_time", "time", "duration"}
	Speed      = []string{"speed", "free_speed"}
	Length     = []string{"length", "distance"}
)

// Table is a table whose columns are being given their meanings. It keeps the first error.
type Table struct {
	*tabular.Reader
	section  string // of the settings that name its columns, if any do
	used     map[int]bool
	ignored  []int
	meanings []string
	failed   error
}

// Of starts on a table that has just been opened.
func Of(r *tabular.Reader) *Table { return &Table{Reader: r, used: map[int]bool{}} }

// Under is like Of, for a table whose columns can be named in this section of the settings.
func Under(section string, r *tabular.Reader) *Table {
	t := Of(r)
	t.section = section
	return t
}

// Failed is the first error in finding columns.
func (t *Table) Failed() error {
	if t.failed != nil {
		return t.failed
	}
	return t.Err()
}

func (t *Table) fail(err error) {
	if t.failed == nil {
		t.failed = err
	}
}

func (t *Table) use(meaning string, column int, unit string) {
	if column < 0 {
		return
	}
	t.used[column] = true
	text := fmt.Sprintf("%s = %q", meaning, t.Header()[column])
	if unit != "" {
		text += " in " + unit
	}
	t.meanings = append(t.meanings, text)
}

// Need gives the column that is set, or else the first with a usual name. It must exist.
func (t *Table) Need(meaning, set string, usual ...string) int {
	if set != "" {
		usual = []string{set}
	}
	column := t.require(meaning, usual...)
	t.use(meaning, column, "")
	return column
}

func (t *Table) require(meaning string, names ...string) int {
	column, err := t.Require(names...)
	if missing, ok := errors.AsType[*fault.Input](err); ok && t.Err() == nil && t.section != "" {
		missing.Cure = fmt.Sprintf("add it, or set %s.%s to one of: %s", t.section, strings.Replace(meaning, "cost ", "costs.", 1), t.Columns())
	}
	t.fail(err)
	return column
}

// Want is like Need, but gives -1 if no column is set and none has a usual name.
func (t *Table) Want(meaning, set string, usual ...string) int {
	if set == "" && t.Find(usual...) < 0 {
		return -1
	}
	return t.Need(meaning, set, usual...)
}

// Ignore keeps the columns of these names from being taken as costs.
func (t *Table) Ignore(names ...string) {
	for _, name := range names {
		t.ignored = append(t.ignored, t.Find(name))
	}
}

// ID gives a cell that names a node or a link.
func (t *Table) ID(column int) (string, error) {
	if len(t.Bytes(column)) == 0 {
		return "", t.Fault(column, "the cell is empty", "fill it in, or remove the row if it holds units, totals or a note")
	}
	return t.Text(column), nil
}

// Amount gives a cell as a number that is not negative.
func (t *Table) Amount(column int) (float64, error) {
	value, err := t.Number(column)
	if value < 0 {
		return 0, t.Fault(column, fmt.Sprintf("the value is %v", value), "it cannot be negative")
	}
	return value, err
}

// Listener hears how an input was understood, as a network's builder does.
type Listener interface {
	Note(name, value string)
	Warn(message string)
}

// Report tells how the table was understood.
func (t *Table) Report(b Listener, role string) {
	b.Note(role, t.String())
	for _, meaning := range t.meanings {
		b.Note(role+" column", meaning)
	}
	var unused []string
	for column, name := range t.Header() {
		if name != "" && !t.used[column] && len(unused) < 50 {
			unused = append(unused, fmt.Sprintf("%.40q", name))
		}
	}
	if len(unused) > 0 {
		b.Note(role+" columns not used", strings.Join(unused, ", "))
	}
	for _, warning := range t.Warnings() {
		b.Warn(warning)
	}
}

// Measure is a quantity of each row.
type Measure struct {
	Column int         // -1 for one value
	Unit   scalar.Unit // its Size is 0 if it has none, or is ticks
	value  float64
}

// Measure finds a quantity as it is set, or else by a usual name that may end in a unit.
// It gives nil if the quantity is not set and the table does not have it.
func (t *Table) Measure(meaning string, set *source.Measure, dimension scalar.Dimension, usual ...string) *Measure {
	m := &Measure{Column: -1}
	switch {
	case set != nil && set.Value != nil:
		m.value = *set.Value
	case set != nil && set.Column != "":
		m.Column = t.require(meaning, set.Column)
	default:
		if m.Column = t.findWithUnit(dimension, usual); m.Column < 0 {
			if set != nil {
				t.Need(meaning, "", usual...)
			}
			return nil
		}
	}
	switch {
	case set != nil && set.Unit == check.Ticks:
		m.Unit.Name = check.Ticks
	case set != nil && set.Unit != "":
		m.Unit, _ = dimension.Parse(set.Unit, "") // Validate has seen it
	case m.Column >= 0:
		m.Unit = t.UnitOf(m.Column, dimension)
	}
	if m.Column < 0 {
		t.meanings = append(t.meanings, fmt.Sprintf("%s = %v %s in every row", meaning, m.value, m.Unit.Name))
	}
	t.use(meaning, m.Column, m.Unit.Name)
	return m
}

func (t *Table) findWithUnit(dimension scalar.Dimension, usual []string) int {
	for _, name := range append(slices.Clone(usual), "") { // "" finds a header that is only a unit
		if column := t.Find(name); column >= 0 && !t.used[column] {
			return column
		}
		for column, header := range t.Header() {
			if stem, _ := dimension.Cut(header); scalar.Key(stem) == scalar.Key(name) && t.UnitOf(column, dimension).Size > 0 && !t.used[column] {
				return column
			}
		}
	}
	return -1
}

// UnitOf gives the unit that a column's header ends in, if any. Beside time_max, time_min is the
// least time, and says nothing of minutes.
func (t *Table) UnitOf(column int, dimension scalar.Dimension) scalar.Unit {
	header := t.Header()[column]
	stem, isMin := strings.CutSuffix(scalar.Key(header), "min")
	if isMin && slices.ContainsFunc(t.Header(), func(other string) bool { return scalar.Key(other) == stem+"max" }) {
		return scalar.Unit{}
	}
	_, unit := dimension.Cut(header)
	return unit
}

// WithUnits adds to some names the headers that are one of them followed by a unit.
func (t *Table) WithUnits(dimension scalar.Dimension, names ...string) []string {
	all := slices.Clone(names)
	for _, header := range t.Header() {
		stem, unit := dimension.Cut(header)
		if unit.Size > 0 && slices.ContainsFunc(names, func(name string) bool { return scalar.Key(name) == scalar.Key(stem) }) {
			all = append(all, header)
		}
	}
	return all
}

// NeedUnit is an error if the measure has no real unit.
func (t *Table) NeedUnit(m *Measure, key string, dimension scalar.Dimension) {
	if m != nil && m.Unit.Size == 0 {
		t.fail(t.Fault(m.Column, key+" has no unit", "set "+key+".unit to one of: "+dimension.String()))
	}
}

// Value gives the measure for the current row, in its own unit, or NaN with an error.
func (t *Table) Value(m *Measure) (float64, error) {
	if m.Column < 0 {
		return m.value, nil
	}
	value, err := t.Amount(m.Column)
	if err != nil {
		return math.NaN(), err
	}
	return value, nil
}

// Names lists the columns that are set, for [tabular.Options.Expect].
func Names(costs map[string]source.Cost, measures ...*source.Measure) []string {
	var names []string
	for _, cost := range costs {
		names = append(append(names, cost.Column), cost.Product...)
	}
	for _, m := range measures {
		if m != nil {
			names = append(names, m.Column)
		}
	}
	return names
}
