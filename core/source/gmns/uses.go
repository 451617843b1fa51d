package gmns

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

// uses decides who may take a link. Names are held as keys.
type uses struct {
	wanted string              // "" for anyone
	groups map[string][]string // from use_group.csv
	lists  map[string]bool     // each different cell, and whether it allows the wanted use
	named  map[string]bool     // every use and group that some cell covers
}

// The uses that need no lane, since the lanes that GMNS counts are those for motor vehicles.
var (
	walking   = []string{"walk", "foot", "ped", "pedestrian"}
	motorless = append([]string{"bike", "bicycle", "cycle"}, walking...)
)

// useKey ignores case and punctuation, but for the sign that tells hov3+ from hov3.
func useKey(name string) string {
	return scalar.Key(name) + strings.Repeat("+", strings.Count(name, "+"))
}

func (u *uses) onFoot() bool { return slices.Contains(walking, u.wanted) }

// modes says whether a cell of allowed_uses names uses with a motor, and uses with none.
func (u *uses) modes(cell string) (motor, other bool) {
	for use := range u.cover(splitUses(cell)) {
		if u.groups[use] == nil {
			other = other || slices.Contains(motorless, use)
			motor = motor || !slices.Contains(motorless, use)
		}
	}
	return motor, other
}

// needLanes reports whether the traveller needs a lane on a link with this cell of allowed_uses.
// If no use is set, anyone whom the cell names may be travelling.
func (u *uses) needLanes(cell string) bool {
	motor, other := u.modes(cmp.Or(u.wanted, cell))
	return !other || motor && u.wanted != ""
}

// means reports whether "all" or "none" is among some uses, and is not a group of the dataset's own.
func (u *uses) means(word string, covered map[string]bool) bool {
	return covered[word] && u.groups[word] == nil
}

func splitUses(cell string) []string {
	list := strings.FieldsFunc(cell, func(r rune) bool { return r == ',' || r == ';' || r == '|' })
	for i, use := range list {
		list[i] = useKey(use)
	}
	return slices.DeleteFunc(list, func(use string) bool { return use == "" })
}

func (r *reader) readGroups(ctx context.Context) error {
	u := &r.uses
	u.groups = map[string][]string{}
	u.lists = map[string]bool{}
	u.named = map[string]bool{}
	return r.with(ctx, "use_group", []string{"use_group", "uses"}, func(t *column.Table) error {
		group := t.Need("group", "", "use_group")
		members := t.Need("uses", "", "uses")
		return t.Each(func() error {
			name := useKey(t.Text(group))
			u.groups[name] = append(u.groups[name], splitUses(t.Text(members))...)
			return nil
		})
	})
}

// cover gives these uses and all that they hold as groups, however those nest.
func (u *uses) cover(list []string) map[string]bool {
	covered := map[string]bool{}
	for list = slices.Clone(list); len(list) > 0; {
		use := list[0]
		list = list[1:]
		if !covered[use] {
			covered[use] = true
			list = append(list, u.groups[use]...)
		}
	}
	return covered
}

// allow reads a cell of allowed_uses. An empty one allows all, and "none" no one.
func (u *uses) allow(cell string) bool {
	allowed, known := u.lists[cell]
	if known {
		return allowed
	}
	covered := u.cover(splitUses(cell))
	maps.Copy(u.named, covered)
	switch {
	case len(covered) == 0 || u.means("all", covered):
		allowed = true
	case u.wanted == "":
		allowed = !u.means("none", covered)
	default:
		allowed = covered[u.wanted] || u.coversGroup(covered)
	}
	u.lists[cell] = allowed
	return allowed
}

// coversGroup reports whether the wanted use is a group, all of whose single uses are covered.
func (u *uses) coversGroup(covered map[string]bool) bool {
	for use := range u.cover([]string{u.wanted}) {
		if u.groups[use] == nil && !covered[use] {
			return false
		}
	}
	return true
}

// checkUses refuses a use that the files never name, which is likely a slip, and warns of a mix of uses.
func (r *reader) checkUses(path string) error {
	u := &r.uses
	named := slices.DeleteFunc(slices.Sorted(maps.Keys(u.named)), func(use string) bool { return (use == "all" || use == "none") && u.groups[use] == nil })
	list := strings.Join(named[:min(len(named), 40)], ", ")
	switch {
	case len(named) == 0:
	case u.wanted == "" && len(u.lists) > 1:
		r.Warn(fmt.Sprintf("%s: links differ in allowed_uses, and paths may take any of them; set use to one of: %s", path, list))
	case u.wanted == "" || u.named[u.wanted] || u.groups[u.wanted] != nil:
	case u.means("all", u.named) || u.lists[""]:
		r.Warn(fmt.Sprintf("%s: no link names the use %q, so only links for all uses are open; the others are for: %s", path, r.Use, list))
	default:
		return &fault.Input{Key: "use", Problem: fmt.Sprintf("no link allows %q", r.Use), Cure: "use one of: " + list}
	}
	return nil
}
