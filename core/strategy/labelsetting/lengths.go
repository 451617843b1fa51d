package labelsetting

import (
	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// Applies reports whether each criterion is a sum of one fixed number for each link: it is exact,
// has no arrival penalty, reads nothing that changes with time, and no link opens or closes.
func Applies(problem *core.Problem) bool {
	net := problem.Network
	if net.Closes() {
		return false
	}
	for _, r := range problem.Recursions {
		if !r.Exact || len(r.Penalty) > 0 || r.Time > 0 && timesVary(net) {
			return false
		}
		for _, term := range r.Costs {
			if cost, _ := net.FindCost(term.Cost); net.CostVaries(cost) || len(net.Penalties(problem.Destination)) > 0 {
				return false
			}
		}
	}
	return true
}

func timesVary(net *network.Network) bool {
	for l := network.Link(0); int(l) < net.LinkCount() && !net.Static(); l++ {
		_, slots := net.Slots(l)
		for _, slot := range slots {
			if slot.Distribution != slots[0].Distribution {
				return true
			}
		}
	}
	return false
}

// lengths gives what each slot adds to an objective to which the method applies.
func lengths(net *network.Network, o *walk.Objective) []float64 {
	switch {
	case o.Time == 0 && o.Step != nil:
		return o.Step
	case o.Time == 1 && o.Step == nil && net.Static():
		return net.StaticTimes()
	}
	lengths := make([]float64, net.SlotCount())
	for slot := range lengths {
		var duration float64
		switch d := net.Slot(slot).Distribution; {
		case net.Static():
			duration = net.StaticTimes()[slot]
		case o.Max:
			outcomes := net.Outcomes(d)
			duration = net.Duration(float64(outcomes[len(outcomes)-1].Ticks))
		default:
			duration = net.Duration(net.MeanTicks(d))
		}
		lengths[slot] = o.Cost(slot) + float64(o.Time*duration)
	}
	return lengths
}
