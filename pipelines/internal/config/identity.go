package config

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/registry"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
)

// Identity holds hashes of all that can change an answer: the settings that differ from their
// defaults, the content of the input files and the plugins' programs. Paths, names and this
// program's version are left out, so results survive a move, and an upgrade that corrects none of them.
type Identity struct {
	Network string // equal for runs that can share a network
	Problem string // equal for runs that must find the same points, if they are complete
	Run     string
	Inputs  []record.Input
}

// Identify hashes the run with this index. Each input file is read only the first time.
func (e *Experiment) Identify(ctx context.Context, index int, r *Run) (identity Identity, err error) {
	contents := map[string]string{}
	// hash does nothing once it has set err.
	hash := func(key string, paths []string) {
		for _, path := range paths {
			if err == nil && contents[path] == "" {
				contents[path], err = e.inputs.hash(ctx, path)
				err = r.tree.At(key).Cite(key, err)
				identity.Inputs = append(identity.Inputs, record.Input{Path: path, SHA256: contents[path]})
			}
		}
	}

	named, found := r.Network.Files()
	if len(found) > 0 {
		// The source has said what it reads. Anything else in its folder, such as results, does not count.
		named = slices.DeleteFunc(named, isFolder)
	}
	hash("network", slices.Concat(named, found))
	parts := [][]byte{fingerprint(r.Network.Component, contents)}
	for _, path := range found {
		parts = append(parts, []byte(contents[path]))
	}
	identity.Network = digest(parts...)

	question := Settings{Query: r.Settings.Query, Rank: r.Settings.Rank, Pick: r.Settings.Pick}
	asked := setting.Changes(question, defaultSettings())
	hash("query", asked.Files())
	parts = [][]byte{[]byte(identity.Network), asked.Canonical(contents)}
	for _, criterion := range r.Criteria {
		hash("criteria", criterion.Settings.Files())
		parts = append(parts, fingerprint(criterion.Component, contents))
	}
	for _, requirement := range r.Requirements {
		hash("require", requirement.Settings.Files())
		parts = append(parts, fmt.Appendf(fingerprint(requirement.Component, contents), "<=%v", requirement.Limit))
	}
	identity.Problem = digest(parts...)

	// A finished answer depends on neither threads nor limits, so changing those redoes no such run.
	// A matrix that varies them, though, asks for one run with each value.
	method := r.Settings
	method.Network = nil
	method.Criteria = nil
	method.Require = nil
	method.Query = defaultSettings().Query
	method.Rank = 0
	method.Pick = 0
	method.Strategy = r.methodChanges()
	hash("strategy", r.method().Files())
	if !e.Matrix.varies(index, "threads") {
		method.Threads = 0
	}
	if !e.Matrix.varies(index, "limits") {
		method.Limits = Limits{}
	}
	parts = [][]byte{[]byte(identity.Problem), setting.Changes(method, defaultSettings()).Canonical(contents)}
	if r.Strategy != nil && r.Strategy.Plugin != nil {
		parts = append(parts, fingerprint(r.Strategy.Component, contents))
	}
	if revision := r.revision(); revision > 0 {
		parts = append(parts, fmt.Appendf(nil, "revision %d", revision))
	}
	identity.Run = digest(parts...)
	return identity, err
}

func fingerprint(component registry.Component, contents map[string]string) []byte {
	text := component.Changes.Canonical(contents)
	if plugin := component.Plugin; plugin != nil {
		text = fmt.Appendf(text, "%s%q", plugin.Record.SHA256, plugin.Record.Args)
	}
	return text
}

// digest keeps 80 bits, so that even a billion runs are unlikely to share an ID. It starts with a
// letter, or a spreadsheet would take an ID such as 12e45 for a number.
func digest(parts ...[]byte) string {
	hash := sha256.New()
	for _, part := range parts {
		fmt.Fprintf(hash, "%d:%s", len(part), part)
	}
	return "r" + hex.EncodeToString(hash.Sum(nil)[:10])
}

// Record gives all that a stored run holds besides its result.
func (e *Experiment) Record(index int, r *Run, identity Identity) *record.Run {
	resolved := r.Settings
	resolved.Network = r.Network.Settings
	resolved.Criteria = &setting.Node{Kind: setting.List}
	for _, criterion := range r.Criteria {
		resolved.Criteria.Items = append(resolved.Criteria.Items, criterion.Settings)
	}
	resolved.Strategy = r.method()
	settings := setting.Encode(resolved, defaultSettings())
	stored := &record.Run{
		ID: identity.Run, Problem: identity.Problem, Inputs: append([]record.Input{}, identity.Inputs...),
		Parameters: map[string]json.RawMessage{}, Settings: settings.JSON(),
		Limits: r.Settings.Limits.record(), Version: record.Version(),
	}
	for i, value := range e.Matrix.Parameters(index) {
		key := e.Matrix.Keys[i]
		parameter := setting.Text(value, setting.Place{})
		if typed := settings.At(key); typed.Is(setting.Literal) && typed.Text == value {
			parameter = typed
		}
		stored.Parameters[key] = parameter.JSON()
	}
	return stored
}

func (l Limits) record() record.Limits {
	return record.Limits{Seconds: l.Time.Seconds(), Bytes: int64(l.Memory)}
}
