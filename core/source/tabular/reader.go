// Package tabular reads tables as people and spreadsheets save them: delimited text in any common
// encoding (plain, gzip or zstd), xlsx and Parquet. It finds the header below any titles, skips
// empty rows, trims cells, and gives errors that name the file, line and column.
package tabular

import (
	"bytes"
	"context"
	"fmt"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

const (
	zipMagic     = "PK\x03\x04"
	parquetMagic = "PAR1"
)

// Options says how to read a table. The zero value suits most.
type Options struct {
	Expect []string // names that the header may hold, by which it is told from titles
	Format source.Format
	Limits source.Limits
}

// row is valid until the next is read. Its line is 0 after the last.
type row struct {
	cells [][]byte
	line  int
}

// rows is one kind of file.
type rows interface {
	next() (row, error)
	close()
}

// Reader reads a table row by row. A column of -1 stands for one whose cells are all empty.
type Reader struct {
	ctx       context.Context
	name      string
	kind      string
	delimiter byte
	rows      rows

	header     []string
	headerLine int
	row        row
	ahead      []row
	aheadErr   error // follows the rows that were read ahead
	count      int
	err        error

	decimal, shown   marks // as set, and as the first rows show
	pointsAreDecimal bool
	numbers          []numbers

	warnings []string
	guessed  bool
}

// Open opens a table and reads its header.
func Open(ctx context.Context, path string, options Options) (*Reader, error) {
	if err := check.Format(options.Format); err != nil {
		return nil, err
	}
	expected := make(map[string]bool, len(options.Expect))
	for _, name := range options.Expect {
		expected[scalar.Key(name)] = scalar.Key(name) != ""
	}
	r := &Reader{ctx: ctx, name: path, decimal: map[string]marks{"point": point, "comma": comma}[options.Format.Decimal]}
	if err := r.open(options, expected); err != nil {
		r.Close()
		return nil, stream.At(err, path, 0)
	}
	r.learnMarks()
	return r, nil
}

func (r *Reader) open(options Options, expected map[string]bool) error {
	reading := check.Stream(options.Limits)
	reading.Encoding = options.Format.Encoding
	text, err := stream.Open(r.ctx, r.name, reading)
	if err != nil {
		return err
	}
	d, err := newDelimited(text, options.Format.Delimiter, expected)
	if err != nil {
		text.Close()
		return err
	}
	r.rows, r.delimiter, r.kind = d, d.delimiter, fmt.Sprintf("text separated by %q", d.delimiter)
	_, err = r.readHeader(expected)
	return err
}

// Close releases the file.
func (r *Reader) Close() {
	if r.rows != nil {
		r.rows.close()
		r.rows = nil
	}
}

// Next moves to the next row that is not empty. After it gives false, Err says if that was the end.
func (r *Reader) Next() bool {
	switch {
	case r.err != nil:
	case len(r.ahead) > 0:
		r.row, r.ahead = r.ahead[0], r.ahead[1:]
	case r.aheadErr != nil:
		r.err = r.aheadErr
	default:
		r.row, r.err = r.nextFilled()
	}
	if r.err != nil || r.row.line == 0 {
		return false
	}
	for column := len(r.header); column < len(r.row.cells); column++ {
		if len(r.row.cells[column]) > 0 {
			r.err = r.Fault(-1, fmt.Sprintf("the row has %d cells, but the header has %d", column+1, len(r.header)),
				"name every column, and put quotes around a cell that holds the delimiter, such as a number with a comma")
			return false
		}
	}
	r.count++
	return true
}

func (r *Reader) nextFilled() (row, error) {
	for {
		next, err := r.rows.next()
		if err != nil || next.line == 0 {
			return row{}, stream.At(err, r.name, 0)
		}
		for _, cell := range next.cells {
			// A fence is left over when a table is copied from Markdown.
			if len(cell) > 0 && (len(next.cells) > 1 || !bytes.HasPrefix(cell, []byte("```"))) {
				return next, nil
			}
		}
	}
}

// Err is the error that stopped Next, if any.
func (r *Reader) Err() error { return r.err }

// Line is the line on which the row starts, or its number in a sheet or a Parquet file.
func (r *Reader) Line() int { return r.row.line }

// Bytes gives a cell as it is stored, valid until Next. It suits comparing cells with no copy.
func (r *Reader) Bytes(column int) []byte {
	if column < 0 || column >= len(r.row.cells) {
		return nil
	}
	return r.row.cells[column]
}

// Text gives a cell as UTF-8.
func (r *Reader) Text(column int) string {
	text, guessed := stream.String(r.Bytes(column))
	if guessed && !r.guessed {
		r.guessed = true
		r.warn(fmt.Sprintf("the text is not UTF-8, and is read as Windows-1252, which gives %.60q; if that is wrong, set encoding", text))
	}
	return text
}

// Fault describes something wrong with a cell of the current row, or with the row if column is -1.
func (r *Reader) Fault(column int, problem, cure string) error {
	err := &fault.Input{File: r.name, Line: r.row.line, Problem: problem, Cure: cure}
	if column >= 0 && column < len(r.header) {
		err.Column = r.header[column]
	}
	return err
}

func (r *Reader) warn(message string) {
	r.warnings = append(r.warnings, fmt.Sprintf("%s:%d: %s", r.name, r.row.line, message))
}

// Warnings lists what the reader has had to assume so far.
func (r *Reader) Warnings() []string { return r.warnings }

// String says how the file was understood, and how many rows have been read.
func (r *Reader) String() string {
	text := fmt.Sprintf("%s: %d rows, %s", r.name, r.count, r.kind)
	if r.headerLine > 1 {
		text += fmt.Sprintf(", header on line %d", r.headerLine)
	}
	if r.decimal == comma || r.decimal == 0 && r.shown == comma {
		text += ", decimal commas"
	}
	return text
}
