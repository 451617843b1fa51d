package slurm

import (
	"context"
	"time"

	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/runner"
)

type watcher struct {
	*Jobs
	tracker *runner.Tracker
	heard   time.Time                       // when squeue last answered
	ended   map[*[]config.Planned]time.Time // when each task was first seen to have ended
}

// poll asks for the states before it looks for the files, so a task that has ended has written all it will.
func (w *watcher) poll(ctx context.Context) error {
	for _, a := range w.arrays {
		now, err := states(ctx, a)
		if err != nil && time.Since(w.heard) > patience {
			return err
		} else if err != nil {
			w.console.Log.Info().Err(err).Msg("will ask Slurm again")
			return nil
		}
		w.heard = time.Now()
		for t := range a.Tasks {
			if now[t] == waiting {
				continue
			}
			if err := w.collect(ctx, a, t, now[t]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *watcher) collect(ctx context.Context, a *array, t int, now state) error {
	task := &a.Tasks[t]
	if _, seen := w.ended[task]; now.ended() && !seen {
		w.ended[task] = time.Now()
	}
	for _, listed := range *task {
		run := w.awaited[listed.ID]
		if run.task != task {
			continue
		}
		stored, err := w.folder.Run(run.ID)
		if err != nil {
			return err
		}
		switch {
		case run.Done(stored), stored != nil && stored.Status == record.Failed:
		case !now.ended(), now == completed && time.Since(w.ended[task]) < patience:
			continue
		default:
			stored = runner.Failure(ctx, w.experiment, run.Planned, obituary(a, t, now))
			if err := w.folder.PutRun(stored); err != nil {
				return err
			}
		}
		delete(w.awaited, run.ID)
		if err := w.tracker.Finished(run.Planned, stored); err != nil {
			return err
		}
	}
	return nil
}
