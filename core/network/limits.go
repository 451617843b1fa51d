package network

import (
	"cmp"
	"fmt"

	"github.com/paretopath/paretopath/core/fault"
)

// Limits caps the size of a network, so that a mistake in the input is refused before it takes the
// machine's memory. A field left at 0 has its value from [DefaultLimits].
type Limits struct {
	Nodes    int `yaml:"nodes" min:"1" max:"2000000000" help:"Most nodes in the network."`
	Links    int `yaml:"links" min:"1" max:"2000000000" help:"Most directed links in the network."`
	Ticks    int `yaml:"ticks" min:"1" max:"268435456" help:"Latest tick of a slot, and longest travel time of a link, in ticks."`
	Slots    int `yaml:"slots" min:"1" max:"2000000000" help:"Most pairs of a link and a time slot."`
	Outcomes int `yaml:"outcomes" min:"1" max:"2000000000" help:"Most outcomes in all the different travel time distributions together."`
}

// MaxTick is the latest tick that a slot or a departure can name, whatever the limits say.
const MaxTick = 1 << 28

// maxValue keeps every sum of costs, and every product with a weight, finite.
const maxValue = 1e100

// DefaultLimits are well above real use: a continent's roads, or three months in seconds.
func DefaultLimits() Limits {
	return Limits{Nodes: 50_000_000, Links: 100_000_000, Ticks: 10_000_000, Slots: 200_000_000, Outcomes: 200_000_000}
}

// OrDefault fills in the fields that are 0.
func (l Limits) OrDefault() Limits {
	d := DefaultLimits()
	return Limits{
		Nodes:    cmp.Or(l.Nodes, d.Nodes),
		Links:    cmp.Or(l.Links, d.Links),
		Ticks:    min(cmp.Or(l.Ticks, d.Ticks), MaxTick),
		Slots:    cmp.Or(l.Slots, d.Slots),
		Outcomes: cmp.Or(l.Outcomes, d.Outcomes),
	}
}

func overLimit(what string, limit int) *fault.Input {
	return &fault.Input{
		Problem: fmt.Sprintf("the network needs more than %d %s", limit, what),
		Cure:    "check the input, or raise limits." + what + " in the network's settings",
	}
}
