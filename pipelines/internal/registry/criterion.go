package registry

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
)

// Criterion is a criterion's checked settings.
type Criterion struct {
	Component
	// Build gives the criterion, for one run. It starts a plugin again that has been lost.
	Build func(context.Context) (core.Criterion, error)
}

// String gives the criterion as users write it.
func (c *Criterion) String() string {
	text := c.Settings.Get("type").Text + ":" + c.Settings.Get("of").Text
	for _, option := range c.Settings.Without("type", "of").Entries {
		text += ":" + option.Key + "=" + option.Value.Text
	}
	return text
}

type criterionType struct {
	name, help string
	plugin     *Plugin
	options    func() []setting.Option
	schema     func() *setting.Schema
	// configure takes the settings but for the type and the quantity.
	configure func(ctx context.Context, quantity string, options *setting.Node, key string) (*Criterion, error)
}

func (t criterionType) typeName() string { return t.name }

func builtinCriterion(name, help string, of func(quantity string) core.Criterion) criterionType {
	return criterionType{
		name: name, help: help,
		options: func() []setting.Option { return nil },
		schema:  setting.Object,
		configure: func(_ context.Context, quantity string, options *setting.Node, key string) (*Criterion, error) {
			if len(options.Entries) > 0 {
				option := options.Entries[0]
				return nil, option.Value.Fault(key, fmt.Sprintf("%s has no option %q", name, option.Key), "give only its type and its quantity (the key of)")
			}
			settings := typed(name, options.With("of", setting.Text(quantity, setting.Place{})))
			return &Criterion{
				Component: Component{Settings: settings, Changes: settings},
				Build:     func(context.Context) (core.Criterion, error) { return of(quantity), nil },
			}, nil
		},
	}
}

// Criterion checks one item of the list "criteria", whose key is given.
func (r *Registry) Criterion(ctx context.Context, node *setting.Node, key string) (*Criterion, error) {
	node, err := expandCriterion(node, key)
	if err != nil {
		return nil, err
	}
	name, quantity := node.Get("type"), node.Get("of")
	if name == nil && len(node.Entries) == 1 && slices.Contains(names(r.criteria), node.Entries[0].Key) {
		only := node.Entries[0]
		return nil, node.Fault(key, "a space follows the criterion's colon", fmt.Sprintf("write %s:%s", only.Key, only.Value))
	}
	if !name.Is(setting.Scalar) {
		return nil, node.Fault(key, "the criterion has no type", "add the key type, and "+setting.Choose("", names(r.criteria)))
	}
	t, ok := find(r.criteria, name.Text)
	if !ok {
		cure := setting.Choose(name.Text, names(r.criteria)) + ", or name the plugin that offers it (late and cvar come with --plugin risk)"
		if quantity == nil {
			cure += "; the type comes before the quantity, as in expectation:time"
		}
		return nil, name.Fault(key, fmt.Sprintf("unknown criterion %q", name.Text), cure)
	}
	if !quantity.Is(setting.Scalar) || quantity.Text == "" {
		return nil, node.Fault(key, "the criterion names no quantity", fmt.Sprintf("write %s:time or {type: %[1]s, of: time}, or a cost's name in place of time", name.Text))
	}
	criterion, err := t.configure(ctx, quantity.Text, node.Without("type", "of"), key)
	return criterion, node.Blame(key, err)
}

// expandCriterion turns TYPE:QUANTITY[:key=value...] into a mapping.
func expandCriterion(node *setting.Node, key string) (*setting.Node, error) {
	const form = "write TYPE:QUANTITY[:key=value...], such as expectation:time"
	switch {
	case node.Is(setting.Mapping) && node.Short == nil:
		return node, nil
	case node.Is(setting.Mapping):
		expanded, err := expandCriterion(node.Short, key)
		if err != nil {
			return nil, err
		}
		for _, entry := range node.Entries {
			expanded = expanded.With(entry.Key, entry.Value)
		}
		return expanded, nil
	case !node.Is(setting.Scalar):
		return nil, node.Misshapen(key, form)
	}
	expanded := &setting.Node{Kind: setting.Mapping, Place: node.Place}
	var last string
	for i, part := range strings.Split(node.Text, ":") {
		name, value, isOption := strings.Cut(part, "=")
		switch name = strings.TrimSpace(name); {
		case i < 2 && !isOption:
			name, value = [...]string{"type", "of"}[i], part
		case !isOption && i > 2: // the colon belongs to the value before, as in 08:30
			name, value = last, expanded.Get(last).Text+":"+part
		case !isOption || expanded.Get(name) != nil:
			return nil, node.Misshapen(key, form)
		}
		expanded, last = expanded.With(name, setting.Text(strings.TrimSpace(value), node.Place)), name
	}
	return expanded, nil
}
