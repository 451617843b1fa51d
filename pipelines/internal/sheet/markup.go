package sheet

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"github.com/paretopath/paretopath/pipelines/internal/record"
)

// Markdown gives a table in GitHub's dialect.
func Markdown(table record.Table) string {
	var text strings.Builder
	if table.Title != "" {
		fmt.Fprintf(&text, "**%s**\n\n", escapeMarkdown(table.Title))
	}
	for i, cells := range align(table, escapeMarkdown, 3) {
		fmt.Fprintf(&text, "| %s |\n", strings.Join(cells, " | "))
		if i > 0 {
			continue
		}
		for c, column := range table.Columns {
			end := "-"
			if column.Numeric {
				end = ":"
			}
			fmt.Fprintf(&text, "| %s%s ", strings.Repeat("-", Width(cells[c])-1), end)
		}
		text.WriteString("|\n")
	}
	for _, note := range table.Notes {
		fmt.Fprintf(&text, "\n%s\n", escapeMarkdown(note))
	}
	return text.String()
}

func escapeMarkdown(text string) string {
	var safe strings.Builder
	runes := []rune(Printable(text))
	inWord := func(i int) bool {
		return i >= 0 && i < len(runes) && (unicode.IsLetter(runes[i]) || unicode.IsDigit(runes[i]))
	}
	for i, r := range runes {
		if strings.ContainsRune("\\`*[]<>|&~$", r) || r == '_' && (!inWord(i-1) || !inWord(i+1)) {
			safe.WriteByte('\\')
		}
		safe.WriteRune(r)
	}
	return safe.String()
}

// LaTeX gives a tabular that needs no package. The title and the notes are left for a caption.
func LaTeX(table record.Table) string {
	var text, alignment strings.Builder
	var titles []string
	for _, column := range table.Columns {
		titles = append(titles, cmp.Or(column.LaTeX, escapeLaTeX(column.Title)))
		if column.Numeric {
			alignment.WriteByte('r')
		} else {
			alignment.WriteByte('l')
		}
	}
	for _, comment := range append([]string{table.Title}, table.Notes...) {
		if comment != "" {
			fmt.Fprintf(&text, "%% %s\n", Printable(comment))
		}
	}
	fmt.Fprintf(&text, "\\begin{tabular}{%s}\n\\hline\n%s \\\\\n\\hline\n", &alignment, strings.Join(titles, " & "))
	for _, cells := range align(table, escapeLaTeX, 0)[1:] {
		fmt.Fprintf(&text, "%s \\\\\n", strings.Join(cells, " & "))
	}
	text.WriteString("\\hline\n\\end{tabular}\n")
	return text.String()
}

func escapeLaTeX(text string) string {
	const symbols = `\~^<>|`
	commands := [...]string{"textbackslash", "textasciitilde", "textasciicircum", "textless", "textgreater", "textbar"}
	var safe strings.Builder
	for _, r := range Printable(text) {
		switch i := strings.IndexRune(symbols, r); {
		case i >= 0:
			fmt.Fprintf(&safe, `\%s{}`, commands[i])
		case strings.ContainsRune("&%$#_{}", r):
			fmt.Fprintf(&safe, `\%c`, r)
		case r == '[' || r == '*': // at the start of a row, either would belong to the \\ before it
			fmt.Fprintf(&safe, "{%c}", r)
		default:
			safe.WriteRune(r)
		}
	}
	return safe.String()
}
