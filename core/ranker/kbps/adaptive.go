package kbps

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/internal/bound"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/ranker/internal/search"
)

// adaptive solves subproblems on a network with ticks.
//
// Barring what the prefix has used changes few of the values of the first sweep, so it does not sweep
// again. It evaluates states on demand, tries links in the order of their old values, which can only
// have risen, and stops at any state whose old policy stays clear of the prefix.
type adaptive struct {
	*search.Cursor
	worst   bool    // the recursion takes the maximum over outcomes
	connect *router // tells whether the prefix has cut itself off from the destination

	rows    []row // by node
	round   int   // counts the subproblems
	nearest float64
	options []option // a stack, shared by the levels of the recursion
	depth   int
	done    <-chan struct{}
}

// row holds the states of one node's window; they are allocated when the first is needed.
type row struct {
	first, end int
	states     []state
}

type state struct {
	// With no node barred: the best link, and the most hops to go from any later node of its policy.
	free  network.Link
	reach float32 // 0 until both are known; then 1 more than the hops

	// With the prefix of this round barred.
	round int
	choice
}

type choice struct {
	value float64
	link  network.Link
}

// option is a link that is open at some tick, with a lower bound on taking it.
type option struct {
	choice
	slot int
}

// deepest caps the recursion. Beyond it the values of the sweep stand in, which is only a weaker bound.
const deepest = 10_000

func newAdaptive(cursor *search.Cursor) *adaptive {
	a := &adaptive{
		Cursor: cursor, worst: bound.Worst(cursor.Model, cursor.Weights), rows: make([]row, cursor.Network.NodeCount()),
		connect: newRouter(cursor, cursor.Lengths(func(network.Link) float64 { return 0 }), cursor.Hops),
	}
	for u := range network.Node(len(a.rows)) {
		if a.Windows.Live(u) && u != a.Destination {
			a.rows[u] = row{first: a.Windows.First(u), end: a.Windows.End(u)}
		}
	}
	return a
}

// solve holds the first link the same for all arrivals, as it is on every path.
func (a *adaptive) solve(ctx context.Context, forbidden *search.Chain) (float64, network.Link, error) {
	distance, _, err := a.connect.route(ctx, forbidden)
	if err != nil || math.IsInf(distance, 1) {
		return distance, search.NoLink, err
	}
	a.round++
	a.nearest = a.Nearest()
	a.done = ctx.Done()
	a.options = a.options[:0]
	for _, l := range a.Network.Out(a.Node()) {
		if !forbidden.Has(l) {
			a.options = append(a.options, option{choice: choice{a.Through(l), l}})
		}
	}
	best := a.pick(0, func(o option) float64 { return max(o.value, a.through(o.link)) })
	return best.value, best.link, ctx.Err()
}

// pick pops the options from base on, and gives the best by true value, which it asks for only
// while an option's bound leaves it a chance. Of equals it takes the one that leads furthest.
func (a *adaptive) pick(base int, value func(option) float64) choice {
	end := len(a.options)
	slices.SortFunc(a.options[base:], func(x, y option) int {
		if x.value != y.value {
			return cmp.Compare(x.value, y.value)
		}
		return cmp.Or(cmp.Compare(a.Hops[a.Network.Head(x.link)], a.Hops[a.Network.Head(y.link)]), cmp.Compare(x.link, y.link))
	})
	best := choice{math.Inf(1), search.NoLink}
	for i := base; i < end && a.options[i].value < best.value; i++ {
		o := a.options[i]
		if v := value(o); v < best.value {
			best = choice{v, o.link}
		}
	}
	a.options = a.options[:base]
	return best
}

// through values the prefix, then l, then the best policy.
func (a *adaptive) through(l network.Link) float64 {
	p := a.Probe(l)
	v := a.Network.Head(l)
	mean := 0.0
	worst := math.Inf(-1)
	for i := range p.Width() {
		if !p.Possible(i) {
			continue
		}
		total := a.best(v, p.First+i).value + a.carried(p, i)
		worst = max(worst, total)
		if p.Probability != nil {
			mean += float64(p.Probability[i] * total)
		}
	}
	if a.worst || p.Probability == nil {
		return a.Weigh(p.Spent) + worst
	}
	return a.Weigh(p.Spent) + mean
}

