package shortest

import (
	"github.com/paretopath/paretopath/core/network"
)

// Position is what decides which links a path may take next: its last node, or under turn rules its
// turn state.
type Position int32

// Positions numbers the positions of the paths from one origin.
type Positions struct {
	net    *network.Network
	turns  *network.Turns
	origin network.Node
}

// NewPositions takes constant time.
func NewPositions(net *network.Network, origin network.Node) Positions {
	return Positions{net: net, turns: net.Turns(), origin: origin}
}

// IgnoringTurns gives the positions that the paths would have without turn rules.
func (p Positions) IgnoringTurns() Positions {
	p.turns = nil
	return p
}

// Count is the number of positions.
func (p *Positions) Count() int {
	if p.turns == nil {
		return p.net.NodeCount()
	}
	return p.turns.StateCount() + 1
}

// Start is the position of the empty path.
func (p *Positions) Start() Position {
	if p.turns == nil {
		return Position(p.origin)
	}
	return Position(p.turns.StateCount())
}

// Node is where a path in this position ends.
func (p *Positions) Node(at Position) network.Node {
	switch {
	case p.turns == nil:
		return network.Node(at)
	case at == p.Start():
		return p.origin
	}
	return p.net.Head(p.turns.Link(network.TurnState(at)))
}

// Next gives the position after going on along l, and reports false if a turn rule bans that.
func (p *Positions) Next(at Position, l network.Link) (Position, bool) {
	switch {
	case p.turns == nil:
		return Position(p.net.Head(l)), true
	case at == p.Start():
		return Position(l), true
	}
	next, legal := p.turns.Next(network.TurnState(at), l)
	return Position(next), legal
}

// Use numbers what a path uses up by taking l, and may not use again: the node that it enters, or
// under turn rules the link itself. The numbers are below Uses.
func (p *Positions) Use(l network.Link) int32 {
	if p.turns == nil {
		return int32(p.net.Head(l))
	}
	return int32(l)
}

// Uses is the number of things that a path can use up.
func (p *Positions) Uses() int {
	if p.turns == nil {
		return p.net.NodeCount()
	}
	return p.net.LinkCount()
}

// Legal reports whether a walk from the origin along usable links is a path: it keeps the turn rules,
// and uses nothing twice.
func (p *Positions) Legal(links []network.Link) bool {
	used := make(map[int32]bool, len(links))
	at := p.Start()
	for _, l := range links {
		next, legal := p.Next(at, l)
		if !legal || used[p.Use(l)] {
			return false
		}
		used[p.Use(l)] = true
		at = next
	}
	return true
}
