package osm

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/static"
	"github.com/paretopath/paretopath/core/source/internal/timetable"
	"github.com/paretopath/paretopath/core/source/osm/internal/tag"
)

// builder makes a static network of a graph's pieces.
type builder struct {
	*graph
	*network.Builder
	numbers []network.Node  // by index of a node: its number in the network, plus 1
	metres  []float64       // by link
	points  []network.Point // of all shapes

	heads   map[network.Link]network.Node // see linksAfter
	leavers map[network.Node][]network.Link
}

// build gives the static network, with what a table of traffic needs to be joined to it.
func (g *graph) build(ctx context.Context, c Config) (timetable.Base, error) {
	err := g.cut()
	if err != nil {
		return timetable.Base{}, err
	}
	costs := []network.Cost{{Name: "distance", Unit: "km"}, {Name: "toll", Unit: "km"}}
	empty, err := network.NewBuilder(network.Spec{Static: true, TimeUnit: "min", Costs: costs, Limits: c.Limits.Limits})
	if err != nil {
		return timetable.Base{}, err
	}
	b := &builder{graph: g, Builder: empty, numbers: make([]network.Node, g.nodes.Len())}
	b.reserve(c.Limits.Limits)
	b.SetCoordinates(network.LonLat)
	b.SetAttribution(attribution)
	b.UseTurnRules(network.UTurnsByRoad)
	for _, r := range g.byID {
		if ctx.Err() != nil {
			return timetable.Base{}, ctx.Err()
		}
		err = b.addRoad(r)
		if err != nil {
			return timetable.Base{}, err
		}
	}
	rules, err := b.addRestrictions()
	if err != nil {
		return timetable.Base{}, err
	}
	b.report(c, rules)
	net, err := b.Build()
	return timetable.Base{Net: net, Metres: b.metres, Runs: joiner{g, net}.runs, Limits: c.Limits}, err
}

// reserve counts the nodes, links and points of shapes, so that nothing is copied as it grows.
func (b *builder) reserve(limits network.Limits) {
	var nodes, links, points int
	counted := make([]bool, b.nodes.Len())
	for _, r := range b.byID {
		directions := 2
		if r.passages[tag.Forward].wrongWay || r.passages[tag.Backward].wrongWay {
			directions = 1
		}
		for i := r.firstPiece; i < r.endPiece; i++ {
			p := b.pieces.At(int(i))
			links += directions
			if p.to-p.from > 1 {
				points += directions * (p.to - p.from + 1)
			}
			for _, index := range [2]int{b.nodeAt(p.from), b.nodeAt(p.to)} {
				if !counted[index] {
					counted[index] = true
					nodes++
				}
			}
		}
	}
	links = min(links, limits.Links)
	b.Reserve(min(nodes, limits.Nodes), links, links)
	b.metres = make([]float64, 0, links)
	b.points = make([]network.Point, 0, points)
}

// addRoad adds the links of a road. Those of the third piece of way 7 are 7#3 and 7#3/back.
func (b *builder) addRoad(r *road) error {
	street := network.Road{ID: strconv.FormatInt(r.id, 10), Name: r.name}
	for i := r.firstPiece; i < r.endPiece; i++ {
		p := b.pieces.At(int(i))
		var err error
		for end, place := range [2]int{p.from, p.to} {
			p.ends[end], err = b.addNode(b.nodeAt(place))
			if err != nil {
				return err
			}
		}
		number := strconv.Itoa(int(i-r.firstPiece) + 1)
		for direction, suffix := range [2]string{"", static.BackSuffix} {
			if r.passages[direction].wrongWay {
				continue
			}
			l, err := b.AddLink(street.ID+"#"+number+suffix, p.ends[direction], p.ends[1-direction])
			if err != nil {
				return err
			}
			p.links[direction] = l
			b.SetRoad(l, street)
			err = b.describeLink(r, p, tag.Direction(direction))
			if err != nil {
				return err
			}
		}
		if !slices.Contains(p.links[:], noLink) {
			b.SetOpposite(p.links[tag.Forward], p.links[tag.Backward])
		}
	}
	return nil
}

func (b *builder) addNode(index int) (network.Node, error) {
	if b.numbers[index] > 0 {
		return b.numbers[index] - 1, nil
	}
	id := b.nodes.At(index).id
	u, err := b.AddNode(strconv.FormatInt(id, 10))
	if err != nil {
		return 0, err
	}
	b.numbers[index] = u + 1
	b.SetPosition(u, b.nodes.point(index))
	if reason := b.barriers[id]; reason != "" {
		b.SetBarrier(u, reason)
		b.account.count("barriers closed to the vehicle", func() string { return fmt.Sprintf("node %d, by %s", id, reason) })
	}
	return u, nil
}

// describeLink gives a piece's link in one direction its shape, and opens or closes it.
func (b *builder) describeLink(r *road, p *piece, direction tag.Direction) error {
	l := p.links[direction]
	b.metres = append(b.metres, p.metres)
	if p.to-p.from > 1 {
		b.SetShape(l, b.shape(p, direction))
	}
	passage := r.passages[direction]
	switch passage.access {
	case tag.Closed:
		b.SetClosure(l, passage.closure)
		return nil
	case tag.Local:
		b.SetLocal(l)
	}
	km := p.metres / 1000
	costs := [2]float64{km, 0}
	if r.toll {
		costs[1] = km
	}
	return b.SetStatic(l, km/passage.speed*60, costs[:])
}

func (b *builder) shape(p *piece, direction tag.Direction) []network.Point {
	start := len(b.points)
	for place := p.from; place <= p.to; place++ {
		b.points = append(b.points, b.nodes.point(b.nodeAt(place)))
	}
	line := slices.Clip(b.points[start:])
	if direction == tag.Backward {
		slices.Reverse(line)
	}
	return line
}

// report records how the map was understood.
func (b *builder) report(c Config, restrictions int) {
	for _, r := range b.byID {
		forward, backward := r.passages[tag.Forward], r.passages[tag.Backward]
		switch max(forward.access, backward.access) {
		case tag.Closed:
			b.account.count("roads closed to the vehicle", func() string {
				return fmt.Sprintf("way %d, by %s", r.id, max(forward.closure, backward.closure))
			})
		case tag.Local:
			b.account.count("roads for local traffic", func() string { return fmt.Sprint("way ", r.id) })
		}
	}
	b.Note("map", c.File)
	b.Note("vehicle", describeVehicle(b.vehicle))
	b.Note("roads", strconv.Itoa(len(b.byID)))
	b.Note("restrictions in force", strconv.Itoa(restrictions))
	b.account.report(b.Builder)
	usual := tag.DefaultSpeeds()
	for _, class := range slices.Sorted(maps.Keys(c.Speeds)) {
		if !b.classes[class] && usual[class] == 0 {
			b.Warn(fmt.Sprintf("speeds.%s changes nothing, since no way has highway=%[1]s", class))
		}
	}
}
