// Package cells is what every kind of table file is read into: rows of cells of text.
package cells

import (
	"bytes"
	"slices"
)

// MaxColumns is as many as a spreadsheet has.
const MaxColumns = 16384

// Row is valid until the next is read. Its Line is 0 after the last.
type Row struct {
	Cells [][]byte
	// Numeric marks the cells that the file stores as numbers, and whose decimal mark is therefore
	// known to be a point. It is nil in a file of text.
	Numeric []bool
	Line    int
}

// Source is one kind of file.
type Source interface {
	Next() (Row, error)
	Close()
}

// IsNumeric reports whether the file stores a cell as a number.
func (r *Row) IsNumeric(column int) bool {
	return column >= 0 && column < len(r.Numeric) && r.Numeric[column]
}

// Clone gives a row that stays valid, and about how many bytes it takes.
func (r Row) Clone() (Row, int) {
	block := slices.Concat(r.Cells...)
	size := len(block) + len(r.Cells)
	r.Cells, r.Numeric = slices.Clone(r.Cells), slices.Clone(r.Numeric)
	for i, cell := range r.Cells {
		r.Cells[i], block = block[:len(cell)], block[len(cell):]
	}
	return r, size
}

// Trim drops spaces, and the NULs and end-of-file marks with which old programs pad.
func Trim(cell []byte) []byte {
	if n := len(cell); n == 0 || cell[0]-'!' < 94 && cell[n-1]-'!' < 94 {
		return cell
	}
	return bytes.Trim(bytes.TrimSpace(cell), "\x00\x1a \ufeff\u200b")
}

// Builder makes one row after another in the same memory.
type Builder struct {
	text []byte
	ends []int
	row  Row
}

// Reset starts a row.
func (b *Builder) Reset() { b.text, b.ends, b.row.Numeric = b.text[:0], b.ends[:0], b.row.Numeric[:0] }

// Add appends a copy of a cell.
func (b *Builder) Add(cell []byte, numeric bool) {
	b.text = append(b.text, Trim(cell)...)
	b.ends, b.row.Numeric = append(b.ends, len(b.text)), append(b.row.Numeric, numeric)
}

// Len is the number of cells so far.
func (b *Builder) Len() int { return len(b.ends) }

// Size is the number of bytes so far.
func (b *Builder) Size() int { return len(b.text) }

// Finish gives the row.
func (b *Builder) Finish(line int) Row {
	b.row.Cells, b.row.Line = b.row.Cells[:0], line
	start := 0
	for _, end := range b.ends {
		b.row.Cells, start = append(b.row.Cells, b.text[start:end]), end
	}
	return b.row
}
