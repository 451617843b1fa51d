// Package trial makes the small random trips on which plugins are checked, with all their paths.
package trial

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/criterion"
	"github.com/paretopath/paretopath/core/network"
)

// Trial is a trip with every feasible loopless path.
type Trial struct {
	core.Trip
	Journeys []core.Journey
}

const nodes = 6

// New makes the trial of a seed, with these costs. Successive seeds take turns at being static, in
// ticks and in minutes, and at journeys of about 10, 40 and 160 ticks, so that a threshold among a
// criterion's options is likely to fall inside some of them.
func New(seed int, costs []string) (Trial, error) {
	m := maker{random: rand.New(rand.NewPCG(uint64(seed), 0)), scale: 1 << (2 * (seed % 3))}
	m.spec = network.Spec{Static: seed%4 == 3, Tick: []time.Duration{0, time.Minute, 30 * time.Second, 0}[seed%4], Synthetic: true}
	for _, name := range costs {
		m.spec.Costs = append(m.spec.Costs, network.Cost{Name: name})
	}
	net, err := m.network()
	if err != nil {
		return Trial{}, err
	}
	t := Trial{Trip: core.Trip{Network: net, Destination: nodes - 1}}
	if !net.Static() {
		t.Departure = m.random.IntN(3 * m.scale)
	}
	err = t.extend(nil, []network.Node{t.Origin})
	return t, err
}

func (t *Trial) extend(links []network.Link, visited []network.Node) error {
	at := visited[len(visited)-1]
	if at == t.Destination {
		journey, err := criterion.Describe(t.Trip, slices.Clone(links))
		if errors.Is(err, criterion.ErrInfeasible) {
			return nil
		}
		t.Journeys = append(t.Journeys, journey)
		return err
	}
	for _, l := range t.Network.Out(at) {
		if head := t.Network.Head(l); !slices.Contains(visited, head) {
			if err := t.extend(append(links, l), append(visited, head)); err != nil {
				return err
			}
		}
	}
	return nil
}

type maker struct {
	random  *rand.Rand
	scale   int
	spec    network.Spec
	builder *network.Builder
	err     error
}

func (m *maker) note(err error) { m.err = errors.Join(m.err, err) }

func (m *maker) network() (*network.Network, error) {
	if m.builder, m.err = network.NewBuilder(m.spec); m.err != nil {
		return nil, m.err
	}
	for u := range nodes {
		_, err := m.builder.AddNode(fmt.Sprintf("%c", 'a'+u))
		m.note(err)
	}
	for tail := range network.Node(nodes) {
		for head := range network.Node(nodes) {
			// The chain a, b, c... never closes, so that there is always a path.
			if chain := head == tail+1; chain || head != tail && m.random.IntN(2) == 0 {
				m.link(tail, head, !chain)
			}
		}
	}
	if !m.spec.Static && m.random.IntN(2) == 0 {
		for tick := range 20 * m.scale {
			m.note(m.builder.AddPenalty(nodes-1, tick, m.costs(-10)))
		}
	}
	if m.err != nil {
		return nil, m.err
	}
	return m.builder.Build()
}

func (m *maker) link(tail, head network.Node, mayClose bool) {
	l, err := m.builder.AddLink(fmt.Sprintf("%c%c", 'a'+tail, 'a'+head), tail, head)
	m.note(err)
	if m.spec.Static {
		m.note(m.builder.SetStatic(l, float64(m.random.IntN(12*m.scale))/2, m.costs(0)))
		return
	}
	const slots = 4
	for slot := range slots {
		start, end := 4*m.scale*slot, 4*m.scale*(slot+1)
		if slot == slots-1 {
			end = network.Forever
		}
		if mayClose && m.random.IntN(12) == 0 {
			continue
		}
		outcomes := make([]network.Outcome, 1+m.random.IntN(3))
		for i := range outcomes {
			// Cubes make some outcomes rare, which is where measures of risk differ.
			weight := 0.05 + m.random.Float64()
			outcomes[i] = network.Outcome{Ticks: int32(1 + m.random.IntN(6*m.scale)), Probability: weight * weight * weight}
		}
		d, err := m.builder.AddDistribution(outcomes)
		m.note(err)
		m.note(m.builder.AddSlot(l, start, end, d, m.costs(0)))
	}
}

func (m *maker) costs(least int) []float64 {
	var costs []float64
	for range m.spec.Costs {
		costs = append(costs, float64(least+m.random.IntN(20*m.scale)))
	}
	return costs
}
