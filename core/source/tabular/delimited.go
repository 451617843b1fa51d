package tabular

import (
	"bytes"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/source/internal/cells"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

// delimited reads CSV and its kin. It exists because encoding/csv allocates for every row, and
// knows neither spaces around quotes nor a limit on the length of a row.
type delimited struct {
	text *stream.Text
	splitter
	line int
}

func newDelimited(text *stream.Text, delimiter string, expected map[string]bool) (*delimited, error) {
	text.More()
	start := text.Unread()
	d := &delimited{text: text, line: 1}
	switch {
	case bytes.HasPrefix(start, []byte("\xd0\xcf\x11\xe0")):
		return nil, &fault.Input{Problem: "this is an old or encrypted Excel file", Cure: "save it as xlsx or CSV, with no password"}
	case bytes.HasPrefix(start, []byte(zipMagic)), bytes.HasPrefix(start, []byte(parquetMagic)):
		return nil, &fault.Input{Problem: "an xlsx or Parquet file cannot be read from a pipe or an archive", Cure: "unpack it to a file"}
	case delimiter == "tab":
		d.delimiter = '\t'
	case delimiter != "":
		d.delimiter = delimiter[0]
	case len(start) > 5 && bytes.EqualFold(start[:4], []byte("sep=")) && start[5] == '\n' && start[4] != '"' && start[4] != '\n':
		d.delimiter = start[4]
	default:
		d.delimiter = findDelimiter(start, expected)
	}
	return d, nil
}

// findDelimiter picks the delimiter under which one of the first rows looks most like the header.
func findDelimiter(start []byte, expected map[string]bool) byte {
	best, bestScore := byte(','), likeness{filled: 1}
	for _, delimiter := range []byte(",;\t| ") {
		s, rest := splitter{delimiter: delimiter}, start
		for range headerRows {
			size, _, problem := s.split(rest, true)
			if problem != "" || size == 0 {
				break
			}
			rest = rest[size:]
			score := likenessOf(s.cells, expected)
			// Titles and names have spaces too, so a space must win by the names that it finds.
			if score.beats(bestScore) && (delimiter != ' ' || bestScore.known == 0 && score.known > 1) {
				best, bestScore = delimiter, score
			}
		}
	}
	return best
}

func (d *delimited) Next() (cells.Row, error) {
	for last := false; ; last = !d.text.More() {
		if last && d.text.Err() != nil {
			return cells.Row{}, d.text.Err()
		}
		// Empty lines pack to almost nothing, so a small file can hold very many.
		if empty := len(d.text.Unread()) - len(bytes.TrimLeft(d.text.Unread(), "\n")); empty > 0 {
			d.text.Consume(empty)
			d.line += empty
		}
		size, breaks, problem := d.split(d.text.Unread(), last)
		if problem != "" {
			return cells.Row{}, &fault.Input{File: d.text.Name, Line: d.line, Problem: problem, Cure: `put quotes around the whole cell, and write a quote inside it as ""`}
		}
		if size > 0 {
			err := d.text.CheckLength(size - 1)
			d.text.Consume(size)
			d.line += breaks
			return cells.Row{Cells: d.cells, Line: d.line - breaks}, err
		}
		if last {
			return cells.Row{}, nil
		}
	}
}

func (d *delimited) Close() { d.text.Close() }

// splitter cuts rows into cells, without spaces around them.
type splitter struct {
	delimiter byte
	cells     [][]byte
	unquoted  []byte // holds the cells that had doubled quotes
}

// split reads the first row of data into s.cells, and gives its size and its number of line breaks.
// The size is 0 if data ends within the row and is not the last of the file.
func (s *splitter) split(data []byte, last bool) (size, breaks int, problem string) {
	s.cells, s.unquoted = s.cells[:0], s.unquoted[:0]
	for i := 0; len(s.cells) <= cells.MaxColumns; i++ {
		i = s.skipSpaces(data, i)
		start := i
		var cell []byte
		if i < len(data) && data[i] == '"' {
			var closed bool
			cell, i, closed = s.quoted(data, i+1)
			if !closed {
				if last {
					problem = "a quote is never closed"
				}
				return 0, 0, problem
			}
			breaks += bytes.Count(data[start:i], []byte{'\n'})
			if s.delimiter != ' ' {
				i = s.skipSpaces(data, i)
			}
			if i < len(data) && data[i] != s.delimiter && data[i] != '\n' {
				return 0, 0, "text follows a closing quote"
			}
		} else {
			for i < len(data) && data[i] != s.delimiter && data[i] != '\n' {
				i++
			}
			cell = data[start:i]
		}
		if i == len(data) && !last {
			return 0, 0, ""
		}
		s.cells = append(s.cells, cells.Trim(cell))
		if i == len(data) || data[i] == '\n' {
			return min(i+1, len(data)), breaks + 1, ""
		}
	}
	return 0, 0, "the row has more cells than a spreadsheet can hold"
}

func (s *splitter) skipSpaces(data []byte, i int) int {
	for i < len(data) && data[i] == ' ' {
		i++
	}
	return i
}

// quoted reads from just after an opening quote to just after its closing quote.
func (s *splitter) quoted(data []byte, i int) (cell []byte, end int, closed bool) {
	first := len(s.unquoted)
	for {
		n := bytes.IndexByte(data[i:], '"')
		if n < 0 {
			return nil, 0, false
		}
		end = i + n + 1
		if end < len(data) && data[end] == '"' {
			s.unquoted, i = append(s.unquoted, data[i:end]...), end+1
			continue
		}
		if len(s.unquoted) == first {
			return data[i : end-1], end, true
		}
		s.unquoted = append(s.unquoted, data[i:end-1]...)
		return s.unquoted[first:], end, true
	}
}
