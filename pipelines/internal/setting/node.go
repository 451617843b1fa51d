// Package setting holds settings as trees of text that remember where each value was given, and
// converts between those trees and structs with tags.
//
// A value stays text until its field's type is known, so that the id 010 is never read as a number.
// The tags yaml, help, enum, min, max and path state each setting once, for decoding, for the
// option lists and for the JSON Schema.
package setting

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/paretopath/paretopath/core/fault"
)

// Kind is the shape of a node.
type Kind uint8

// The kinds of nodes.
const (
	Null Kind = iota
	Scalar
	List
	Mapping
	Literal // an encoded number or truth value
	File    // an encoded path
)

// Place says where a value was given.
type Place struct {
	Source string `json:"source,omitempty"` // a file, a flag or a variable
	Line   int    `json:"line,omitempty"`   // 0 outside a file
	Dir    string `json:"dir,omitempty"`    // where relative paths start
	// Provided says that the source is a provider, which gives many keys but no lines.
	Provided bool `json:"provided,omitempty"`
}

// Node is a value. Nodes never change once built, so trees share their parts. A nil node is null.
type Node struct {
	Kind    Kind    `json:"kind"`
	Text    string  `json:"text,omitempty"`
	Items   []*Node `json:"items,omitempty"`
	Entries []Entry `json:"entries,omitempty"`
	// Short is the short form that a mapping was laid over: setting strategy.ranker keeps the
	// meaning of "strategy: hybrid".
	Short *Node `json:"short,omitempty"`
	Place Place `json:"place"`
}

// Entry is one key of a mapping.
type Entry struct {
	Key   string `json:"key"`
	Value *Node  `json:"value"`
}

// Text makes a scalar.
func Text(text string, at Place) *Node { return &Node{Kind: Scalar, Text: text, Place: at} }

// Texts makes a list of scalars.
func Texts(texts []string, at Place) *Node {
	list := &Node{Kind: List, Place: at}
	for _, text := range texts {
		list.Items = append(list.Items, Text(text, at))
	}
	return list
}

// Is reports whether the node, which may be nil, is of this kind.
func (n *Node) Is(kind Kind) bool { return n == nil && kind == Null || n != nil && n.Kind == kind }

// Get gives the value of a mapping's key, or nil.
func (n *Node) Get(key string) *Node {
	if n != nil {
		for _, entry := range n.Entries {
			if entry.Key == key {
				return entry.Value
			}
		}
	}
	return nil
}

// Keys lists a mapping's keys.
func (n *Node) Keys() []string {
	keys := make([]string, len(n.Entries))
	for i, entry := range n.Entries {
		keys[i] = entry.Key
	}
	return keys
}

// Elements gives a list's items. Any other value counts as a list of one, and null as an empty one.
func (n *Node) Elements() []*Node {
	switch {
	case n.Is(Null):
		return nil
	case n.Is(List):
		return n.Items
	}
	return []*Node{n}
}

// With gives a copy of a mapping in which the key has this value.
func (n *Node) With(key string, value *Node) *Node {
	changed := *n
	changed.Entries = append(make([]Entry, 0, len(n.Entries)+1), n.Entries...)
	if i := slices.IndexFunc(n.Entries, func(e Entry) bool { return e.Key == key }); i >= 0 {
		changed.Entries[i].Value = value
	} else {
		changed.Entries = append(changed.Entries, Entry{key, value})
	}
	return &changed
}

// Without gives a copy of a mapping that lacks these keys.
func (n *Node) Without(keys ...string) *Node {
	changed := *n
	changed.Entries = slices.DeleteFunc(slices.Clone(n.Entries), func(e Entry) bool { return slices.Contains(keys, e.Key) })
	return &changed
}

// String gives the value on one line, much as YAML would.
func (n *Node) String() string {
	var parts []string
	switch {
	case n.Is(Null):
		return ""
	case n.Is(List):
		for _, item := range n.Items {
			parts = append(parts, item.String())
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case n.Is(Mapping):
		for _, entry := range n.Entries {
			parts = append(parts, entry.Key+": "+entry.Value.String())
		}
		return "{" + strings.Join(parts, ", ") + "}"
	}
	return n.Text
}

// Fault makes an error about the node, whose full key is given.
func (n *Node) Fault(key, problem, cure string) *fault.Input {
	input := &fault.Input{Key: key, Problem: problem, Cure: cure}
	if n != nil {
		input.File = n.Place.Source
		input.Line = n.Place.Line
		if input.File != "" && input.Line == 0 && !n.Place.Provided {
			input.Key = "" // the flag or the variable says it already
		}
	}
	return input
}

// At gives the value at a key with dots in it or, where that is not given, the nearest around it.
func (n *Node) At(key string) *Node {
	for _, step := range SplitKey(key) {
		next := n.Get(step)
		if i, err := strconv.Atoi(step); err == nil && n.Is(List) && i >= 0 && i < len(n.Items) {
			next = n.Items[i]
		}
		if next == nil {
			break
		}
		n = next
	}
	return n
}

// Blame gives an input error that has no file the place of the setting that its Key names, below
// the node, whose own key is prefix. Any other error is returned as it is.
func (n *Node) Blame(prefix string, err error) error {
	input, ok := errors.AsType[*fault.Input](err)
	if !ok || input.File != "" || n == nil {
		return err
	}
	placed := n.At(input.Key).Fault(JoinKey(prefix, input.Key), input.Problem, input.Cure)
	placed.Column = input.Column
	// Keep what the errors around it have added, such as the name of a criterion.
	if around, ok := strings.CutSuffix(err.Error(), input.Error()); ok {
		placed.Problem = around + input.Problem
	}
	return placed
}

// JoinKey puts a key below another. Either may be empty.
func JoinKey(prefix, key string) string {
	if prefix == "" || key == "" {
		return prefix + key
	}
	return prefix + "." + key
}

// SplitKey splits "criteria.1.alpha", or "criteria[1].alpha", into its steps.
func SplitKey(key string) []string {
	return strings.FieldsFunc(key, func(r rune) bool { return r == '.' || r == '[' || r == ']' })
}

// Choose words the cure for a name that is not among the valid ones, with the nearest if one is near.
func Choose(given string, valid []string) string {
	if len(valid) == 0 {
		return "remove it: nothing can be set here"
	}
	cure := "use one of: " + strings.Join(valid, ", ")
	nearest := ""
	least := min(3, (len(given)+1)/2)
	for _, name := range valid {
		if d := editDistance(strings.ToLower(given), name); d < least {
			nearest = name
			least = d
		}
	}
	if nearest != "" {
		cure += fmt.Sprintf(" (did you mean %q?)", nearest)
	}
	return cure
}

func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

// Cite adds the place at which a file is named to an input error about that file as a whole.
func (n *Node) Cite(key string, err error) error {
	input, ok := errors.AsType[*fault.Input](err)
	if !ok || input.Line > 0 || n == nil || n.Place.Line == 0 {
		return err
	}
	return n.Fault(key, input.File+": "+input.Problem, input.Cure)
}
