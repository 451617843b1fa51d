package registry

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/pipelines/internal/setting"
)

// Description is a type of component, for people.
type Description struct {
	Kind    string           `json:"kind"` // network, criterion, strategy or ranker
	Name    string           `json:"name"`
	Plugin  string           `json:"plugin,omitempty"` // its name and version
	Help    string           `json:"help"`
	Options []setting.Option `json:"options,omitempty"`
}

const rankerHelp = "What lists the paths in order: a ranker's name, or a mapping of its type and options."

// Catalogue lists every type of component, kind by kind.
func (r *Registry) Catalogue() []Description {
	return slices.Concat(r.Sources.describe("network"), r.Criteria.describe("criterion"), r.Strategies.describe("strategy"), r.Rankers.describe("ranker"))
}

func (k *Kind[T]) describe(kindName string) []Description {
	var list []Description
	for _, t := range k.types {
		d := Description{Kind: kindName, Name: t.name, Help: t.help, Options: t.options()}
		if t.plugin != nil {
			d.Plugin = t.plugin.Record.Name + " " + t.plugin.Record.Version
		}
		if t.ranks {
			d.Options = append(d.Options, setting.Option{Key: "ranker", Type: "ranker", Default: DefaultRanker, Help: rankerHelp})
		}
		list = append(list, d)
	}
	return list
}

// Abridge leaves out the options inside a mapping that an earlier component has too, and names that one.
func Abridge(list []Description) []Description {
	list = slices.Clone(list)
	first := map[string]string{} // of a group of options to the component that spells it out
	for i, d := range list {
		list[i].Options = nil
		for rest := d.Options; len(rest) > 0; {
			size := 1
			for size < len(rest) && strings.HasPrefix(rest[size].Key, rest[0].Key+".") {
				size++
			}
			group := rest[:size]
			key := fmt.Sprint(rest[:size])
			rest = rest[size:]
			if size > 1 && first[key] != "" {
				group = []setting.Option{group[0]}
				group[0].Help += " Its keys are as for " + first[key] + "."
			} else {
				first[key] = d.Name
			}
			list[i].Options = append(list[i].Options, group...)
		}
	}
	return list
}

// NetworkSchema describes a mapping of a network's settings.
func (r *Registry) NetworkSchema() *setting.Schema {
	name := &setting.Schema{Description: "Names the network on a server.", Type: setting.AnyText}
	return r.Sources.schema(func(own *setting.Schema) { own.Properties["name"] = cmp.Or(own.Properties["name"], name) })
}

// CriterionSchema describes a mapping of a criterion's settings.
func (r *Registry) CriterionSchema() *setting.Schema {
	quantity := &setting.Schema{Description: "The quantity: time, or the name of a cost.", Type: setting.AnyText}
	schema := r.Criteria.schema(func(own *setting.Schema) { own.Properties["of"] = quantity })
	schema.Properties["of"] = quantity
	return schema
}

// StrategySchema describes the value of the key "strategy".
func (r *Registry) StrategySchema() *setting.Schema {
	rankers := r.Rankers.schema(func(*setting.Schema) {})
	strategies := r.Strategies.schema(func(own *setting.Schema) { own.Properties["ranker"] = &setting.Schema{} })
	strategies.Properties["ranker"] = &setting.Schema{Description: rankerHelp, AnyOf: []*setting.Schema{{Enum: r.Rankers.Names()}, rankers}}
	return &setting.Schema{AnyOf: []*setting.Schema{{Enum: r.Strategies.Names()}, strategies}}
}

// schema describes a mapping by its type, to whose own schema extend adds the keys that are no options.
// It suggests the kind's types but allows any, since a file may name plugins that are not running now.
func (k *Kind[T]) schema(extend func(own *setting.Schema)) *setting.Schema {
	choice := &setting.Schema{AnyOf: []*setting.Schema{{Enum: k.Names()}, {Type: []string{"string"}}}}
	schema := &setting.Schema{Type: []string{"object"}, Properties: map[string]*setting.Schema{"type": choice}}
	for _, t := range k.types {
		own := t.schema()
		own.Properties["type"] = &setting.Schema{Description: t.help}
		extend(own)
		condition := &setting.Schema{Required: []string{"type"}, Properties: map[string]*setting.Schema{"type": {Enum: []string{t.name}}}}
		schema.AllOf = append(schema.AllOf, &setting.Schema{If: condition, Then: own})
	}
	return schema
}
