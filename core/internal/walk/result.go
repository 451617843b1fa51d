package walk

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
)

// NewPair compiles a problem for a strategy, which needs two criteria.
func NewPair(problem *core.Problem) (*Model, error) {
	if len(problem.Criteria) != 2 {
		return nil, &fault.Input{Problem: "a front needs two criteria", Cure: "give a second one, or ask for a ranking"}
	}
	return New(problem), nil
}

// Conclude makes the result of a search that found these points and ended with err. No error means
// that the search is complete. Any error once ctx has ended means that it was stopped: the result
// is partial, and its gap unknown. Any other error is returned.
func (m *Model) Conclude(ctx context.Context, points []core.Point, stats core.Stats, err error) (*core.Result, error) {
	result := &core.Result{Status: core.Complete, Points: points, Stats: stats}
	switch {
	case err != nil && ctx.Err() == nil:
		return nil, err
	case err != nil:
		result.Status, result.Gap = core.Partial, math.Inf(1)
	case len(points) == 0:
		result.Status, result.Reason = core.Infeasible, m.whyInfeasible()
	}
	return result, nil
}

// whyInfeasible explains a problem that is known to have no feasible path.
func (m *Model) whyInfeasible() string {
	net := m.Network
	origin, destination := net.NodeID(m.Origin), net.NodeID(m.Destination)
	links := m.fewestLinks(m.Usable)
	if links == nil {
		reason := fmt.Sprintf("node %q is unreachable from node %q", destination, origin)
		if m.fewestLinks(func(network.Link) bool { return true }) != nil {
			reason += ", except through links or nodes that are avoided or may not be crossed"
		}
		return reason
	}
	reason := fmt.Sprintf("every path from node %q to node %q finds a link closed at some possible arrival", origin, destination)
	if end, closed := m.Follow(links); closed >= 0 {
		reason += "; on the path with the fewest links, " + m.whyClosed(end, links[closed])
	}
	return reason
}

// fewestLinks is a breadth-first search. It gives nil if the destination cannot be reached.
func (m *Model) fewestLinks(usable func(network.Link) bool) []network.Link {
	net := m.Network
	via := slices.Repeat([]network.Link{-1}, net.NodeCount())
	for queue := []network.Node{m.Origin}; len(queue) > 0 && via[m.Destination] < 0; queue = queue[1:] {
		for _, l := range net.Out(queue[0]) {
			if v := net.Head(l); via[v] < 0 && v != m.Origin && usable(l) {
				via[v], queue = l, append(queue, v)
			}
		}
	}
	var links []network.Link
	for l := via[m.Destination]; l >= 0; l = via[net.Tail(l)] {
		links = append(links, l)
	}
	slices.Reverse(links)
	return links
}

// ClosedError says that a path may find a link closed.
type ClosedError struct{ Reason string }

func (e *ClosedError) Error() string { return e.Reason }

// whyClosed names the first possible arrival of p that finds l closed.
func (m *Model) whyClosed(p *Prefix, l network.Link) string {
	net := m.Network
	link := fmt.Sprintf("link %q from node %q to node %q", net.LinkID(l), net.NodeID(net.Tail(l)), net.NodeID(net.Head(l)))
	if _, slots := net.Slots(l); len(slots) == 0 {
		return link + " is always closed"
	}
	t := p.First
	for i := range p.Width() {
		if slot, _, _ := net.SlotAt(l, p.First+i); slot < 0 && p.Possible(i) {
			t += i
			break
		}
	}
	when := fmt.Sprintf("tick %d", t)
	if net.Tick() > 0 {
		seconds := int64(float64(t) * net.Tick().Seconds())
		const hour = int64(time.Hour / time.Second)
		when += fmt.Sprintf(" (%02d:%02d:%02d)", seconds/hour, seconds%hour/60, seconds%60)
	}
	return link + " may be reached at " + when + ", when it is closed"
}
