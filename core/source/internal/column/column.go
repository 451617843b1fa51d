// Package column gives the columns of a table their meanings, and reads those that tables of links
// and of times have in common.
//
// A column that could change what a row means is never passed over in silence: it is used, or a
// message names it together with the setting that settles it.
package column

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/stream"
	"github.com/paretopath/paretopath/core/source/tabular"
)

// Table is a table whose columns are being given their meanings. It keeps the first error.
type Table struct {
	*tabular.Reader
	File string
	// Escaped drops from ids and names one apostrophe at the start, and one after each semicolon, tab
	// and line break. Those keep text such as =A1 from being a formula in a spreadsheet.
	Escaped bool

	section  string // of the settings that name its columns, if any do
	columns  []state
	meanings []string
	failed   error

	reopen func() (*Table, error)
	back   bool // values are those of the way back
}

// state is what is known of one column.
type state struct {
	name    string // the header; for the first of a pair, without its mark
	key     string // of the name
	back    int    // the column with the same quantity for the way back, or -1
	used    bool
	hidden  bool // it is not found by a usual name
	notCost bool
	claimed bool // the settings name it as a cost
}

// Open opens a table whose columns can be named in this section of the settings.
func Open(ctx context.Context, section, file string, options tabular.Options) (*Table, error) {
	r, err := tabular.Open(ctx, file, options)
	if err != nil {
		return nil, err
	}
	t := &Table{Reader: r, File: file, section: section}
	t.reopen = func() (*Table, error) { return Open(ctx, section, file, options) }
	for _, name := range r.Header() {
		t.columns = append(t.columns, state{name: name, key: scalar.Key(name), back: -1})
	}
	return t, nil
}

// Scan reads the table once more from its start, until found gives true for a row. It is for a cell
// whose meaning only other rows can show. It finds nothing in a pipe.
func (t *Table) Scan(found func(*Table) bool) bool {
	if stream.IsPipe(t.File) {
		return false
	}
	again, err := t.reopen()
	if err != nil {
		return false // the cell is then reported as ambiguous
	}
	defer again.Close()
	for again.Next() {
		if found(again) {
			return true
		}
	}
	return false
}

// Each calls read at every row, unless a column was not found. An error with no place gets that row's.
func (t *Table) Each(read func() error) error {
	for t.failed == nil && t.Next() {
		err := read()
		if err != nil {
			return stream.At(err, t.File, t.Line())
		}
	}
	return t.Failed()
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

// Settle applies what the settings say of columns: those to ignore get no meaning, and those of
// costs get none that their names merely suggest.
func (t *Table) Settle(ignore []string, costs map[string]source.Cost) {
	for _, name := range ignore {
		column := t.require("ignore", name)
		if column >= 0 {
			t.columns[column].hidden = true
			t.columns[column].notCost = true
		}
	}
	for _, name := range Names(costs) {
		column := t.Reader.Find(name)
		if column >= 0 {
			t.columns[column].claimed = true
		}
	}
}

// Find gives the column of the first of these names that the table has, or -1.
func (t *Table) Find(names ...string) int {
	for _, name := range names {
		column := t.Reader.Find(name)
		if column < 0 {
			column = slices.IndexFunc(t.columns, func(c state) bool { return c.back >= 0 && c.key == scalar.Key(name) })
		}
		if column >= 0 && !t.columns[column].hidden {
			return column
		}
	}
	return -1
}

// Spare lists the columns that have a usual name for one of these meanings and no use so far, best first.
func (t *Table) Spare(meanings ...Meaning) []int {
	var spare []int
	for _, name := range Usual(meanings...) {
		key := scalar.Key(name)
		for column, c := range t.columns {
			if c.key == key && t.IsSpare(column) && !slices.Contains(spare, column) {
				spare = append(spare, column)
			}
		}
	}
	return spare
}

// IsSpare reports whether a column exists and has no use so far.
func (t *Table) IsSpare(column int) bool {
	if column < 0 {
		return false
	}
	c := t.columns[column]
	return !c.used && !c.hidden && !c.claimed
}

// Suggested gives the first of [Table.Spare], or -1.
func (t *Table) Suggested(meanings ...Meaning) int {
	spare := t.Spare(meanings...)
	if len(spare) == 0 {
		return -1
	}
	return t.Reader.Find(t.Header()[spare[0]]) // an error if two columns have the name
}

// Take gives the column that is set, or else the one that is [Table.Suggested], and marks it as used.
func (t *Table) Take(meaning, set string, usual ...Meaning) int {
	if set != "" {
		return t.Need(meaning, set)
	}
	return t.Use(meaning, t.Suggested(usual...))
}

// Use gives a column a meaning, unless it is -1, and returns it.
func (t *Table) Use(meaning string, column int) int {
	t.use(meaning, column, "")
	return column
}

func (t *Table) use(meaning string, column int, unit string) {
	if column < 0 {
		return
	}
	t.columns[column].used = true
	text := fmt.Sprintf("%s = %q", meaning, t.Header()[column])
	if unit != "" {
		text += " in " + unit
	}
	if back := t.columns[column].back; back >= 0 {
		t.columns[back].used = true
		text += fmt.Sprintf(", and %q for the way back", t.Header()[back])
	}
	t.meanings = append(t.meanings, text)
}

// Need gives the column that is set, or else the first with a usual name. It must exist.
func (t *Table) Need(meaning, set string, usual ...string) int {
	if set != "" {
		usual = []string{set}
	}
	return t.Use(meaning, t.require(meaning, usual...))
}

func (t *Table) require(meaning string, names ...string) int {
	column := t.Find(names...)
	if column >= 0 {
		return column
	}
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
		t.NoCost(t.Find(name))
	}
}

