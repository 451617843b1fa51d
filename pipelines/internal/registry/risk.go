package registry

import (
	"fmt"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/criterion"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
)

// Lead is the type of the criterion that depends on the query's deadline. Whoever knows that
// deadline builds the criterion anew.
const Lead = "lead"

// timeCriterion is a criterion of the travel time alone: the model knows the mean of a cost at each
// tick, but not its distribution. Plugins have offered these names, so a plugin may replace it.
func timeCriterion[O any](name, help string, defaults O, build func(O) core.Criterion) Type[core.Criterion] {
	t := NewType(name, help, defaults, func(quantity string, options O) (core.Criterion, error) {
		if quantity != network.Time {
			return nil, &fault.Input{Problem: fmt.Sprintf("%s applies to time only, not to %q", name, quantity), Cure: "write " + name + ":time"}
		}
		return build(options), nil
	})
	t.replaceable = true
	return t
}

type lateOptions struct {
	After *float64 `yaml:"after" min:"0" max:"1e100" help:"The longest travel time that is not late: in minutes, or in ticks where the network has no real units. Required."`
}

func (o lateOptions) Validate() error {
	if o.After == nil {
		return &fault.Input{Problem: `late needs the option "after"`, Cure: "give the longest travel time that is not late, as in late:time:after=45"}
	}
	return nil
}

func (o lateOptions) build() core.Criterion { return criterion.Late(*o.After) }

type cvarOptions struct {
	Alpha float64 `yaml:"alpha" min:"0" max:"1" share:"true" help:"The share of the probability that is left out, below 1: 0.95 gives the mean of the worst 5%."`
}

func (o cvarOptions) Validate() error {
	if o.Alpha >= 1 {
		return &fault.Input{Key: "alpha", Problem: "an alpha of 1 leaves no share to take the mean of", Cure: "give less than 1, or use minmax:time for the worst case"}
	}
	return nil
}

func (o cvarOptions) build() core.Criterion { return criterion.CVaR(o.Alpha) }

type quantileOptions struct {
	P float64 `yaml:"p" min:"0" max:"1" share:"true" help:"The share of trips that take no longer, above 0: 0.95 gives the 95th percentile."`
}

func (o quantileOptions) Validate() error {
	if o.P == 0 {
		return &fault.Input{Key: "p", Problem: "every time is kept with a probability of 0", Cure: "give a p above 0, such as 0.95"}
	}
	return nil
}

func (o quantileOptions) build() core.Criterion { return criterion.Quantile(o.P) }
