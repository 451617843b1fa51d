// Package tables reads a network from tables of links, of travel times and of nodes.
package tables

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/static"
	"github.com/paretopath/paretopath/core/source/internal/stream"
	"github.com/paretopath/paretopath/core/source/internal/timetable"
	"github.com/paretopath/paretopath/core/source/tabular"
)

// Config describes the tables. Its Format is the default for each of them.
type Config struct {
	File          string     `yaml:"file" path:"true" help:"One table that is the whole network: links, or with a column start, travel times of (from, to) pairs."`
	Links         Links      `yaml:"links" help:"The table of links. Without one, the links are the (from, to) pairs of the times or observations."`
	Nodes         *Nodes     `yaml:"nodes" help:"A table of the nodes' coordinates."`
	Penalties     *Penalties `yaml:"penalties" help:"A table of what arriving at a destination at a tick adds to each cost."`
	Trip          *Trip      `yaml:"trip" help:"The two ends of a query that names neither."`
	Attribution   string     `yaml:"attribution" help:"A credit to show wherever the network's data is shown."`
	MadeUp        bool       `yaml:"made_up" help:"The times table is not measured, so results are labelled as synthetic."`
	Escaped       bool       `yaml:"escaped" help:"Drop one leading apostrophe from ids and names. convert writes one where a spreadsheet would see a formula."`
	source.Timing `yaml:",inline"`
	source.Format `yaml:",inline"`
	Limits        source.Limits `yaml:"limits" help:"Sizes beyond which the input is refused."`
}

// Links describes a table with one row for each link.
type Links struct {
	File          string `yaml:"file" path:"true" help:"The table: CSV or TSV (plain, .gz or .zst), xlsx or Parquet."`
	source.Format `yaml:",inline"`
	ID            string                 `yaml:"id" help:"The column with the link's id. By default link; with no such column, links are numbered from 1."`
	From          string                 `yaml:"from" help:"The column with the link's first node. By default from, or another usual name."`
	To            string                 `yaml:"to" help:"The column with the link's last node. By default to, or another usual name."`
	TwoWay        bool                   `yaml:"two_way" help:"Each row also gives the way back, whose id ends in /back."`
	TravelTime    *source.Measure        `yaml:"travel_time" help:"The static travel time. By default the column time or travel_time, else length over speed."`
	Length        *source.Measure        `yaml:"length" help:"The length, which turns a speed into a time."`
	Speed         *source.Measure        `yaml:"speed" help:"The static speed."`
	Costs         map[string]source.Cost `yaml:"costs" help:"The costs, by name. By default every other numeric column."`
	Ignore        []string               `yaml:"ignore" help:"Columns that mean nothing, whatever their names suggest."`

	Direction string `yaml:"direction" help:"The column with a code for the row's ways: 1, AB, FT or F as listed; -1, BA, TF or T the way back; 0 or B both. By default direction or dir."`
	OneWay    string `yaml:"oneway" help:"The column that is true for one way, false or empty for both, and -1 for the way back. By default oneway."`

	Weight       string          `yaml:"weight" help:"The column with the weight of an outcome, which makes the rows of one link its distribution. By default weight, if rows repeat a link."`
	Deviation    *source.Measure `yaml:"deviation" help:"A standard deviation, which makes the travel time the mean of a distribution. By default the column sd, if there is one."`
	source.Shape `yaml:",inline"`

	Name     string `yaml:"name" help:"The column with the street's name, by which routes are described."`
	Road     string `yaml:"road" help:"The column with the id of the road that the link is part of."`
	Line     string `yaml:"shape" help:"The column with the link's line as a WKT LINESTRING, for maps."`
	Local    string `yaml:"local" help:"The column that is true for a link that only trips to or from its own area may take."`
	Closed   string `yaml:"closed" help:"The column that closes a link unless it is empty or false. Its text is shown as the reason."`
	Opposite string `yaml:"opposite" help:"The column with the id of the link back along the same road. Turn rules then apply, and only that link is a U-turn."`
}

