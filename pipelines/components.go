package pipelines

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/registry"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
	"github.com/paretopath/paretopath/pipelines/internal/show"
	"github.com/paretopath/paretopath/pipelines/internal/summary"
	"github.com/paretopath/paretopath/plugins/host"
)

// Strategies lists the names of the built-in strategies.
func Strategies() []string { return registry.New().Strategies.Names() }

// Rankers lists the names of the built-in rankers.
func Rankers() []string { return registry.New().Rankers.Names() }

// Components lists the types of component with their options: all, or those of one kind or name.
func (p *Program) Components(ctx context.Context, request Request, only string) error {
	if err := request.checkFormat("table", "json"); err != nil {
		return err
	}
	components, err := p.engine.components.Open(ctx, p.engine.pluginsFor(request), p.console.Log)
	if err != nil {
		return err
	}
	defer components.Close()
	var chosen []registry.Description
	var valid []string
	for _, d := range components.Catalogue() {
		if only == "" || only == d.Kind || only == d.Name {
			chosen = append(chosen, d)
		}
		if !slices.Contains(valid, d.Kind) {
			valid = append(valid, d.Kind)
		}
		valid = append(valid, d.Name)
	}
	switch {
	case len(chosen) == 0:
		return &fault.Input{Problem: fmt.Sprintf("no component or kind is named %q", only), Cure: setting.Choose(only, valid)}
	case request.Format == "json":
		return printJSON(p, struct {
			Schema     int                    `json:"schema"`
			Components []registry.Description `json:"components"`
		}{record.Schema, chosen})
	}
	return p.print(show.Components(chosen))
}

// Schema prints the JSON Schema of an experiment's file or of a network's.
func (p *Program) Schema(ctx context.Context, request Request, ofNetwork bool) error {
	components, err := p.engine.components.Open(ctx, p.engine.pluginsFor(request), p.console.Log)
	if err != nil {
		return err
	}
	defer components.Close()
	schema := config.Schema(components, summary.Metrics().Names(), summary.Statistics().Names())
	if ofNetwork {
		schema = config.NetworkSchema(components)
	}
	data, err := json.MarshalIndent(schema, "", " ")
	if err != nil {
		return err
	}
	return p.print(string(data) + "\n")
}

// CheckPlugin tests whether the plugin of this name or path keeps the protocol's promises.
func (p *Program) CheckPlugin(ctx context.Context, plugin string, args []string) error {
	stop := p.busy("checking the plugin")
	findings, err := host.Check(ctx, host.Config{Path: plugin, Args: args}, "", p.console.Log)
	stop()
	if err != nil {
		return err
	}
	if err := p.print(show.Findings(findings)); err != nil {
		return err
	}
	if slices.ContainsFunc(findings, func(f host.Finding) bool { return f.Outcome == host.Failed }) {
		return failed
	}
	return nil
}
