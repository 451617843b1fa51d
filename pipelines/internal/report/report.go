// Package report makes the pages: a report, which is one HTML file that needs nothing else, and the
// server's map. Both draw with the scripts in assets/shared.
//
// A report is a fixed script over packed data. Its index, which has a line for each run, is read
// when the page opens. Values, routes, distributions and maps are in parts that it reads when they
// are shown, and that are left out, the least useful first, where the file would grow too large.
package report

import (
	"context"
	"io"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/store"
	"github.com/paretopath/paretopath/pipelines/internal/summary"
)

// sizeLimit keeps a page under 25 MB, a usual limit of mail, once it is encoded as an attachment.
const sizeLimit = 18_000_000

// runsPerBatch is enough to keep the cores reading, and few enough to hold unpacked.
const runsPerBatch = 64

// Query writes the report of one result. The network's name is for the heading, and the geometry may be nil.
func Query(w io.Writer, network string, result *record.Result, geometry *record.Geometry) error {
	b := newBuilder(network, unlimited)
	run := &record.Run{Result: *result}
	if geometry != nil {
		run.Geometry = "network"
		if err := b.addMap(run.Geometry, geometry); err != nil {
			return err
		}
	}
	if err := b.addRun(run); err != nil {
		return err
	}
	b.index.Rows = []row{{Parameters: []string{}}}
	fallback, err := withoutScript(result)
	if err != nil {
		return err
	}
	return b.write(w, fallback)
}

// Experiment writes the report of the runs that a folder lists, from the folder alone.
func Experiment(ctx context.Context, w io.Writer, folder *store.Folder) error {
	return experiment(ctx, w, folder, sizeLimit)
}

func experiment(ctx context.Context, w io.Writer, folder *store.Folder, limit int) error {
	tables, err := folder.Summary()
	if err != nil {
		return err
	}
	b := newBuilder(folder.Manifest.Name, limit)
	b.index.Keys = folder.Manifest.Keys
	b.index.Summary = tables

	var ids []string
	places := map[string]int{}
	for _, listed := range folder.Manifest.Runs {
		place, seen := places[listed.ID]
		if !seen {
			place = len(ids)
			places[listed.ID] = place
			ids = append(ids, listed.ID)
		}
		b.index.Rows = append(b.index.Rows, row{place, listed.Parameters})
	}

	var fallback string
	mapped := map[string]bool{"": true}
	for batch := range slices.Chunk(ids, runsPerBatch) {
		runs, err := readRuns(ctx, folder, batch)
		if err != nil {
			return err
		}
		for _, run := range runs {
			if !mapped[run.Geometry] && b.parts.wants(maps) {
				mapped[run.Geometry] = true
				if err := b.addStoredMap(folder, run.Geometry); err != nil {
					return err
				}
			}
			if err := b.addRun(run); err != nil {
				return err
			}
		}
		if len(ids) == 1 && runs[0].Status != summary.Missing {
			fallback, err = withoutScript(&runs[0].Result)
			if err != nil {
				return err
			}
		}
	}
	for _, answers := range b.answers {
		if err := ctx.Err(); err != nil {
			return err
		}
		compareWithExact(b.index.Runs, answers)
	}
	return b.write(w, fallback)
}

// readRuns reads in parallel, since parsing is most of a report's work.
func readRuns(ctx context.Context, folder *store.Folder, ids []string) ([]*record.Run, error) {
	runs := make([]*record.Run, len(ids))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, id := range ids {
		group.Go(func() (err error) {
			if err := ctx.Err(); err != nil {
				return err
			}
			runs[i], err = folder.Run(id)
			if runs[i] == nil {
				runs[i] = &record.Run{ID: id, Result: record.Result{Status: summary.Missing}}
			}
			return err
		})
	}
	return runs, group.Wait()
}
