package registry

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/rs/zerolog"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
	"github.com/paretopath/paretopath/plugins/host"
)

// Plugin keeps a plugin running: a process that is lost is replaced when it is next needed.
type Plugin struct {
	Record record.Plugin

	config      host.Config
	dir         string
	log         zerolog.Logger
	accepted    sync.Map // the settings that the plugin has already found valid
	acceptances atomic.Int64

	mu       sync.Mutex
	process  *host.Plugin
	restarts int
}

// Losses counts the processes that have died or frozen so far.
func (p *Plugin) Losses() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.process.Alive() {
		return p.restarts
	}
	return p.restarts + 1
}

func (p *Plugin) start(ctx context.Context) (err error) {
	if err := p.config.Validate(); err != nil {
		return err
	}
	if p.process, err = host.Start(ctx, p.config, p.dir, p.log); err != nil {
		return err
	}
	manifest := p.process.Manifest()
	p.Record = record.Plugin{Name: manifest.Name, Version: manifest.Version, SHA256: p.process.SHA256(), Args: p.config.Args}
	return nil
}

func (p *Plugin) live(ctx context.Context) (*host.Plugin, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.process.Alive() {
		return p.process, nil
	}
	p.process.Close()
	config := p.config
	config.SHA256 = p.Record.SHA256 // the runs' IDs stand for this very program
	process, err := host.Start(ctx, config, p.dir, p.log)
	if err != nil {
		return nil, err
	}
	p.process = process
	p.restarts++
	return process, nil
}

func (p *Plugin) close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.process.Close()
}

func (p *Plugin) same(other *Plugin) bool {
	return p.Record.Name == other.Record.Name && p.Record.SHA256 == other.Record.SHA256 && slices.Equal(p.Record.Args, other.Record.Args)
}

// mostAccepted keeps a server, whose clients choose the settings, from growing for ever.
const mostAccepted = 1 << 14

// accept asks the plugin about a component's settings, unless it has been asked before.
func (p *Plugin) accept(settings *setting.Node, ask func() error) error {
	key := string(settings.JSON())
	if _, known := p.accepted.Load(key); known {
		return nil
	}
	if err := ask(); err != nil {
		return err
	}
	if p.acceptances.Add(1)%mostAccepted == 0 {
		p.accepted.Clear()
	}
	p.accepted.Store(key, true)
	return nil
}

// pluginOptions checks a mapping against the manifest. It gives the options with their defaults,
// both as the plugin takes them and encoded.
func pluginOptions(component host.Component, node *setting.Node, key string) (map[string]string, *setting.Node, error) {
	given := map[string]string{}
	for _, entry := range node.Entries {
		if entry.Value.Is(setting.Null) {
			continue
		}
		if !entry.Value.Is(setting.Scalar) {
			return nil, nil, entry.Value.Misshapen(setting.JoinKey(key, entry.Key), "give a single value")
		}
		given[entry.Key] = entry.Value.Text
	}
	options, err := component.Resolve(given)
	if err != nil {
		return nil, nil, err
	}
	encoded := &setting.Node{Kind: setting.Mapping}
	for _, option := range component.Options {
		text, ok := options[option.Name]
		if !ok {
			continue
		}
		value := &setting.Node{Kind: setting.Scalar, Text: text}
		switch option.Type {
		case host.Bool, host.Int, host.Float:
			value.Kind = setting.Literal
		case host.Path:
			if given[option.Name] == "" {
				// A default starts from the current folder. It may be absent, or be that very
				// folder, which the results change.
				if _, err := os.Stat(text); err == nil && filepath.Clean(text) != "." {
					value.Kind = setting.File
				}
				break
			}
			// The plugin has a working folder of its own.
			if value.Text, err = filepath.Abs(node.Get(option.Name).Resolve()); err != nil {
				return nil, nil, err
			}
			value.Kind = setting.File
			options[option.Name] = value.Text
		}
		encoded.Entries = append(encoded.Entries, setting.Entry{Key: option.Name, Value: value})
	}
	return options, encoded, nil
}

