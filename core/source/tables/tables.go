// Package tables reads a network from tables of links, of travel times and of nodes.
package tables

import (
	"cmp"
	"context"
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
	File          string `yaml:"file" path:"true" help:"One table that is the whole network: links, or with a column start, travel times of (from, to) pairs."`
	Links         Links  `yaml:"links" help:"The table of links. Without one, the links are the (from, to) pairs of the times or observations."`
	Nodes         *Nodes `yaml:"nodes" help:"A table of the nodes' coordinates."`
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
		)),
		timetable.Validate(c.Timing, c.Limits),
	)
	if nodes := c.Nodes; nodes != nil {
		err = cmp.Or(err, check.Under("nodes", cmp.Or(
			check.File("file", nodes.File), check.Format(nodes.Format),
			check.That(nodes.Lon+nodes.Lat == "" || nodes.X+nodes.Y == "", "x", "both lon or lat and x or y are given", "keep one pair"),
		)))
	}
	return err
}

func (c *Config) useFileAsTimes() {
	var times source.Times
	if c.Times != nil {
		times = *c.Times
	}
	times.File, c.File, c.Times = c.File, "", &times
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
	return links.Finish(ctx, c.Timing, c.Format, c.Limits)
}

// readLinks reads the links from whichever table has them. It makes a bare file the times table if it is one.
func (c *Config) readLinks(ctx context.Context) (*static.Links, error) {
	set, section, pairs := c.Links, "links", false
	if set.File = cmp.Or(set.File, c.File); set.File == "" {
		var readings source.Readings
		if c.Times != nil {
			readings, section = c.Times.Readings, "times"
		} else {
			readings, section = c.Observations.Readings, "observations"
		}
		set.File, set.Format, set.ID, set.From, set.To, pairs = readings.File, readings.Format, readings.Link, readings.From, readings.To, true
	}
	expect := slices.Concat(column.From, column.To, column.Link, []string{set.ID, set.From, set.To}, column.Names(set.Costs, set.TravelTime, set.Length, set.Speed))
	reader, err := tabular.Open(ctx, set.File, tabular.Options{Expect: expect, Format: set.Or(c.Format), Limits: c.Limits})
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	if err := c.checkRole(reader, set, pairs); err != nil {
		return nil, err
	}
	columns := column.Under(section, reader)
	if c.File != "" && !timetable.Varies(c.Timing) && reader.Find(columns.WithUnits(scalar.Time, column.Start...)...) >= 0 {
		c.useFileAsTimes()
		c.Times.Format, c.Times.Link, c.Times.From, c.Times.To, pairs = set.Format, set.ID, set.From, set.To, true
	}
	if pairs && stream.IsPipe(set.File) {
		return nil, &fault.Input{File: set.File, Problem: "a table of times that also gives the links is read twice, which a pipe does not allow", Cure: "save it to a file"}
	}
	table := &linksTable{Table: columns, set: set, pairs: pairs, tick: c.Tick, limits: c.Limits.OrDefault().Limits}
	return table.read(ctx)
}

// checkRole explains what to do with a table of times or of readings that cannot stand alone.
func (c *Config) checkRole(reader *tabular.Reader, set Links, pairs bool) error {
	hasEnds := set.From != "" || reader.Find(column.From...) >= 0
	bare := c.File != "" && !timetable.Varies(c.Timing)
	switch stamp := reader.Find(column.Timestamp...); {
	case bare && stamp >= 0 && reader.Find(column.Start...) < 0:
		return reader.Fault(stamp, "the table holds timestamped readings",
			"name it as observations.file in a network YAML file, with tick and time_zone, and with links.file if it has no from and to; if it is a table of links, name it as links.file")
	case !hasEnds && reader.Find(append(slices.Clone(column.Link), set.ID)...) >= 0 && (pairs || bare && reader.Find(column.Start...) >= 0):
		return reader.Fault(-1, `the table names links, but has no columns "from" and "to"`, "join it to a table of links with links.file, in a network YAML file")
	}
	return nil
}
