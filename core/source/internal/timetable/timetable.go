// Package timetable gives a static network travel times that vary with the time of leaving: pooled
// into a distribution for each link and slot, or kept together as whole days.
package timetable

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/near"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

// Base is a static network, and what else its source knows of the links.
type Base struct {
	Net    *network.Network
	Metres []float64 // by link, NaN where unknown; nil if no link has a length
	// Mirror gives, for the way back along a two-way link, the link as it was listed. The way back
	// has the same times unless it is given its own.
	Mirror map[network.Link]network.Link
	// Roads has the ids that stand for more than one listed link, or for one that runs against its row.
	Roads map[string]Road
	// Runs is nil but for a map. It gives the runs of links that a row names by a way's id, by two
	// nodes, or by all three; what the row does not give is "". For an id alone there are two
	// runs, along the way and against it, and either may be empty.
	Runs func(id, from, to string) [][]network.Link
	// Spread is nil unless the links' own times are uncertain.
	Spread *Spread
	// Extend, if not nil, adds what only a network with times can hold, just before it is built.
	Extend   func(*network.Builder, []network.Cost) error
	IDColumn string // the column that gave the links their ids, if any did
	Escaped  bool   // see [column.Table.Escaped]
	MadeUp   bool   // the times are to be labelled as synthetic
	// Format is the default for the tables of times.
	Format source.Format
	Limits source.Limits
}

// Road is the listed links that share an id, by whether they run the way of its first row.
type Road struct{ Along, Against []network.Link }

// Varies reports whether the settings make a network depend on time.
func Varies(timing source.Timing) bool {
	return timing.Times != nil || timing.Observations != nil || timing.Synthetic != nil
}

// ReadingsOf gives the table of times or of observations, and the key of its settings. That is "" if there is neither.
func ReadingsOf(timing source.Timing) (set source.Readings, key string) {
	switch {
	case timing.Times != nil:
		return timing.Times.Readings, "times"
	case timing.Observations != nil:
		return timing.Observations.Readings, "observations"
	}
	return set, ""
}

// Apply gives the network that valid settings describe. It is base.Net if they add nothing.
func Apply(ctx context.Context, base Base, timing source.Timing) (*network.Network, error) {
	base, err := Prepare(ctx, base, timing)
	switch {
	case err != nil:
		return nil, err
	case hasDays(timing):
		return applyDays(ctx, base, timing)
	case timing.Synthetic != nil:
		return applySynthetic(ctx, base, timing.Tick, *timing.Synthetic)
	case Varies(timing):
		return model{Timing: timing}.read(ctx, base)
	case base.Spread != nil:
		return applySpread(ctx, base, timing.Tick)
	}
	return base.Net, nil
}

// Prepare adds to a base what the settings give it apart from times. [Apply] starts with it, so only
// a source that fills a [Writer] itself calls it.
func Prepare(ctx context.Context, base Base, timing source.Timing) (Base, error) {
	base.Limits = base.Limits.OrDefault()
	var err error
	if timing.Near != nil {
		base.Net, err = near.Add(ctx, base.Net, *timing.Near, base.Format, base.Limits)
	}
	if err == nil && timing.Turns != nil {
		base.Net, err = addTurns(ctx, base, *timing.Turns)
	}
	return base, err
}

// Files lists the tables that the settings name.
func Files(timing source.Timing) []string {
	var files []string
	if set, key := ReadingsOf(timing); key != "" {
		files = append(files, set.File)
	}
	if timing.Turns != nil {
		files = append(files, timing.Turns.File)
	}
	if timing.Near != nil {
		files = append(files, near.Files(*timing.Near)...)
	}
	return files
}

// model says what is made of the rows of a table.
type model struct {
	source.Timing
	whole  bool            // days are kept whole; else rows are pooled
	fitted map[string]bool // the days whose rows are pooled; nil for all
}

func (m model) read(ctx context.Context, base Base) (*network.Network, error) {
	if m.Times != nil {
		return applyTimes(ctx, base, m)
	}
	return applyObservations(ctx, base, m)
}

// tick is the length in which slots start and end.
func (m model) tick() time.Duration {
	if m.whole {
		return time.Second
	}
	return m.Tick
}

// plain is what a time with no unit counts on whole days: the tick of the pooled model beside them, else minutes.
func (m model) plain() time.Duration { return cmp.Or(m.Tick, time.Minute) }

// period gives the setting "repeat" in the model's ticks.
func (m model) period(limits source.Limits) (int, error) {
	repeat := m.Repeat
	if count, isNumber := scalar.Whole([]byte(repeat)); isNumber && m.whole && count > 0 {
		repeat = source.Span(fmt.Sprintf("%.3fs", float64(count)*m.plain().Seconds()))
	}
	return Period(repeat, m.tick(), limits)
}
