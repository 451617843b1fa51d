// Package tabular reads tables as people and spreadsheets save them: delimited text in any common
// encoding (plain, gzip or zstd), xlsx and Parquet. It finds the header below any titles, skips
// empty rows, trims cells, and gives errors that name the file, line and column.
package tabular

import (
	"bytes"
	"context"
	"fmt"
	"os"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/cells"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

// Options says how to read a table. The zero value suits most.
type Options struct {
	Expect []string // names that the header may hold, by which it is told from titles
	// Unnamed names the columns of a table that has no header, which shows in a first row of numbers alone.
	Unnamed []string
	Format  source.Format
	Limits  source.Limits
}

// Reader reads a table row by row. A column of -1 stands for one whose cells are all empty.
type Reader struct {
	ctx       context.Context
	name      string
	kind      string
	delimiter byte
	file      *os.File
	rows      cells.Source
	date1904  bool
	missing   []string
	unnamed   []string

	header     []string
	headerLine int
	row        cells.Row
	ahead      []cells.Row
	empty      bool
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
	r := &Reader{ctx: ctx, name: path, unnamed: options.Unnamed, decimal: map[string]marks{"point": point, "comma": comma}[options.Format.Decimal]}
	if err := r.open(options, expected); err != nil {
		r.Close()
		return nil, stream.At(err, path, 0)
	}
	r.learnMarks()
	return r, nil
}

// Close releases the file.
func (r *Reader) Close() {
	if r.rows != nil {
		r.rows.Close()
	}
	if r.file != nil {
		_ = r.file.Close() // nothing was written
	}
	r.rows, r.file = nil, nil
}

// TreatAsEmpty names the texts with which the table's format marks a missing value, such as NaN.
func (r *Reader) TreatAsEmpty(texts ...string) { r.missing = texts }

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
	if r.err != nil || r.row.Line == 0 {
		return false
	}
	for _, text := range r.missing {
		for column, cell := range r.row.Cells {
			if string(cell) == text {
				r.row.Cells[column] = nil
			}
		}
	}
	for column := len(r.header); column < len(r.row.Cells); column++ {
		if len(r.row.Cells[column]) > 0 {
			r.err = r.Fault(-1, fmt.Sprintf("the row has %d cells, but the header has %d", column+1, len(r.header)),
				"name every column, and put quotes around a cell that holds the delimiter, such as a number with a comma")
			return false
		}
	}
	r.count++
	return true
}

// First gives a cell of the first row, or "" if there is none. It must be called before Next.
func (r *Reader) First(column int) string {
	header, ahead := r.row, r.ahead
	defer func() { r.row = header }()
	if column < 0 || !r.Next() {
		return ""
	}
	// The row is put back. It was not read ahead if the lines before it are very long.
	if len(ahead) == 0 {
		ahead = []cells.Row{r.row}
	}
	r.ahead = ahead
	r.count--
	return r.Text(column)
}

func (r *Reader) nextFilled() (cells.Row, error) {
	for {
		next, err := r.rows.Next()
		if err != nil || next.Line == 0 {
			return cells.Row{}, stream.At(err, r.name, 0)
		}
		for _, cell := range next.Cells {
			// A fence is left over when a table is copied from Markdown.
			if len(cell) > 0 && (len(next.Cells) > 1 || !bytes.HasPrefix(cell, []byte("```"))) {
				return next, nil
			}
		}
	}
}

// Err is the error that stopped Next, if any.
func (r *Reader) Err() error { return r.err }

// Line is the line on which the row starts, or its number in a sheet or a Parquet file.
func (r *Reader) Line() int { return r.row.Line }

// Bytes gives a cell as it is stored, valid until Next. It suits comparing cells with no copy.
func (r *Reader) Bytes(column int) []byte {
	if column < 0 || column >= len(r.row.Cells) {
		return nil
	}
	return r.row.Cells[column]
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
	err := &fault.Input{File: r.name, Line: r.row.Line, Problem: problem, Cure: cure}
	if column >= 0 && column < len(r.header) {
		err.Column = r.header[column]
	}
	return err
}

func (r *Reader) warn(message string) {
	r.warnings = append(r.warnings, fmt.Sprintf("%s:%d: %s", r.name, r.row.Line, message))
}

// Warnings lists what the reader has had to assume so far.
func (r *Reader) Warnings() []string { return r.warnings }

// String says how the file was understood, and how many rows have been read.
func (r *Reader) String() string {
	text := fmt.Sprintf("%s: %d rows, %s", r.name, r.count, r.kind)
	if r.headerLine == 0 {
		text += ", no header"
	} else if r.headerLine > 1 {
		text += fmt.Sprintf(", header on line %d", r.headerLine)
	}
	if r.decimal == comma || r.decimal == 0 && r.shown == comma {
		text += ", decimal commas"
	}
	return text
}
