package registry

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/rs/zerolog"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
	"github.com/paretopath/paretopath/plugins/host"
)

// start starts a plugin, and adds its components.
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

	manifest := plugin.process.Manifest()
	return node.Blame(key, cmp.Or(
		r.Sources.addOffered(plugin, manifest.Sources, pluginSource),
		r.Criteria.addOffered(plugin, manifest.Criteria, pluginCriterion),
		r.Strategies.addOffered(plugin, manifest.Strategies, pluginStrategy),
	))
}

func (k *Kind[T]) addOffered(plugin *Plugin, offered []host.Component, typeOf func(*Plugin, host.Component) Type[T]) error {
	for _, added := range offered {
		if known, taken := k.find(added.Name); taken && !known.replaceable {
			other := "is built in"
			if known.plugin != nil {
				other = fmt.Sprintf("the plugin %q offers too", known.plugin.Record.Name)
			}
			return &fault.Input{
				Problem: fmt.Sprintf("the plugin %q offers the %s %q, which %s", plugin.Record.Name, k.noun, added.Name, other),
				Cure:    "leave the plugin out, or have its author choose another name",
			}
		}
		k.put(typeOf(plugin, added))
	}
	return nil
}
