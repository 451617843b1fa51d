// Package registry turns the names in settings into components, whether built in or a plugin's.
package registry

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"github.com/rs/zerolog"

	"github.com/paretopath/paretopath/pipelines/internal/setting"
	"github.com/paretopath/paretopath/plugins/host"
)

// Registry holds the built-in components and those of running plugins. It is safe for concurrent use.
type Registry struct {
	sources  []sourceType
	criteria []criterionType
	plugins  []*Plugin
	files    sync.Map // of a network file's path to its *setting.Node
}

// Component is what networks and criteria have in common, once their settings are checked.
type Component struct {
	Settings *setting.Node // with the defaults filled in
	Changes  *setting.Node // those that identify it
	Plugin   *Plugin       // nil if it is built in
}

// Open starts the plugins of this list, which may be nil. The caller must call [Registry.Close].
func Open(ctx context.Context, plugins *setting.Node, log zerolog.Logger) (*Registry, error) {
	r := &Registry{sources: slices.Clip(sources), criteria: slices.Clip(criteria)}
	for i, node := range plugins.Elements() {
		if err := r.start(ctx, node, "plugins."+strconv.Itoa(i), log); err != nil {
			r.Close()
			return nil, err
		}
	}
	return r, nil
}

// Close ends the plugins.
func (r *Registry) Close() {
	for _, plugin := range r.plugins {
		plugin.close()
	}
}

func (r *Registry) start(ctx context.Context, node *setting.Node, key string, log zerolog.Logger) error {
	plugin := &Plugin{dir: node.Place.Dir, log: log}
	if err := setting.Decode(node, key, &plugin.config); err != nil {
		return err
	}
	plugin.config.Path = setting.FromHome(plugin.config.Path)
	if err := plugin.start(ctx); err != nil {
		return node.Blame(key, err)
	}
	if slices.ContainsFunc(r.plugins, plugin.same) {
		plugin.close() // named both in a file and by a flag, say
		return nil
	}
	r.plugins = append(r.plugins, plugin)

	clash := func(kind string, added host.Component, owner *Plugin) error {
		other := "is built in"
		if owner != nil {
			other = fmt.Sprintf("the plugin %q offers too", owner.Record.Name)
		}
		return node.Fault(key, fmt.Sprintf("the plugin %q offers the %s %q, which %s", plugin.Record.Name, kind, added.Name, other), "leave the plugin out, or have its author choose another name")
	}
	manifest := plugin.process.Manifest()
	for _, added := range manifest.Sources {
		if known, taken := find(r.sources, added.Name); taken {
			return clash("network type", added, known.plugin)
		}
		r.sources = append(r.sources, pluginSource(plugin, added))
	}
	for _, added := range manifest.Criteria {
		if known, taken := find(r.criteria, added.Name); taken {
			return clash("criterion", added, known.plugin)
		}
		r.criteria = append(r.criteria, pluginCriterion(plugin, added))
	}
	return nil
}

type named interface{ typeName() string }

func find[T named](types []T, name string) (found T, ok bool) {
	if i := slices.IndexFunc(types, func(t T) bool { return t.typeName() == name }); i >= 0 {
		return types[i], true
	}
	return found, false
}

func names[T named](types []T) []string {
	list := make([]string, len(types))
	for i, t := range types {
		list[i] = t.typeName()
	}
	return list
}

// typed puts a component's type before its other settings.
func typed(name string, settings *setting.Node) *setting.Node {
	first := setting.Entry{Key: "type", Value: setting.Text(name, setting.Place{})}
	return &setting.Node{Kind: setting.Mapping, Entries: append([]setting.Entry{first}, settings.Entries...)}
}
