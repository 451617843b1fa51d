// Package registry turns the names in settings into components, whether built in or a plugin's.
package registry

import (
	"context"
	"slices"
	"strconv"
	"sync"

	"github.com/rs/zerolog"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
	"github.com/paretopath/paretopath/plugins/host"
)

// Registry holds the built-in components, those that a program adds, and those of running plugins.
// It is safe for concurrent use.
type Registry struct {
	Sources    Kind[core.Source]
	Criteria   Kind[core.Criterion]
	Strategies Kind[core.Strategy]
	Rankers    Kind[core.Ranker]
	plugins    []*Plugin
	inherited  int      // so many of the plugins belong to the registry that this one was opened from
	files      sync.Map // of a network file's path to its *setting.Node
}

// Component is what all kinds of component have in common, once their settings are checked.
type Component struct {
	Settings *setting.Node // with the defaults filled in
	Changes  *setting.Node // those that identify it
	Plugin   *Plugin       // nil if it is built in
}

// Name is the component's type.
func (c Component) Name() string { return c.Settings.Get("type").Text }

// add gives the component a setting that is none of its options.
func (c *Component) add(key string, value *setting.Node) {
	c.Settings = c.Settings.With(key, value)
	c.Changes = c.Changes.With(key, value)
}

// Configured is a component with the means to build it. T is its interface in core.
type Configured[T any] struct {
	Component
	Builtin T // zero for a plugin's
	remote  func(context.Context, *host.Plugin) (T, error)
}

// Build gives the component, for one run. It starts a plugin again that has been lost.
func (c *Configured[T]) Build(ctx context.Context) (built T, err error) {
	if c.Plugin == nil {
		return c.Builtin, nil
	}
	process, err := c.Plugin.live(ctx)
	if err != nil {
		return built, err
	}
	return c.remote(ctx, process)
}

// New gives a registry of the built-in components.
func New() *Registry {
	return &Registry{
		Sources:    Kind[core.Source]{noun: "network type", types: sources},
		Criteria:   Kind[core.Criterion]{noun: "criterion", types: criteria},
		Strategies: Kind[core.Strategy]{noun: "strategy", types: strategies, usual: core.BasicNeeds},
		Rankers:    Kind[core.Ranker]{noun: "ranker", types: rankers, usual: core.BasicNeeds | core.NeedOneCriterion},
	}
}

// Open gives a registry that has all that r has, and the plugins of this list, which may be nil.
// The caller must call [Registry.Close] on it.
func (r *Registry) Open(ctx context.Context, plugins *setting.Node, log zerolog.Logger) (*Registry, error) {
	opened := &Registry{
		Sources: r.Sources, Criteria: r.Criteria, Strategies: r.Strategies, Rankers: r.Rankers,
		plugins: slices.Clone(r.plugins), inherited: len(r.plugins),
	}
	for i, node := range plugins.Elements() {
		if err := opened.start(ctx, node, "plugins."+strconv.Itoa(i), log); err != nil {
			opened.Close()
			return nil, err
		}
	}
	return opened, nil
}

// BarFiles makes the registry refuse any option of a criterion, strategy or ranker that names a file.
func (r *Registry) BarFiles() {
	r.Criteria.noFiles = true
	r.Strategies.noFiles = true
	r.Rankers.noFiles = true
}

// Close ends the plugins that opening the registry has started.
func (r *Registry) Close() {
	for _, plugin := range r.plugins[r.inherited:] {
		plugin.close()
	}
}

// typed puts a component's type before its other settings.
func typed(name string, settings *setting.Node) *setting.Node {
	first := setting.Entry{Key: "type", Value: setting.Text(name, setting.Place{})}
	return &setting.Node{Kind: setting.Mapping, Entries: append([]setting.Entry{first}, settings.Entries...)}
}
