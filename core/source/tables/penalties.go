package tables

import (
	"context"
	"fmt"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

func (c Config) readPenalties(ctx context.Context, b *network.Builder, costs []network.Cost) error {
	set := *c.Penalties
	t, err := c.open(ctx, "", set.File, set.Format, []string{"node", "tick"})
	if err != nil {
		return err
	}
	defer t.Close()
	node := t.Need("node", "", column.Usual(column.NodeID)...)
	tick := t.Need("tick", "", "tick")
	columns := make([]int, len(costs))
	for i, cost := range costs {
		columns[i] = -1
		if col := t.Find(cost.Name, "'"+cost.Name); t.IsSpare(col) {
			columns[i] = t.Use("cost "+cost.Name, col)
		}
	}
	for col, name := range t.Header() {
		if t.Failed() == nil && name != "" && t.IsSpare(col) {
			return t.Fault(col, "the network has no such cost", "name each column after a cost; a penalty never adds to time")
		}
	}
	err = t.Each(func() error { return readPenalty(t, b, node, tick, columns) })
	t.Report(b, "penalties")
	return err
}

func readPenalty(t *column.Table, b *network.Builder, nodeColumn, tickColumn int, columns []int) error {
	u, known := b.FindNode(t.Label(nodeColumn))
	if !known {
		return t.Fault(nodeColumn, fmt.Sprintf("the network has no node %.60q", t.Label(nodeColumn)), "correct it, or remove the row; ids are compared as text")
	}
	tick, whole := scalar.Whole(t.Bytes(tickColumn))
	if !whole {
		return t.Fault(tickColumn, fmt.Sprintf("%.40q is no tick", t.Text(tickColumn)), "write a whole number from 0")
	}
	values := make([]float64, len(columns))
	for i, col := range columns {
		if len(t.Bytes(col)) == 0 {
			continue
		}
		var err error
		values[i], err = t.Number(col)
		if err != nil {
			return err
		}
	}
	return b.AddPenalty(u, int(min(tick, network.MaxTick+1)), values)
}
