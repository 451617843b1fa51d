// Package fault describes input that a user must correct.
package fault

import (
	"strconv"
	"strings"
)

// Input is an error in what the user gave: a file, a setting or a query. The command exits with
// status 2 for any error that wraps one. Every field but Problem is optional.
type Input struct {
	File    string
	Line    int    // counted from 1
	Column  string // a table's column, or an XML attribute
	Key     string // a setting, relative to its component, such as "links.speed.unit"
	Problem string // what is wrong
	Cure    string // what to do about it
}

// Error gives "file:line: column "c": problem; cure", without the parts that are unknown.
func (e *Input) Error() string {
	var parts []string
	switch {
	case e.File != "" && e.Line > 0:
		parts = append(parts, e.File+":"+strconv.Itoa(e.Line))
	case e.File != "":
		parts = append(parts, e.File)
	}
	if e.Key != "" {
		parts = append(parts, e.Key)
	}
	if e.Column != "" {
		parts = append(parts, "column "+strconv.Quote(e.Column))
	}
	text := strings.Join(append(parts, e.Problem), ": ")
	if e.Cure != "" {
		text += "; " + e.Cure
	}
	return text
}
