package pipelines

import "github.com/paretopath/paretopath/pipelines/internal/registry"

// Strategies lists the names of the strategies.
func Strategies() []string { return registry.StrategyNames() }

// Rankers lists the names of the rankers.
func Rankers() []string { return registry.RankerNames() }
