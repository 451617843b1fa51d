package config

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
)

// sequence is the values of a list or a range.
type sequence struct {
	size int
	at   func(i int) *setting.Node
}

// valueRange runs over numbers, clock times or durations.
type valueRange struct {
	From string `yaml:"from" help:"The first value: a number, a clock time or a duration."`
	To   string `yaml:"to" help:"The last value, included if a step lands on it."`
	Step string `yaml:"step" help:"The distance between values; 1 by default, and a duration for times."`
}

func valuesOf(node *setting.Node, where string) (sequence, error) {
	if !node.Is(setting.Mapping) {
		items := node.Elements()
		if len(items) == 0 {
			return sequence{}, node.Fault(where, "the list is empty, which leaves no runs", "give at least one value")
		}
		return sequence{len(items), func(i int) *setting.Node { return items[i] }}, nil
	}
	var r valueRange
	if node.Get("from") == nil || node.Get("to") == nil {
		return sequence{}, node.Misshapen(where, "give a list in [brackets], or a range {from, to, step}; a key inside another is written with a dot, as in network.seed")
	}
	// A range replaces a single value that it was laid over, which is no short form of it.
	if err := setting.Decode(&setting.Node{Kind: setting.Mapping, Entries: node.Entries, Place: node.Place}, where, &r); err != nil {
		return sequence{}, err
	}
	size, text, err := r.values()
	return sequence{size, func(i int) *setting.Node { return setting.Text(text(i), node.Place) }}, node.Blame(where, err)
}

// notation reads and writes one kind of value. The arithmetic is exact: 0.1 + 0.2 is 0.3.
type notation struct {
	read, readStep func(string) *big.Rat // nil for text of another kind
	write          func(*big.Rat) string
	step           string // an example
}

var notations = []notation{
	{readNumber, readNumber, writeNumber, "1"},
	{readClock, readDuration, writeClock, "15m"},
	{readDuration, readDuration, func(r *big.Rat) string { return time.Duration(r.Num().Int64()).String() }, "10s"},
}

func (r valueRange) values() (size int, text func(int) string, err error) {
	for _, kind := range notations {
		from, to := kind.read(r.From), kind.read(r.To)
		if from == nil || to == nil {
			continue
		}
		if r.Step == "" {
			r.Step = "1"
		}
		step := kind.readStep(r.Step)
		if step == nil || step.Sign() == 0 {
			return 0, nil, &fault.Input{Key: "step", Problem: fmt.Sprintf("%q is no step for this range", r.Step), Cure: "give one such as " + kind.step}
		}
		steps := new(big.Rat).Sub(to, from)
		steps.Quo(steps, step)
		if steps.Sign() < 0 {
			return 0, nil, &fault.Input{Key: "to", Problem: fmt.Sprintf("steps of %s never get from %s to %s", r.Step, r.From, r.To), Cure: "swap the ends; after midnight, count on as in 25:00"}
		}
		size = math.MaxInt
		if whole := new(big.Int).Quo(steps.Num(), steps.Denom()); whole.IsInt64() && whole.Int64() < math.MaxInt {
			size = int(whole.Int64()) + 1
		}
		return size, func(i int) string {
			value := big.NewRat(int64(i), 1)
			return kind.write(value.Add(from, value.Mul(value, step)))
		}, nil
	}
	return 0, nil, &fault.Input{Problem: fmt.Sprintf("there is no range from %q to %q", r.From, r.To), Cure: "give two numbers, two clock times such as 06:00, or two durations"}
}

func readNumber(text string) *big.Rat {
	// The first test also keeps a vast exponent from being worked out digit by digit.
	if value, err := strconv.ParseFloat(text, 64); err != nil {
		return nil
	} else if value == 0 {
		return new(big.Rat)
	}
	exact, _ := new(big.Rat).SetString(text)
	return exact
}

func writeNumber(value *big.Rat) string {
	if value.IsInt() {
		return value.Num().String() // several times as fast
	}
	decimals, _ := value.FloatPrec()
	return value.FloatString(decimals)
}

func readDuration(text string) *big.Rat {
	length, err := time.ParseDuration(text)
	if err != nil {
		return nil
	}
	return big.NewRat(int64(length), 1)
}

func readClock(text string) *big.Rat {
	parts := strings.Split(text, ":")
	if len(parts) < 2 || len(parts) > 3 {
		return nil
	}
	var clock time.Duration
	for i, part := range parts {
		count, err := strconv.ParseUint(part, 10, 16)
		if err != nil || i > 0 && count > 59 {
			return nil
		}
		clock += time.Duration(count) * [...]time.Duration{time.Hour, time.Minute, time.Second}[i]
	}
	return big.NewRat(int64(clock), 1)
}

func writeClock(nanoseconds *big.Rat) string {
	return record.Clock(time.Duration(nanoseconds.Num().Int64()).Minutes())
}
