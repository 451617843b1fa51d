// Package gmns reads a folder in the General Modeling Network Specification.
package gmns

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"time"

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

// Config names the folder, and settles what its files leave open. Its Format applies to every table.
type Config struct {
	File           string                 `yaml:"file" path:"true" help:"The folder that holds link.csv."`
	Use            string                 `yaml:"use" help:"Who travels, such as auto, bike or walk. Links whose allowed_uses leave it out are closed. By default every link is open."`
	Directed       *bool                  `yaml:"directed" help:"What an empty cell of the column directed means. By default true, with a warning."`
	LengthUnit     string                 `yaml:"length_unit" help:"The unit of length: m, km, mi, ft or yd. By default long_length of config.csv, else the one that fits the coordinates."`
	Speed          *source.Measure        `yaml:"speed" help:"The speed. By default the column free_speed, in the unit of config.csv."`
	Costs          map[string]source.Cost `yaml:"costs" help:"The costs, by name. By default length, toll and the numeric columns that GMNS does not define."`
	DropIncomplete bool                   `yaml:"drop_incomplete" help:"Close links that lack a length or a speed, with a warning. Otherwise queries of time fail."`
	Day            string                 `yaml:"day" enum:"sun,mon,tue,wed,thu,fri,sat,holiday,none" help:"The day whose rows of link_tod.csv apply, or none. By default wed, with a warning if days differ."`
	Coordinates    string                 `yaml:"coordinates" enum:"lonlat,planar" help:"What x_coord and y_coord are. By default what crs of config.csv says, else what fits their range."`
	CrossCentroids bool                   `yaml:"cross_centroids" help:"Let paths cross the nodes that node.csv marks as centroids."`
	ZeroLanes      string                 `yaml:"zero_lanes" enum:"closed,open" help:"What lanes of 0 means for motor vehicles. By default closed, with a warning."`
	Movements      string                 `yaml:"movements" enum:"node,approach,none" help:"Which turns movement.csv bans by not listing them: all at a node that has a movement (the default), only those from a link that has one, or none."`
	source.Timing  `yaml:",inline"`
	source.Format  `yaml:",inline"`
	Limits         source.Limits `yaml:"limits" help:"Sizes beyond which the input is refused."`
}

// defaultTick applies where link_tod.csv alone makes the network depend on time.
const defaultTick = 5 * time.Second

// Default gives the settings that apply where the user gives none.
func Default() Config {
	return Config{Timing: source.Timing{Gaps: "closed"}, Limits: source.DefaultLimits()}
}

// Validate checks the settings without reading a file.
func (c Config) Validate() error {
	return cmp.Or(
		check.File("file", c.File), check.Format(c.Format), check.Costs(c.Costs),
		check.Unit("length_unit", c.LengthUnit, scalar.Length), check.Measure("speed", c.Speed, scalar.Speed),
		check.OneOf("day", c.Day, append(dayNames[:], "none")...), timetable.Validate(c.Timing, c.Limits),
		check.OneOf("coordinates", c.Coordinates, string(network.LonLat), string(network.Planar)),
		check.OneOf("zero_lanes", c.ZeroLanes, "closed", "open"), check.OneOf("movements", c.Movements, byNode, byApproach, noMovements),
	)
}

// Files lists every file that Load reads.
func (c Config) Files() []string {
	var files []string
	for _, name := range []string{"link", "node", "config", "geometry", "use_group", "link_tod", "time_set_definitions", "movement"} {
		if path := c.path(name); path != "" {
			files = append(files, path)
		}
	}
	return append(files, timetable.Files(c.Timing)...)
}

// path gives the file of a table, or "" if the folder does not have it.
func (c Config) path(table string) string {
	folder := c.File
	if info, err := os.Stat(folder); err == nil && !info.IsDir() {
		folder = filepath.Dir(folder)
	}
	return stream.Beside(folder, table+".csv")
}

