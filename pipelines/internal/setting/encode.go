package setting

import (
	"encoding"
	"encoding/json"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Encode gives every setting of a struct, but for those that are empty both in it and by default.
func Encode[T any](value, defaults T) *Node {
	return encoder{}.encode(reflect.ValueOf(value), reflect.ValueOf(defaults), false)
}

// Changes gives only the settings that differ from their defaults, so that a later release can add
// a setting without changing the result.
func Changes[T any](value, defaults T) *Node {
	return encoder{changesOnly: true}.encode(reflect.ValueOf(value), reflect.ValueOf(defaults), false)
}

type encoder struct{ changesOnly bool }

func (e encoder) encode(value, standard reflect.Value, path bool) *Node {
	t := value.Type()
	if t == nodeType {
		return value.Interface().(*Node)
	}
	if t.Kind() == reflect.Pointer {
		if value.IsNil() {
			return nil
		}
		if standard.IsNil() {
			standard = reflect.New(t.Elem())
		}
		return e.encode(value.Elem(), standard.Elem(), path)
	}
	if fields := fieldsOf(t); len(fields) > 0 {
		node := &Node{Kind: Mapping}
		for _, f := range fields {
			own := value.FieldByIndex(f.index)
			usual := standard.FieldByIndex(f.index)
			if own.IsZero() && usual.IsZero() || e.changesOnly && reflect.DeepEqual(own.Interface(), usual.Interface()) {
				continue
			}
			node.Entries = append(node.Entries, Entry{f.key, e.encode(own, usual, f.path)})
		}
		return node
	}
	if marshaler, ok := value.Interface().(encoding.TextMarshaler); ok {
		text, _ := marshaler.MarshalText() // what was decoded from text can be written as text
		if _, err := strconv.Atoi(string(text)); err == nil && value.CanInt() {
			return &Node{Kind: Literal, Text: string(text)}
		}
		return &Node{Kind: Scalar, Text: string(text)}
	}
	switch t.Kind() {
	case reflect.Slice:
		node := &Node{Kind: List}
		for i := range value.Len() {
			node.Items = append(node.Items, e.encode(value.Index(i), reflect.Zero(t.Elem()), path))
		}
		return node
	case reflect.Map:
		node := &Node{Kind: Mapping}
		for key, item := range value.Seq2() {
			node.Entries = append(node.Entries, Entry{key.String(), e.encode(item, reflect.Zero(t.Elem()), path)})
		}
		slices.SortFunc(node.Entries, byKey)
		return node
	}
	return encodeScalar(value, path)
}

func byKey(a, b Entry) int { return strings.Compare(a.Key, b.Key) }

func encodeScalar(value reflect.Value, path bool) *Node {
	switch {
	case value.Type() == durationType:
		return &Node{Kind: Scalar, Text: time.Duration(value.Int()).String()}
	case value.Kind() == reflect.Bool:
		return &Node{Kind: Literal, Text: strconv.FormatBool(value.Bool())}
	case value.CanInt():
		return &Node{Kind: Literal, Text: strconv.FormatInt(value.Int(), 10)}
	case value.CanUint():
		return &Node{Kind: Literal, Text: strconv.FormatUint(value.Uint(), 10)}
	case value.CanFloat():
		return &Node{Kind: Literal, Text: strconv.FormatFloat(value.Float(), 'g', -1, 64)}
	case path && value.String() != "":
		return &Node{Kind: File, Text: value.String()}
	}
	return &Node{Kind: Scalar, Text: value.String()}
}

// Files lists the paths in an encoded tree.
func (n *Node) Files() []string {
	if n == nil {
		return nil
	}
	var paths []string
	if n.Kind == File {
		paths = append(paths, n.Text)
	}
	for _, item := range n.Items {
		paths = append(paths, item.Files()...)
	}
	for _, entry := range n.Entries {
		paths = append(paths, entry.Value.Files()...)
	}
	return paths
}

// JSON writes an encoded tree as JSON.
func (n *Node) JSON() []byte { return n.appendJSON(nil, nil) }

// Canonical writes an encoded tree in a form that depends neither on the order of keys nor on
// where files lie: each path gives way to its entry in contents, which must not be nil.
func (n *Node) Canonical(contents map[string]string) []byte {
	return n.appendJSON(nil, contents)
}

func (n *Node) appendJSON(out []byte, contents map[string]string) []byte {
	switch {
	case n.Is(Null):
		return append(out, "null"...)
	case n.Is(Literal):
		return append(out, n.Text...)
	case n.Is(File) && contents != nil:
		return appendQuoted(out, contents[n.Text])
	case n.Is(List):
		out = append(out, '[')
		for i, item := range n.Items {
			if i > 0 {
				out = append(out, ',')
			}
			out = item.appendJSON(out, contents)
		}
		return append(out, ']')
	case n.Is(Mapping):
		entries := n.Entries
		if contents != nil {
			entries = slices.SortedFunc(slices.Values(entries), byKey)
		}
		out = append(out, '{')
		for i, entry := range entries {
			if i > 0 {
				out = append(out, ',')
			}
			out = entry.Value.appendJSON(append(appendQuoted(out, entry.Key), ':'), contents)
		}
		return append(out, '}')
	}
	return appendQuoted(out, n.Text)
}

func appendQuoted(out []byte, text string) []byte {
	quoted, _ := json.Marshal(text) // a string always encodes
	return append(out, quoted...)
}
