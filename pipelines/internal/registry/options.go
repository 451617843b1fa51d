package registry

import (
	"fmt"
	"reflect"

	"github.com/paretopath/paretopath/pipelines/internal/setting"
)

// NewType is a type whose options are the tagged fields of a struct, which holds their defaults. Its
// method Validate, if it has one, checks them together.
func NewType[T, O any](name, help string, defaults O, build func(quantity string, options O) (T, error)) Type[T] {
	return Type[T]{
		name: name, help: help,
		options: func() []setting.Option { return optionsOf(defaults) },
		schema:  func() *setting.Schema { return schemaOf(defaults) },
		configure: func(quantity string, node *setting.Node, key string) (*Configured[T], error) {
			options, component, err := configured(name, defaults, node, key)
			if err != nil {
				return nil, err
			}
			built, err := build(quantity, options)
			return &Configured[T]{Component: component, Builtin: built}, err
		},
	}
}

// configured gives the defaults with a mapping's settings laid over them.
func configured[T any](name string, defaults T, node *setting.Node, key string) (T, Component, error) {
	value := defaults
	if !hasOptions(defaults) {
		for _, entry := range node.Entries {
			if !entry.Value.Is(setting.Null) {
				return value, Component{}, entry.Value.Fault(key, fmt.Sprintf("%s has no option %q", name, entry.Key), "remove it")
			}
		}
		bare := typed(name, &setting.Node{})
		return value, Component{Settings: bare, Changes: bare}, validate(value)
	}
	if err := setting.Decode(node, key, &value); err != nil {
		return value, Component{}, err
	}
	component := Component{Settings: typed(name, setting.Encode(value, defaults)), Changes: typed(name, setting.Changes(value, defaults))}
	return value, component, validate(value)
}

func validate(options any) error {
	if validator, ok := options.(interface{ Validate() error }); ok {
		return validator.Validate()
	}
	return nil
}

// hasOptions reports whether T is a struct with options, or points to one.
func hasOptions[T any](defaults T) bool {
	return len(setting.Keys[T]()) > 0 || reflect.TypeFor[T]().Kind() == reflect.Pointer && len(optionsOf(defaults)) > 0
}

func optionsOf[T any](defaults T) []setting.Option {
	value := reflect.Indirect(reflect.ValueOf(defaults))
	if !value.IsValid() || reflect.TypeFor[T]().Kind() == reflect.Interface {
		return nil
	}
	return setting.Options(value.Interface())
}

func schemaOf[T any](defaults T) *setting.Schema {
	if !hasOptions(defaults) {
		return setting.Object()
	}
	return setting.SchemaOf(defaults, nil)
}

// longForm gives a component as a mapping. A name alone is its type, and so is the name that a
// mapping was laid over. With neither, the type is the usual one.
func longForm(node *setting.Node, key, usual string) (*setting.Node, error) {
	switch {
	case node.Is(setting.Null):
		return typed(usual, &setting.Node{}), nil
	case node.Is(setting.Scalar):
		return (&setting.Node{Kind: setting.Mapping, Place: node.Place}).With("type", node), nil
	case !node.Is(setting.Mapping):
		return nil, node.Misshapen(key, "give a name, or a mapping with the key type")
	case node.Get("type").Is(setting.Null):
		base, err := longForm(node.Short, key, usual)
		if err != nil {
			return nil, err
		}
		node = node.With("type", base.Get("type"))
	case !node.Get("type").Is(setting.Scalar):
		return nil, node.Get("type").Misshapen(key+".type", "give a name")
	}
	return &setting.Node{Kind: setting.Mapping, Entries: node.Entries, Place: node.Place}, nil
}
