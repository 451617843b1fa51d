package slurm

import (
	"context"
	"errors"
	"io/fs"
	"time"

	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/runner"
)

const (
	// grace is how long a file that a task has written may take to show: NFS keeps what it knows of a
	// folder for up to a minute.
	grace = time.Minute
	// squeue may fail for this long and this often in a row. A controller's restart takes minutes.
	patience      = 15 * time.Minute
	leastAttempts = 5
	// The pause between calls of squeue grows by half each time, to this many polls or this long. So a
	// lost task is noticed within half the time that has passed, and a long job costs a call a minute.
	mostPolls    = 30
	longestPause = time.Minute
)

// schedule says when to call squeue, whose manual asks for as few calls as can be.
type schedule struct {
	poll, pause time.Duration
	next        time.Time

	failures     int // in a row
	firstFailure time.Time
}

func (s *schedule) due(now time.Time) bool { return !now.Before(s.next) }

// called notes a call and its error, and reports whether it is time to give up.
func (s *schedule) called(now time.Time, err error) (giveUp bool) {
	s.pause = max(s.poll, min(max(s.pause, s.poll)*3/2, mostPolls*s.poll, longestPause))
	s.next = now.Add(s.pause)
	if err == nil {
		s.failures = 0
		return false
	}
	if s.failures == 0 {
		s.firstFailure = now
	}
	s.failures++
	return s.failures >= leastAttempts && now.Sub(s.firstFailure) > patience
}

// progress is what is known of a task.
type progress struct {
	state state
	ended time.Time // when it was first seen to have ended, or zero
}

// update keeps how a task ended after Slurm has purged its record.
func (p *progress) update(now time.Time, reported state) {
	if reported == forgotten && !p.ended.IsZero() {
		return
	}
	p.state = reported
	if !reported.ended() {
		p.ended = time.Time{} // it may have been queued again
	} else if p.ended.IsZero() {
		p.ended = now
	}
}

// over reports whether no more of a task's runs can show. One that Slurm has forgotten may well have completed.
func (p *progress) over(now time.Time) bool {
	if p.state == completed || p.state == forgotten {
		return !p.ended.IsZero() && now.Sub(p.ended) >= grace
	}
	return p.state.ended()
}

type watcher struct {
	*Jobs
	tracker  *runner.Tracker
	schedule schedule
	tasks    map[*array][]progress
}

func (j *Jobs) watch(tracker *runner.Tracker, poll time.Duration) *watcher {
	w := &watcher{Jobs: j, tracker: tracker, schedule: schedule{poll: poll}, tasks: map[*array][]progress{}}
	for _, a := range j.arrays {
		w.tasks[a] = make([]progress, len(a.Tasks))
	}
	return w
}

// poll asks for the states before it looks for the files, so a task that has ended has written all it will.
func (w *watcher) poll(ctx context.Context) error {
	if w.schedule.due(time.Now()) {
		if err := w.ask(ctx); err != nil {
			return err
		}
	}
	for _, a := range w.arrays {
		for t, known := range w.tasks[a] {
			if known.state == waiting && w.schedule.failures == 0 {
				continue
			}
			if err := w.collect(ctx, a, t); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *watcher) ask(ctx context.Context) error {
	reported, err := states(ctx, w.arrays)
	now := time.Now()
	if w.schedule.called(now, err) {
		return err
	}
	if w.schedule.failures == 1 && ctx.Err() == nil {
		w.console.Log.Warn().Msgf("Slurm will be asked again, for up to %v: %v", patience, err)
	}
	for a, list := range reported {
		for t, state := range list {
			w.tasks[a][t].update(now, state)
		}
	}
	return nil
}

func (w *watcher) collect(ctx context.Context, a *array, t int) error {
	known := &w.tasks[a][t]
	for _, listed := range a.Tasks[t] {
		run := w.awaited[listed.ID]
		if run.task != &a.Tasks[t] {
			continue
		}
		stored, err := w.folder.Run(run.ID)
		if err != nil {
			return err
		}
		made := run.Done(stored) || stored != nil && stored.Status == record.Failed
		if !made && !known.over(time.Now()) {
			continue
		}
		if !made {
			stored, err = w.fail(ctx, run.Planned, stored, taskError(a, t, known.state))
			if err != nil {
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

// fail stores that a task ended without a run. If the run turns out to be there after all, which a
// network file system may hide until one tries to write it, that run stands.
func (w *watcher) fail(ctx context.Context, planned config.Planned, seen *record.Run, cause error) (*record.Run, error) {
	failure := runner.Failure(ctx, w.experiment, planned, cause)
	if seen == nil {
		if err := w.folder.AddRun(failure); !errors.Is(err, fs.ErrExist) {
			return failure, err
		}
		if stored, err := w.folder.Run(planned.ID); err != nil || planned.Done(stored) {
			return stored, err
		}
	}
	return failure, w.folder.PutRun(failure)
}
