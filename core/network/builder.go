package network

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/paretopath/paretopath/core/fault"
)

// Spec is what must be known of a network before its first link.
type Spec struct {
	Costs     []Cost
	Static    bool          // links are given by SetStatic, not by AddSlot
	TimeUnit  string        // of a static network; any other reports "min" or "ticks"
	Tick      time.Duration // 0 where ticks have no real length
	Period    int           // slots lie within [0, Period) and repeat; 0 if they do not
	Hold      bool          // a tick with no slot uses the latest earlier slot, else the link's first
	Synthetic bool          // the travel times are made up
	Limits    Limits
	// Scenarios, if not nil, are whole days, and links are given by SetDayTable. The tick is then
	// one second, whatever Tick says, and the weights are normalised.
	Scenarios []Scenario
}

// Builder collects and checks the parts of a network, in any order. Its errors are of type
// *[fault.Input] with no file or line: the caller knows those, and fills them in.
type Builder struct {
	net       *Network
	slotLinks []Link // the link of each slot, in the order added
	pool      distributionPool
	dayValues int // in all day tables so far
}

// NewBuilder starts a network.
func NewBuilder(spec Spec) (*Builder, error) {
	spec.Costs = slices.Clone(spec.Costs)
	spec.Limits = spec.Limits.OrDefault()
	if err := checkCostNames(spec.Costs); err != nil {
		return nil, err
	}
	if spec.Scenarios != nil {
		if err := checkScenarios(spec.Scenarios); err != nil {
			return nil, err
		}
		spec.Scenarios = slices.Clone(spec.Scenarios)
		normaliseWeights(spec.Scenarios)
		spec.Tick = time.Second
		spec.Static = false
		spec.Hold = false
	}
	switch {
	case spec.Tick < 0 || spec.Period < 0:
		return nil, &fault.Input{Problem: "the tick or the period is negative", Cure: "give a positive length"}
	case spec.Static:
		spec.Tick, spec.Period, spec.Hold = 0, 0, false
	case spec.Period > spec.Limits.Ticks:
		return nil, overLimit("ticks", spec.Limits.Ticks)
	case spec.Tick > 0:
		spec.TimeUnit = "min"
	default:
		spec.TimeUnit = "ticks"
	}
	net := &Network{spec: spec, origin: -1, destination: -1, derived: new(sync.Map)}
	net.slotCosts = make([][]float64, len(spec.Costs))
	net.firstOutcome = []int32{0}
	return &Builder{net: net}, nil
}

func checkCostNames(costs []Cost) error {
	for i, cost := range costs {
		twice := slices.ContainsFunc(costs[:i], func(c Cost) bool { return c.Name == cost.Name })
		if twice || cost.Name == "" || cost.Name == Time {
			return &fault.Input{
				Problem: fmt.Sprintf("a cost cannot be named %q", cost.Name),
				Cure:    `give each cost a name of its own, other than "time"`,
			}
		}
	}
	return nil
}

// Reserve makes room for a network of about this size. It saves time and nothing else, so pass
// only counts that the input is known to hold.
func (b *Builder) Reserve(nodes, links, slots int) {
	n := b.net
	n.nodes.room, n.links.room = nodes, links
	n.tails = reserve(n.tails, links)
	n.heads = reserve(n.heads, links)
	n.slots = reserve(n.slots, slots)
	b.slotLinks = reserve(b.slotLinks, slots)
	for c := range n.slotCosts {
		n.slotCosts[c] = reserve(n.slotCosts[c], slots)
	}
	if n.spec.Static {
		n.staticTimes = reserve(n.staticTimes, slots)
	}
}

func reserve[T Node | Link | Slot | float64](s []T, total int) []T {
	return slices.Grow(s, max(0, total-len(s)))
}

