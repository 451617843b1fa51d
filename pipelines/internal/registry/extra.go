package registry

import (
	"fmt"
	"regexp"

	"github.com/paretopath/paretopath/core"
)

// AddSource adds a type of network. Like the other additions, it must come before any other use.
func AddSource[S core.Source](r *Registry, name, help string, defaults S) error {
	return r.sources.add(builtinSource(name, help, defaults))
}

// AddCriterion adds a type of criterion.
func AddCriterion[O any](r *Registry, name, help string, defaults O, build func(quantity string, options O) (core.Criterion, error)) error {
	return r.criteria.add(builtin(name, help, defaults, build))
}

// AddStrategy adds a strategy.
func AddStrategy[S core.Strategy](r *Registry, name, help string, defaults S) error {
	return r.strategies.add(builtinStrategy(name, help, defaults))
}

// AddRanker adds a ranker.
func AddRanker[R core.Ranker](r *Registry, name, help string, defaults R) error {
	return r.rankers.add(builtinRanker(name, help, defaults))
}

// BarFiles makes the registry refuse any option of a criterion, strategy or ranker that names a file.
func (r *Registry) BarFiles() {
	r.criteria.noFiles = true
	r.strategies.noFiles = true
	r.rankers.noFiles = true
}

func (k *kind[T]) add(added componentType[T]) error {
	if !regexp.MustCompile(`^[\pL\d_-]+$`).MatchString(added.name) {
		return fmt.Errorf("the %s %q needs a name of letters, digits, - and _", k.noun, added.name)
	}
	if _, taken := k.find(added.name); taken {
		return fmt.Errorf("there is already a %s %q; give this one another name", k.noun, added.name)
	}
	k.put(added)
	return nil
}
