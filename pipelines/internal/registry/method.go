package registry

import (
	"fmt"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
)

// strategyType has plain or, if it works through a ranker, ranked.
type strategyType struct {
	name, help string
	plain      core.Strategy
	ranked     func(core.Ranker) core.Strategy
}

type rankerType struct {
	name, help string
	ranker     core.Ranker
}

func (t strategyType) typeName() string { return t.name }
func (t rankerType) typeName() string   { return t.name }

// StrategyNames lists the strategies.
func StrategyNames() []string { return names(strategies) }

// RankerNames lists the rankers.
func RankerNames() []string { return names(rankers) }

// Strategy gives the strategy of this name, and reports whether it uses the ranker.
func Strategy(name string, ranker core.Ranker) (strategy core.Strategy, ranks bool, err error) {
	t, ok := find(strategies, name)
	switch {
	case !ok:
		return nil, false, &fault.Input{Key: "type", Problem: fmt.Sprintf("unknown strategy %q", name), Cure: setting.Choose(name, StrategyNames())}
	case t.ranked != nil:
		return t.ranked(ranker), true, nil
	}
	return t.plain, false, nil
}

// Ranker gives the ranker of this name.
func Ranker(name string) (core.Ranker, error) {
	t, ok := find(rankers, name)
	if !ok {
		return nil, &fault.Input{Key: "ranker", Problem: fmt.Sprintf("unknown ranker %q", name), Cure: setting.Choose(name, RankerNames())}
	}
	return t.ranker, nil
}
