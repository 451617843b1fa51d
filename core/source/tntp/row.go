package tntp

import "bytes"

// row is a line cut into fields.
type row struct {
	fields [][]byte
	// unpadded says that the last full row did not end in a tab. Most files put one before the semicolon.
	unpadded bool
}

// split cuts a line, up to its semicolon or comment, at runs of spaces and tabs. If that gives fewer
// than the columns, and single tabs separate the fields, two tabs in a row enclose an empty field.
// It reports whether each field is then sure to be in its column.
func (r *row) split(text []byte, columns int) (aligned bool) {
	r.fields = r.fields[:0]
	start := 0
	for i, b := range text {
		if b > ' ' && b != ';' && b != '~' {
			continue
		}
		if start < i {
			r.fields = append(r.fields, text[start:i])
		}
		if start = i + 1; b > ' ' {
			text = text[:i]
			break
		}
	}
	if start < len(text) {
		r.fields = append(r.fields, text[start:])
	}
	text = bytes.TrimRight(text, " ")
	bare, padded := bytes.CutSuffix(text, []byte{'\t'})
	if len(r.fields) >= columns {
		r.unpadded = columns > 0 && !padded
		return true
	}
	if !r.unpadded {
		text = bare // else a row that has lost a field would seem to end in an empty one
	}
	cells, filled := bytes.Split(text, []byte{'\t'}), 0
	for i := range cells {
		if cells[i] = bytes.TrimSpace(cells[i]); len(cells[i]) > 0 {
			filled++
		}
	}
	for len(cells) > columns && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	if filled != len(r.fields) || len(cells) != columns {
		return false
	}
	r.fields = cells
	return true
}

func (r *row) field(column int) []byte {
	if column < 0 || column >= len(r.fields) {
		return nil
	}
	return r.fields[column]
}
