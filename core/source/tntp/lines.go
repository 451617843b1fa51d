package tntp

import (
	"bytes"
	"context"

	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

// eachLine calls read for each line that is not blank. An error with no place gets that line's.
func (c Config) eachLine(ctx context.Context, path string, read func(text []byte, line int) error) error {
	file, err := stream.Open(ctx, path, check.Stream(c.Limits))
	if err != nil {
		return err
	}
	defer file.Close()
	for {
		text, line := file.ReadLine()
		if line == 0 {
			return file.Err()
		}
		if text = bytes.TrimLeft(text, " \t\x00\x1a"); len(text) > 0 {
			if err := read(text, line); err != nil {
				return stream.At(err, path, line)
			}
		}
	}
}

// row is a line cut into fields.
type row struct{ fields [][]byte }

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
	if len(r.fields) >= columns {
		return true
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
