package gmns

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/static"
)

// The values of the setting movements.
const (
	byNode      = "node"
	byApproach  = "approach"
	noMovements = "none"
)

// arm is one direction of a link, as seen from a node at one of its ends.
type arm struct {
	link    network.Link
	id      string // of its row in link.csv
	other   string // the node at its other end
	offRoad bool   // closed to motor vehicles
	named   bool   // by a movement at this node
}

// junction is a node with the turns that movement.csv lists at it.
type junction struct {
	id      string
	in, out []arm
	allowed map[[2]network.Link]bool // nil if the node has no movement
}

// movementTable reads movement.csv, which lists the turns that exist. All others become bans.
type movementTable struct {
	*column.Table
	r         *reader
	junctions map[string]*junction
	listed    []*junction // those with a movement, in the file's order

	node, in, out, uses, penalty int
	misfits, uTurns, penalties   column.Tally
}

func (r *reader) readMovements(ctx context.Context) error {
	if r.Movements == noMovements || r.uses.onFoot() {
		return nil
	}
	return r.with(ctx, "movement", []string{"mvmt_id", "node_id", "ib_link_id", "ob_link_id"}, func(table *column.Table) error {
		t := &movementTable{Table: table, r: r, junctions: r.junctions()}
		t.node = t.Need("node", "", "node_id")
		t.in = t.Need("link before", "", "ib_link_id", "ib_link")
		t.out = t.Need("link after", "", "ob_link_id", "ob_link")
		t.uses = t.Want("uses", "", names("allowed_uses")...)
		t.penalty = t.Find("penalty")
		err := t.Each(t.readRow)
		if err != nil {
			return err
		}
		t.misfits.Report(r, t.File, "movements are left out, since their links do not meet at their node; correct them, or set movements: none")
		t.uTurns.Report(r, t.File, "movements are U-turns, which no path makes")
		t.penalties.Report(r, t.File, "movements have a penalty, which is not used: a turn takes no time")
		return t.addBans()
	})
}

func (r *reader) junctions() map[string]*junction {
	junctions := map[string]*junction{}
	at := func(id string) *junction {
		if junctions[id] == nil {
			junctions[id] = &junction{id: id}
		}
		return junctions[id]
	}
	add := func(row *static.Link, id, from, to string) {
		l, _ := r.links.FindLink(id)
		offRoad := r.offRoad[row.ID]
		at(from).out = append(at(from).out, arm{link: l, id: row.ID, other: to, offRoad: offRoad})
		at(to).in = append(at(to).in, arm{link: l, id: row.ID, other: from, offRoad: offRoad})
	}
	for _, row := range r.rows.Links.All() {
		add(row, row.ID, row.From, row.To)
		if row.TwoWay {
			add(row, row.ID+static.BackSuffix, row.To, row.From)
		}
	}
	return junctions
}

func findArm(arms []arm, id string) *arm {
	for i := range arms {
		if arms[i].id == id {
			return &arms[i]
		}
	}
	return nil
}

func (t *movementTable) readRow() error {
	node, nodeErr := t.ID(t.node)
	inID, inErr := t.ID(t.in)
	outID, outErr := t.ID(t.out)
	if err := cmp.Or(nodeErr, inErr, outErr, t.Flaw(t.uses)); err != nil {
		return err
	}
	j := cmp.Or(t.junctions[node], new(junction))
	in := findArm(j.in, inID)
	out := findArm(j.out, outID)
	if in == nil || out == nil {
		t.misfits.Add(t.Line())
		return nil
	}
	if j.allowed == nil {
		j.allowed = map[[2]network.Link]bool{}
		t.listed = append(t.listed, j)
	}
	in.named = true
	out.named = true
	if !t.r.uses.allow(t.Text(t.uses)) {
		return nil
	}
	j.allowed[[2]network.Link{in.link, out.link}] = true
	if in.other == out.other {
		t.uTurns.Add(t.Line())
	}
	if penalty, err := t.Number(t.penalty); err == nil && penalty != 0 {
		t.penalties.Add(t.Line())
	}
	return nil
}

// free reports whether the table has no say on an arm: GMNS asks for no movements off the road.
func (a arm) free() bool { return a.offRoad && !a.named }

func (t *movementTable) addBans() error {
	var bans int
	var deadEnds []string
	for _, j := range t.listed {
		name := fmt.Sprintf("%s, which does not list this turn at node %q", filepath.Base(t.File), j.id)
		for _, in := range j.in {
			if in.free() || !in.named && t.r.Movements == byApproach {
				continue
			}
			before := bans
			for _, out := range j.out {
				if out.free() || out.other == in.other || j.allowed[[2]network.Link{in.link, out.link}] {
					continue
				}
				if err := t.r.links.AddTurnRule(network.TurnRule{Links: []network.Link{in.link, out.link}, Name: name}); err != nil {
					return err
				}
				bans++
			}
			if !in.named && bans > before {
				deadEnds = append(deadEnds, fmt.Sprintf("%.40q at node %.40q", in.id, j.id))
			}
		}
	}
	t.r.Note("turns", fmt.Sprintf("%d nodes list their movements, which leaves %d turns banned", len(t.listed), bans))
	if len(deadEnds) > 0 && t.r.Movements == "" {
		t.r.Warn(fmt.Sprintf("%s: %d links, such as %s, have no movement at a node where others have, and lead nowhere; set movements to %s to confirm that, or to %s to let them turn freely",
			t.File, len(deadEnds), deadEnds[0], byNode, byApproach))
	}
	return nil
}
