package sheet

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/paretopath/paretopath/pipelines/internal/record"
)

// Printable spells out the characters that a terminal would act on, line ends included.
func Printable(text string) string {
	var safe strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			safe.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

// Width is the number of a terminal's cells that printable text takes.
func Width(text string) int {
	cells := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			cells += 2
		case !unicode.Is(unicode.Mn, r):
			cells++
		}
	}
	return cells
}

// align gives the heading and then the rows, each cell escaped and padded to its column's width.
func align(table record.Table, escape func(string) string, least int) [][]string {
	lines := make([][]string, 1+len(table.Rows))
	for c, column := range table.Columns {
		lines[0] = append(lines[0], escape(column.Title))
		for r, row := range table.Rows {
			text := escape(row[c].Text)
			if text == "" && column.Numeric {
				text = "-"
			}
			lines[r+1] = append(lines[r+1], text)
		}
		widest := least
		for _, line := range lines {
			widest = max(widest, Width(line[c]))
		}
		for _, line := range lines {
			if padding := strings.Repeat(" ", widest-Width(line[c])); column.Numeric {
				line[c] = padding + line[c]
			} else {
				line[c] += padding
			}
		}
	}
	return lines
}

// Text gives a table for a terminal. It has no heading if no column has a title.
func Text(table record.Table) string {
	var text strings.Builder
	if table.Title != "" {
		text.WriteString(Printable(table.Title) + "\n")
	}
	for _, cells := range align(table, Printable, 0) {
		if line := strings.TrimRight(strings.Join(cells, "  "), " "); line != "" {
			text.WriteString("  " + line + "\n")
		}
	}
	for _, note := range table.Notes {
		text.WriteString(Printable(note) + "\n")
	}
	return text.String()
}

// ShellWord gives text as one word of a command that the user may paste into a shell.
func ShellWord(text string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("/._-", r)
	}
	if text = Printable(text); strings.ContainsFunc(text, special) {
		return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
	}
	return text
}
