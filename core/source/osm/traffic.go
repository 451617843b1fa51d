package osm

import (
	"context"
	"strconv"
	"strings"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/static"
	"github.com/paretopath/paretopath/core/source/internal/timetable"
	"github.com/paretopath/paretopath/core/source/osm/internal/tag"
)

// parseID reads the id of a node or a way from a table, where it may have become 123.0.
func parseID(text string) (int64, bool) {
	id, err := strconv.ParseInt(strings.TrimSuffix(text, ".0"), 10, 64)
	return id, err == nil
}

// cutForTraffic cuts the roads at the nodes that a table of traffic names, so that each of its rows
// covers whole links.
func (g *graph) cutForTraffic(ctx context.Context, c Config) error {
	return timetable.Ends(ctx, c.Timing, source.Format{}, c.Limits, func(from, to string) {
		for _, text := range [2]string{from, to} {
			id, ok := parseID(text)
			if ok {
				g.cutAt(id)
			}
		}
	})
}

// joiner finds the links that a row of traffic names.
type joiner struct {
	*graph
	net *network.Network
}

// runs is [timetable.Base.Runs].
func (j joiner) runs(way, from, to string) [][]network.Link {
	if from != "" || to != "" {
		return j.between(way, from, to)
	}
	r := j.roadNamed(way)
	if r == nil {
		return nil
	}
	return [][]network.Link{j.linksAlong(r, tag.Forward), j.linksAlong(r, tag.Backward)}
}

func (j joiner) roadNamed(text string) *road {
	id, ok := parseID(text)
	if !ok {
		return nil
	}
	return j.findRoad(id)
}

func (j joiner) nodeNamed(text string) (network.Node, bool) {
	return j.net.FindNode(strings.TrimSuffix(text, ".0"))
}

// linksAlong lists a road's links in one direction, in the order of driving.
func (j joiner) linksAlong(r *road, direction tag.Direction) []network.Link {
	var links []network.Link
	for _, p := range j.piecesAlong(r, direction) {
		if p.links[direction] != noLink {
			links = append(links, p.links[direction])
		}
	}
	return links
}

// between gives the run from one node to another along one road. Where several roads join them,
// it is that of the way which is named, else the one of fewest links. The way need not match, since
// mappers split and renumber ways far more often than they replace nodes.
func (j joiner) between(way, from, to string) [][]network.Link {
	start, hasStart := j.nodeNamed(from)
	end, hasEnd := j.nodeNamed(to)
	if !hasStart || !hasEnd {
		return nil
	}
	named := j.roadNamed(way)
	var best []network.Link
	var bestRoad *road
	for _, first := range j.net.Out(start) {
		r := j.roadNamed(j.net.Road(first).ID)
		run := j.follow(first, end)
		if run == nil || named != nil && bestRoad == named && r != named {
			continue
		}
		if best == nil || len(run) < len(best) || r == named && bestRoad != named {
			best = run
			bestRoad = r
		}
	}
	if best == nil {
		return nil
	}
	return [][]network.Link{best}
}

// follow goes on from a link along its road until it reaches a node, or gives nil if it never does.
func (j joiner) follow(first network.Link, end network.Node) []network.Link {
	road := j.net.Road(first).ID
	run := []network.Link{first}
	for last := first; j.net.Head(last) != end; {
		next := j.successor(last, road)
		if next == noLink {
			return nil
		}
		run = append(run, next)
		last = next
	}
	return run
}

// successor gives the link that follows one along its way, in the same direction, or noLink. A
// road's links are numbered piece by piece, and a piece has two unless the road is one-way.
func (j joiner) successor(l network.Link, road string) network.Link {
	_, isTwoWay := j.net.Turns().Opposite(l)
	stride := network.Link(1)
	if isTwoWay {
		stride = 2
	}
	next := l + stride
	if strings.HasSuffix(j.net.LinkID(l), static.BackSuffix) {
		next = l - stride
	}
	if next < 0 || int(next) >= j.net.LinkCount() || j.net.Road(next).ID != road || j.net.Tail(next) != j.net.Head(l) {
		return noLink
	}
	return next
}
