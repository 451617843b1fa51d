package registry

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
)

// Network is a network's checked settings.
type Network struct {
	*Configured[core.Source]
	Title string // what its key name gives; it has no part in a run's ID
	node  *setting.Node
}

// Load reads or generates the network. A plugin's source is set up anew, since the process may have changed.
func (n *Network) Load(ctx context.Context) (*network.Network, error) {
	built, err := n.Build(ctx)
	if err != nil {
		return nil, n.node.Blame("network", err)
	}
	net, err := built.Load(ctx)
	return net, n.node.Blame("network", err)
}

// Files lists what Load reads: the files and folders that the settings name, and then those that
// the source finds beside them.
func (n *Network) Files() (named, found []string) {
	if finder, ok := n.Builtin.(interface{ Files() []string }); ok {
		found = finder.Files()
	}
	return n.Settings.Files(), found
}

// SourceType is a source whose struct holds its defaults.
func SourceType[S core.Source](name, help string, defaults S) Type[core.Source] {
	t := NewType(name, help, defaults, func(_ string, settings S) (core.Source, error) { return settings, nil })
	t.recogniser, _ = core.Source(defaults).(source.Recogniser)
	return t
}

// NetworkKeys lists the keys of all the built-in types of network.
func NetworkKeys() []string {
	var keys []string
	for _, t := range sources {
		for _, option := range t.options() {
			keys = append(keys, option.Key)
		}
	}
	return keys
}

// Network checks the value of the key "network": a mapping of settings, or the path of a file.
func (r *Registry) Network(ctx context.Context, node *setting.Node) (*Network, error) {
	const key = "network"
	node, err := r.expand(node)
	if err != nil {
		return nil, err
	}
	name, err := r.sourceName(node)
	if err != nil {
		return nil, err
	}
	t, ok := r.Sources.find(name)
	if !ok {
		return nil, r.Sources.unknown(node.Get("type"), key+".type")
	}
	if vehicle := node.Get("vehicle"); vehicle != nil && !t.has("vehicle") {
		return nil, vehicle.Fault(key+".vehicle", fmt.Sprintf("a network of type %s has no rules for vehicles", name), "leave it out, or use an OpenStreetMap file")
	}
	settings := node.Without("type")
	title := node.Get("name")
	if title != nil && !t.has("name") {
		settings = settings.Without("name")
	}
	checked, err := r.Sources.configure(ctx, t, "", settings, key)
	return &Network{checked, title.String(), node}, node.Blame(key, err)
}

// expand replaces the short form of a network by the settings that it stands for.
func (r *Registry) expand(node *setting.Node) (*setting.Node, error) {
	switch {
	case node.Is(setting.Mapping) && node.Short == nil:
		return node, nil
	case node.Is(setting.Mapping):
		base, err := r.expand(node.Short)
		if err != nil {
			return nil, err
		}
		return setting.Overlay(base, &setting.Node{Kind: setting.Mapping, Entries: node.Entries, Place: node.Place}), nil
	case !node.Is(setting.Scalar):
		return nil, node.Misshapen("network", "give a file's path, or a mapping such as {type: tegp, width: 5}")
	}
	path := node.Resolve()
	empty := &setting.Node{Kind: setting.Mapping, Place: node.Place}
	if _, isType := r.Sources.find(node.Text); isType {
		if _, err := os.Stat(path); err != nil {
			return empty.With("type", node), nil
		}
	}
	if ending := strings.ToLower(filepath.Ext(path)); ending != ".yaml" && ending != ".yml" {
		return empty.With("file", node), nil
	}
	if known, ok := r.files.Load(path); ok {
		return known.(*setting.Node), nil
	}
	settings, err := setting.ReadFile(path)
	if err != nil {
		return nil, node.Cite("network", err)
	}
	if inner := settings.Get("network"); inner != nil && settings.Get("type") == nil {
		return nil, inner.Fault("", "this file is an experiment, not a network", "give it to paretopath run, or move its network to a file of its own")
	}
	r.files.Store(path, settings)
	return settings, nil
}

func (r *Registry) sourceName(node *setting.Node) (string, error) {
	switch name, file := node.Get("type"), node.Get("file"); {
	case name.Is(setting.Scalar):
		return name.Text, nil
	case !name.Is(setting.Null):
		return "", name.Misshapen("network.type", setting.Choose("", r.Sources.Names()))
	case file.Is(setting.Scalar):
		detected, err := source.DetectAmong(file.Resolve(), r.signatures())
		return detected, file.Cite("network", err)
	}
	return "", node.Fault("network", "the network has no type", "add the key type, and "+setting.Choose("", r.Sources.Names()))
}

// signatures lists how the sources know their own files.
func (r *Registry) signatures() []source.Signature {
	var signatures []source.Signature
	for _, t := range r.Sources.types {
		if t.recogniser != nil {
			signature := t.recogniser.Signature()
			signature.Type = t.name
			signatures = append(signatures, signature)
		}
	}
	return signatures
}
