package labelcorrect

import (
	"slices"

	"github.com/paretopath/paretopath/core/network"
)

// What a label takes in memory, roughly.
const bytesPerLabel, bytesPerTick = 128, 16

// label is a way from a node to the destination.
type label struct {
	node     network.Node
	link     network.Link // its first
	rest     *label       // nil at the destination
	length   int
	looped   bool           // it passes some node twice
	critical []network.Node // those that it passes
	profile  profile        // nil once another label has replaced it
}

// before gives the way that reaches this one from u along l.
func (a *label) before(u network.Node, l network.Link, critical bool, p profile) label {
	b := label{node: u, link: l, rest: a, length: a.length + 1, looped: a.looped || a.passes(u), critical: a.critical, profile: p}
	if critical {
		b.critical = append(slices.Clip(a.critical), u)
	}
	return b
}

func (a *label) passes(u network.Node) bool {
	for ; a != nil; a = a.rest {
		if a.node == u {
			return true
		}
	}
	return false
}

// covers reports whether a can stand in for b after any beginning that b allows.
func (a *label) covers(b *label) bool {
	return len(a.critical) <= len(b.critical) && a.profile.covers(b.profile) &&
		!slices.ContainsFunc(a.critical, func(u network.Node) bool { return !slices.Contains(b.critical, u) })
}

func (a *label) links() []network.Link {
	links := make([]network.Link, 0, a.length)
	for ; a.rest != nil; a = a.rest {
		links = append(links, a.link)
	}
	return links
}
