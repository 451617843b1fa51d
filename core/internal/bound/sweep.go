package bound

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/internal/kernel"
	"github.com/paretopath/paretopath/core/internal/workers"
	"github.com/paretopath/paretopath/core/network"
)

// worthSharing is the size below which a second thread costs a sweep more than it saves.
const worthSharing = 4_000

// sweep works out rows, latest tick first.
type sweep struct {
	*lanes
	times                *kernel.Timetable
	pool                 *workers.Pool
	vertexRest, linkRest []kernel.Lanes // the static bounds from each vertex, and along each link
	alone                [2]int         // a lane that holds each objective alone, or -1
	exits                []exit
	transfers            []kernel.Lanes // by link, what it is worth besides its costs; nil for nothing
}

// exit is a link that feeds a row, with its slot at the tick that the sweep has come down to.
type exit struct {
	cells    []kernel.Lanes   // the window of the row that it feeds
	next     [][]kernel.Lanes // the rows of the ways on from its head
	outcomes []network.Outcome
	costs    [2]float64
	weights  *kernel.Weights

	first, headFirst int32 // the first ticks of those rows
	since            int32 // the slot holds down to this tick
	offset           int32 // if each is true, tick t has the slot t+offset, down to the tick since
	link             network.Link
	each             bool
	opens            bool // it is the first to feed its row
}

// newSweep finds the static bounds for a sweep of so many states.
func newSweep(ctx context.Context, windows *Windows, weights Weights, transfers []kernel.Lanes, pool *workers.Pool, states int) (*sweep, error) {
	m, net := windows.model, windows.model.Network
	if states+net.LinkCount() < worthSharing {
		pool = nil
	}
	s := &sweep{
		lanes: &lanes{model: m, windows: windows}, pool: pool, transfers: transfers, exits: make([]exit, 0, len(windows.exits)),
		times:      kernel.NewTimetable(net, m.Objectives[0].Step, m.Objectives[1].Step),
		vertexRest: make([]kernel.Lanes, len(windows.graph.Nodes)), linkRest: make([]kernel.Lanes, net.LinkCount()),
	}
	s.alone = [2]int{slices.Index(weights[:], [2]float64{1, 0}), slices.Index(weights[:], [2]float64{0, 1})}
	var errs [kernel.Width]error
	pool.Do(kernel.Width, func(k int) { errs[k] = s.prepareLane(ctx, k, weights[k]) })
	for k, pair := range weights {
		if pair == [2]float64{} {
			continue // it has the same value either way
		}
		worst := s.weights.Max[k] != 0
		s.maxima = s.maxima || worst
		s.means = s.means || !worst
		for i, weight := range pair {
			s.mixes = s.mixes || !worst && weight > 0 && m.Objectives[i].Carried()
		}
	}
	return s, errors.Join(errs[:]...)
}

func (s *sweep) prepareLane(ctx context.Context, k int, weights [2]float64) error {
	worst := Worst(s.model, weights)
	s.weights.Of[0][k] = weights[0]
	s.weights.Of[1][k] = weights[1]
	if worst {
		s.weights.Max[k] = math.MaxUint64
	}
	lengths, err := s.windows.restLengths(ctx, weights, worst)
	if err != nil {
		return err
	}
	for l := range lengths {
		if s.transfers != nil {
			lengths[l] = max(lengths[l]+s.transfers[l][k], 0) // only rounding can take it below
		}
		s.linkRest[l][k] = lengths[l]
	}
	distances, err := s.windows.graph.To(ctx, s.model.Destination, lengths)
	for v, distance := range distances {
		s.vertexRest[v][k] = distance
	}
	return err
}

// add makes link l feed a row from the rows that follow it. Links that feed the same row are added
// one after the other.
func (s *sweep) add(l network.Link, r row, opens bool, next [][]kernel.Lanes) {
	if len(r.cells) <= 1 {
		return
	}
	weights := &s.weights
	if s.transfers != nil {
		weights = new(s.weights)
		weights.Add = s.transfers[l]
	}
	s.exits = append(s.exits, exit{
		cells: r.cells[:len(r.cells)-1], next: next, weights: weights, first: int32(r.first), since: math.MaxInt32, link: l, opens: opens,
		headFirst: int32(s.windows.First(s.model.Network.Head(l))),
	})
}

// fill works out the ticks [bottom, top) of these exits.
func (s *sweep) fill(exits []exit, bottom, top int) {
	for i := range exits {
		e := &exits[i]
		first := int(e.first)
		last := max(bottom, first)
		for tick := min(top, first+len(e.cells)) - 1; tick >= last; tick-- {
			if tick < int(e.since) {
				s.look(e, tick)
			}
			if e.each {
				from := max(last, int(e.since))
				s.times.RelaxEach(e.cells[from-first:tick+1-first], !e.opens, e.next, from-int(e.headFirst), from+int(e.offset), e.weights)
				tick = from
				continue
			}
			cell := &e.cells[tick-first]
			ceiling := cell
			if e.opens {
				ceiling = &kernel.None
			}
			if e.outcomes != nil {
				kernel.Relax(cell, ceiling, e.next, tick-int(e.headFirst), e.outcomes, e.costs[0], e.costs[1], e.weights)
			} else {
				*cell = *ceiling
			}
		}
	}
}

// look moves an exit down to its slot at this tick.
func (s *sweep) look(e *exit, tick int) {
	net := s.model.Network
	slot, since, _ := net.SlotAt(e.link, tick)
	e.since = int32(since)
	e.outcomes = nil
	e.each = false
	if slot < 0 {
		return
	}
	if first, slots := net.Slots(e.link); since == tick && int(slots[slot-first].Start-slots[0].Start) == slot-first {
		e.since = int32(tick - (slot - first))
		e.offset = int32(slot - tick)
		e.each = true
		return
	}
	e.outcomes = net.Outcomes(net.Slot(slot).Distribution)
	e.costs = s.model.Costs(slot)
}
