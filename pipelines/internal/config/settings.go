// Package config reads an experiment, and expands it into runs with checked settings.
package config

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/pipelines/internal/registry"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
)

// Settings are those of one run. A matrix may vary any of them.
//
// A run's ID leaves out what has its default, so a default must never change.
type Settings struct {
	Network  *setting.Node `yaml:"network" shape:"network" help:"The network: its settings, or the path of a network YAML file or a data file."`
	Query    Query         `yaml:"query" help:"The trip."`
	Criteria *setting.Node `yaml:"criteria" shape:"criteria" help:"Two criteria, each TYPE:QUANTITY[:key=value...] or {type, of, ...}; one for a ranking."`
	Strategy Strategy      `yaml:"strategy" shape:"strategy" help:"How to search: a strategy's name, or a mapping."`
	Rank     int           `yaml:"rank" min:"1" help:"List this many best paths under one criterion, instead of a front."`
	Gap      float64       `yaml:"gap" min:"0" help:"Stop once the front is proven within this share, such as 0.01."`
	Adaptive bool          `yaml:"adaptive" help:"Also find the front of a driver who may re-route on the way. For two expectation criteria."`
	Threads  int           `yaml:"threads" min:"0" max:"65536" help:"Threads of one search; by default the cores divided by jobs."`
	Limits   Limits        `yaml:"limits" help:"When to stop a search, and give the paths found so far."`
}

// Query is a trip.
type Query struct {
	From   string   `yaml:"from" help:"The origin: a node's id, or lon,lat. A generated network supplies both ends if neither is given."`
	To     string   `yaml:"to" help:"The destination, likewise."`
	Depart string   `yaml:"depart" shape:"time, list or range" help:"When to leave: a tick, or a clock time such as 08:40. A list or a range gives one run for each."`
	Avoid  []string `yaml:"avoid" help:"Nodes and links to keep off: an id, node:ID, link:ID, or A>B for the links from A to B."`
	Path   []string `yaml:"path" help:"Evaluate the path through these nodes, instead of giving a front."`
	Links  []string `yaml:"links" help:"Evaluate the path along these links, which tells parallel ones apart."`
	Policy string   `yaml:"policy" path:"true" help:"Value the time-adaptive strategy in this table of node, time and link."`
}

// Strategy names the algorithms.
type Strategy struct {
	Type   string `yaml:"type" help:"The strategy."`
	Ranker string `yaml:"ranker" help:"The ranker of two-phase, hybrid and rank. Other strategies have none."`
}

// UnmarshalText takes a strategy's name.
func (s *Strategy) UnmarshalText(name []byte) error {
	s.Type = string(name)
	return nil
}

// Limits bound one run.
type Limits struct {
	Time   time.Duration `yaml:"time" help:"Longest that the search may take, loading aside."`
	Memory Bytes         `yaml:"memory" help:"Most memory in use during the search, the network included, such as 2GB."`
}

func defaultSettings() Settings {
	return Settings{Query: Query{Depart: "0"}, Strategy: Strategy{Type: registry.DefaultStrategy, Ranker: registry.DefaultRanker}}
}

// Bytes is an amount of memory, written with a unit. As in Slurm, units go up by 1,024.
type Bytes int64

const byteUnits = "KMGT"

// UnmarshalText reads an amount such as 500MB, 1.5G or 2GiB.
func (b *Bytes) UnmarshalText(text []byte) error {
	amount := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(string(text)), "B"), "I")
	if amount == "0" {
		*b = 0
		return nil
	}
	if end := len(amount) - 1; end > 0 {
		power := strings.IndexByte(byteUnits, amount[end]) + 1
		number, err := strconv.ParseFloat(strings.TrimSpace(amount[:end]), 64)
		if size := math.Ldexp(number, 10*power); err == nil && power > 0 && size >= 1 && size < 1<<62 {
			*b = Bytes(size)
			return nil
		}
	}
	return &fault.Input{Problem: fmt.Sprintf("%q is not an amount of memory", text), Cure: "give a number and a unit, such as 500MB or 2GB"}
}

// MarshalText gives the amount in the largest unit that leaves at least 1.
func (b Bytes) MarshalText() ([]byte, error) {
	amount, power := float64(b)/1024, 0
	for ; amount >= 1024 && power < len(byteUnits)-1; power++ {
		amount /= 1024
	}
	return fmt.Appendf(nil, "%s%cB", strconv.FormatFloat(amount, 'f', -1, 64), byteUnits[power]), nil
}
