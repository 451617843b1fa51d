// Package inspect describes a network, so that a user can see whether its files were understood.
package inspect

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/geo"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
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
	net *network.Network
}

// Network describes a network, in time about linear in its slots.
func Network(net *network.Network) Report {
	in := &inspector{net: net, Report: Report{Warnings: slices.Clone(net.Warnings())}}
	if len(net.Facts()) > 0 {
		in.Sections = []Section{{"Input", slices.Clone(net.Facts())}}
	}
	in.size()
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
	if s.count++; s.count <= 3 {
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

func (in *inspector) open(l network.Link) bool {
	_, slots := in.net.Slots(l)
	return len(slots) > 0
}

func (in *inspector) size() {
	net := in.net
	var nodes, zones, unplaced, loops, parallel, closed sample
	seenFrom := make([]network.Node, net.NodeCount()) // by head: the last tail, plus 1
	for u := range network.Node(net.NodeCount()) {
		if nodes.add(net.NodeID(u)); net.EndpointOnly(u) {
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
	if low, high, placed := geo.Bounds(net); placed > 0 {
		in.note("coordinates", fmt.Sprintf("%s, from %.8g,%.8g to %.8g,%.8g", net.Coordinates(), low.X, low.Y, high.X, high.Y))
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
	seen, count, example := make(map[string]string, in.net.NodeCount()), 0, ""
	for u := range network.Node(in.net.NodeCount()) {
		id := in.net.NodeID(u)
		key := strings.TrimLeft(id, "0")
		if other, twice := seen[key]; twice {
			if count++; count == 1 {
				example = fmt.Sprintf("%.40q and %.40q", other, id)
			}
		}
		seen[key] = id
	}
	if count > 0 {
		in.warn(fmt.Sprintf("ids are text, so %s are different nodes; ids that differ from another only in leading zeros: %d", example, count))
	}
}

func (in *inspector) moment(tick int) string {
	if length := in.net.Tick(); length > 0 && float64(tick)*length.Hours() < 1e4 {
		return scalar.FormatClock(time.Duration(tick) * length)
	}
	return fmt.Sprint("tick ", tick)
}

func (in *inspector) time() {
	net := in.net
	in.start("Time")
	if net.Static() {
		in.note("kind", "static: each link has one exact time, whenever it is taken")
		return
	}
	kind := "stochastic and time-dependent"
	if net.Synthetic() {
		kind += ", synthetic"
	}
	if in.note("kind", kind); net.Tick() > 0 {
		in.note("tick", net.Tick().String())
	} else {
		in.note("tick", "has no real length")
	}
	first, last, widest := network.Forever, 0, 0
	for i := range net.SlotCount() {
		slot := net.Slot(i)
		first, last, widest = min(first, int(slot.Start)), max(last, int(slot.End)), max(widest, len(net.Outcomes(slot.Distribution)))
	}
	switch {
	case last == 0:
		in.note("covered", "nothing")
		return
	case net.Period() > 0:
		in.note("covered", fmt.Sprintf("%s to %s of a period that repeats at %s", in.moment(first), in.moment(last), in.moment(net.Period())))
	case last == network.Forever:
		in.note("covered", fmt.Sprintf("from %s for ever, with no change after %s", in.moment(first), in.moment(net.Settled())))
	default:
		in.note("covered", fmt.Sprintf("%s to %s; every link is closed after that", in.moment(first), in.moment(last)))
	}
	if first > 0 {
		in.warn(fmt.Sprintf("no link is open before %s, so a query must depart then or later", in.moment(first)))
	}
	in.note("slots", fmt.Sprint(net.SlotCount()))
	in.note("distributions", fmt.Sprintf("%d different, of up to %d outcomes", net.DistributionCount(), widest))
	in.noteAny("links closed for part of that time", in.partlyClosed(last-first))
	var penalised sample
	for u := range network.Node(net.NodeCount()) {
		if len(net.Penalties(u)) > 0 {
			penalised.add(net.NodeID(u))
		}
	}
	in.noteAny("nodes with arrival penalties", penalised)
}

func (in *inspector) partlyClosed(span int) (links sample) {
	for l := range network.Link(in.net.LinkCount()) {
		_, slots := in.net.Slots(l)
		covered := 0
		for _, slot := range slots {
			covered += int(slot.End - slot.Start)
		}
		if covered > 0 && covered < span {
			links.add(in.net.LinkID(l))
		}
	}
	return links
}
