package inspect

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/geo"
)

// outlying is how many times the 90th percentile a value must be to look like a slip or a placeholder.
const outlying = 1000

func (in *inspector) quantities() {
	net := in.net
	in.start("Quantities")
	in.quantity(network.Time, net.TimeUnit(), false, in.timeRange)
	for c, cost := range net.Costs() {
		values := net.SlotCosts(c)
		in.quantity(cost.Name, cost.Unit, net.CostVaries(c), func(slot int) (low, high float64) { return values[slot], values[slot] })
	}
	in.speeds()
}

func (in *inspector) timeRange(slot int) (low, high float64) {
	net := in.net
	if net.Static() {
		return net.StaticTimes()[slot], net.StaticTimes()[slot]
	}
	outcomes := net.Outcomes(net.Slot(slot).Distribution)
	return net.Duration(float64(outcomes[0].Ticks)), net.Duration(float64(outcomes[len(outcomes)-1].Ticks))
}

// number gives four digits, without an exponent where that is readable.
func number(value float64) string {
	if value >= 1000 && value < 1e15 {
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return strconv.FormatFloat(value, 'g', 4, 64)
}

func (in *inspector) quantity(name, unit string, varies bool, rangeOf func(slot int) (low, high float64)) {
	net := in.net
	if reason := net.Withheld(name); reason != nil {
		in.note(name, "cannot be used: "+reason.Error())
		return
	}
	least, greatest, worst, zeros := math.Inf(1), -1.0, network.Link(0), 0
	var highs []float64 // of each link that is not 0
	for l := range network.Link(net.LinkCount()) {
		first, slots := net.Slots(l)
		if len(slots) == 0 {
			continue
		}
		var top float64
		for i := range slots {
			low, high := rangeOf(first + i)
			least, top = min(least, low), max(top, high)
		}
		if top > greatest {
			greatest, worst = top, l
		}
		if top == 0 {
			zeros++
		} else {
			highs = append(highs, top)
		}
	}
	if len(highs) == 0 {
		in.note(name, "0 on every link")
		return
	}
	text := strings.TrimSpace(fmt.Sprintf("%s to %s %s", number(least), number(greatest), unit))
	if zeros > 0 {
		text += fmt.Sprintf(", 0 on %d of the links", zeros)
	}
	if varies {
		text += ", varies with time"
	}
	in.note(name, text)
	slices.Sort(highs)
	if usual := highs[(len(highs)-1)*9/10]; len(highs) >= 10 && greatest > outlying*usual {
		in.warn(fmt.Sprintf("%s reaches %s on link %q, but at most %s on nine links in ten; check for a placeholder or a slip", name, number(greatest), net.LinkID(worst), number(usual)))
	}
}

// speeds holds the times against the coordinates, which shows a mistaken unit.
func (in *inspector) speeds() {
	net := in.net
	if net.Coordinates() != network.LonLat || net.TimeUnit() != "min" || net.Withheld(network.Time) != nil {
		return
	}
	var speeds []float64
	for l := range network.Link(net.LinkCount()) {
		from, hasFrom := net.Position(net.Tail(l))
		to, hasTo := net.Position(net.Head(l))
		if first, slots := net.Slots(l); hasFrom && hasTo && len(slots) > 0 && from != to {
			minutes, _ := in.timeRange(first)
			if !net.Static() {
				minutes = net.Duration(net.MeanTicks(slots[0].Distribution))
			}
			if minutes > 0 {
				speeds = append(speeds, geo.Distance(network.LonLat, from, to)/1000/(minutes/60))
			}
		}
	}
	if len(speeds) == 0 {
		return
	}
	slices.Sort(speeds)
	median := speeds[len(speeds)/2]
	in.note("median speed in a straight line", number(median)+" km/h")
	if median < 2 || median > 300 {
		in.warn(fmt.Sprintf("by the coordinates, a typical link is taken at %s km/h; check the units of time, length and speed", number(median)))
	}
}
