package column

import (
	"fmt"
	"strings"
)

// NotUnderstood ends the name of the fact that lists the columns of which nothing is known.
const NotUnderstood = " columns not understood"

// mostListed keeps a fact about a very wide table readable.
const mostListed = 50

// About starts a warning with the file and a column's name.
func (t *Table) About(column int, text string) string {
	return fmt.Sprintf("%s: column %q %s", t.File, t.Header()[column], text)
}

// Report tells how the table was understood.
func (t *Table) Report(b Listener, role string) {
	b.Note(role, t.String())
	for _, meaning := range t.meanings {
		b.Note(role+" column", meaning)
	}
	t.NoCost(t.Spare(Description)...)
	var unused, unknown []string
	for column, c := range t.columns {
		name := fmt.Sprintf("%.40q", t.Header()[column])
		switch {
		case c.name == "" || c.used || len(unused)+len(unknown) >= mostListed:
		case c.notCost || role == "nodes": // nothing else about a node bears on a path
			unused = append(unused, name)
		default:
			unknown = append(unknown, name)
		}
	}
	if len(unused) > 0 {
		b.Note(role+" columns not used", strings.Join(unused, ", "))
	}
	if len(unknown) > 0 {
		b.Note(role+NotUnderstood, strings.Join(unknown, ", "))
	}
	for _, warning := range t.Warnings() {
		b.Warn(warning)
	}
}
