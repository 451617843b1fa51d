package host_test

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"time"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/tegp"
	"github.com/paretopath/paretopath/core/source/tegpxml"
	"github.com/paretopath/paretopath/plugins/internal/trial"
	"github.com/paretopath/paretopath/plugins/sdk"
)

// zoo is a plugin made with the SDK, whose components behave or misbehave as their options say.
var zoo = sdk.Plugin{
	Name: "zoo", Version: "0.1",
	Criteria: map[string]sdk.Criterion{"mean": mean{Exact: true}, "worst": worst{}, "faulty": faulty{}, "toll": toll{}},
	Sources:  map[string]sdk.Source{"grid": grid{Side: 3}, "reader": reader{}, "moody": moody{}},
}

type unexplained struct{}

func (unexplained) Help() string { return "For tests." }

// mean restates expectation.
type mean struct {
	unexplained
	Exact bool `yaml:"exact"`
}

func (m mean) Recursion(_ context.Context, trip sdk.Trip) (sdk.Recursion, error) {
	r := trip.Expectation()
	r.Exact = m.Exact
	return r, nil
}

func (mean) Value(_ context.Context, trip sdk.Trip, j sdk.Journey) (float64, error) {
	return j.Mean[trip.Quantity], nil
}

// worst restates minmax, but admits only to the mean as its bound.
type worst struct{ unexplained }

func (worst) Recursion(_ context.Context, trip sdk.Trip) (sdk.Recursion, error) {
	return trip.Expectation(), nil
}

func (worst) Value(_ context.Context, trip sdk.Trip, j sdk.Journey) (float64, error) {
	return j.Max[trip.Quantity], nil
}

// toll uses every field of a recursion but the tail, and a cost of its own choosing.
type toll struct{ unexplained }

var tollRecursion = sdk.Recursion{
	Aggregate: sdk.Max, Costs: []sdk.Term{{Cost: "toll", Weight: 2}}, Time: 0.5, Unit: "EUR",
	Penalty: []sdk.Piece{{After: 3, Value: -2, Slope: -0.25}, {After: 9, Value: -1000}},
}

func (toll) Recursion(context.Context, sdk.Trip) (sdk.Recursion, error) { return tollRecursion, nil }

func (toll) Value(_ context.Context, _ sdk.Trip, j sdk.Journey) (float64, error) {
	return 2*j.Max["toll"] + j.Max[sdk.Time], nil
}

// misbehave does what criteria and sources can both do wrong.
func misbehave(how string) error {
	if how != "" {
		slog.Info(lastWords)
	}
	switch how {
	case "die":
		os.Exit(9)
	case "deadlock":
		time.Sleep(time.Hour)
	case "panic":
		panic("out of luck")
	case "error":
		return errors.New("the database is down")
	case "refuse":
		return &fault.Input{File: "a.csv", Line: 3, Column: "km", Problem: "no number", Cure: "write one"}
	}
	return nil
}

type faulty struct {
	unexplained
	Fault string `yaml:"fault"`
}

func (f faulty) Recursion(context.Context, sdk.Trip) (sdk.Recursion, error) {
	r := sdk.Recursion{Aggregate: sdk.Mean, Time: 1, Exact: f.Fault == "inexact"}
	switch f.Fault {
	case "tail":
		r.Tail = 0.1
	case "negative":
		r.Time = -1
	case "shifting":
		r.Time = rand.Float64()
	}
	return r, nil
}

func (f faulty) Value(_ context.Context, _ sdk.Trip, j sdk.Journey) (float64, error) {
	value := j.Mean[sdk.Time]
	switch f.Fault {
	case "nan":
		value = math.NaN()
	case "below":
		value -= 0.001
	case "inexact":
		value = j.Max[sdk.Time]
	case "random":
		value += rand.Float64()
	case "pid":
		value += float64(os.Getpid())
	case "slow":
		time.Sleep(short / 4)
	case "links":
		value = float64(len(j.Links[0]) + len(j.Nodes[len(j.Links)]))
	case "chatty":
		slog.Warn("structured", "km", 3)
		fmt.Println("to standard output")
		fmt.Fprintln(os.Stderr, `{"@level": 3, "@message": ["not text"]}`)
		fmt.Fprintln(os.Stderr, "ERROR:root:from Python \x1b[2J")
	}
	return value, misbehave(f.Fault)
}

type grid struct {
	unexplained
	Side int `yaml:"side" min:"2"`
}

func (g grid) Load(ctx context.Context) (*network.Network, error) {
	config := tegp.Default()
	config.Width, config.Height = g.Side, g.Side
	return config.Load(ctx)
}

type reader struct {
	unexplained
	File string `yaml:"file" path:"true" required:"true"`
}

func (r reader) Load(ctx context.Context) (*network.Network, error) {
	config := tegpxml.Default()
	config.File = r.File
	return config.Load(ctx)
}

type moody struct {
	unexplained
	Fault string `yaml:"fault"`
}

func (m moody) Load(ctx context.Context) (*network.Network, error) {
	seed := 0
	switch end := time.Now().Add(short * 3 / 2); m.Fault {
	case "busy":
		for time.Now().Before(end) {
			runtime.Gosched()
		}
	case "waiting":
		for time.Now().Before(end) {
			time.Sleep(short / 10)
			sdk.Progress(ctx)
		}
	case "random":
		seed = rand.Int()
	case "nothing":
		return nil, misbehave(m.Fault)
	}
	made, err := trial.New(seed, []string{"c1"})
	return made.Network, errors.Join(err, misbehave(m.Fault))
}
