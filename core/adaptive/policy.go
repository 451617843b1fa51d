package adaptive

import (
	"context"
	"fmt"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// Decision is one row of a policy's table: a driver who is at Node at Tick takes Link.
// On a static network Tick is 0.
type Decision struct {
	Node network.Node
	Tick int
	Link network.Link
}

// Policy gives the policy behind Points[i]: one decision for each state that it can reach, by
// rising tick. It takes the time of one sweep.
func (f *Front) Policy(ctx context.Context, i int) ([]Decision, error) {
	if i < 0 || i >= len(f.Points) {
		return nil, &fault.Input{Problem: "the time-adaptive front has no such point", Cure: fmt.Sprintf("choose one of its %d points", len(f.Points))}
	}
	recipe := f.recipes[f.Points[i]]
	var again optimiser = &static{Model: f.model}
	if !f.model.Network.Static() {
		r, err := newReach(ctx, f.model)
		if err != nil {
			return nil, err
		}
		again = &growing{table: newTable(r, recipe.span), longest: recipe.span}
	}
	if _, err := again.optimise(ctx, recipe.weights); err != nil {
		return nil, err
	}
	return again.decisions(), nil
}

// Value gives the two expectations of the policy in a table, whose rows may come in any order.
// A table that is not sure to lead to the destination gives a *[fault.Input] that names the state.
func Value(ctx context.Context, problem *core.Problem, decisions []Decision) ([2]float64, error) {
	if err := Check(problem); err != nil {
		return [2]float64{}, err
	}
	v := valuer{Model: walk.New(problem), decisions: slices.SortedFunc(slices.Values(decisions), byTick)}
	err := v.check()
	switch {
	case err != nil:
	case problem.Network.Static():
		err = v.follow()
	default:
		err = v.spread(ctx)
	}
	if err != nil {
		return [2]float64{}, err
	}
	return v.values, nil
}

type valuer struct {
	*walk.Model
	decisions []Decision
	values    [2]float64
}

func (v *valuer) check() error {
	net := v.Network
	for i, d := range v.decisions {
		switch {
		case d.Node < 0 || int(d.Node) >= net.NodeCount() || d.Link < 0 || int(d.Link) >= net.LinkCount():
			return &fault.Input{Problem: "the policy names a node or link that the network does not have", Cure: "look ids up in the same network"}
		case net.Tail(d.Link) != d.Node:
			return v.fault(d, fmt.Sprintf("takes link %q, which does not start there", net.LinkID(d.Link)), "name a link out of that node")
		case i > 0 && byTick(d, v.decisions[i-1]) == 0:
			return v.fault(d, "has two rows", "keep one")
		}
	}
	return nil
}

func (v *valuer) fault(d Decision, problem, cure string) error {
	return &fault.Input{Problem: fmt.Sprintf("at node %q and tick %d, the policy %s", v.Network.NodeID(d.Node), d.Tick, problem), Cure: cure}
}

// find gives the row for a state that the policy can reach.
func (v *valuer) find(u network.Node, tick int) (int, error) {
	state := Decision{Node: u, Tick: tick}
	i, found := slices.BinarySearchFunc(v.decisions, state, byTick)
	if !found {
		return 0, v.fault(state, "has no row", "give a link for every arrival that is possible")
	}
	return i, nil
}

// take charges a decision that is made with this probability, and gives its slot.
func (v *valuer) take(d Decision, probability float64) (int, error) {
	slot, _, _ := v.Network.SlotAt(d.Link, d.Tick)
	if slot < 0 || !v.Allowed(d.Link) {
		return 0, v.fault(d, fmt.Sprintf("takes link %q, which is closed or must be avoided", v.Network.LinkID(d.Link)), "choose another link")
	}
	v.add(probability, v.Costs(slot))
	return slot, nil
}

func (v *valuer) add(probability float64, values [2]float64) {
	v.values[0] += float64(probability * values[0])
	v.values[1] += float64(probability * values[1])
}

// spread carries probability forwards through the rows.
func (v *valuer) spread(ctx context.Context) error {
	net := v.Network
	mass := make([]float64, len(v.decisions))
	start, err := v.find(v.Origin, v.Departure)
	if err != nil {
		return err
	}
	mass[start] = 1
	for i, d := range v.decisions {
		if mass[i] == 0 {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		slot, err := v.take(d, mass[i])
		if err != nil {
			return err
		}
		for _, o := range net.Outcomes(net.Slot(slot).Distribution) {
			tick := d.Tick + int(o.Ticks)
			probability := max(mass[i]*o.Probability, network.MinProbability)
			if net.Head(d.Link) == v.Destination {
				v.add(probability, arrival(v.Model, tick, 0))
				continue
			}
			next, err := v.find(net.Head(d.Link), tick)
			if err != nil {
				return err
			}
			mass[next] += probability
		}
	}
	return nil
}

// follow values the one route of a policy on a static network.
func (v *valuer) follow() error {
	var clock float64
	u := v.Origin
	for steps := 0; u != v.Destination; steps++ {
		i, err := v.find(u, 0)
		if err != nil {
			return err
		}
		d := v.decisions[i]
		if steps == len(v.decisions) {
			return v.fault(d, "goes round a loop for ever", "lead it to the destination")
		}
		slot, err := v.take(d, 1)
		if err != nil {
			return err
		}
		u = v.Network.Head(d.Link)
		clock += v.Network.StaticTimes()[slot]
	}
	v.add(1, arrival(v.Model, 0, clock))
	return nil
}

// arrival is what reaching the destination costs, at a tick or, on a static network, by the clock.
func arrival(m *walk.Model, tick int, clock float64) [2]float64 {
	ticks := tick - m.Departure
	duration := m.Network.Duration(float64(ticks)) + clock
	return [2]float64{m.Objectives[0].Arrival(ticks, duration), m.Objectives[1].Arrival(ticks, duration)}
}
