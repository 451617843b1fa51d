// Package check validates the settings that sources share.
package check

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

// Ticks is the unit of times that have no real length.
const Ticks = "ticks"

// Stream gives the limits in the form that reading a file needs.
func Stream(limits source.Limits) stream.Options {
	limits = limits.OrDefault()
	return stream.Options{LineBytes: limits.LineBytes, UnpackedBytes: limits.UnpackedBytes, UnpackRatio: limits.UnpackRatio}
}

// Under makes the key of an error relative to the setting that holds it.
func Under(parent string, err error) error {
	if input, ok := errors.AsType[*fault.Input](err); ok {
		input.Key = strings.TrimSuffix(parent+"."+input.Key, ".")
	}
	return err
}

// That gives an error for a setting, unless the condition holds.
func That(holds bool, key, problem, cure string) error {
	if holds {
		return nil
	}
	return &fault.Input{Key: key, Problem: problem, Cure: cure}
}

// File checks that a file is named.
func File(key, path string) error { return That(path != "", key, "no file is named", "give its path") }

// OneOf checks a setting that may be empty.
func OneOf(key, value string, choices ...string) error {
	return That(value == "" || slices.Contains(choices, value), key, fmt.Sprintf("%q is not a choice", value), "use one of: "+strings.Join(choices, ", "))
}

// Unit checks the name of a unit, which may be empty.
func Unit(key, name string, dimension scalar.Dimension) error {
	_, err := dimension.Parse(name, key)
	return err
}

// Claim refuses a count that a file's header states, before anything is allocated for it.
func Claim(what string, count int64, limit int) error {
	return That(count <= int64(limit), "", fmt.Sprintf("the file claims %d %s, and the limit is %d", count, what, limit),
		"check the file, or raise limits."+what+" in the network's settings")
}

// Format checks the format of a table.
func Format(f source.Format) error {
	if f.Encoding != "" {
		if _, err := stream.Encoding(f.Encoding); err != nil {
			return err
		}
	}
	if d := f.Delimiter; d != "" && d != "tab" && (len(d) > 1 || d[0] >= utf8.RuneSelf || strings.ContainsAny(d, "\"\r\n")) {
		return &fault.Input{Key: "delimiter", Problem: fmt.Sprintf("%q cannot separate cells", d), Cure: `give one character, such as ";", or the word tab`}
	}
	return OneOf("decimal", f.Decimal, "point", "comma")
}

// Measure checks a measure, which may be nil.
func Measure(key string, m *source.Measure, dimension scalar.Dimension) error {
	switch {
	case m == nil:
		return nil
	case m.Value != nil && m.Column != "":
		return &fault.Input{Key: key, Problem: "both a column and a value are given", Cure: "keep one"}
	case m.Value != nil && (!(*m.Value >= 0) || math.IsInf(*m.Value, 0)):
		return &fault.Input{Key: key + ".value", Problem: fmt.Sprintf("the value is %v", *m.Value), Cure: "give a number from 0"}
	case m.Unit == Ticks && slices.Equal(dimension, scalar.Time):
		return nil
	}
	return Unit(key+".unit", m.Unit, dimension)
}

// Costs checks the setting "costs" of a table.
func Costs(costs map[string]source.Cost) error {
	for _, name := range slices.Sorted(maps.Keys(costs)) {
		switch cost := costs[name]; {
		case name == "" || name == network.Time || strings.ContainsAny(name, ":,"):
			return &fault.Input{Key: "costs." + name, Problem: fmt.Sprintf("a cost cannot be named %q", name), Cure: `choose a name with no colon or comma, other than "time", which travel_time or speed gives`}
		case (cost.Column == "") == (len(cost.Product) == 0):
			return &fault.Input{Key: "costs." + name, Problem: "a cost needs either a column or a product", Cure: "give one of the two"}
		}
	}
	return nil
}
