package column

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

// Measure is a quantity of each row.
type Measure struct {
	Column int         // -1 for one value
	Unit   scalar.Unit // its Size is 0 if it has none, or is ticks

	dimension   scalar.Dimension
	value       float64
	unitInCells bool // only the cells state a unit, so each must
}

// Measure finds a quantity as it is set, or else by a usual name that may end in a unit.
// It gives nil if the quantity is not set and the table does not have it.
func (t *Table) Measure(meaning string, set *source.Measure, dimension scalar.Dimension, usual ...string) *Measure {
	if set != nil && set.Value != nil {
		m := t.MeasureAt(meaning, -1, set, dimension)
		m.value = *set.Value
		t.meanings = append(t.meanings, fmt.Sprintf("%s = %v %s in every row", meaning, m.value, m.Unit.Name))
		return m
	}
	if set != nil && set.Column != "" {
		return t.MeasureAt(meaning, t.require(meaning, set.Column), set, dimension)
	}
	column := t.findWithUnit(dimension, usual)
	if column >= 0 {
		return t.MeasureAt(meaning, column, set, dimension)
	}
	if set == nil {
		return nil
	}
	if taken := t.require(meaning, usual...); taken >= 0 {
		t.fail(t.Fault(taken, "the column has another meaning already, so none is left for "+meaning, "check which columns the settings name"))
	}
	return nil
}

// MeasureAt takes a column as a quantity. Its unit is the first there is of the one that is set, the
// one in the header, the one of the tool that writes such a header, and the one in the first cell.
func (t *Table) MeasureAt(meaning string, column int, set *source.Measure, dimension scalar.Dimension) *Measure {
	m := &Measure{Column: column, dimension: dimension}
	var origin string
	switch {
	case set != nil && set.Unit == check.Ticks:
		m.Unit.Name = check.Ticks
	case set != nil && set.Unit != "":
		m.Unit, _ = dimension.Parse(set.Unit, "") // Validate has seen it
	case column >= 0:
		m.Unit = t.UnitOf(column, dimension)
	}
	if column >= 0 && m.Unit.Name == "" {
		unit, tools := impliedUnit(t.columns[column].name, dimension)
		if unit.Size > 0 {
			m.Unit = unit
			origin = ", as in " + tools
		} else if _, unit, ok := dimension.Quantity(t.First(column)); ok {
			m.Unit = unit
			m.unitInCells = true
			origin = ", as the cells say"
		}
	}
	t.use(meaning, column, m.Unit.Name+origin)
	return m
}

func (t *Table) findWithUnit(dimension scalar.Dimension, usual []string) int {
	stems := make([]string, len(t.columns))
	for column, c := range t.columns {
		stems[column] = c.key
		if t.UnitOf(column, dimension).Size > 0 && !Is(c.name, Hour, Minute) {
			stem, _ := dimension.Cut(c.name)
			stems[column] = scalar.Key(stem)
		}
	}
	for _, name := range append(slices.Clone(usual), "") { // "" finds a header that is only a unit
		column := t.Find(name)
		if column >= 0 && !t.columns[column].used {
			return column
		}
		key := scalar.Key(name)
		for column, c := range t.columns {
			if stems[column] == key && c.key != key && !c.used && !c.hidden {
				return column
			}
		}
	}
	return -1
}

// UnitOf gives the unit that a column's header ends in, if any. Beside time_max, time_min is the
// least time, and says nothing of minutes.
func (t *Table) UnitOf(column int, dimension scalar.Dimension) scalar.Unit {
	stem, isMin := strings.CutSuffix(t.columns[column].key, "min")
	if isMin && slices.ContainsFunc(t.columns, func(other state) bool { return other.key == stem+"max" }) {
		return scalar.Unit{}
	}
	_, unit := dimension.Cut(t.columns[column].name)
	return unit
}

// WithUnits adds to some names the headers that are one of them followed by a unit.
func (t *Table) WithUnits(dimension scalar.Dimension, names ...string) []string {
	all := slices.Clone(names)
	for _, c := range t.columns {
		stem, unit := dimension.Cut(c.name)
		if unit.Size > 0 && slices.ContainsFunc(names, func(name string) bool { return scalar.Key(name) == scalar.Key(stem) }) {
			all = append(all, c.name)
		}
	}
	return all
}

// SpareWithUnit is like [Table.Suggested], for names that may end in a unit.
func (t *Table) SpareWithUnit(dimension scalar.Dimension, meanings ...Meaning) int {
	for _, name := range t.WithUnits(dimension, Usual(meanings...)...) {
		column := t.Find(name)
		if t.IsSpare(column) {
			return column
		}
	}
	return -1
}

// NeedUnit is an error if the measure has no real unit.
func (t *Table) NeedUnit(m *Measure, key string, dimension scalar.Dimension) {
	if m != nil && m.Unit.Size == 0 {
		t.fail(t.Fault(m.Column, key+" has no unit", "set "+key+".unit to one of: "+dimension.String()))
	}
}

// Value gives the measure for the current row, in its own unit, or NaN with an error.
// A cell that states a unit, as "30 mph" does, is converted.
func (t *Table) Value(m *Measure) (float64, error) {
	if m.Column < 0 {
		return m.value, nil
	}
	value, err := t.Amount(m.Column)
	if err == nil && (!m.unitInCells || value == 0) {
		return value, nil
	}
	column := t.Way(m.Column)
	if err == nil {
		return math.NaN(), t.Fault(column, "the cell has no unit, though the column's first has", "write the unit in every cell, or end the header in the unit of the others")
	}
	value, unit, ok := m.dimension.Quantity(t.Text(column))
	switch {
	case !ok || m.Unit.Size == 0:
		return math.NaN(), err
	case unit == m.Unit:
		return value, nil
	}
	return value * unit.Size / m.Unit.Size, nil
}

// IsInfinite reports whether the current row's measure is written as infinity.
func (t *Table) IsInfinite(m *Measure) bool { return scalar.IsInfinite(t.Bytes(t.Way(m.Column))) }

// IsMissing reports whether the current row leaves out a measure that has a column.
func (t *Table) IsMissing(m *Measure) bool {
	return m.Column >= 0 && scalar.IsMissing(t.Bytes(t.Way(m.Column)))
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
