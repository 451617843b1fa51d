package timetable

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/tabular"
)

// turnsTable reads turn rules.
type turnsTable struct {
	*column.Table
	base                      Base
	from, via, to, rule, name int
}

// addTurns gives the base's static network with the rules of a table, beside any that it has.
func addTurns(ctx context.Context, base Base, set source.Turns) (*network.Network, error) {
	from := []string{"from_link", "from_link_id", "from_edge", "ib_link_id"}
	to := []string{"to_link", "to_link_id", "to_edge", "ob_link_id"}
	options := tabular.Options{Expect: slices.Concat(from, to, []string{"via", "rule"}), Format: set.Or(base.Format), Limits: base.Limits}
	table, err := column.Open(ctx, "", set.File, options)
	if err != nil {
		return nil, err
	}
	defer table.Close()
	t := &turnsTable{Table: table, base: base}
	t.Escaped = base.Escaped
	t.from = t.Need("from_link", "", from...)
	t.via = t.Want("via", "", "via", "via_links", "via_link")
	t.to = t.Need("to_link", "", to...)
	t.rule = t.Need("rule", "", "rule", "restriction")
	t.name = t.Want("name", "", "name")
	b, err := copyStatic(ctx, base)
	if err != nil {
		return nil, err
	}
	if base.Net.Turns() == nil {
		b.UseTurnRules(network.UTurnsByNode)
	}
	err = t.Each(func() error {
		rule, err := t.readRule()
		if err != nil {
			return err
		}
		rule.Name = cmp.Or(t.Label(t.name), fmt.Sprintf("%s:%d", filepath.Base(set.File), t.Line()))
		return b.AddTurnRule(rule)
	})
	if err != nil {
		return nil, err
	}
	t.Report(b, "turns")
	return b.Build()
}

// copyStatic starts a network that equals the base.
func copyStatic(ctx context.Context, base Base) (*network.Builder, error) {
	net := base.Net
	w, err := NewWriter(ctx, base, network.Spec{Static: true, TimeUnit: net.TimeUnit()}, net.SlotCount())
	if err != nil {
		return nil, err
	}
	if reason := net.Withheld(network.Time); reason != nil {
		w.Withhold(network.Time, reason)
	}
	return w.Builder, w.eachOpen(ctx, func(l network.Link) error {
		slot, _ := net.Slots(l)
		return w.SetStatic(l, net.StaticTimes()[slot], w.allCosts(l, nil))
	})
}

func (t *turnsTable) readRule() (rule network.TurnRule, err error) {
	kind, _, _ := strings.Cut(strings.ToLower(t.Text(t.rule)), "_") // as in no_left_turn
	if kind != "no" && kind != "only" {
		return rule, t.Fault(t.rule, fmt.Sprintf("%.40q is no rule", t.Text(t.rule)), "write no to ban the run of links, or only to force it")
	}
	rule.Only = kind == "only"
	for _, col := range []int{t.from, t.via, t.to} {
		ids := []string{t.Label(col)}
		if col != t.via {
			_, err = t.ID(col)
		} else if _, isOne := t.base.Net.FindLink(ids[0]); !isOne {
			ids = strings.Fields(ids[0])
		}
		if err != nil {
			return rule, err
		}
		for _, id := range ids {
			l, ok := t.base.Net.FindLink(id)
			if !ok {
				return rule, t.Fault(col, fmt.Sprintf("the network has no link %.60q", id), "name links by their ids, and the way back along a two-way link as ID/back; via holds links, not a node")
			}
			rule.Links = append(rule.Links, l)
		}
	}
	return rule, nil
}
