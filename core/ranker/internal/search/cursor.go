package search

import (
	"math"

	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// NoLink stands where there is no link.
const NoLink network.Link = -1

// Chain is an immutable list of links, last one first. Chains share their common beginnings, so a
// heap of millions of prefixes stays small. The empty chain is nil.
type Chain struct {
	before *Chain
	link   network.Link
	length int32
}

// With gives the chain followed by l.
func (c *Chain) With(l network.Link) *Chain { return &Chain{c, l, int32(c.Len() + 1)} }

// Len is the number of links.
func (c *Chain) Len() int {
	if c == nil {
		return 0
	}
	return int(c.length)
}

func (c *Chain) last() network.Link {
	if c == nil {
		return NoLink
	}
	return c.link
}

// Has reports whether l is in the chain.
func (c *Chain) Has(l network.Link) bool {
	for ; c != nil; c = c.before {
		if c.link == l {
			return true
		}
	}
	return false
}

func (c *Chain) links() []network.Link {
	links := make([]network.Link, c.Len())
	for ; c != nil; c = c.before {
		links[c.length-1] = c.link
	}
	return links
}

// Cursor stands at the end of one prefix of a path, and knows its arrivals.
type Cursor struct {
	*Guide

	used    []bool  // see shortest.Positions.Use
	stops   []*stop // stops[i] follows the first i links; those past depth are spare storage
	depth   int
	probe   walk.Prefix
	pending []*Chain
}

type stop struct {
	walk.Prefix
	chain    *Chain
	node     network.Node
	position shortest.Position
}

func newCursor(g *Guide) *Cursor {
	c := &Cursor{Guide: g, used: make([]bool, g.Positions.Uses())}
	c.stops = []*stop{{node: g.Origin, position: c.Positions.Start()}}
	g.Start(&c.stops[0].Prefix)
	return c
}

// Node is where the prefix ends.
func (c *Cursor) Node() network.Node { return c.stops[c.depth].node }

// Position is what the turn rules know of the prefix.
func (c *Cursor) Position() shortest.Position { return c.stops[c.depth].position }

// Open reports whether a way of finishing the prefix may take l somewhere: the link leads to the
// destination, and enters no node of the prefix, or under turn rules is none of its links.
func (c *Cursor) Open(l network.Link) bool { return !c.used[c.Positions.Use(l)] && c.Leads(l) }

func (c *Cursor) mayTake(l network.Link) bool {
	_, legal := c.Positions.Next(c.Position(), l)
	return legal && c.Open(l)
}

// Estimate bounds the weighted sum of the prefix's completions, which is +Inf if none is feasible,
// and each of their values.
func (c *Cursor) Estimate() (sum float64, values [2]float64) {
	return c.estimate(c.Node(), c.Chain().last(), c.Prefix())
}

// Prefix gives the arrivals there. It is valid until the cursor moves.
func (c *Cursor) Prefix() *walk.Prefix { return &c.stops[c.depth].Prefix }

// Chain gives the prefix's links.
func (c *Cursor) Chain() *Chain { return c.stops[c.depth].chain }

// Nearest is the fewest hops from any node of the prefix to the destination.
func (c *Cursor) Nearest() float64 {
	nearest := math.Inf(1)
	for _, s := range c.stops[:c.depth+1] {
		nearest = min(nearest, c.Hops[s.node])
	}
	return nearest
}

// moveTo goes to the end of a feasible chain, keeping what it shares with the present prefix.
func (c *Cursor) moveTo(chain *Chain) {
	c.pending = c.pending[:0]
	for ; chain.Len() > c.depth || c.stops[chain.Len()].chain != chain; chain = chain.before {
		c.pending = append(c.pending, chain)
	}
	for ; c.depth > chain.Len(); c.depth-- {
		c.used[c.Positions.Use(c.Chain().link)] = false
	}
	for i := len(c.pending) - 1; i >= 0; i-- {
		c.advance(c.pending[i])
	}
}

// Take goes on along l, unless no path may, or it may find the link closed.
func (c *Cursor) Take(l network.Link) bool {
	return c.mayTake(l) && c.advance(c.Chain().With(l))
}

func (c *Cursor) advance(chain *Chain) bool {
	if len(c.stops) == c.depth+1 {
		c.stops = append(c.stops, new(stop))
	}
	next := c.stops[c.depth+1]
	if !c.Extend(&next.Prefix, c.Prefix(), chain.link) {
		return false
	}
	next.chain = chain
	next.node = c.Network.Head(chain.link)
	next.position, _ = c.Positions.Next(c.Position(), chain.link)
	c.used[c.Positions.Use(chain.link)] = true
	c.depth++
	return true
}

// Probe gives the arrivals after going on along l, without moving, or nil if no feasible
// path does so. They are valid until the next call.
func (c *Cursor) Probe(l network.Link) *walk.Prefix {
	if !c.mayTake(l) || !c.Extend(&c.probe, c.Prefix(), l) {
		return nil
	}
	return &c.probe
}

// Through bounds the weighted sum of the completions that go on along l; +Inf if there are none.
func (c *Cursor) Through(l network.Link) float64 {
	p := c.Probe(l)
	if p == nil {
		return math.Inf(1)
	}
	sum, _ := c.estimate(c.Network.Head(l), l, p)
	return sum
}
