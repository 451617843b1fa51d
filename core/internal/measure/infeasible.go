package measure

import (
	"fmt"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/network"
)

// whyInfeasible explains a problem that is known to have no feasible path.
func whyInfeasible(problem *core.Problem) string {
	net := problem.Network
	positions := shortest.NewPositions(net, problem.Origin)
	nodes := positions.IgnoringTurns()
	origin, destination := net.NodeID(problem.Origin), net.NodeID(problem.Destination)
	links := fewestLinks(problem, nodes, problem.Usable)
	if links == nil {
		reason := fmt.Sprintf("node %q is unreachable from node %q", destination, origin)
		if fewestLinks(problem, nodes, func(l network.Link) bool { return net.Head(l) != problem.Origin }) != nil {
			reason += ", except through links or nodes that are avoided or may not be crossed"
		}
		return reason
	}
	every := fmt.Sprintf("every path from node %q to node %q ", origin, destination)
	if len(problem.Requirements) > 0 {
		return every + "breaks a requirement, or may find a link closed"
	}
	describe := NewDescriber(problem.Trip)
	const example = "; on the path with the fewest links, "
	const closure = "finds a link closed at some possible arrival"
	if net.Turns() != nil {
		legal := fewestLinks(problem, positions, problem.Usable)
		if legal == nil {
			return every + "breaks a turn rule" + example + whyBanned(net, links)
		}
		if _, closed := describe(legal); closed == nil { // so it takes a link twice
			if net.Closes() {
				return every + "breaks a turn rule, takes a link twice, or " + closure + example + whyBanned(net, links)
			}
			return every + "breaks a turn rule or takes a link twice" + example + whyBanned(net, links)
		}
		every += "that keeps the turn rules "
		links = legal
	}
	_, closed := describe(links)
	if closed == nil {
		return every + closure
	}
	return every + closure + example + closed.Error()
}

// fewestLinks is a breadth-first search over positions. It gives nil if the destination cannot be reached.
func fewestLinks(problem *core.Problem, positions shortest.Positions, usable func(network.Link) bool) []network.Link {
	type step struct {
		link   network.Link
		at     shortest.Position
		before int // the index of the step before
	}
	seen := make([]bool, positions.Count())
	steps := []step{{at: positions.Start()}}
	for i := 0; i < len(steps); i++ {
		u := positions.Node(steps[i].at)
		if u == problem.Destination {
			var links []network.Link
			for ; i > 0; i = steps[i].before {
				links = append(links, steps[i].link)
			}
			slices.Reverse(links)
			return links
		}
		for _, l := range problem.Network.Out(u) {
			if next, legal := positions.Next(steps[i].at, l); legal && !seen[next] && usable(l) {
				seen[next] = true
				steps = append(steps, step{l, next, i})
			}
		}
	}
	return nil
}

// whyBanned names the first turn of a path that the rules ban.
func whyBanned(net *network.Network, links []network.Link) string {
	at, rule := net.Turns().Broken(links)
	if at < 0 {
		return "a link may be found closed"
	}
	turn := fmt.Sprintf("the turn from link %q to link %q at node %q", net.LinkID(links[at-1]), net.LinkID(links[at]), net.NodeID(net.Tail(links[at])))
	switch {
	case rule == nil:
		return turn + " is a U-turn"
	case rule.Name == "":
		return turn + " is banned"
	default:
		return turn + " is banned by " + rule.Name
	}
}
