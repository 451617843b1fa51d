package column

import (
	"bytes"
	"cmp"
	"maps"
	"slices"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
)

// Costs reads the costs of each row.
type Costs struct {
	table  *Table
	list   []cost
	named  bool // by the settings; else every spare column is tried
	values []float64
}

type cost struct {
	network.Cost
	columns        []int
	numbers, words int
	measure        *Measure // that reads the same column, and so knows its unit
	optional       bool     // an empty cell is 0
	flaw           error    // the first cell that is no cost
}

// Costs finds the costs that are set. If set is nil, any column that has no other meaning may be
// one, and so may those of the given measures.
func (t *Table) Costs(set map[string]source.Cost, also ...*Measure) *Costs {
	c := &Costs{table: t, named: set != nil}
	for _, name := range slices.Sorted(maps.Keys(set)) {
		item := cost{Cost: network.Cost{Name: name, Unit: set[name].Unit}}
		headers := set[name].Product
		if len(headers) == 0 {
			headers = []string{set[name].Column}
		}
		for _, header := range headers {
			item.columns = append(item.columns, t.Need("cost "+name, "", header))
		}
		c.list = append(c.list, item)
	}
	t.NoCost(t.Spare(Description)...)
	if !c.named {
		for column, state := range t.columns {
			measured := slices.ContainsFunc(also, func(m *Measure) bool { return m != nil && m.Column == column })
			if state.name != "" && state.key != network.Time && (!state.used || measured) && !state.notCost {
				c.list = append(c.list, cost{Cost: network.Cost{Name: state.name}, columns: []int{column}})
			}
		}
	}
	for _, m := range also {
		for i, item := range c.list {
			if m != nil && slices.Equal(item.columns, []int{m.Column}) {
				c.list[i].Unit = cmp.Or(item.Unit, m.Unit.Name)
				c.list[i].measure = m
			}
		}
	}
	c.values = make([]float64, len(c.list))
	return c
}

// SetUnit gives a unit to the costs that are this column, and have none.
func (c *Costs) SetUnit(column int, unit string) {
	for i, item := range c.list {
		if slices.Equal(item.columns, []int{column}) {
			c.list[i].Unit = cmp.Or(item.Unit, unit)
		}
	}
}

// EmptyIsZero lets a column have empty cells, where its format says that they stand for 0.
func (c *Costs) EmptyIsZero(column int) {
	for i, item := range c.list {
		c.list[i].optional = item.optional || slices.Equal(item.columns, []int{column})
	}
}

// Count is the number of values that Read gives.
func (c *Costs) Count() int { return len(c.list) }

// Read gives the current row's costs, valid until the next call. An empty cell, or any flaw in a
// column that no setting names, counts as 0 and fails only the queries that need that cost.
func (c *Costs) Read() ([]float64, error) {
	for i := range c.list {
		item, product := &c.list[i], 1.0
		for _, column := range item.columns {
			cell := c.table.Bytes(c.table.Way(column))
			if item.optional && len(cell) == 0 {
				product = 0
				continue
			}
			if item.flaw != nil && (len(cell) == 0 || !c.named) {
				item.count(cell) // the values no longer matter, only whether it is a column of numbers
				product = 0
				continue
			}
			value, err := c.table.Amount(column)
			if err != nil && item.measure != nil {
				value, err = c.table.Value(item.measure)
			}
			switch {
			case err == nil:
				item.numbers++
			case c.named && len(cell) > 0:
				return nil, err
			default:
				item.flaw = err
				value = 0
				item.count(cell)
			}
			product *= value
		}
		c.values[i] = product
	}
	return c.values, nil
}

func (c *cost) count(cell []byte) {
	switch {
	case len(cell) == 0:
	case startsAsNumber(cell):
		c.numbers++
	default:
		c.words++
	}
}

// startsAsNumber is true for "$3.50" and "12 km" too: a query that needs them is told what is wrong.
func startsAsNumber(cell []byte) bool {
	number := bytes.TrimLeft(cell, "$€£¥ +-.,")
	return len(number) > 0 && number[0]-'0' <= 9
}

// Found is the costs that the table has.
type Found struct {
	Costs   []network.Cost
	Indices []int            // of each among the values of Read
	Flaws   map[string]error // why queries cannot use some, by name
}

// Found lists the costs once all rows are read. A column of mostly words is none, nor is one
// that has meanwhile been passed to [Table.NoCost].
func (c *Costs) Found() (Found, error) {
	found := Found{Flaws: map[string]error{}}
	for i, item := range c.list {
		if !c.named {
			if !item.optional && item.numbers < item.words || c.table.columns[item.columns[0]].notCost {
				continue
			}
			c.table.Need("cost "+item.Name, item.Name) // an error if two columns have the name
		}
		found.Costs = append(found.Costs, item.Cost)
		found.Indices = append(found.Indices, i)
		if item.flaw != nil {
			found.Flaws[item.Name] = item.flaw
		}
	}
	return found, c.table.Failed()
}
