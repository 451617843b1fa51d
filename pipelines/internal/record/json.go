package record

import (
	"bytes"
	"encoding/json"
	"io"
)

// Marshal gives JSON that both people and line-based tools can read: a line for each top-level
// field, and one for each object in a top-level list.
func Marshal[T any](value T) ([]byte, error) {
	var out bytes.Buffer
	err := Write(&out, value)
	return out.Bytes(), err
}

// Write writes what [Marshal] gives. It never holds the text of more than a few of a [Result]'s points,
// since that of a long front takes more memory than its search.
func Write[T any](w io.Writer, value T) error {
	if result, ok := any(value).(*Result); ok && result != nil && len(result.Points) > 0 {
		return writeByPoints(w, result)
	}
	var compact bytes.Buffer
	if err := encode(&compact, value); err != nil {
		return err
	}
	_, err := w.Write(breakLines(compact.Bytes()))
	return err
}

// encode adds compact JSON to a buffer.
func encode[T any](to *bytes.Buffer, value T) error {
	encoder := json.NewEncoder(to)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return err
	}
	to.Truncate(to.Len() - 1) // an encoder ends each value with a line break
	return nil
}

// What starts the line of a top-level field, and that of an object in its list.
const (
	fieldLine = "\n  "
	itemLine  = "\n    "
)

// flushAt keeps writes few, and the buffer small.
const flushAt = 32 << 10

func writeByPoints(w io.Writer, result *Result) error {
	rest := *result
	rest.Points = []Point{}
	var text bytes.Buffer
	if err := encode(&text, &rest); err != nil {
		return err
	}
	const opening = fieldLine + `"points": [`
	before, after, _ := bytes.Cut(breakLines(text.Bytes()), []byte(opening))
	text.Reset()
	text.Write(before)
	text.WriteString(opening)
	for i := range result.Points {
		if i > 0 {
			text.WriteByte(',')
		}
		text.WriteString(itemLine)
		err := encode(&text, &result.Points[i])
		if err == nil && text.Len() >= flushAt {
			_, err = text.WriteTo(w)
		}
		if err != nil {
			return err
		}
	}
	text.WriteString(fieldLine)
	text.Write(after)
	_, err := text.WriteTo(w)
	return err
}

// breakLines lays compact JSON out as [Marshal] says.
func breakLines(compact []byte) []byte {
	out := make([]byte, 0, len(compact)+len(compact)/4) // with room for the indents of short lines
	var depth int
	var quoted, escaped bool
	var inObjects bool // the top-level field's value is a list that starts with an object
	for i, c := range compact {
		if quoted {
			out = append(out, c)
			quoted = escaped || c != '"'
			escaped = !escaped && c == '\\'
			continue
		}
		switch c {
		case '"':
			quoted = true
		case '{', '[':
			depth++
			if depth == 2 {
				inObjects = c == '[' && compact[i+1] == '{'
			}
		case '}', ']':
			depth--
			if depth == 0 {
				out = append(out, '\n')
			} else if depth == 1 && inObjects {
				out = append(out, fieldLine...)
			}
		}
		out = append(out, c)
		switch opens := c == '{' || c == '[' || c == ','; {
		case opens && depth == 1:
			out = append(out, fieldLine...)
		case opens && depth == 2 && inObjects:
			out = append(out, itemLine...)
		case c == ':' && depth == 1:
			out = append(out, ' ')
		}
	}
	return append(out, '\n')
}
