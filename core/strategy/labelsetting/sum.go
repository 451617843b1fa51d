package labelsetting

import (
	"math"
	"slices"
	"sync"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/potential"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// sum adds up one fixed length for each link of a path.
type sum struct {
	costs   []core.Term
	time    float64 // the weight of the link's travel time
	longest bool    // that time is its longest outcome, not its mean

	limit  float64 // that the requirements set; +Inf if they set none
	metric *potential.Metric
}

func (s sum) same(other sum) bool {
	return slices.Equal(s.costs, other.costs) && s.time == other.time && s.longest == other.longest
}

// plain reports whether package walk adds up the very same lengths.
func (s sum) plain(net *network.Network) bool {
	return s.time == 0 || s.time == 1 && len(s.costs) == 0 && net.Static()
}

// lengths gives +Inf for a link that is closed.
func (s sum) lengths(net *network.Network) []float64 {
	columns := make([][]float64, len(s.costs))
	for i, term := range s.costs {
		cost, _ := net.FindCost(term.Cost)
		columns[i] = net.SlotCosts(cost)
	}
	// Where each link has one slot, a column of the network is already by link.
	if net.Static() && net.SlotCount() == net.LinkCount() {
		switch {
		case len(columns) == 0 && s.time == 1:
			return net.StaticTimes()
		case len(columns) == 1 && s.time == 0 && s.costs[0].Weight == 1:
			return columns[0]
		}
	}
	lengths := make([]float64, net.LinkCount())
	for l := range lengths {
		slot, slots := net.Slots(network.Link(l))
		if len(slots) == 0 {
			lengths[l] = math.Inf(1)
			continue
		}
		var length float64
		for i, column := range columns {
			length += float64(s.costs[i].Weight * column[slot])
		}
		if s.time > 0 {
			length += float64(s.time * s.duration(net, slot))
		}
		lengths[l] = length
	}
	return lengths
}

func (s *sum) duration(net *network.Network, slot int) float64 {
	_, mean, slowest := walk.Durations(net, slot)
	if s.longest {
		return slowest
	}
	return mean
}

// metricOn gives the sum's metric, which trips on one network share.
func (s sum) metricOn(net *network.Network) *potential.Metric {
	cache := metricsOf(net)
	if metric := cache.find(s); metric != nil {
		return metric
	}
	s.costs = slices.Clone(s.costs)
	s.metric = potential.NewMetric(net, s.lengths(net))
	cache.add(s)
	return s.metric
}

// mostMetrics bounds what a network keeps when every trip weighs its costs differently. It holds the
// sums of two of the largest problems.
const mostMetrics = 2 * mostSums

// metrics holds the sums that were last added for a network, each with its metric.
type metrics struct {
	mutex sync.Mutex
	sums  []sum
}

func metricsOf(net *network.Network) *metrics {
	return network.Derived(net, func() *metrics { return new(metrics) })
}

func (m *metrics) find(s sum) *potential.Metric {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if i := slices.IndexFunc(m.sums, s.same); i >= 0 {
		return m.sums[i].metric
	}
	return nil
}

func (m *metrics) add(s sum) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if slices.ContainsFunc(m.sums, s.same) {
		return
	}
	if len(m.sums) == mostMetrics {
		m.sums = slices.Delete(m.sums, 0, 1)
	}
	m.sums = append(m.sums, s)
}
