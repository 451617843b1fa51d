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
type Criterion struct{ *Configured[core.Criterion] }

// String gives the criterion as users write it.
func (c *Criterion) String() string {
	text := c.Settings.Get("type").Text + ":" + c.Settings.Get("of").Text
	for _, option := range c.Settings.Without("type", "of").Entries {
		text += ":" + option.Key + "=" + option.Value.Text
	}
	return text
}

// plainCriterion is a criterion with no options.
func plainCriterion(name, help string, of func(quantity string) core.Criterion) Type[core.Criterion] {
	return NewType(name, help, struct{}{}, func(quantity string, _ struct{}) (core.Criterion, error) { return of(quantity), nil })
}

// Criterion checks one item of the list "criteria", whose key is given. A quantity alone stands
// for its expectation.
func (r *Registry) Criterion(ctx context.Context, node *setting.Node, key string) (*Criterion, error) {
	if node.Is(setting.Scalar) && node.Text != "" && !strings.ContainsAny(node.Text, ":=") {
		bare := strings.TrimSpace(node.Text)
		if _, isType := r.Criteria.find(bare); !isType {
			node = setting.Text("expectation:"+bare, node.Place)
		}
	}
	node, err := expandCriterion(node, key)
	if err != nil {
		return nil, err
	}
	name := node.Get("type")
	quantity := node.Get("of")
	if name == nil && len(node.Entries) == 1 && slices.Contains(r.Criteria.Names(), node.Entries[0].Key) {
		only := node.Entries[0]
		return nil, node.Fault(key, "a space follows the criterion's colon", fmt.Sprintf("write %s:%s", only.Key, only.Value))
	}
	if !name.Is(setting.Scalar) {
		return nil, node.Fault(key, "the criterion has no type", "add the key type, and "+setting.Choose("", r.Criteria.Names()))
	}
	t, ok := r.Criteria.find(name.Text)
	if !ok {
		unknown := r.Criteria.unknown(name, key)
		if quantity.Is(setting.Null) || slices.Contains(r.Criteria.Names(), quantity.Text) {
			unknown.Cure += "; the type comes before the quantity, as in expectation:time"
		}
		return nil, unknown
	}
	if !quantity.Is(setting.Scalar) || quantity.Text == "" {
		return nil, node.Fault(key, "the criterion names no quantity", fmt.Sprintf("write %s:time or {type: %[1]s, of: time}, or a cost's name in place of time", name.Text))
	}
	criterion, err := r.Criteria.configure(ctx, t, quantity.Text, node.Without("type", "of"), key)
	return &Criterion{criterion}, node.Blame(key, err)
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
			name = [...]string{"type", "of"}[i]
			value = part
		case !isOption && i > 2: // the colon belongs to the value before, as in 08:30
			name = last
			value = expanded.Get(last).Text + ":" + part
		case !isOption || expanded.Get(name) != nil:
			return nil, node.Misshapen(key, form)
		}
		expanded = expanded.With(name, setting.Text(strings.TrimSpace(value), node.Place))
		last = name
	}
	return expanded, nil
}