// names adds to each name its first ten letters, which is what a trip through a shapefile leaves.
func names(full ...string) []string {
	all := slices.Clone(full)
	for _, name := range full {
		if len(name) > 10 {
			all = append(all, name[:10])
		}
	}
	return all
}

// reader holds what the tables of a folder say.
type reader struct {
	Config
	column.Notes
	dataset  dataset
	places   *static.Places
	shapes   map[string][]network.Point // by geometry_id
	uses     uses
	schedule schedule
	rows     *static.Rows
	links    *static.Links

	centroids map[string]bool // by node
	offRoad   map[string]bool // the links that no motor vehicle may take

	lengthUnit, speedUnit scalar.Unit
}

// idleColumns holds, by table, the columns that GMNS defines and that change no path. Those of
// link.csv are in describing.
var idleColumns = map[string][]string{
	"config":    {"dataset_name", "short_length", "geometry_field_format", "version_number", "id_type"},
	"use_group": {"description"},
	"link_tod":  {"link_tod_id", "capacity", "lanes", "free_speed", "bike_facility", "ped_facility", "parking"},
	"movement": {
		"mvmt_id", "name", "start_ib_lane", "end_ib_lane", "start_ob_lane", "end_ob_lane", "type", "penalty", "capacity", "ctrl_type", "mvmt_code", "geometry",
	},
}

// with opens a table, if the folder has it, and notes how read has understood it.
func (r *reader) with(ctx context.Context, table string, expect []string, read func(*column.Table) error) error {
	path := r.path(table)
	if path == "" {
		return nil
	}
	t, err := column.Open(ctx, "", path, tabular.Options{Expect: expect, Format: r.Format, Limits: r.Limits})
	if err != nil {
		return err
	}
	defer t.Close()
	t.TreatAsEmpty("NaN", "nan") // the first is the specification's, and the second is how Python prints it
	if err := read(t); err != nil || t.Failed() != nil {
		return cmp.Or(t.Failed(), stream.At(err, path, t.Line()))
	}
	t.Ignore(idleColumns[table]...)
	role := table
	if table == "node" {
		role = "nodes" // whose other columns raise no suspicion
	}
	t.Report(r, role)
	return nil
}

// unusedTables can change which way is best, or open, and are not modelled.
var unusedTables = [][2]string{
	{"segment", "each link is the same along its whole length"},
	{"segment_tod", "only link_tod.csv changes a link with the time of day"},
	{"lane_tod", "only link_tod.csv changes a link with the time of day"},
	{"segment_lane_tod", "only link_tod.csv changes a link with the time of day"},
	{"movement_tod", "the turns of movement.csv apply all day"},
	{"signal_timing_plan", "signals cause no delay"},
}

func (r *reader) warnOfUnusedTables() {
	for _, table := range unusedTables {
		if path := r.path(table[0]); path != "" {
			r.Warn(path + " is not used: " + table[1])
		}
	}
}

// Load reads the network.
func (c Config) Load(ctx context.Context) (*network.Network, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	if _, err := os.Stat(c.File); err != nil {
		return nil, stream.Unreadable(c.File, err)
	}
	if c.path("link") == "" {
		return nil, &fault.Input{File: c.File, Problem: "the folder has no link.csv", Cure: "name the folder of a GMNS network"}
	}
	c.Limits = c.Limits.OrDefault()
	r := &reader{Config: c, uses: uses{wanted: useKey(c.Use)}, offRoad: map[string]bool{}}
	for _, step := range []func(context.Context) error{r.readDataset, r.readNodes, r.readShapes, r.readGroups, r.readSchedule, r.readLinks, r.readMovements} {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	r.warnOfUnusedTables()
	r.Tell(r.links)
	if len(r.schedule.byLink) > 0 {
		return r.applySchedule(ctx)
	}
	return r.links.Finish(ctx, c.Timing, c.Format, c.Limits)
}
