package shortest

import (
	"slices"

	"github.com/paretopath/paretopath/core/network"
)

// Vertex is a node, with as much of the way there as a graph remembers. The first vertices are the
// nodes themselves, and remember nothing.
type Vertex int32

// Graph is a network as static searches see it. Each kind is made once for a network.
type Graph struct {
	Nodes   []network.Node // by vertex
	Out, In Adjacency

	net      *network.Network
	vertexOf []Vertex // by turn state; nil if there are only nodes
}

// Arc is a link, seen from one of its vertices.
type Arc struct {
	Link network.Link
	Far  Vertex
}

// Adjacency lists the arcs of each vertex.
type Adjacency struct {
	first []int32
	arcs  []Arc
}

// Of gives the arcs of v.
func (a *Adjacency) Of(v Vertex) []Arc { return a.arcs[a.first[v]:a.first[v+1]] }

// Plain has only the nodes, and ignores any turn rules.
func Plain(net *network.Network) *Graph {
	type plain *Graph
	return network.Derived(net, func() plain { return newGraph(net, nil) })
}

// Turning heeds the turn rules, if there are any. Each state of their automaton that a rule applies
// to has a vertex of its own. So has each link that follows one, lest a U-turn at the next node undo
// the rule. Elsewhere U-turns are free, which only weakens a bound, and keeps the graph nearly as
// small as the network.
func Turning(net *network.Network) *Graph {
	if net.Turns() == nil {
		return Plain(net)
	}
	type turning *Graph
	return network.Derived(net, func() turning {
		own := make([]bool, net.LinkCount())
		for _, rule := range net.Turns().Rules() {
			own[rule.Links[0]] = true
			for _, l := range rule.Links[:len(rule.Links)-1] {
				for _, next := range net.Out(net.Head(l)) {
					own[next] = true
				}
			}
		}
		return newGraph(net, own)
	})
}

// ByLink has a vertex for every state of a network with turn rules, and so bans every U-turn too.
func ByLink(net *network.Network) *Graph {
	type byLink *Graph
	return network.Derived(net, func() byLink { return newGraph(net, slices.Repeat([]bool{true}, net.LinkCount())) })
}

// newGraph gives a vertex of its own to each link that is marked, and to each beginning of a longer
// rule. With nil for the marks it ignores the rules.
func newGraph(net *network.Network, own []bool) *Graph {
	turns := net.Turns()
	g := &Graph{net: net, Nodes: make([]network.Node, net.NodeCount())}
	g.Out = Adjacency{make([]int32, 1, net.NodeCount()+1), make([]Arc, 0, net.LinkCount())}
	var states []network.TurnState // of the vertices after the nodes
	if own != nil {
		states = g.addVertices(own)
	}
	for u := range network.Node(net.NodeCount()) {
		g.Nodes[u] = u
		for _, l := range net.Out(u) {
			g.Out.arcs = append(g.Out.arcs, Arc{l, g.After(network.TurnState(l))})
		}
		g.Out.first = append(g.Out.first, int32(len(g.Out.arcs)))
	}
	for _, state := range states {
		for _, l := range net.Out(net.Head(turns.Link(state))) {
			if next, legal := turns.Next(state, l); legal {
				g.Out.arcs = append(g.Out.arcs, Arc{l, g.vertexOf[next]})
			}
		}
		g.Out.first = append(g.Out.first, int32(len(g.Out.arcs)))
	}
	g.In = g.Out.reversed()
	return g
}

// addVertices gives each turn state its vertex, and lists the states that have one of their own.
func (g *Graph) addVertices(own []bool) (states []network.TurnState) {
	turns := g.net.Turns()
	g.vertexOf = make([]Vertex, turns.StateCount())
	for state := range network.TurnState(turns.StateCount()) {
		head := g.net.Head(turns.Link(state))
		g.vertexOf[state] = Vertex(head)
		if int(state) >= len(own) || own[state] {
			g.vertexOf[state] = Vertex(len(g.Nodes))
			g.Nodes = append(g.Nodes, head)
			states = append(states, state)
		}
	}
	return states
}

// After is the vertex of a path in this turn state. Without turn rules, the state is its last link.
// A graph that ignores the rules takes only such states.
func (g *Graph) After(state network.TurnState) Vertex {
	if g.vertexOf == nil {
		return Vertex(g.net.Head(network.Link(state)))
	}
	return g.vertexOf[state]
}

func (a *Adjacency) reversed() Adjacency {
	r := Adjacency{make([]int32, len(a.first)), make([]Arc, len(a.arcs))}
	for _, e := range a.arcs {
		r.first[e.Far+1]++
	}
	for v := 1; v < len(r.first); v++ {
		r.first[v] += r.first[v-1]
	}
	next := slices.Clone(r.first)
	for v := range Vertex(len(a.first) - 1) {
		for _, e := range a.Of(v) {
			r.arcs[next[e.Far]] = Arc{e.Link, v}
			next[e.Far]++
		}
	}
	return r
}