// Nodes describes a table with one row for each node.
type Nodes struct {
	File          string `yaml:"file" path:"true" help:"The table."`
	source.Format `yaml:",inline"`
	ID            string `yaml:"id" help:"The column with the node's id. By default node, or another usual name."`
	Lon           string `yaml:"lon" help:"The column with the longitude in degrees. By default lon or longitude."`
	Lat           string `yaml:"lat" help:"The column with the latitude in degrees. By default lat or latitude."`
	X             string `yaml:"x" help:"The column with x on a plane, in place of lon. By default x."`
	Y             string `yaml:"y" help:"The column with y on a plane, in place of lat. By default y."`
	Centroid      string `yaml:"centroid" help:"The column that is true for a node that paths may start or end at but never cross, or none. By default is_centroid or node_type."`
	Barrier       string `yaml:"barrier" help:"The column that keeps paths from crossing a node unless it is empty or false. Its text is shown as the reason."`
}

// Penalties describes a table with the columns node and tick, and one for each cost that has penalties.
type Penalties struct {
	File          string `yaml:"file" path:"true" help:"The table, with the columns node and tick, and one for each cost that has penalties."`
	source.Format `yaml:",inline"`
}

// Trip names two nodes.
type Trip struct {
	From string `yaml:"from" help:"The origin's id."`
	To   string `yaml:"to" help:"The destination's id."`
}

// Default gives the settings that apply where the user gives none.
func Default() Config {
	return Config{Timing: source.Timing{Gaps: "closed"}, Limits: source.DefaultLimits()}
}

// Validate checks the settings without reading a file.
func (c Config) Validate() error {
	links := c.Links
	if c.Times != nil && c.Times.File == "" {
		c.useFileAsTimes()
	}
	err := cmp.Or(
		check.That(c.File != "" || links.File != "" || c.Times != nil || c.Observations != nil, "links.file", "no table is named", "give the path of the table of links"),
		check.That(c.File == "" || links.File == "", "file", "both file and links.file are given", "keep one"),
		check.Format(c.Format),
		check.Under("links", cmp.Or(
			check.Format(links.Format), check.Costs(links.Costs),
			check.Measure("travel_time", links.TravelTime, scalar.Time), check.Measure("length", links.Length, scalar.Length), check.Measure("speed", links.Speed, scalar.Speed),
			check.That(links.TravelTime == nil || links.Speed == nil, "speed", "both travel_time and speed are given", "keep one"),
			check.That(links.Direction == "" || links.OneWay == "", "oneway", "both direction and oneway are given", "keep one"),
			check.Measure("deviation", links.Deviation, scalar.Time), timetable.ValidateShape(links.Shape),
		)),
		timetable.Validate(c.Timing, c.Limits),
	)
	if nodes := c.Nodes; nodes != nil {
		err = cmp.Or(err, check.Under("nodes", cmp.Or(
			check.File("file", nodes.File), check.Format(nodes.Format),
			check.That(nodes.Lon+nodes.Lat == "" || nodes.X+nodes.Y == "", "x", "both lon or lat and x or y are given", "keep one pair"),
		)))
	}
	if penalties := c.Penalties; penalties != nil {
		err = cmp.Or(err, check.Under("penalties", cmp.Or(
			check.File("file", penalties.File), check.Format(penalties.Format),
			check.That(timetable.Varies(c.Timing), "", "a static network has no time of arrival", "give a times table, or leave penalties out"),
		)))
	}
	return err
}

func (c *Config) useFileAsTimes() {
	var times source.Times
	if c.Times != nil {
		times = *c.Times
	}
	times.File = c.File
	c.File = ""
	c.Times = &times
}

// Load reads the network.
func (c Config) Load(ctx context.Context) (*network.Network, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	if c.Times != nil && c.Times.File == "" {
		c.useFileAsTimes()
	}
	links, err := c.readLinks(ctx)
	if err != nil {
		return nil, err
	}
	if c.Nodes != nil {
		if err := c.readNodes(ctx, links); err != nil {
			return nil, err
		}
	}
	links.SetAttribution(c.Attribution)
	links.Known.MadeUp = c.MadeUp
	links.Known.Escaped = c.Escaped
	if c.Penalties != nil {
		links.Known.Extend = func(b *network.Builder, costs []network.Cost) error { return c.readPenalties(ctx, b, costs) }
	}
	err = c.setTrip(links)
	if err != nil {
		return nil, err
	}
	net, err := links.Finish(ctx, c.Timing, c.Format, c.Limits)
	if err == nil && c.Penalties != nil && net.Static() {
		return nil, &fault.Input{Key: "penalties", Problem: "a static network has no time of arrival", Cure: "set a tick, or leave penalties out"}
	}
	return net, err
}

