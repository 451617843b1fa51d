package tegp

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
)

// Validate checks every setting, and that the network fits its limits, without making it.
func (c Config) Validate() error {
	c.Limits = c.Limits.OrDefault()
	if err := checkTags(reflect.ValueOf(c), ""); err != nil {
		return err
	}
	for _, r := range []struct {
		key      string
		min, max int
	}{
		{"travel_time", c.TravelTime.Min, c.TravelTime.Max},
		{"costs", c.Costs.Min, c.Costs.Max},
		{"penalties", c.Penalties.Min, c.Penalties.Max},
	} {
		if r.min > r.max {
			return &fault.Input{Key: r.key + ".min", Problem: fmt.Sprintf("%d is above the max of %d", r.min, r.max), Cure: "lower min, or raise max"}
		}
	}
	switch {
	case c.Width == 1 && c.Height == 1:
		return &fault.Input{Key: "width", Problem: "a grid of 1x1 has no links", Cure: "make it wider or higher"}
	case c.Horizon < 1 && c.Horizon != Auto:
		return &fault.Input{Key: "horizon", Problem: fmt.Sprintf("%d is not a horizon", c.Horizon), Cure: "give a positive whole number of ticks, or auto"}
	case c.Peaks.Count > 0 && c.Peaks.idle() < 0:
		return &fault.Input{
			Key:     "peaks.cycle",
			Problem: fmt.Sprintf("%d peaks of %d ticks, from tick %d on, do not fit in %d ticks", c.Peaks.Count, c.Peaks.length(), c.Peaks.Start, c.Peaks.Cycle),
			Cure:    "lengthen the cycle, or make the peaks fewer or shorter",
		}
	}
	return c.checkSize()
}

// checkTags holds each field to its own min, max and enum tags, so that a range is stated once.
func checkTags(settings reflect.Value, prefix string) error {
	for field, value := range settings.Fields() {
		key := prefix + field.Tag.Get("yaml")
		choices, least, most := field.Tag.Get("enum"), field.Tag.Get("min"), field.Tag.Get("max")
		switch {
		case value.Kind() == reflect.Struct:
			if err := checkTags(value, key+"."); err != nil {
				return err
			}
		case choices != "" && !slices.Contains(strings.Split(choices, ","), value.String()):
			return &fault.Input{Key: key, Problem: fmt.Sprintf("%q is not known", value), Cure: "use one of: " + strings.ReplaceAll(choices, ",", ", ")}
		case least != "":
			low, _ := strconv.ParseFloat(least, 64)
			high, _ := strconv.ParseFloat(most, 64)
			if number := value.Convert(reflect.TypeFor[float64]()).Float(); !(number >= low && number <= high) {
				return &fault.Input{Key: key, Problem: fmt.Sprintf("%v is out of range", value), Cure: "give a number from " + least + " to " + most}
			}
		}
	}
	return nil
}

func (c Config) checkSize() error {
	ticks, links := c.ticks(), c.linkCount()
	for _, size := range []struct {
		key, what string
		need      float64 // a product may not fit an integer
		limit     int
	}{
		{"width", "nodes", float64(c.Width) * float64(c.Height), c.Limits.Nodes},
		{"width", "links", float64(links), c.Limits.Links},
		{"horizon", "ticks", float64(ticks), c.Limits.Ticks},
		{"horizon", "slots", float64(links) * float64(ticks), c.Limits.Slots},
	} {
		if size.need > float64(size.limit) {
			cure := "make the grid or the horizon smaller, or raise limits." + size.what
			if ticks > network.MaxTick {
				cure = "make the grid or the horizon smaller"
			}
			return &fault.Input{
				Key:     size.key,
				Problem: fmt.Sprintf("a %dx%d grid with a horizon of %d needs %.0f %s, and the limit is %d", c.Width, c.Height, ticks, size.need, size.what, size.limit),
				Cure:    cure,
			}
		}
	}
	return nil
}

// ticks is the horizon as a number.
func (c Config) ticks() int64 {
	if c.Horizon != Auto {
		return int64(c.Horizon)
	}
	slowest := float64(c.TravelTime.Max)
	if c.Peaks.Count > 0 {
		slowest = float64(slowest * (1 + c.Peaks.Increase))
	}
	_, longest := c.TravelTime.support(slowest)
	return int64(c.Width+c.Height)*int64(longest) + 1
}

// linkCount is a little too high: it counts the links into the origin and out of the destination.
func (c Config) linkCount() int64 {
	width, height := int64(c.Width), int64(c.Height)
	return 2 * (width*(height-1) + height*(width-1))
}
