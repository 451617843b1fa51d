package timetable

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

// cover is a stretch of time over which a link has one source of travel times.
type cover struct {
	start, end int     // in ticks
	runs       []int32 // nil for the link's static time
	borrowed   bool    // the runs include those of other slots
}

// coverer emits, in order of time, the covers of one link on one day, or on all days pooled.
type coverer func(l network.Link, runs []int32, emit func(cover) error) error

// write gives every open link its times, and lists those that no row is for.
func (r *readings) write(ctx context.Context, w *Writer, covers coverer) (bare []network.Link, err error) {
	days := &dayWriter{readings: r, w: w}
	err = w.eachOpen(ctx, func(l network.Link) error {
		runs := r.rows.runsOf(l, r.mirror())
		if len(runs) == 0 {
			bare = append(bare, l)
		}
		if r.model.whole {
			return days.writeLink(l, runs, covers)
		}
		return r.writePooled(w, l, runs, covers)
	})
	if r.model.whole {
		days.report()
	}
	return bare, stream.At(err, r.File, 0)
}

func (r *readings) writePooled(w *Writer, l network.Link, runs []int32, covers coverer) error {
	covered := 0
	fillUntil := func(tick int) error {
		if r.model.Gaps != "static" || tick <= covered {
			return nil
		}
		return w.staticSlot(l, covered, tick)
	}
	err := covers(l, runs, func(c cover) error {
		err := fillUntil(c.start)
		covered = c.end
		switch {
		case err != nil:
			return err
		case c.runs == nil:
			return w.staticSlot(l, c.start, c.end)
		}
		err = r.writeSlot(w, l, c)
		if err != nil {
			return stream.At(err, r.File, int(r.rows.run(c.runs[0]).line))
		}
		return nil
	})
	if err != nil {
		return err
	}
	return fillUntil(cmp.Or(r.period, network.Forever))
}

func (r *readings) writeSlot(w *Writer, l network.Link, c cover) error {
	costs, err := r.rows.meanCosts(c.runs)
	closed := r.rows.closes && math.IsInf(r.rows.meanTicks(c.runs), 1)
	switch {
	case err != nil:
		return err
	case closed && r.model.Gaps == "hold":
		return &fault.Input{Problem: "the row closes its link, but gaps: hold would open it again", Cure: "set gaps to closed or static"}
	case closed:
		return nil
	}
	err = r.rows.addOutcomes(w, c.runs, r.shape)
	if err != nil {
		return err
	}
	return w.Slot(l, c.start, c.end, costs)
}

// reportBare tells of the links that no row is for.
func (r *readings) reportBare(w *Writer, bare []network.Link, static bool) {
	if len(bare) == 0 {
		return
	}
	lack := "no row is for"
	if r.model.whole {
		lack = "no day covers"
	}
	text := fmt.Sprintf("%s: %s %d of the links, such as %q, so they", r.File, lack, len(bare), r.base.Net.LinkID(bare[0]))
	if !static {
		w.Warn(text + " are always closed; gaps: static would give them their static time")
		return
	}
	w.Note("links with only their static time", fmt.Sprint(len(bare)))
	if r.model.whole && r.base.Runs == nil { // on a map, the share that matched says it
		w.Warn(text + " take their static time on every day")
	}
}
