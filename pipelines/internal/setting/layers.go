package setting

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/knadh/koanf/v2"
)

// Assignment gives the setting at a path a value. An empty path stands for the whole tree.
type Assignment struct {
	Path  []string
	Value *Node
}

// Key is the path with dots between its steps.
func (a Assignment) Key() string { return strings.Join(a.Path, ".") }

// Overlay lays one value over another. Mappings merge key by key, unless they name different
// types. Anything else replaces what was there, and null brings back the default.
func Overlay(base, over *Node) *Node {
	if !over.Is(Mapping) {
		return over
	}
	newType := over.Get("type")
	switch {
	case base.Is(Scalar) && newType == nil:
		laid := *over
		laid.Short = base
		return &laid
	case !base.Is(Mapping), newType != nil && base.Get("type") != nil && base.Get("type").Text != newType.Text:
		return over
	}
	for _, entry := range over.Entries {
		base = base.With(entry.Key, Overlay(base.Get(entry.Key), entry.Value))
	}
	return base
}

// Apply gives the tree with the assignment laid over it. A step into a list is an index from 0.
func (a Assignment) Apply(tree *Node) (*Node, error) { return a.apply(tree, 0) }

func (a Assignment) apply(tree *Node, depth int) (*Node, error) {
	if depth == len(a.Path) {
		return Overlay(tree, a.Value), nil
	}
	step := a.Path[depth]
	switch {
	case tree.Is(List):
		i, err := strconv.Atoi(step)
		if err != nil || i < 0 || i >= len(tree.Items) {
			problem := fmt.Sprintf("the list %s has no item %q", strings.Join(a.Path[:depth], "."), step)
			return nil, a.Value.Fault(a.Key(), problem, fmt.Sprintf("its %d items are numbered from 0", len(tree.Items)))
		}
		changed := *tree
		changed.Items = slices.Clone(tree.Items)
		changed.Items[i], err = a.apply(tree.Items[i], depth+1)
		return &changed, err
	case tree.Is(Scalar):
		tree = &Node{Kind: Mapping, Short: tree, Place: tree.Place}
	case tree.Is(Null):
		tree = &Node{Kind: Mapping, Place: a.Value.Place}
	}
	value, err := a.apply(tree.Get(step), depth+1)
	return tree.With(step, value), err
}

// Stack lays assignments over each other, the last on top, and gives the mapping that results.
// It has the place of the last assignment to the whole tree.
func Stack(layers []Assignment) (*Node, error) {
	// Keys may contain dots, so they are no delimiter here.
	store := koanf.New("::")
	root := &Node{Kind: Mapping}
	for _, layer := range layers {
		if len(layer.Path) == 0 {
			root.Place = layer.Value.Place
		}
		if err := store.Load(provider(layer), nil, koanf.WithMergeFunc(mergeLayer)); err != nil {
			return nil, err
		}
	}
	sections := store.Raw()
	for _, key := range slices.Sorted(maps.Keys(sections)) {
		root.Entries = append(root.Entries, Entry{key, sections[key].(*Node)})
	}
	return root, nil
}

// provider hands koanf an assignment, as one assignment for each top-level key that it touches.
type provider Assignment

func (provider) ReadBytes() ([]byte, error) { return nil, errors.ErrUnsupported }

func (p provider) Read() (map[string]any, error) {
	if len(p.Path) > 0 {
		return map[string]any{p.Path[0]: Assignment(p)}, nil
	}
	sections := map[string]any{}
	for _, entry := range p.Value.Entries {
		sections[entry.Key] = Assignment{[]string{entry.Key}, entry.Value}
	}
	return sections, nil
}

// mergeLayer replaces koanf's own merge, which knows neither short forms nor the items of lists.
func mergeLayer(layer, sections map[string]any) error {
	for key, assignment := range layer {
		base, _ := sections[key].(*Node)
		merged, err := assignment.(Assignment).apply(base, 1)
		if err != nil {
			return err
		}
		sections[key] = merged
	}
	return nil
}
