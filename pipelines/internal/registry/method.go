package registry

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/strategy/twophase"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
)

// Strategy is a strategy's checked settings.
type Strategy struct {
	*Configured[core.Strategy]
	Ranks bool // it works through a ranker
}

// Ranker is a ranker's checked settings. No plugin offers one.
type Ranker = Configured[core.Ranker]

// StrategyType is a strategy whose struct holds its defaults.
func StrategyType[S core.Strategy](name, help string, defaults S) Type[core.Strategy] {
	return NewType(name, help, defaults, func(_ string, strategy S) (core.Strategy, error) { return strategy, nil })
}

// rankedStrategy is a variant of the paper's method, which works through a ranker.
func rankedStrategy(name, help string, defaults twophase.Strategy) Type[core.Strategy] {
	t := StrategyType(name, help, defaults)
	t.ranks = true
	return t
}

// RankerType is a ranker whose struct holds its defaults.
func RankerType[R core.Ranker](name, help string, defaults R) Type[core.Ranker] {
	return NewType(name, help, defaults, func(_ string, ranker R) (core.Ranker, error) { return ranker, nil })
}

// Method checks the value of the key "strategy", which may be nil: a name, or a mapping with a type,
// its options and a ranker. It gives the ranker also for a strategy that uses none.
func (r *Registry) Method(ctx context.Context, node *setting.Node) (*Strategy, *Ranker, error) {
	const key = "strategy"
	node, err := longForm(node, key, DefaultStrategy)
	if err != nil {
		return nil, nil, err
	}
	ranker, err := r.ranker(ctx, node.Get("ranker"))
	if err != nil {
		return nil, nil, err
	}
	name := node.Get("type")
	t, ok := r.Strategies.find(name.Text)
	if !ok {
		return nil, nil, r.Strategies.unknown(name, key+".type")
	}
	strategy, err := r.Strategies.configure(ctx, t, "", node.Without("type", "ranker"), key)
	if err != nil {
		return nil, nil, node.Blame(key, err)
	}
	if ranked, ok := strategy.Builtin.(twophase.Strategy); ok && t.ranks {
		ranked.Ranker = ranker.Builtin
		strategy.Builtin = ranked
	}
	return &Strategy{strategy, t.ranks}, ranker, nil
}

func (r *Registry) ranker(ctx context.Context, node *setting.Node) (*Ranker, error) {
	const key = "strategy.ranker"
	node, err := longForm(node, key, DefaultRanker)
	if err != nil {
		return nil, err
	}
	name := node.Get("type")
	t, ok := r.Rankers.find(name.Text)
	if !ok {
		return nil, name.Fault(key, fmt.Sprintf("unknown ranker %q", name.Text), setting.Choose(name.Text, r.Rankers.Names()))
	}
	ranker, err := r.Rankers.configure(ctx, t, "", node.Without("type"), key)
	return ranker, node.Blame(key, err)
}

// Check is the one check of what a problem needs against what a strategy or a ranker honours. Its
// refusal names the types that would do.
func (k *Kind[T]) Check(ctx context.Context, problem *core.Problem, name string, component T) error {
	err := problem.Check("the "+k.noun+" "+name, k.honours(component))
	if refusal, ok := errors.AsType[*fault.Input](err); ok {
		refusal.Cure = "leave that out, since no other can either"
		if able := k.able(ctx, problem.Needs()); len(able) > 0 {
			refusal.Cure = "use one of: " + strings.Join(able, ", ")
		}
	}
	return err
}

// honours gives what a component can take, whether it says so or not.
func (k *Kind[T]) honours(component T) core.Needs {
	if capable, ok := any(component).(core.Capable); ok {
		return capable.Honours()
	}
	return k.usual
}

// able lists the types that honour these needs with their default settings.
func (k *Kind[T]) able(ctx context.Context, needs core.Needs) []string {
	var able []string
	for _, t := range k.types {
		settings, err := k.configure(ctx, t, "", &setting.Node{Kind: setting.Mapping}, k.noun)
		if err != nil {
			continue // it has an option with no default
		}
		component, err := settings.Build(ctx)
		if err == nil && needs&^k.honours(component) == 0 {
			able = append(able, t.name)
		}
	}
	return able
}