func (a *adaptive) carried(p *walk.Prefix, i int) float64 {
	if p.Worst == nil {
		return 0
	}
	return a.Weigh(p.Worst[i])
}

func (a *adaptive) agreed() network.Link {
	p := a.Prefix()
	agreed := search.NoLink
	for i := range p.Width() {
		if !p.Possible(i) {
			continue
		}
		// The cursor has moved since solve, so nothing new may be evaluated: it would bar too much.
		s := a.state(a.Node(), p.First+i)
		link := search.NoLink
		switch {
		case s == nil:
		case s.round == a.round:
			link = s.link
		case s.reach > 0:
			link = s.free
		}
		if link == search.NoLink || agreed != search.NoLink && link != agreed {
			return search.NoLink
		}
		agreed = link
	}
	return agreed
}

// state gives nil at the destination and past the window, where the sweep's value is final.
func (a *adaptive) state(u network.Node, tick int) *state {
	r := &a.rows[u]
	if tick >= r.end {
		return nil
	}
	if r.states == nil {
		r.states = make([]state, r.end-r.first)
	}
	return &r.states[tick-r.first]
}

// stopped reports whether the recursion must go no deeper.
func (a *adaptive) stopped() bool {
	select {
	case <-a.done:
		return true
	default:
		return a.depth >= deepest
	}
}

// best is the best policy from u at a tick that uses nothing that the prefix has used.
func (a *adaptive) best(u network.Node, tick int) choice {
	s := a.state(u, tick)
	if s != nil && s.round == a.round {
		return s.choice
	}
	if s == nil || a.reach(u, tick) < a.nearest || a.stopped() {
		return choice{a.Value(u, tick), search.NoLink}
	}
	a.depth++
	s.choice = a.pick(a.listOptions(u, tick, true), func(o option) float64 {
		return a.leave(o.link, o.slot, tick, func(v network.Node, arrival int) float64 { return a.best(v, arrival).value })
	})
	s.round = a.round
	a.depth--
	return s.choice
}

// reach is the most hops to go from any node that the sweep's policy can enter after u. If that
// is fewer than from every node of the prefix, the policy never meets the prefix.
func (a *adaptive) reach(u network.Node, tick int) float64 {
	s := a.state(u, tick)
	switch {
	case s == nil:
		return 0
	case s.reach > 0:
		return float64(s.reach - 1)
	case a.stopped():
		return math.Inf(1)
	}
	var hops float64
	a.depth++
	s.free = a.pick(a.listOptions(u, tick, false), func(o option) float64 {
		a.leave(o.link, o.slot, tick, func(v network.Node, arrival int) float64 {
			hops = max(hops, a.Hops[v], a.reach(v, arrival))
			return 0
		})
		return o.value
	}).link
	a.depth--
	s.reach = float32(hops + 1)
	return hops
}

// listOptions pushes the links that are open from u at a tick, and gives the position of the first.
func (a *adaptive) listOptions(u network.Node, tick int, barring bool) (base int) {
	base = len(a.options)
	for _, l := range a.Network.Out(u) {
		if !a.Leads(l) || barring && !a.Open(l) {
			continue
		}
		if slot, _, _ := a.Network.SlotAt(l, tick); slot >= 0 {
			a.options = append(a.options, option{choice{a.leave(l, slot, tick, a.Value), l}, slot})
		}
	}
	return base
}

// leave is one step of the recursion: the cost of a slot, and the mean or maximum of what follows.
func (a *adaptive) leave(l network.Link, slot, tick int, then func(network.Node, int) float64) float64 {
	net := a.Network
	head := net.Head(l)
	mean := 0.0
	worst := math.Inf(-1)
	for _, o := range net.Outcomes(net.Slot(slot).Distribution) {
		value := then(head, tick+int(o.Ticks))
		mean += float64(o.Probability * value)
		if value > worst {
			worst = value
		}
	}
	if a.worst {
		return a.Step(slot) + worst
	}
	return a.Step(slot) + mean
}
