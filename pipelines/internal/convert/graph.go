package convert

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/pipelines/internal/sheet"
)

// column is a column of a table with a row for each link, or for each node.
type column[K network.Link | network.Node] struct {
	name string
	cell func(K) string
}

// columns is such a table.
type columns[K network.Link | network.Node] struct {
	count int // of rows
	list  []column[K]
}

func (c *columns[K]) add(name string, cell func(K) string) {
	c.list = append(c.list, column[K]{name, cell})
}

// addIfUsed adds a column unless all its cells are empty. It gives the column's name, or "".
func (c *columns[K]) addIfUsed(name string, cell func(K) string) string {
	for row := range c.count {
		if cell(K(row)) != "" {
			c.add(name, cell)
			return name
		}
	}
	return ""
}

func (c *columns[K]) rows(emit func(...string) error) error {
	cells := make([]string, len(c.list))
	for i, column := range c.list {
		cells[i] = column.name
	}
	err := emit(cells...)
	for row := 0; row < c.count && err == nil; row++ {
		for i, column := range c.list {
			cells[i] = column.cell(K(row))
		}
		err = emit(cells...)
	}
	return err
}

func (l *layout) addLinks() {
	net := l.net
	set := &l.settings.Links
	set.File = "links.csv"
	t := &columns[network.Link]{count: net.LinkCount()}
	t.add("link", func(link network.Link) string { return escape(net.LinkID(link)) })
	t.add("from", func(link network.Link) string { return escape(net.NodeID(net.Tail(link))) })
	t.add("to", func(link network.Link) string { return escape(net.NodeID(net.Head(link))) })
	set.Name = t.addIfUsed("name", func(link network.Link) string { return escape(net.Road(link).Name) })
	set.Road = t.addIfUsed("road", func(link network.Link) string { return escape(net.Road(link).ID) })
	l.addStaticTime(t)
	var fixed []cost
	fixed, set.Costs = l.costsWhere(false)
	for _, c := range fixed {
		t.add(c.column, func(link network.Link) string { return l.fixedCost(link, c.index) })
		// With a length, a table of speeds can be joined to the links.
		if c.Name == "distance" && c.Unit == "km" && net.Coordinates() == network.LonLat {
			set.Length = &measure{Column: c.column, Unit: c.Unit}
		}
	}
	set.Local = t.addIfUsed("local", func(link network.Link) string { return mark(net.Local(link), "true") })
	set.Closed = t.addIfUsed("closed", func(link network.Link) string {
		return mark(!l.everOpen(link), escape(cmp.Or(net.Closure(link), "a closure")))
	})
	if turns := net.Turns(); turns != nil && turns.UTurns() == network.UTurnsByRoad {
		set.Opposite = "opposite"
		t.add(set.Opposite, func(link network.Link) string {
			back, exists := turns.Opposite(link)
			if !exists {
				return ""
			}
			return escape(net.LinkID(back))
		})
	}
	set.Shape = t.addIfUsed("shape", func(link network.Link) string { return wellKnownText(net.Shape(link)) })
	l.tables = append(l.tables, table{set.File, t.rows})
}

func mark(holds bool, text string) string {
	if holds {
		return text
	}
	return ""
}

func (l *layout) everOpen(link network.Link) bool {
	return l.net.Open(link) || l.held != nil && l.held.Open(link)
}

func (l *layout) addStaticTime(t *columns[network.Link]) {
	net := l.net
	if !net.Static() || net.Withheld(network.Time) != nil {
		return
	}
	l.settings.Links.TravelTime = &measure{Column: "travel_time", Unit: net.TimeUnit()}
	t.add("travel_time", func(link network.Link) string {
		slot, slots := net.Slots(link)
		if len(slots) == 0 {
			return ""
		}
		return sheet.Number(net.StaticTimes()[slot])
	})
}

// fixedCost gives the cell of a cost that does not vary, which is empty if the link is never open.
func (l *layout) fixedCost(link network.Link, cost int) string {
	net := l.net
	switch {
	case !l.everOpen(link):
		return ""
	case !net.Open(link):
		net = l.held
	}
	if net.Scenarios() != nil {
		return sheet.Number(net.DayTable(link).Costs[cost][0])
	}
	slot, _ := net.Slots(link)
	return sheet.Number(net.SlotCosts(cost)[slot])
}

func wellKnownText(line []network.Point) string {
	if len(line) < 2 {
		return ""
	}
	points := make([]string, len(line))
	for i, p := range line {
		points[i] = sheet.Number(p.X) + " " + sheet.Number(p.Y)
	}
	return "LINESTRING (" + strings.Join(points, ", ") + ")"
}

func (l *layout) addNodes() {
	net := l.net
	set := &nodes{File: "nodes.csv"}
	t := &columns[network.Node]{count: net.NodeCount()}
	t.add("node", func(u network.Node) string { return escape(net.NodeID(u)) })
	if net.Coordinates() != network.NoCoordinates {
		names := [2]string{"lon", "lat"}
		if net.Coordinates() != network.LonLat {
			names = [2]string{"x", "y"}
			set.X, set.Y = names[0], names[1]
		}
		for axis, name := range names {
			t.add(name, func(u network.Node) string {
				at, placed := net.Position(u)
				return mark(placed, sheet.Number([2]float64{at.X, at.Y}[axis]))
			})
		}
	}
	set.Barrier = t.addIfUsed("barrier", func(u network.Node) string {
		return mark(net.EndpointOnly(u), escape(cmp.Or(net.Barrier(u), "the ban on passing through")))
	})
	if len(t.list) > 1 {
		l.settings.Nodes = set
		l.tables = append(l.tables, table{set.File, t.rows})
	}
}

func (l *layout) addTurns() {
	net := l.net
	if net.Turns() == nil {
		return
	}
	l.settings.Turns = &file{"turns.csv"}
	l.tables = append(l.tables, table{"turns.csv", func(emit func(...string) error) error {
		err := emit("from_link", "via", "to_link", "rule", "name")
		for _, rule := range net.Turns().Rules() {
			ids := make([]string, len(rule.Links))
			for i, link := range rule.Links {
				ids[i] = net.LinkID(link)
			}
			last := len(ids) - 1
			kind := cmp.Or(mark(rule.Only, "only"), "no")
			err = cmp.Or(err, emit(escape(ids[0]), escape(strings.Join(ids[1:last], " ")), escape(ids[last]), kind, escape(rule.Name)))
		}
		return err
	}})
}

func (l *layout) addPenalties() {
	net := l.net
	var penalised []network.Node
	for u := range network.Node(net.NodeCount()) {
		if len(net.Penalties(u)) > 0 {
			penalised = append(penalised, u)
		}
	}
	if len(penalised) == 0 {
		return
	}
	l.settings.Penalties = &file{"penalties.csv"}
	l.tables = append(l.tables, table{"penalties.csv", func(emit func(...string) error) error {
		header := []string{"node", "tick"}
		for _, c := range l.costs {
			header = append(header, c.Name)
		}
		err := emit(header...)
		for _, u := range penalised {
			for _, penalty := range net.Penalties(u) {
				cells := slices.Grow([]string{escape(net.NodeID(u)), strconv.Itoa(penalty.Tick)}, len(l.costs))
				for _, c := range l.costs {
					cells = append(cells, sheet.Number(penalty.Costs[c.index]))
				}
				err = cmp.Or(err, emit(cells...))
			}
		}
		return err
	}})
}
