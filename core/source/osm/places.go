package osm

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/blocks"
	"github.com/paretopath/paretopath/core/source/internal/geo"
	"github.com/paretopath/paretopath/core/source/internal/near"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/osm/internal/osmfile"
	"github.com/paretopath/paretopath/core/source/osm/internal/tag"
)

// placeFinder collects the places of the near costs that name tags.
type placeFinder struct {
	costs []*taggedCost
	// A relation's ways have no tags of their own and come before it, so all ways are kept.
	outlines blocks.List[outline]
	nodes    blocks.List[int64]
}

// outline is a way, whose nodes are placeFinder.nodes[first:end].
type outline struct {
	id         int64
	first, end int
}

type taggedCost struct {
	name       string
	set        source.Near
	found      map[element]taggedPlace
	unweighted int // places with no number in the weight's tag
}

type element struct {
	kind osmfile.Kind
	id   int64
}

type taggedPlace struct {
	parts  []osmfile.Member // the nodes and ways that make it up
	weight float64
}

func newPlaceFinder(costs source.NearCosts) *placeFinder {
	f := &placeFinder{}
	for _, name := range slices.Sorted(maps.Keys(costs)) {
		if len(costs[name].Tags) > 0 {
			f.costs = append(f.costs, &taggedCost{name: name, set: costs[name], found: map[element]taggedPlace{}})
		}
	}
	return f
}

// hasTag reports whether the tags have "key=value", also within a list of values, or "key" with
// any value but no.
func hasTag(tags tag.List, wanted string) bool {
	key, value, _ := strings.Cut(wanted, "=")
	stated := tags.Get(key)
	if value == "" || value == "*" {
		return stated != "" && stated != "no"
	}
	for item := range strings.SplitSeq(stated, ";") {
		if strings.TrimSpace(item) == value {
			return true
		}
	}
	return false
}

func (f *placeFinder) offer(e element, parts []osmfile.Member, tags tag.List) {
	for _, cost := range f.costs {
		if !slices.ContainsFunc(cost.set.Tags, func(wanted string) bool { return hasTag(tags, wanted) }) {
			continue
		}
		weight, ok := scalar.Float([]byte(tags.Get(cost.set.Weight)))
		if !ok || weight < 0 {
			weight = 1
			cost.unweighted++
		}
		cost.found[e] = taggedPlace{slices.Clone(parts), weight}
	}
}

func (f *placeFinder) node(id int64, tags tag.List) {
	f.offer(element{osmfile.Node, id}, []osmfile.Member{{Kind: osmfile.Node, ID: id}}, tags)
}

func (f *placeFinder) way(id int64, nodes []int64, tags tag.List) {
	if len(f.costs) == 0 {
		return
	}
	f.outlines.Add(outline{id, f.nodes.Len(), f.nodes.Len() + len(nodes)})
	for _, node := range nodes {
		f.nodes.Add(node)
	}
	f.offer(element{osmfile.Way, id}, []osmfile.Member{{Kind: osmfile.Way, ID: id}}, tags)
}

func (f *placeFinder) relation(id int64, members []osmfile.Member, tags tag.List) {
	f.offer(element{osmfile.Relation, id}, members, tags)
}

// addCosts gives the network with the costs that name tags.
func (f *placeFinder) addCosts(ctx context.Context, net *network.Network, nodes *nodeTable) (*network.Network, error) {
	outlines := f.usedOutlines()
	for _, cost := range f.costs {
		var places []near.Place
		inOrder := func(a, b element) int { return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.id, b.id)) }
		for _, e := range slices.SortedFunc(maps.Keys(cost.found), inOrder) {
			at, ok := centre(f.nodesOf(cost.found[e].parts, outlines), nodes)
			if ok {
				places = append(places, near.Place{At: at, Weight: cost.found[e].weight})
			}
		}
		var warnings []string
		if lost := len(cost.found) - len(places); lost > 0 {
			warnings = append(warnings, fmt.Sprintf("near.%s: %d places are left out, since the extract has none of their nodes", cost.name, lost))
		}
		if cost.set.Weight != "" && cost.unweighted > 0 {
			warnings = append(warnings, fmt.Sprintf("near.%s: %d of %d places have no number in the tag %s, and weigh 1", cost.name, cost.unweighted, len(cost.found), cost.set.Weight))
		}
		var err error
		net, err = near.AddPlaces(ctx, net.WithNotes(nil, warnings), cost.name, cost.set, places)
		if err != nil {
			return nil, err
		}
	}
	return net, nil
}

// usedOutlines gives, by id, the ways that are part of some place.
func (f *placeFinder) usedOutlines() map[int64]outline {
	used := map[int64]outline{}
	for _, cost := range f.costs {
		for _, place := range cost.found {
			for _, part := range place.parts {
				if part.Kind == osmfile.Way {
					used[part.ID] = outline{}
				}
			}
		}
	}
	for _, o := range f.outlines.All() {
		if _, isUsed := used[o.id]; isUsed {
			used[o.id] = *o
		}
	}
	return used
}

func (f *placeFinder) nodesOf(parts []osmfile.Member, outlines map[int64]outline) []int64 {
	var ids []int64
	for _, part := range parts {
		switch part.Kind {
		case osmfile.Node:
			ids = append(ids, part.ID)
		case osmfile.Way:
			for i := outlines[part.ID].first; i < outlines[part.ID].end; i++ {
				ids = append(ids, *f.nodes.At(i))
			}
		}
	}
	return ids
}

// centre gives the middle of the box around those of the nodes that the extract has.
func centre(ids []int64, nodes *nodeTable) (at network.Point, ok bool) {
	box := geo.BoxAround()
	for _, id := range ids {
		if index := nodes.find(id); index != missing {
			box.Add(nodes.point(index))
		}
	}
	return network.Point{X: (box.Low.X + box.High.X) / 2, Y: (box.Low.Y + box.High.Y) / 2}, !box.Empty()
}
