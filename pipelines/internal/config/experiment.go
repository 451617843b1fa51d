package config

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/rs/zerolog"
	"golang.org/x/text/unicode/norm"

	"github.com/paretopath/paretopath/pipelines/internal/registry"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
)

// Experiment is a matrix of runs, with its plugins running. It is safe for concurrent use.
//
// A run is known by its index in the matrix and worked out from that on demand, so that a million
// of them take little memory.
type Experiment struct {
	Study
	Document *Document
	Matrix   *Matrix

	registry *registry.Registry
	inputs   inputs
	log      zerolog.Logger
	warnOnce sync.Once
}

// Open checks the settings of the experiment as a whole, and adds its plugins to the components.
// The caller must call [Experiment.Close].
func Open(ctx context.Context, components *registry.Registry, document *Document, log zerolog.Logger) (*Experiment, error) {
	tree := document.Tree
	for _, entry := range tree.Entries {
		if valid := setting.Keys[file](); !slices.Contains(valid, entry.Key) {
			unknown := setting.UnknownKey("", entry, valid)
			if slices.Contains(setting.Keys[Query](), entry.Key) {
				unknown.Cure = "write query." + entry.Key + ", or " + unknown.Cure
			} else if slices.Contains(registry.NetworkKeys(), entry.Key) {
				unknown.Cure = "write network." + entry.Key + ", or " + unknown.Cure
			}
			return nil, unknown
		}
	}
	e := &Experiment{Study: defaultStudy(), Document: document, inputs: inputs{files: map[string]hashed{}}, log: log}
	if err := setting.Decode(tree.Without(setting.Keys[Settings]()...), "", &e.Study); err != nil {
		return nil, err
	}
	var err error
	if e.Matrix, err = newMatrix(ctx, &e.Study, document, log); err != nil {
		return nil, err
	}
	if e.registry, err = components.Open(ctx, e.Plugins, log); err != nil {
		return nil, err
	}
	return e, nil
}

// Close ends the experiment's plugins.
func (e *Experiment) Close() { e.registry.Close() }

// Folder is where the results go.
func (e *Experiment) Folder() string {
	plain := strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Letter, unicode.Mark, unicode.Digit) || strings.ContainsRune("-_.", r) {
			return r
		}
		return '-'
	}, norm.NFC.String(e.Name))
	return cmp.Or(e.Out, filepath.Join("results", cmp.Or(strings.Trim(plain, "."), "experiment")))
}

// Network checks the network of the matrix's first run, and nothing else of it.
func (e *Experiment) Network(ctx context.Context) (*registry.Network, error) {
	tree, err := e.Matrix.tree(0)
	if err != nil {
		return nil, err
	}
	return e.registry.Network(ctx, tree.Get("network"))
}