func (c Config) setTrip(links *static.Links) error {
	if c.Trip == nil {
		return nil
	}
	origin, hasOrigin := links.FindNode(c.Trip.From)
	destination, hasDestination := links.FindNode(c.Trip.To)
	links.SetDefaultTrip(origin, destination)
	return cmp.Or(
		check.That(hasOrigin, "trip.from", fmt.Sprintf("the network has no node %q", c.Trip.From), "give a node's id"),
		check.That(hasDestination, "trip.to", fmt.Sprintf("the network has no node %q", c.Trip.To), "give a node's id"),
	)
}

func (c Config) open(ctx context.Context, section, file string, format source.Format, expect []string) (*column.Table, error) {
	t, err := column.Open(ctx, section, file, tabular.Options{Expect: expect, Format: format.Or(c.Format), Limits: c.Limits})
	if err == nil {
		t.Escaped = c.Escaped
	}
	return t, err
}

// readLinks reads the links from whichever table has them. It makes a bare file the times table if it is one.
func (c *Config) readLinks(ctx context.Context) (*static.Links, error) {
	set := c.Links
	set.File = cmp.Or(set.File, c.File)
	section := "links"
	pairs := set.File == ""
	if pairs {
		var readings source.Readings
		readings, section = timetable.ReadingsOf(c.Timing)
		set.File = readings.File
		set.Format = readings.Format
		set.ID = readings.Link
		set.From, set.To = readings.From, readings.To
		set.Ignore = slices.Concat(set.Ignore, readings.Ignore)
	}
	expect := slices.Concat(column.Usual(column.FromNode, column.ToNode, column.LinkID, column.FromLon, column.FromLat),
		[]string{set.ID, set.From, set.To}, column.Names(set.Costs, set.TravelTime, set.Length, set.Speed))
	t, err := c.open(ctx, section, set.File, set.Format, expect)
	if err != nil {
		return nil, err
	}
	defer t.Close()
	t.Settle(set.Ignore, set.Costs)
	bare := c.File != "" && !timetable.Varies(c.Timing)
	hasSlots := bare && (timetable.FindStart(t, true) >= 0 || timetable.HasTimeColumns(t))
	err = checkRole(t, set, bare && !hasSlots, pairs || hasSlots)
	if err != nil {
		return nil, err
	}
	if hasSlots {
		c.useFileAsTimes()
		c.Times.Format = set.Format
		c.Times.Link = set.ID
		c.Times.From, c.Times.To = set.From, set.To
		c.Times.Ignore = set.Ignore
		pairs = true
	}
	if pairs && stream.IsPipe(set.File) {
		return nil, &fault.Input{File: set.File, Problem: "a table of times that also gives the links is read twice, which a pipe does not allow", Cure: "save it to a file"}
	}
	table := &linksTable{Table: t, set: set, pairs: pairs, timing: c.Timing, limits: c.Limits.OrDefault().Limits}
	return table.read(ctx)
}

// checkRole explains what to do with a table of times or of readings that cannot stand alone.
func checkRole(t *column.Table, set Links, bareLinks, ofTimes bool) error {
	hasEnds := set.From != "" || t.Find(column.Usual(column.FromNode, column.MapFrom, column.FromLon)...) >= 0
	hasID := set.ID != "" || t.Suggested(column.LinkID) >= 0
	stamp := t.Suggested(column.Timestamp, column.Epoch)
	switch {
	case bareLinks && stamp >= 0:
		return t.Fault(stamp, "the table holds timestamped readings",
			"name it as observations.file in a network YAML file, with tick and time_zone, and with links.file if it has no from and to; if it is a table of links, name it as links.file")
	case ofTimes && hasID && !hasEnds:
		return t.Fault(-1, `the table names links, but has no columns "from" and "to"`, "join it to a table of links with links.file, in a network YAML file")
	}
	return nil
}
