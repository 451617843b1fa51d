package bound

import (
	"context"
	"math"
	"runtime"
	"sync/atomic"

	"github.com/paretopath/paretopath/core/internal/crew"
	"github.com/paretopath/paretopath/core/internal/kernel"
	"github.com/paretopath/paretopath/core/network"
)

// worthSharing is the size below which a second thread costs a sweep more than it saves.
const worthSharing = 50_000

// exit is a link out of a node, with its slot at the tick that the sweep has come down to.
type exit struct {
	head     row
	outcomes []network.Outcome // nil while the link is closed
	costs    [2]float64
	since    int // the slot holds down to this tick
	link     network.Link
}

// stop is a node with a window.
type stop struct {
	row
	exits []exit
}

// sweep fills the windows, latest tick first. No link takes fewer than stride ticks, so the states
// of one block of so many ticks do not depend on each other, and threads can share them.
func (t *Table) sweep(ctx context.Context, threads int) error {
	stops, stride := t.stops()
	first, end := math.MaxInt, 0
	for _, s := range stops {
		first, end = min(first, s.first), max(end, s.first+len(s.cells)-1)
	}
	if len(stops) == 0 {
		return nil
	}
	shares := 1
	if threads > 1 {
		shares = min(4*threads, (len(stops)*stride+127)/128)
	}
	var done atomic.Int64
	blocks := (end - first + stride - 1) / stride
	crew.Do(min(threads, shares), blocks*shares, func(job int) {
		block, share := job/shares, job%shares
		for done.Load() < int64(block*shares) {
			runtime.Gosched()
		}
		if ctx.Err() == nil {
			top := end - block*stride
			t.sweepBlock(stops[share*len(stops)/shares:(share+1)*len(stops)/shares], top-stride, top)
		}
		done.Add(1)
	})
	return ctx.Err()
}

func (t *Table) stops() (stops []stop, stride int) {
	const longestStride = 16 // keeps a block short enough to stop promptly
	m, net := t.model, t.model.Network
	exits := make([]exit, 0, net.LinkCount())
	stride = longestStride
	for u := range network.Node(net.NodeCount()) {
		if len(t.rows[u].cells) < 2 || u == m.Destination {
			continue
		}
		start := len(exits)
		for _, l := range net.Out(u) {
			if m.Usable(l) && t.Live(net.Head(l)) {
				exits = append(exits, exit{head: t.rows[net.Head(l)], since: math.MaxInt, link: l})
				stride = min(stride, net.LeastTicks(l))
			}
		}
		stops = append(stops, stop{t.rows[u], exits[start:]})
	}
	return stops, stride
}

// sweepBlock works out the ticks [bottom, top) of these nodes.
func (t *Table) sweepBlock(stops []stop, bottom, top int) {
	net, objectives := t.model.Network, &t.model.Objectives
	none := kernel.Fill(math.Inf(1))
	for i := range stops {
		s := &stops[i]
		for tick := min(top, s.first+len(s.cells)-1) - 1; tick >= max(bottom, s.first); tick-- {
			best := &s.cells[tick-s.first]
			*best = none
			for j := range s.exits {
				e := &s.exits[j]
				if tick < e.since {
					var slot int
					if slot, e.since, _ = net.SlotAt(e.link, tick); slot < 0 {
						e.outcomes = nil
					} else {
						e.outcomes = net.Outcomes(net.Slot(slot).Distribution)
						e.costs = [2]float64{objectives[0].Cost(slot), objectives[1].Cost(slot)}
					}
				}
				if e.outcomes != nil {
					kernel.Relax(best, e.head.cells, tick-e.head.first, e.outcomes, e.costs[0], e.costs[1], &t.weights)
				}
			}
		}
	}
}
