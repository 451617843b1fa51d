package gmns

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/static"
)

// describing lists the columns of link.csv that may hold numbers, but none that add up along a path.
var describing = names("name", "parent_link_id", "grade", "facility_type", "capacity", "free_speed", "lanes",
	"bike_facility", "ped_facility", "parking", "jurisdiction", "row_width", "link_type", "osm_way_id")

// linkTable reads link.csv. Until the units are settled, a link's Metres holds its length as
// written, and its Time that over its speed.
type linkTable struct {
	*column.Table
	r *reader

	id, from, to, directed, allowed, toll, lanes int
	geometry, geometryID, flag                   int
	length, speed                                *column.Measure
	costs                                        *column.Costs
	ways                                         *column.Directions // another tool's column in place of directed, or nil

	timeFlaw                                            error
	undecided, flagged, laneless, dropped, unreadShapes column.Tally
	forbidden                                           int
}

func (r *reader) readLinks(ctx context.Context) error {
	expect := names("link_id", "from_node_id", "to_node_id", "directed", "length", "free_speed")
	return r.with(ctx, "link", expect, func(table *column.Table) error {
		t := &linkTable{Table: table, r: r}
		t.findColumns()
		err := cmp.Or(t.Each(t.readRow), r.checkUses(t.File))
		if err != nil {
			return err
		}
		return t.build(ctx)
	})
}

func (t *linkTable) findColumns() {
	r := t.r
	t.id = t.Want("id", "", "link_id")
	t.from = t.Need("from", "", append(names("from_node_id"), column.Usual(column.FromNode)...)...)
	t.to = t.Need("to", "", append(names("to_node_id"), column.Usual(column.ToNode)...)...)
	t.directed = t.Want("directed", "", "directed")
	t.allowed = t.Want("uses", "", names("allowed_uses")...)
	t.lanes = r.lanesColumn(t.Table)
	t.geometry = t.Want("geometry", "", "geometry")
	t.geometryID = t.Want("geometry id", "", names("geometry_id")...)
	t.flag = t.Want("direction", "", "dir_flag")
	for _, meaning := range []column.Meaning{column.OneWay, column.TwoWay, column.Direction} {
		if t.ways == nil && max(t.directed, t.flag) < 0 && r.Directed == nil {
			t.ways = t.Directions(t.Take("direction", "", meaning), meaning, false)
		}
	}
	t.length = t.Measure("length", nil, scalar.Length, "length")
	t.speed = t.Measure("speed", r.Speed, scalar.Speed, "free_speed")
	r.lengthUnit, _ = scalar.Length.Parse(r.LengthUnit, "") // Validate has seen it
	if t.length != nil {
		r.lengthUnit = cmp.Or(r.lengthUnit, t.length.Unit, r.dataset.length)
	}
	if t.speed != nil {
		r.speedUnit = cmp.Or(t.speed.Unit, r.dataset.speed)
	}
	if t.length == nil || t.speed == nil {
		t.timeFlaw = &fault.Input{File: t.File, Problem: "the links have no length or no free_speed, and so no travel time", Cure: "add the column, or set speed"}
	}
	t.toll = t.Find("toll")
	t.Ignore(describing...)
	t.costs = t.Costs(r.Costs, t.length)
	t.costs.EmptyIsZero(t.toll)
	t.costs.SetUnit(t.toll, r.dataset.currency)
	r.rows = static.NewRows(t.Table, t.costs, r.Limits.Limits)
}

func (t *linkTable) readRow() error {
	link, err := t.r.rows.Start(t.id, t.from, t.to)
	if err != nil {
		return err
	}
	if err := cmp.Or(t.readDirection(&link), t.readAccess(&link)); err != nil {
		return err
	}
	if !link.Closed {
		t.readTime(&link)
	}
	t.readShape(&link)
	return t.r.rows.Add(link)
}

// readDirection goes by the column directed, then by the setting, then by dir_flag, with which older
// files and several tools state the direction of travel.
func (t *linkTable) readDirection(link *static.Link) error {
	directed, given, err := truth(t.Table, t.directed)
	if !given && t.r.Directed != nil {
		directed = *t.r.Directed
		given = true
	}
	if given {
		link.TwoWay = !directed
		return err
	}
	switch ways := t.statedWays(); ways {
	case column.Backward:
		link.From, link.To = link.To, link.From
		return nil
	case column.Forward, column.Both:
		link.TwoWay = ways == column.Both
		return nil
	}
	flag, flagErr := t.Number(t.flag)
	// Beside a geometry, or the column directed, -1 and 1 may say only which way a line is drawn.
	ofTravel := t.directed < 0 && len(t.Bytes(t.geometry))+len(t.Bytes(t.geometryID)) == 0
	switch {
	case flagErr == nil && flag == 0:
		link.TwoWay = true
		t.flagged.Add(t.Line())
	case flag == -1 && ofTravel:
		link.From, link.To = link.To, link.From
		t.flagged.Add(t.Line())
	case flag != 1 || !ofTravel:
		t.undecided.Add(t.Line())
	}
	return nil
}

// statedWays reads a column that GMNS does not define, so a cell that says nothing is no error.
func (t *linkTable) statedWays() column.Ways {
	if t.ways == nil {
		return column.Unstated
	}
	ways, err := t.ways.Read()
	if err != nil {
		return column.Unstated
	}
	return ways
}

