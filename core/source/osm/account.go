package osm

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/osm/internal/tag"
)

// account counts what was left out or not understood, for the network's facts.
type account map[string]*tally

// tally is a count, with the first case as an example.
type tally struct {
	count   int
	example string
}

// count adds one case under a heading. The example is asked for only at the first.
func (a account) count(heading string, example func() string) {
	if a[heading] == nil {
		a[heading] = &tally{example: example()}
	}
	a[heading].count++
}

// doubt counts the values of one element that were not understood.
func (a account) doubt(doubts tag.List, kind string, id int64) {
	for _, t := range doubts {
		heading := "values of " + strings.ToValidUTF8(t.Key, "?") + " not understood"
		a.count(heading, func() string { return fmt.Sprintf("%.60q on %s %d", t.Value, kind, id) })
	}
}

func (a account) report(b *network.Builder) {
	for _, heading := range slices.Sorted(maps.Keys(a)) {
		b.Note(heading, fmt.Sprintf("%d, such as %s", a[heading].count, a[heading].example))
	}
}
