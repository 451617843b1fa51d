// Package tegp generates grid networks with rush hours, like those on which the paper of Nielsen,
// Pretolani and Andersen tests its methods.
//
// The same settings give the same network, to the last bit, on every platform and in every release.
package tegp

import (
	"fmt"
	"strconv"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
)

// Config describes a grid. Start from [Default].
type Config struct {
	Width       int            `yaml:"width" min:"1" max:"100000" help:"Columns of nodes."`
	Height      int            `yaml:"height" min:"1" max:"100000" help:"Rows of nodes."`
	Horizon     Horizon        `yaml:"horizon" help:"The tick before which every journey must end, or auto for one that closes no direct route."`
	Correlation string         `yaml:"correlation" enum:"none,complement,negative,netmaker" help:"How the cost c2 is drawn, given c1."`
	Seed        uint64         `yaml:"seed" help:"Picks one network of this kind."`
	Symmetric   bool           `yaml:"symmetric" help:"Give the two directions of a road the same off-peak time and the same draws of costs."`
	TravelTime  TravelTime     `yaml:"travel_time" help:"Travel times outside the peaks."`
	Peaks       Peaks          `yaml:"peaks" help:"The rush hours."`
	Costs       Costs          `yaml:"costs" help:"The two costs of a link, c1 and c2."`
	Penalties   Penalties      `yaml:"penalties" help:"What arriving at the destination adds to the costs."`
	Limits      network.Limits `yaml:"limits" help:"Sizes above which the network is refused."`
}

// TravelTime describes the links' travel times.
type TravelTime struct {
	Min    int     `yaml:"min" min:"1" max:"10000" help:"Least off-peak mean of a link, in ticks."`
	Max    int     `yaml:"max" min:"1" max:"10000" help:"Greatest off-peak mean of a link, in ticks."`
	Spread float64 `yaml:"spread" min:"0" max:"1" help:"How far a travel time can lie from its mean, as a share of the mean."`
}

// Peaks describes the rush hours. Each rises, stays flat and falls; the cycle's idle ticks are
// shared evenly after the peaks.
type Peaks struct {
	Cycle    int     `yaml:"cycle" min:"1" max:"10000000" help:"Ticks after which the peaks repeat."`
	Count    int     `yaml:"count" min:"0" max:"10000000" help:"Peaks in a cycle."`
	Start    int     `yaml:"start" min:"0" max:"10000000" help:"Tick at which the first peak starts to rise."`
	Ramp     int     `yaml:"ramp" min:"0" max:"10000000" help:"Ticks that a peak takes to rise, and again to fall."`
	Flat     int     `yaml:"flat" min:"0" max:"10000000" help:"Ticks that a peak stays at its height."`
	Increase float64 `yaml:"increase" min:"0" max:"100" help:"What a peak adds at its height, as a share of the off-peak value."`
	Links    string  `yaml:"links" enum:"all,north-west,horizontal" help:"The links that have peaks."`
}

// Costs describes the links' costs, which are whole numbers.
type Costs struct {
	Min     int     `yaml:"min" min:"0" max:"1000000000" help:"Least off-peak cost."`
	Max     int     `yaml:"max" min:"0" max:"1000000000" help:"Greatest off-peak cost."`
	Pattern string  `yaml:"pattern" enum:"peaks,opposed,flat,random" help:"Over time, both costs follow the peaks, or c2 falls as c1 rises, or they never change, or they are drawn anew at every tick."`
	Noise   float64 `yaml:"noise" min:"0" max:"1" help:"Greatest random change of a cost at a tick, as a share of it; for the patterns peaks and opposed."`
}

// Penalties describes the arrival penalties at node 1, which are whole numbers.
type Penalties struct {
	Pattern string `yaml:"pattern" enum:"none,random,window" help:"No penalties, or a pair drawn for every tick, or c1 least and c2 greatest in the middle of the horizon."`
	Min     int    `yaml:"min" min:"-1000000000" max:"1000000000" help:"Least penalty."`
	Max     int    `yaml:"max" min:"-1000000000" max:"1000000000" help:"Greatest penalty."`
}

// Default gives the settings of the paper's 5x8 grids.
func Default() Config {
	return Config{
		Width: 5, Height: 8, Horizon: 144, Correlation: "none", Seed: 1,
		TravelTime: TravelTime{Min: 4, Max: 8, Spread: 0.25},
		Peaks:      Peaks{Cycle: 144, Count: 2, Start: 6, Ramp: 20, Flat: 20, Increase: 1, Links: "all"},
		Costs:      Costs{Min: 1, Max: 1000, Pattern: "peaks", Noise: 0.1},
		Penalties:  Penalties{Pattern: "none", Min: 0, Max: 1000},
		Limits:     network.DefaultLimits(),
	}
}

// Horizon is a number of ticks, or [Auto].
type Horizon int

// Auto is the horizon within which any path of width + height links ends, however slow it is. A
// direct route has two links fewer.
const Auto Horizon = -1

// UnmarshalText reads a number of ticks, or "auto".
func (h *Horizon) UnmarshalText(text []byte) error {
	if string(text) == "auto" {
		*h = Auto
		return nil
	}
	ticks, err := strconv.Atoi(string(text))
	if err != nil || ticks < 1 {
		return &fault.Input{Problem: fmt.Sprintf("%q is not a horizon", text), Cure: "give a positive whole number of ticks, or auto"}
	}
	*h = Horizon(ticks)
	return nil
}

// MarshalText gives what UnmarshalText reads.
func (h Horizon) MarshalText() ([]byte, error) { return []byte(h.String()), nil }

func (h Horizon) String() string {
	if h == Auto {
		return "auto"
	}
	return strconv.Itoa(int(h))
}