// readAccess closes a link that the traveller can take at no time of day.
func (t *linkTable) readAccess(link *static.Link) error {
	r := t.r
	cell := t.Text(t.allowed)
	if motor, other := r.uses.modes(cell); other && !motor {
		r.offRoad[link.ID] = true
	}
	usual := access{forbidden: !r.uses.allow(cell)}
	// A connector stands for a zone's streets, and has no lanes of its own.
	isConnector := r.centroids[link.From] || r.centroids[link.To]
	if lanes, err := t.Number(t.lanes); err == nil && lanes == 0 && !isConnector {
		usual.laneless = r.uses.needLanes(cell)
	}
	if usual.forbidden {
		t.forbidden++
	} else if usual.laneless {
		t.laneless.Add(t.Line())
	}
	link.Closed = !r.schedule.everOpen(link.ID, usual)
	return t.Flaw(t.allowed)
}

// lanesColumn gives -1 where lanes have no say.
func (r *reader) lanesColumn(t *column.Table) int {
	if r.ZeroLanes == "open" || !r.uses.needLanes("") {
		return -1
	}
	return t.Want("lanes", "", "lanes")
}

func truth(t *column.Table, col int) (value, given bool, err error) {
	text := t.Text(col)
	if value, ok := scalar.Truth(text); ok || text == "" {
		return value, ok, nil
	}
	if number, err := t.Number(col); err == nil && (number == 0 || number == 1) {
		return number == 1, true, nil
	}
	return false, true, t.Fault(col, fmt.Sprintf("%.40q is neither true nor false", text), "write 1 or 0")
}

func (t *linkTable) readTime(link *static.Link) {
	if t.length == nil {
		return
	}
	var speed float64
	var lengthErr, speedErr error
	link.Metres, lengthErr = t.Value(t.length)
	if t.speed != nil {
		speed, speedErr = t.Value(t.speed)
		if speed == 0 {
			speedErr = t.Fault(t.speed.Column, "the speed is 0", "correct it")
		}
	}
	switch flaw := cmp.Or(lengthErr, speedErr); {
	case flaw == nil && t.speed != nil:
		link.Time = link.Metres / speed
	case flaw != nil && t.r.DropIncomplete:
		link.Closed = true
		t.dropped.Add(t.Line())
	case flaw != nil && t.timeFlaw == nil:
		t.timeFlaw = fmt.Errorf("%w; or set drop_incomplete: true to close such links", flaw)
	}
}

func (t *linkTable) readShape(link *static.Link) {
	line := t.r.shapes[t.Text(t.geometryID)]
	if text := t.Text(t.geometry); text != "" {
		line = static.ParseLine(text)
		if line == nil {
			t.unreadShapes.Add(t.Line())
		}
	}
	if line != nil {
		link.Shape = t.r.orient(line, *link, strings.HasPrefix(t.Text(t.flag), "-1"))
	}
}

func (t *linkTable) build(ctx context.Context) (err error) {
	r := t.r
	if t.length != nil {
		r.settleUnits()
		t.costs.SetUnit(t.length.Column, r.lengthUnit.Name)
	}
	if r.lengthUnit.Size == 0 && t.timeFlaw == nil {
		t.timeFlaw = &fault.Input{File: t.File, Problem: "the lengths have no unit, so the links have no travel time", Cure: "add config.csv, or set length_unit"}
	}
	for _, link := range r.rows.Links.All() {
		link.Metres *= cmp.Or(r.lengthUnit.Size, math.NaN())
		link.Time *= r.lengthUnit.Size / r.speedUnit.Size / 60
		if t.timeFlaw != nil {
			link.Time = 0
		}
	}
	r.links, err = r.rows.Build(ctx, "min")
	if err != nil {
		return err
	}
	if t.timeFlaw != nil {
		r.links.Withhold(network.Time, t.timeFlaw)
	}
	if r.places != nil {
		r.links.Place(r.places)
	}
	r.links.LengthsIn(r.lengthUnit, "length_unit")
	r.closeCentroids()
	r.schedule.dropIdleChanges()
	t.report()
	return nil
}

func (t *linkTable) report() {
	r := t.r
	if r.Directed == nil {
		t.undecided.Report(r, t.File, "links do not say whether they are directed, and are taken as one way; set directed to confirm or change that")
	}
	t.flagged.Report(r, t.File, "links run both ways or backwards, as a dir_flag of 0 or -1 says where directed does not; add that column, or set directed, to change that")
	if r.ZeroLanes == "" {
		t.laneless.Report(r, t.File, "links have 0 lanes, and are closed unless link_tod.csv gives them some; set zero_lanes to confirm or change that")
	}
	t.dropped.Report(r, t.File, "links with no length or no speed are dropped")
	t.unreadShapes.Report(r, t.File, unreadShapes)
	if t.forbidden > 0 {
		r.Note("closed by allowed_uses", fmt.Sprintf("%d rows", t.forbidden))
	}
	if t.toll >= 0 {
		r.Note("toll", "0 where the cell is empty")
		r.schedule.tollCosts = tollCosts(r.Costs, t.Header()[t.toll])
	}
}

// tollCosts names the costs that are the column toll.
func tollCosts(set map[string]source.Cost, header string) []string {
	if set == nil {
		return []string{header}
	}
	var found []string
	for name, cost := range set {
		if scalar.Key(cost.Column) == "toll" {
			found = append(found, name)
		}
	}
	slices.Sort(found)
	return found
}
