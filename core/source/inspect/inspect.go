// Package inspect describes a network, so that a user can see whether its files were understood.
package inspect

import (
	"fmt"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/geo"
)

// Report is written for people. Its wording may change from one release to the next.
type Report struct {
	Sections []Section
	Warnings []string // the source's, and then whatever else looks suspicious
}

// Section is some facts on one topic.
type Section struct {
	Title string
	Facts []network.Fact
}

type inspector struct {
	Report
	net    *network.Network
	isOpen []bool // by link
}

// Network describes a network, in time about linear in its slots.
func Network(net *network.Network) Report {
	in := &inspector{net: net, Report: Report{Warnings: slices.Clone(net.Warnings())}}
	for l := range network.Link(net.LinkCount()) {
		in.isOpen = append(in.isOpen, net.Open(l))
	}
	if len(net.Facts()) > 0 {
		in.Sections = []Section{{"Input", slices.Clone(net.Facts())}}
	}
	in.unexplained()
	in.size()
	in.rules()
	in.time()
	in.quantities()
	in.reach()
	return in.Report
}

func (in *inspector) start(title string) { in.Sections = append(in.Sections, Section{Title: title}) }

func (in *inspector) note(name, value string) {
	last := &in.Sections[len(in.Sections)-1]
	last.Facts = append(last.Facts, network.Fact{Name: name, Value: value})
}

func (in *inspector) warn(message string) { in.Warnings = append(in.Warnings, message) }

// sample counts some nodes or links, and keeps the first ids.
type sample struct {
	count int
	ids   []string
}

func (s *sample) add(id string) {
	s.count++
	if s.count <= 3 {
		s.ids = append(s.ids, fmt.Sprintf("%.40q", id))
	}
}

func (s sample) String() string {
	if s.count > len(s.ids) {
		return fmt.Sprintf("%d, such as %s", s.count, strings.Join(s.ids, ", "))
	}
	return fmt.Sprintf("%d: %s", s.count, strings.Join(s.ids, ", "))
}

func (in *inspector) noteAny(name string, s sample) {
	if s.count > 0 {
		in.note(name, s.String())
	}
}

func (in *inspector) open(l network.Link) bool { return in.isOpen[l] }

// unexplained warns of the columns of which the readers know nothing, since one may change what a row means.
func (in *inspector) unexplained() {
	for _, fact := range in.net.Facts() {
		if table, ok := strings.CutSuffix(fact.Name, column.NotUnderstood); ok {
			in.warn(fmt.Sprintf("these columns of the %s are not understood, and change nothing: %s; if one says when, which way or for whom a row applies, name it in its setting; a table's key ignore confirms that they do not", table, fact.Value))
		}
	}
}

// rules describes what keeps paths off open links.
func (in *inspector) rules() {
	net := in.net
	var local sample
	for l := range network.Link(net.LinkCount()) {
		if net.Local(l) && in.open(l) {
			local.add(net.LinkID(l))
		}
	}
	in.noteAny("links for local traffic only", local)
	if net.Attribution() != "" {
		in.note("credit", net.Attribution())
	}
	if net.Turns() == nil {
		return
	}
	var forced, long int
	rules := net.Turns().Rules()
	for _, rule := range rules {
		if rule.Only {
			forced++
		}
		if len(rule.Links) > 2 {
			long++
		}
	}
	in.note("turn rules", fmt.Sprintf("%d ban a turn, %d force one, and %d of all span more than two links", len(rules)-forced, forced, long))
	uTurn := "straight back to the node just left"
	if net.Turns().UTurns() == network.UTurnsByRoad {
		uTurn = "back along the same road"
	}
	in.note("paths", "may cross a node again, but take no link twice and none "+uTurn)
}

func (in *inspector) size() {
	net := in.net
	var nodes, zones, unplaced, loops, parallel, closed sample
	seenFrom := make([]network.Node, net.NodeCount()) // by head: the last tail, plus 1
	for u := range network.Node(net.NodeCount()) {
		nodes.add(net.NodeID(u))
		if net.EndpointOnly(u) {
			zones.add(net.NodeID(u))
		}
		if _, ok := net.Position(u); !ok {
			unplaced.add(net.NodeID(u))
		}
		for _, l := range net.Out(u) {
			switch head := net.Head(l); {
			case !in.open(l):
				closed.add(net.LinkID(l))
			case head == u:
				loops.add(net.LinkID(l))
			case seenFrom[head] == u+1:
				parallel.add(net.LinkID(l))
			default:
				seenFrom[head] = u + 1
			}
		}
	}
	in.start("Size")
	in.noteAny("nodes", nodes)
	in.note("links", fmt.Sprint(net.LinkCount()))
	in.noteAny("nodes that paths never cross", zones)
	in.noteAny("links that are never open", closed)
	in.noteAny("links parallel to another", parallel)
	in.noteAny("links from a node to itself", loops)
	if box := geo.Bounds(net); !box.Empty() {
		in.note("coordinates", fmt.Sprintf("%s, from %.8g,%.8g to %.8g,%.8g", net.Coordinates(), box.Low.X, box.Low.Y, box.High.X, box.High.Y))
		in.noteAny("nodes with no position", unplaced)
	} else {
		in.note("coordinates", "none")
	}
	if origin, destination, ok := net.DefaultTrip(); ok {
		in.note("default trip", fmt.Sprintf("from %q to %q", net.NodeID(origin), net.NodeID(destination)))
	}
	in.lookalikes()
}

// lookalikes finds ids that differ only in leading zeros, which spreadsheets drop.
func (in *inspector) lookalikes() {
	seen := make(map[string]string, in.net.NodeCount())
	var count int
	var example string
	for u := range network.Node(in.net.NodeCount()) {
		id := in.net.NodeID(u)
		key := strings.TrimLeft(id, "0")
		if other, twice := seen[key]; twice {
			count++
			if count == 1 {
				example = fmt.Sprintf("%.40q and %.40q", other, id)
			}
		}
		seen[key] = id
	}
	if count > 0 {
		in.warn(fmt.Sprintf("ids are text, so %s are different nodes; ids that differ from another only in leading zeros: %d", example, count))
	}
}
