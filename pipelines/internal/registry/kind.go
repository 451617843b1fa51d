package registry

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
)

// Kind holds the types of source, of criterion, of strategy or of ranker. T is their interface in core.
type Kind[T any] struct {
	noun    string     // for messages
	types   []Type[T]  // shared with other registries, so it is never changed in place
	usual   core.Needs // what a strategy or a ranker honours if it does not say
	noFiles bool       // options that name a file are refused
}

// Type is what a name in the settings stands for.
type Type[T any] struct {
	name, help string
	plugin     *Plugin // nil if it is built in
	options    func() []setting.Option
	schema     func() *setting.Schema
	// configure takes a mapping of options and, for a criterion, the quantity. Its errors need not
	// have a place yet.
	configure func(quantity string, options *setting.Node, key string) (*Configured[T], error)

	recogniser  source.Recogniser // of a source that knows its own files
	replaceable bool              // a plugin's criterion of the same name may take its place, as those of risk do
	ranks       bool              // the strategy works through a ranker
}

func (t Type[T]) has(key string) bool {
	return slices.ContainsFunc(t.options(), func(option setting.Option) bool { return option.Key == key })
}

func (k *Kind[T]) find(name string) (found Type[T], ok bool) {
	if i := slices.IndexFunc(k.types, func(t Type[T]) bool { return t.name == name }); i >= 0 {
		return k.types[i], true
	}
	return found, false
}

// Names lists the types.
func (k *Kind[T]) Names() []string {
	list := make([]string, len(k.types))
	for i, t := range k.types {
		list[i] = t.name
	}
	return list
}

// Add adds a type that a program brings. It must come before any other use of the registry.
func (k *Kind[T]) Add(added Type[T]) error {
	if !regexp.MustCompile(`^[\pL\d_-]+$`).MatchString(added.name) {
		return fmt.Errorf("the %s %q needs a name of letters, digits, - and _", k.noun, added.name)
	}
	if _, taken := k.find(added.name); taken {
		return fmt.Errorf("there is already a %s %q; give this one another name", k.noun, added.name)
	}
	k.put(added)
	return nil
}

// put adds a type, in place of any that has its name.
func (k *Kind[T]) put(added Type[T]) {
	k.types = slices.DeleteFunc(slices.Clone(k.types), func(t Type[T]) bool { return t.name == added.name })
	k.types = append(k.types, added)
}

// unknown makes the error for a name that no type has, though a plugin might offer it.
func (k *Kind[T]) unknown(name *setting.Node, key string) *fault.Input {
	return name.Fault(key, fmt.Sprintf("unknown %s %q", k.noun, name.Text), setting.Choose(name.Text, k.Names())+", or name the plugin that offers it")
}

// configure checks the options of a type. Those of a plugin's are put to the plugin too.
func (k *Kind[T]) configure(ctx context.Context, t Type[T], quantity string, options *setting.Node, key string) (*Configured[T], error) {
	if k.noFiles {
		if err := checkNoFiles(t.options(), options, key); err != nil {
			return nil, err
		}
	}
	c, err := t.configure(quantity, options, key)
	if err != nil {
		return nil, err
	}
	if quantity != "" {
		c.add("of", setting.Text(quantity, setting.Place{}))
	}
	if c.Plugin == nil {
		return c, nil
	}
	return c, c.Plugin.accept(c.Settings, func() error {
		_, err := c.Build(ctx)
		return err
	})
}

// checkNoFiles refuses a mapping that gives an option which is a path.
func checkNoFiles(options []setting.Option, node *setting.Node, key string) error {
	for _, option := range options {
		top, _, _ := strings.Cut(option.Key, ".")
		// A short form may stand for the path inside a mapping, so the whole mapping is barred.
		if given := node.Get(top); strings.HasSuffix(option.Type, "path") && !given.Is(setting.Null) {
			return given.Fault(key, fmt.Sprintf("the option %q names a file, which a query may not do here", top), "leave it out")
		}
	}
	return nil
}