// pluginType is a type whose components open sets up in the plugin's process.
func pluginType[T any](p *Plugin, component host.Component, open func(ctx context.Context, process *host.Plugin, quantity string, options map[string]string) (T, error)) Type[T] {
	return Type[T]{
		name: component.Name, help: component.Help, plugin: p,
		options: func() []setting.Option { return describeOptions(component) },
		schema:  func() *setting.Schema { return optionsSchema(component) },
		configure: func(quantity string, node *setting.Node, key string) (*Configured[T], error) {
			options, encoded, err := pluginOptions(component, node, key)
			if err != nil {
				return nil, err
			}
			settings := typed(component.Name, encoded)
			remote := func(ctx context.Context, process *host.Plugin) (T, error) {
				return open(ctx, process, quantity, options)
			}
			return &Configured[T]{Component: Component{settings, settings, p}, remote: remote}, nil
		},
	}
}

func pluginCriterion(p *Plugin, component host.Component) Type[core.Criterion] {
	return pluginType(p, component, func(ctx context.Context, process *host.Plugin, quantity string, options map[string]string) (core.Criterion, error) {
		return process.Criterion(ctx, component.Name, quantity, options)
	})
}

func pluginStrategy(p *Plugin, component host.Component) Type[core.Strategy] {
	return pluginType(p, component, func(ctx context.Context, process *host.Plugin, _ string, options map[string]string) (core.Strategy, error) {
		return process.Strategy(ctx, component.Name, options)
	})
}

// pluginSource also takes the key limits, which is the host's and not the plugin's.
func pluginSource(p *Plugin, component host.Component) Type[core.Source] {
	within := func(limits network.Limits) Type[core.Source] {
		return pluginType(p, component, func(ctx context.Context, process *host.Plugin, _ string, options map[string]string) (core.Source, error) {
			return process.Source(ctx, component.Name, options, limits)
		})
	}
	usual := network.DefaultLimits()
	t := within(usual)
	t.schema = func() *setting.Schema {
		schema := optionsSchema(component)
		schema.Properties["limits"] = setting.SchemaOf(usual, nil)
		return schema
	}
	t.configure = func(_ string, node *setting.Node, key string) (*Configured[core.Source], error) {
		limits := usual
		if err := setting.Decode(node.Get("limits"), key+".limits", &limits); err != nil {
			return nil, err
		}
		source, err := within(limits).configure("", node.Without("limits"), key)
		if err == nil && limits != usual {
			source.add("limits", setting.Changes(limits, usual))
		}
		return source, err
	}
	return t
}

var typeWords = map[host.Type]string{
	host.String: "text", host.Bool: "true or false", host.Int: "whole number",
	host.Float: "number", host.Duration: "duration", host.Path: "path",
}

func describeOptions(component host.Component) []setting.Option {
	var list []setting.Option
	for _, option := range component.Options {
		described := setting.Option{Key: option.Name, Type: typeWords[option.Type] + setting.Span(option.Min, option.Max), Default: option.Default, Help: option.Help}
		if len(option.Enum) > 0 {
			described.Type = strings.Join(option.Enum, ", ")
		}
		if option.Required {
			described.Help += " Required."
		}
		list = append(list, described)
	}
	return list
}

var schemaTypes = map[host.Type][]string{host.Bool: {"boolean"}, host.Int: {"integer"}, host.Float: {"number"}}

func optionsSchema(component host.Component) *setting.Schema {
	schema := setting.Object()
	for _, option := range component.Options {
		property := &setting.Schema{Description: option.Help, Type: schemaTypes[option.Type], Minimum: option.Min, Maximum: option.Max}
		if option.Type == host.String {
			property.Enum = option.Enum
		}
		schema.Properties[option.Name] = property
	}
	return schema
}