// AddNode gives the node with this id, adding it if it is new.
func (b *Builder) AddNode(id string) (Node, error) {
	n := b.net
	if u, ok := n.FindNode(id); ok {
		return u, nil
	}
	if id == "" {
		return 0, &fault.Input{Problem: "a node has no id", Cure: "fill it in"}
	}
	if n.NodeCount() >= n.spec.Limits.Nodes {
		return 0, overLimit("nodes", n.spec.Limits.Nodes)
	}
	u := Node(n.NodeCount())
	n.nodes.add(id)
	n.endpointOnly = append(n.endpointOnly, false)
	return u, nil
}

// FindNode looks up a node that has been added.
func (b *Builder) FindNode(id string) (Node, bool) { return b.net.FindNode(id) }

// FindLink looks up a link that has been added.
func (b *Builder) FindLink(id string) (Link, bool) { return b.net.FindLink(id) }

// AddLink adds a directed link, closed until it is given a slot. An empty id stands for the link's
// number, counted from 1.
func (b *Builder) AddLink(id string, tail, head Node) (Link, error) {
	n := b.net
	l := Link(n.LinkCount())
	if id == "" && n.links.index != nil {
		id = strconv.Itoa(int(l) + 1)
	}
	if min(tail, head) < 0 || int(max(tail, head)) >= n.NodeCount() {
		return 0, &fault.Input{Problem: fmt.Sprintf("link %q ends at a node that does not exist", cmp.Or(id, strconv.Itoa(int(l)+1))), Cure: "add the node first"}
	}
	if _, twice := n.links.find(id); twice {
		return 0, &fault.Input{Problem: fmt.Sprintf("link %q is given twice", id), Cure: "give each link an id of its own"}
	}
	if n.LinkCount() >= n.spec.Limits.Links {
		return 0, overLimit("links", n.spec.Limits.Links)
	}
	n.links.add(id)
	n.tails = append(n.tails, tail)
	n.heads = append(n.heads, head)
	return l, nil
}

// SetStatic opens a link of a static network, with its exact time and one value for each cost.
func (b *Builder) SetStatic(l Link, duration float64, costs []float64) error {
	if !b.net.spec.Static {
		return &fault.Input{Problem: "a link has one exact time, but the network is not static", Cure: "give it time slots"}
	}
	if !(duration >= 0 && duration <= maxValue) {
		return badValue(Time, duration)
	}
	if err := b.appendSlot(l, Slot{End: Forever}, costs); err != nil {
		return err
	}
	b.net.staticTimes = append(b.net.staticTimes, duration)
	return nil
}

// AddSlot opens a link for leaving in [start, end), with one value for each cost. End may be
// [Forever] where slots do not repeat. A link's slots must not overlap, which Build checks.
// Adding slots link by link, in order of time, saves Build a sort.
func (b *Builder) AddSlot(l Link, start, end int, d Distribution, costs []float64) error {
	spec := &b.net.spec
	switch {
	case spec.Static:
		return &fault.Input{Problem: "a link has a time slot, but the network is static", Cure: "give it one exact time"}
	case spec.Scenarios != nil:
		return &fault.Input{Problem: "a link has a time slot, but the network has scenarios", Cure: "give it a day table"}
	case d < 0 || int(d) >= len(b.net.meanTicks):
		return &fault.Input{Problem: "a slot names a distribution that does not exist", Cure: "add the distribution first"}
	case start < 0 || end <= start:
		return &fault.Input{Problem: fmt.Sprintf("the slot from tick %d to tick %d is empty or negative", start, end), Cure: "start at 0 or later, and end after the start"}
	case spec.Period > 0 && end > spec.Period:
		return &fault.Input{Problem: fmt.Sprintf("the slot ends at tick %d, after the period of %d ticks", end, spec.Period), Cure: "keep slots within one period, or lengthen it"}
	case start > spec.Limits.Ticks || end != Forever && end > spec.Limits.Ticks:
		return overLimit("ticks", spec.Limits.Ticks)
	}
	return b.appendSlot(l, Slot{int32(start), int32(end), d}, costs)
}

