package pipelines

import (
	"github.com/knadh/koanf/v2"
	"github.com/rs/zerolog"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/pipelines/internal/registry"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
)

// Option adds to an [Engine] or a [Program].
//
// A component is added under a name, with a sentence of help and a struct that holds its defaults,
// or a pointer to one.
// The fields with a tag yaml are its options, which users set in YAML and vary in a matrix. The tags
// help, min, max, enum and path describe them, and a method Validate() error may check them together:
//
//	type Beam struct {
//		Width int `yaml:"width" min:"1" help:"Prefixes kept at each node."`
//	}
type Option struct{ apply func(*Engine) error }

// WithSource adds a type of network. One that is a source.Recogniser also opens its bare data
// files, whose path it gets as the option file.
func WithSource[S core.Source](name, help string, defaults S) Option {
	return Option{func(e *Engine) error { return e.components.Sources.Add(registry.SourceType(name, help, defaults)) }}
}

// WithCriterion adds a type of criterion. Build makes it for a quantity: time, or the name of a cost.
func WithCriterion[O any](name, help string, defaults O, build func(quantity string, options O) (core.Criterion, error)) Option {
	return Option{func(e *Engine) error { return e.components.Criteria.Add(registry.NewType(name, help, defaults, build)) }}
}

// WithStrategy adds a strategy. Unless it is [core.Capable], it gets only problems of [core.BasicNeeds].
func WithStrategy[S core.Strategy](name, help string, defaults S) Option {
	return Option{func(e *Engine) error { return e.components.Strategies.Add(registry.StrategyType(name, help, defaults)) }}
}

// WithRanker adds a ranker.
func WithRanker[R core.Ranker](name, help string, defaults R) Option {
	return Option{func(e *Engine) error { return e.components.Rankers.Add(registry.RankerType(name, help, defaults)) }}
}

// WithPlugin starts a plugin, given by its name or its path. One that dies is started again.
func WithPlugin(plugin string, args ...string) Option {
	return Option{func(e *Engine) error {
		at := setting.Place{Source: "plugin " + plugin}
		node := &setting.Node{Kind: setting.Mapping, Place: at}
		e.plugins = append(e.plugins, node.With("path", setting.Text(plugin, at)).With("args", setting.Texts(args, at)))
		return nil
	}}
}

// WithProvider adds a layer of settings over an experiment's file, and under the variables, the flags
// and a [Query]. The name stands in errors. With a nil parser, a provider's bytes are read as YAML.
// The provider is read at each call, so it must be safe for concurrent use.
func WithProvider(name string, provider koanf.Provider, parser koanf.Parser) Option {
	return Option{func(e *Engine) error {
		e.reader.Own = append(e.reader.Own, setting.Layer{Name: name, Provider: provider, Parser: parser})
		return nil
	}}
}

// WithVariables makes the PARETOPATH_* variables among these, as os.Environ gives them, a layer of
// settings. An engine reads none by itself.
func WithVariables(variables []string) Option {
	return Option{func(e *Engine) error {
		e.reader.Variables = variables
		return nil
	}}
}

// WithLog takes the networks' warnings and the plugins' logs, which an engine otherwise drops.
func WithLog(log zerolog.Logger) Option {
	return Option{func(e *Engine) error {
		e.log = log
		return nil
	}}
}

// WithoutFiles refuses a query that names a file in an option of a criterion, a strategy or a ranker.
// No other part of a [Query] can name one. It is for queries that come from strangers.
func WithoutFiles() Option {
	return Option{func(e *Engine) error {
		e.components.BarFiles()
		return nil
	}}
}
