package registry

import (
	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/criterion"
	"github.com/paretopath/paretopath/core/ranker/bestfirst"
	"github.com/paretopath/paretopath/core/ranker/kbps"
	"github.com/paretopath/paretopath/core/source/dimacs"
	"github.com/paretopath/paretopath/core/source/gmns"
	"github.com/paretopath/paretopath/core/source/osm"
	"github.com/paretopath/paretopath/core/source/tables"
	"github.com/paretopath/paretopath/core/source/tegp"
	"github.com/paretopath/paretopath/core/source/tegpxml"
	"github.com/paretopath/paretopath/core/source/tntp"
	"github.com/paretopath/paretopath/core/strategy/auto"
	"github.com/paretopath/paretopath/core/strategy/branchbound"
	"github.com/paretopath/paretopath/core/strategy/enumerate"
	"github.com/paretopath/paretopath/core/strategy/labelcorrect"
	"github.com/paretopath/paretopath/core/strategy/labelsetting"
	"github.com/paretopath/paretopath/core/strategy/twophase"
)

// Every built-in component is one line of this file.

var sources = []Type[core.Source]{
	SourceType("tables", "Links, travel times and nodes in CSV, TSV, xlsx or Parquet tables.", tables.Default()),
	SourceType("tegp-xml", "The XML format of the TEGP generator.", tegpxml.Default()),
	SourceType("tntp", "The format of the Transportation Networks for Research collection.", tntp.Default()),
	SourceType("gmns", "A folder in the General Modeling Network Specification.", gmns.Default()),
	SourceType("dimacs", "The .gr and .co files of the DIMACS shortest path challenge.", dimacs.Default()),
	SourceType("osm", "The roads of an OpenStreetMap extract, as one vehicle may drive them.", osm.Default()),
	SourceType("tegp", "A generated grid with rush hours.", tegp.Default()),
}

var criteria = []Type[core.Criterion]{
	plainCriterion("expectation", "The mean.", criterion.Expectation),
	plainCriterion("minmax", "The largest possible total.", criterion.MinMax),
	timeCriterion("late", "How likely the trip is to take longer than a limit.", lateOptions{}, lateOptions.build),
	timeCriterion("cvar", "The mean travel time of the slowest trips: with alpha=0.95, of the worst 5%.", cvarOptions{Alpha: 0.95}, cvarOptions.build),
	timeCriterion("quantile", "The travel time that a share of trips keep to: with p=0.95, 19 in 20.", quantileOptions{P: 0.95}, quantileOptions.build),
	timeCriterion(Lead, "How long before the deadline of --arrive-by you leave.", struct{}{}, func(struct{}) core.Criterion { return criterion.Lead(0) }),
}

var strategies = []Type[core.Strategy]{
	StrategyType("auto", "The fastest exact method for the problem.", auto.Strategy{}),
	StrategyType("branch-and-bound", "Depth-first search, bounded by several weighted sums at once, on all cores.", branchbound.Strategy{}),
	StrategyType("label-setting", "Multi-objective A*, for problems in which nothing depends on time.", labelsetting.Strategy{}),
	rankedStrategy("two-phase", "The paper's method: the extreme points, then a ranking of the paths in each triangle between them.", twophase.Strategy{}),
	rankedStrategy("hybrid", "The paper's variant of two-phase, which searches each triangle as soon as it is found.", twophase.Strategy{Hybrid: true}),
	StrategyType("label-correcting", "The method of Miller-Hooks and Mahmassani, made exact for loopless paths. A baseline.", labelcorrect.Strategy{}),
	StrategyType("enumerate", "Values every loopless path. For tiny networks only.", enumerate.Strategy{}),
}

var rankers = []Type[core.Ranker]{
	RankerType("kbps", "The paper's ranking of paths, by branching on time-adaptive policies.", kbps.Ranker{}),
	RankerType("best-first", "A* over the paths' prefixes.", bestfirst.Ranker{}),
}

// The components that apply where none is named.
const (
	DefaultStrategy = "auto"
	DefaultRanker   = "kbps"
)