// NoCost keeps these columns from being taken as costs.
func (t *Table) NoCost(columns ...int) {
	for _, column := range columns {
		if column >= 0 {
			t.columns[column].notCost = true
		}
	}
}

// ID gives a cell that names a node or a link.
func (t *Table) ID(column int) (string, error) {
	err := t.Flaw(column)
	if err != nil {
		return "", err
	}
	if len(t.Bytes(column)) == 0 {
		return "", t.Fault(column, "the cell is empty", "fill it in, or remove the row if it holds units, totals or a note")
	}
	return t.Label(column), nil
}

// Label gives a cell that holds a name, and may be empty.
func (t *Table) Label(column int) string {
	if t.Escaped {
		return unescape(t.Text(column))
	}
	return t.Text(column)
}

func unescape(text string) string {
	text = strings.TrimPrefix(text, "'")
	for _, separator := range []string{";", "\t", "\r", "\n"} {
		text = strings.ReplaceAll(text, separator+"'", separator)
	}
	return text
}

// Point gives two cells as a position.
func (t *Table) Point(x, y int) (at network.Point, err error) {
	var yErr error
	at.X, err = t.Number(x)
	at.Y, yErr = t.Number(y)
	return at, cmp.Or(err, yErr)
}

// Amount gives a cell as a number that is not negative.
func (t *Table) Amount(column int) (float64, error) {
	column = t.Way(column)
	value, err := t.Number(column)
	if value < 0 {
		return 0, t.Fault(column, fmt.Sprintf("the value is %v", value), "it cannot be negative")
	}
	return value, err
}

// LeastWeight stands for any positive weight below it. It is large enough that splitting it between
// two ticks leaves both possible.
const LeastWeight = 1e-290

// Weight gives a cell as the weight of an outcome, which is 0 only if it is written so.
func (t *Table) Weight(column int) (float64, error) {
	if digits, isPercent := bytes.CutSuffix(t.Bytes(t.Way(column)), []byte("%")); isPercent {
		if percent, _, ok := scalar.Plain(digits); ok {
			return percent / 100, nil
		}
	}
	weight, err := t.Amount(column)
	switch {
	case err != nil || weight > 0:
	case !scalar.Underflows(t.Bytes(t.Way(column))):
		return 0, nil
	case t.Bytes(t.Way(column))[0] == '-':
		return 0, t.Fault(column, "the value is below 0", "it cannot be negative")
	}
	return math.Max(weight, LeastWeight), err
}

// CheckWeights refuses several outcomes whose total is so small that [LeastWeight] distorts their shares.
func CheckWeights(outcomes int, total float64) error {
	if outcomes < 2 || total > LeastWeight*1e20 {
		return nil
	}
	return &fault.Input{Problem: "all weights of the link's outcomes are too small to be compared", Cure: "multiply them by a common factor"}
}
