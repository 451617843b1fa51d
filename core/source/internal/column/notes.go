package column

import (
	"cmp"
	"fmt"

	"github.com/paretopath/paretopath/core/network"
)

// Listener hears how an input was understood, as a network's builder does.
type Listener interface {
	Note(name, value string)
	Warn(message string)
}

// Notes is a [Listener] that keeps what it hears until there is a network to tell.
type Notes struct {
	facts    []network.Fact
	warnings []string
}

// Note keeps a fact.
func (n *Notes) Note(name, value string) {
	n.facts = append(n.facts, network.Fact{Name: name, Value: value})
}

// Warn keeps a warning.
func (n *Notes) Warn(message string) { n.warnings = append(n.warnings, message) }

// Tell passes on all that was kept.
func (n *Notes) Tell(to Listener) {
	for _, fact := range n.facts {
		to.Note(fact.Name, fact.Value)
	}
	for _, warning := range n.warnings {
		to.Warn(warning)
	}
}

// Tally counts the rows that have something in common.
type Tally struct{ Count, FirstLine int }

// Add counts the row on a line.
func (t *Tally) Add(line int) {
	t.Count++
	t.FirstLine = cmp.Or(t.FirstLine, line)
}

// Report warns of the rows, if there are any. The message starts after their number.
func (t Tally) Report(to Listener, file, message string) {
	if t.Count > 0 {
		to.Warn(fmt.Sprintf("%s:%d: %d %s", file, t.FirstLine, t.Count, message))
	}
}
