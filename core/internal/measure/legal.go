package measure

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/network"
)

// CheckPaths refuses links that are no path for the trip, or that break a turn rule.
func CheckPaths(trip core.Trip, paths ...[]network.Link) error {
	c := checker{Trip: trip, positions: shortest.NewPositions(trip.Network, trip.Origin)}
	c.used = make([]uint64, c.positions.Uses()/64+1)
	for _, links := range paths {
		if err := c.check(links); err != nil {
			return err
		}
	}
	return nil
}

type checker struct {
	core.Trip
	positions shortest.Positions
	used      []uint64 // one bit for each node, or under turn rules for each link
}

func (c *checker) check(links []network.Link) error {
	net := c.Network
	at := c.Origin
	for i, l := range links {
		if l < 0 || int(l) >= net.LinkCount() || net.Tail(l) != at {
			return &fault.Input{Problem: fmt.Sprintf("link %d of the path does not leave node %q", i+1, net.NodeID(at)), Cure: "give links that follow one another"}
		}
		at = net.Head(l)
	}
	if err := checkTurns(net, links); err != nil {
		return err
	}
	if err := c.checkRepeats(links); err != nil {
		return err
	}
	if at != c.Destination {
		return &fault.Input{Problem: fmt.Sprintf("the path ends at node %q", net.NodeID(at)), Cure: "give a path to the destination"}
	}
	return nil
}

// checkRepeats lets a path cross a node again only under turn rules, and never one of its ends.
func (c *checker) checkRepeats(links []network.Link) error {
	net := c.Network
	arrived := false
	for _, l := range links {
		head := net.Head(l)
		use := uint32(c.positions.Use(l))
		again := c.used[use/64]&(1<<(use%64)) != 0
		if head == c.Origin || head == c.Destination && arrived || again && net.Turns() == nil {
			return &fault.Input{Problem: fmt.Sprintf("the path visits node %q twice", net.NodeID(head)), Cure: "give a path without a loop"}
		}
		if again {
			return &fault.Input{Problem: fmt.Sprintf("the path takes link %q twice", net.LinkID(l)), Cure: "give a path that takes each link once"}
		}
		c.used[use/64] |= 1 << (use % 64)
		arrived = arrived || head == c.Destination
	}
	for _, l := range links {
		c.used[c.positions.Use(l)/64] = 0
	}
	return nil
}

func checkTurns(net *network.Network, links []network.Link) error {
	if net.Turns() == nil {
		return nil
	}
	at, rule := net.Turns().Broken(links)
	if at < 0 {
		return nil
	}
	step := fmt.Sprintf("at node %q, from link %q to link %q", net.NodeID(net.Tail(links[at])), net.LinkID(links[at-1]), net.LinkID(links[at]))
	if rule == nil {
		return &fault.Input{Problem: "the path makes a U-turn " + step, Cure: "give a path that goes round instead"}
	}
	var ids []string
	for _, l := range rule.Links {
		ids = append(ids, net.LinkID(l))
	}
	meaning := "bans"
	if rule.Only {
		meaning = "allows only"
	}
	return &fault.Input{
		Problem: fmt.Sprintf("the path breaks %s %s: it %s the links %s", strings.TrimSpace("the turn rule "+rule.Name), step, meaning, strings.Join(ids, " > ")),
		Cure:    "give a path that keeps it",
	}
}

// checkUsable names the first rule of the query or the network that keeps the path off a link.
func checkUsable(problem *core.Problem, links []network.Link) error {
	net := problem.Network
	for _, l := range links {
		if problem.Usable(l) {
			continue
		}
		head := net.Head(l)
		why := "is for local traffic only"
		switch {
		case slices.Contains(problem.AvoidLinks, l) || slices.Contains(problem.AvoidNodes, head):
			why = "is avoided"
		case net.Barrier(head) != "" && head != problem.Destination:
			why = fmt.Sprintf("enters node %q, closed by %s", net.NodeID(head), net.Barrier(head))
		case net.EndpointOnly(head) && head != problem.Destination:
			why = fmt.Sprintf("enters node %q, which may not be crossed", net.NodeID(head))
		}
		return &fault.Input{Problem: fmt.Sprintf("the path takes link %s, which %s", linkName(net, l), why), Cure: "give another path"}
	}
	return nil
}

// checkClosures names the rule by which a link of the path is never open, if its source gave one.
func checkClosures(net *network.Network, links []network.Link) error {
	for _, l := range links {
		if rule := net.Closure(l); rule != "" && !net.Open(l) {
			return fmt.Errorf("%w: link %s is closed by %s", ErrInfeasible, linkName(net, l), rule)
		}
	}
	return nil
}

func linkName(net *network.Network, l network.Link) string {
	if street := net.Road(l).Name; street != "" {
		return fmt.Sprintf("%q (%s)", net.LinkID(l), street)
	}
	return strconv.Quote(net.LinkID(l))
}