func (b *Builder) appendSlot(l Link, slot Slot, costs []float64) error {
	n := b.net
	if l < 0 || int(l) >= n.LinkCount() {
		return &fault.Input{Problem: "times are given for a link that does not exist", Cure: "add the link first"}
	}
	if len(n.slots) >= n.spec.Limits.Slots {
		return overLimit("slots", n.spec.Limits.Slots)
	}
	if err := b.checkCosts(costs, 0); err != nil {
		return err
	}
	for c, value := range costs {
		n.slotCosts[c] = append(n.slotCosts[c], value)
	}
	n.slots = append(n.slots, slot)
	b.slotLinks = append(b.slotLinks, l)
	return nil
}

func (b *Builder) checkCosts(costs []float64, least float64) error {
	names := b.net.spec.Costs
	if len(costs) != len(names) {
		return &fault.Input{Problem: fmt.Sprintf("%d values are given for %d costs", len(costs), len(names)), Cure: "give one value for each cost"}
	}
	for c, value := range costs {
		if !(value >= least && value <= maxValue) {
			return badValue(names[c].Name, value)
		}
	}
	return nil
}

func badValue(quantity string, value float64) *fault.Input {
	cure := "use a number no larger than 1e100"
	if value < 0 && !math.IsInf(value, 0) {
		cure = "times and costs of links cannot be negative"
	}
	return &fault.Input{Problem: fmt.Sprintf("%s is %v", quantity, value), Cure: cure}
}

// AddPenalty says what arriving at the destination u at a tick adds to each cost, of any sign.
// Penalties do not repeat with the period.
func (b *Builder) AddPenalty(u Node, tick int, costs []float64) error {
	n := b.net
	switch {
	case n.spec.Static:
		return &fault.Input{Problem: "a static network has an arrival penalty", Cure: "give the network time slots, or drop the penalty"}
	case n.spec.Scenarios != nil:
		return &fault.Input{Problem: "a network with scenarios has an arrival penalty", Cure: "give the network ticks, or drop the penalty"}
	case u < 0 || int(u) >= n.NodeCount() || tick < 0:
		return &fault.Input{Problem: "a penalty has no such node, or a negative tick", Cure: "name a node, and a tick from 0 on"}
	case tick > n.spec.Limits.Ticks:
		return overLimit("ticks", n.spec.Limits.Ticks)
	}
	if err := b.checkCosts(costs, -maxValue); err != nil {
		return err
	}
	if n.penalties == nil {
		n.penalties = map[Node][]Penalty{}
	}
	list := n.penalties[u]
	at, twice := slices.BinarySearchFunc(list, tick, func(p Penalty, tick int) int { return p.Tick - tick })
	if twice {
		return &fault.Input{Problem: fmt.Sprintf("node %q has two penalties at tick %d", n.NodeID(u), tick), Cure: "keep one"}
	}
	n.penalties[u] = slices.Insert(list, at, Penalty{tick, slices.Clone(costs)})
	return nil
}

// SetEndpointOnly lets paths start or end at u, but never cross it.
func (b *Builder) SetEndpointOnly(u Node) { b.net.endpointOnly[u] = true }

// SetDefaultTrip suggests the two ends for a query that names neither.
func (b *Builder) SetDefaultTrip(origin, destination Node) {
	b.net.origin, b.net.destination = origin, destination
}

// Withhold marks [Time] or a named cost as incomplete: a query that needs it fails with the first
// reason given, and any other query is answered.
func (b *Builder) Withhold(quantity string, reason error) {
	if b.net.withheld == nil {
		b.net.withheld = map[string]error{}
	}
	if b.net.withheld[quantity] == nil {
		b.net.withheld[quantity] = reason
	}
}

// Warn records something suspicious, or something that had to be changed.
func (b *Builder) Warn(message string) { b.net.warnings = append(b.net.warnings, message) }

// Note records how a part of the input was understood.
func (b *Builder) Note(name, value string) { b.net.facts = append(b.net.facts, Fact{name, value}) }
