package walk

import "github.com/paretopath/paretopath/core/network"

// Durations gives the least, the mean and the longest travel time of a slot, in the network's time unit.
func Durations(net *network.Network, slot int) (quickest, mean, slowest float64) {
	if net.Static() {
		exact := net.StaticTimes()[slot]
		return exact, exact, exact
	}
	d := net.Slot(slot).Distribution
	outcomes := net.Outcomes(d)
	tick := net.Duration(1)
	return tick * float64(outcomes[0].Ticks), tick * net.MeanTicks(d), tick * float64(outcomes[len(outcomes)-1].Ticks)
}

// LongestTicks is the longest travel time of a slot, on a network with ticks.
func LongestTicks(net *network.Network, slot int) int {
	outcomes := net.Outcomes(net.Slot(slot).Distribution)
	return int(outcomes[len(outcomes)-1].Ticks)
}

// Costs gives each objective's step cost of a slot.
func (m *Model) Costs(slot int) [2]float64 {
	return [2]float64{m.Objectives[0].Cost(slot), m.Objectives[1].Cost(slot)}
}

// Added gives what a slot adds to each objective, if it takes its mean time or else its longest.
func (m *Model) Added(slot int, longest bool) [2]float64 {
	added := m.Costs(slot)
	if m.Objectives[0].Time == 0 && m.Objectives[1].Time == 0 {
		return added
	}
	_, duration, slowest := Durations(m.Network, slot)
	if longest {
		duration = slowest
	}
	for k := range added {
		added[k] += float64(m.Objectives[k].Time * duration)
	}
	return added
}
