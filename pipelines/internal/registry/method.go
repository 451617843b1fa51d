package registry

import (
	"context"
	"fmt"

	"github.com/paretopath/paretopath/core"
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

func builtinStrategy[S core.Strategy](name, help string, defaults S) componentType[core.Strategy] {
	return builtin(name, help, defaults, func(_ string, strategy S) (core.Strategy, error) { return strategy, nil })
}

// rankedStrategy is a variant of the paper's method, which works through a ranker.
func rankedStrategy(name, help string, defaults twophase.Strategy) componentType[core.Strategy] {
	t := builtinStrategy(name, help, defaults)
	t.ranks = true
	return t
}

func builtinRanker[R core.Ranker](name, help string, defaults R) componentType[core.Ranker] {
	return builtin(name, help, defaults, func(_ string, ranker R) (core.Ranker, error) { return ranker, nil })
}

// StrategyNames lists the strategies.
func (r *Registry) StrategyNames() []string { return r.strategies.names() }

// RankerNames lists the rankers.
func (r *Registry) RankerNames() []string { return r.rankers.names() }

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
	t, ok := r.strategies.find(name.Text)
	if !ok {
		return nil, nil, r.strategies.unknown(name, key+".type")
	}
	strategy, err := r.strategies.configure(ctx, t, "", node.Without("type", "ranker"), key)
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
	t, ok := r.rankers.find(name.Text)
	if !ok {
		return nil, name.Fault(key, fmt.Sprintf("unknown ranker %q", name.Text), setting.Choose(name.Text, r.RankerNames()))
	}
	ranker, err := r.rankers.configure(ctx, t, "", node.Without("type"), key)
	return ranker, node.Blame(key, err)
}

// Honours gives what a strategy can take, whether it says so or not.
func Honours(strategy core.Strategy) core.Needs {
	if capable, ok := strategy.(core.Capable); ok {
		return capable.Honours()
	}
	return core.BasicNeeds
}

// RankerHonours is like [Honours] for a ranker.
func RankerHonours(ranker core.Ranker) core.Needs {
	if capable, ok := ranker.(core.Capable); ok {
		return capable.Honours()
	}
	return core.BasicNeeds | core.NeedOneCriterion
}

// StrategiesFor lists the strategies that honour these needs with their default settings.
func (r *Registry) StrategiesFor(ctx context.Context, needs core.Needs) []string {
	var able []string
	for _, name := range r.StrategyNames() {
		settings, _, err := r.Method(ctx, setting.Text(name, setting.Place{}))
		if err != nil {
			continue // it has an option with no default
		}
		strategy, err := settings.Build(ctx)
		if err == nil && needs&^Honours(strategy) == 0 {
			able = append(able, name)
		}
	}
	return able
}

// RankersFor is like [Registry.StrategiesFor] for the rankers.
func (r *Registry) RankersFor(ctx context.Context, needs core.Needs) []string {
	var able []string
	for _, name := range r.RankerNames() {
		ranker, err := r.ranker(ctx, setting.Text(name, setting.Place{}))
		if err == nil && needs&^RankerHonours(ranker.Builtin) == 0 {
			able = append(able, name)
		}
	}
	return able
}
