package bound

import "github.com/paretopath/paretopath/core/network"

// Value gives one lane of the bound for being at the live node u at a tick at which it can be
// reached. Past the window it is the one bound that the sweep used for all later ticks.
func (t *Table) Value(u network.Node, tick, lane int) float64 {
	r := &t.rows[u]
	return r.cells[min(tick-r.first, len(r.cells)-1)][lane]
}
