// Package slurm makes an experiment's runs in job arrays. Tasks write to the result folder as a
// local run does, so the folder must be on a file system that the nodes share.
package slurm

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/console"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/runner"
	"github.com/paretopath/paretopath/pipelines/internal/show"
	"github.com/paretopath/paretopath/pipelines/internal/store"
)

// Jobs are the job arrays that are at work on a folder's pending runs.
type Jobs struct {
	experiment *config.Experiment
	folder     *store.Folder
	console    *console.Console
	arrays     []*array
	awaited    map[string]awaited // by the run's ID
}

// awaited is a run, with the task that is to make it.
type awaited struct {
	config.Planned
	task *[]config.Planned
}

// Submit sees to it that a task is to make each pending run. It takes over the tasks that an earlier
// command left at work, and submits the rest. If it fails, what it did submit is cancelled.
func Submit(ctx context.Context, experiment *config.Experiment, folder *store.Folder, pending []config.Planned, c *console.Console) (*Jobs, error) {
	j := &Jobs{experiment: experiment, folder: folder, console: c, awaited: map[string]awaited{}}
	dir, err := filepath.Abs(folder.Dir)
	if err != nil {
		return nil, err
	}
	workDir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	pending, err = j.adopt(ctx, dir, pending)
	if err != nil || len(pending) == 0 {
		return j, err
	}
	settings := experiment.Slurm
	adopted := len(j.arrays)
	perTask := cmp.Or(settings.RunsPerTask, (len(pending)-1)/settings.ArraySize+1)
	for tasks := range slices.Chunk(slices.Collect(slices.Chunk(pending, perTask)), settings.ArraySize) {
		a := &array{Version: arrayVersion, Name: jobName(), WorkDir: workDir, Folder: dir, Document: experiment.Document, Tasks: tasks}
		a.User = currentUser()
		a.Cluster = requestedClusters(settings.Options)
		j.arrays = append(j.arrays, a)
		if err := cmp.Or(j.start(ctx, a), ctx.Err()); err != nil {
			j.arrays = j.arrays[adopted:]
			j.cancel(ctx)
			return nil, err
		}
	}
	return j, nil
}

func jobName() string {
	return "paretopath-" + time.Now().UTC().Format("0102-150405-") + strings.ToLower(rand.Text()[:8])
}

func (j *Jobs) start(ctx context.Context, a *array) error {
	runs := 0
	for t, task := range a.Tasks {
		for _, planned := range task {
			j.awaited[planned.ID] = awaited{planned, &a.Tasks[t]}
			runs++
			// An old failure would be taken for the task's own.
			if err := j.folder.ForgetFailure(planned.ID); err != nil {
				return err
			}
		}
	}
	if err := a.save(j.folder); err != nil {
		return err
	}
	if err := submit(ctx, a, j.experiment.Slurm); err != nil {
		return err
	}
	job := a.Job
	if a.Cluster != "" {
		job += " on " + a.Cluster
	}
	j.console.News.Info().Msgf("submitted job %s (%s): %s in %s", job, a.Name, show.Count(runs, "run"), show.Count(len(a.Tasks), "task"))
	return a.save(j.folder)
}

// adopt takes over earlier arrays, and gives the pending runs that none of their tasks will make.
func (j *Jobs) adopt(ctx context.Context, dir string, pending []config.Planned) ([]config.Planned, error) {
	earlier, err := arraysIn(dir)
	if err != nil {
		return nil, err
	}
	wanted := make(map[string]config.Planned, len(pending))
	for _, planned := range pending {
		wanted[planned.ID] = planned
	}
	reported, err := j.statesOfEarlier(ctx, earlier)
	if err != nil {
		return nil, err
	}
	for _, a := range earlier {
		now := reported[a]
		before := len(j.awaited)
		for t, task := range a.Tasks {
			left := slices.DeleteFunc(slices.Clone(task), func(p config.Planned) bool { return wanted[p.ID].ID == "" || wanted[p.ID].Limits != p.Limits })
			if !now[t].ended() && now[t] != ending {
				for _, planned := range left {
					j.awaited[planned.ID] = awaited{wanted[planned.ID], &a.Tasks[t]}
				}
			} else if now[t] != completed && now[t] != ending && slices.ContainsFunc(left, j.unmade) {
				j.console.Log.Warn().Msgf("the runs that an earlier task left are submitted again: %v", taskError(a, t, now[t]))
			}
		}
		switch {
		case len(j.awaited) > before:
			j.arrays = append(j.arrays, a)
			j.console.News.Info().Msgf("the job %s is still at work on %s", a.Name, show.Count(len(j.awaited)-before, "run"))
		case !slices.ContainsFunc(now, func(s state) bool { return !s.ended() }):
			a.retire()
		}
	}
	return slices.DeleteFunc(slices.Clone(pending), func(p config.Planned) bool { return j.awaited[p.ID].task != nil }), nil
}

// statesOfEarlier tries a few times, as a busy controller drops calls. It then gives up, since someone
// is waiting for the command to start.
func (j *Jobs) statesOfEarlier(ctx context.Context, earlier []*array) (reported map[*array][]state, err error) {
	const attempts = 3
	for _, a := range earlier {
		if a.User == "" { // an earlier release noted neither the user nor the cluster
			a.Cluster = requestedClusters(j.experiment.Slurm.Options)
		}
	}
	for attempt := range attempts {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(time.Duration(attempt) * time.Second):
		}
		reported, err = states(ctx, earlier)
		if err == nil {
			return reported, nil
		}
	}
	return nil, fmt.Errorf("cannot learn whether earlier jobs are still at work; try again when Slurm answers: %w", err)
}

func (j *Jobs) unmade(planned config.Planned) bool {
	stored, err := j.folder.Run(planned.ID)
	return err == nil && (stored == nil || stored.StoppedBy == record.Interrupt)
}

func arraysIn(dir string) ([]*array, error) {
	entries, err := os.ReadDir(filepath.Join(dir, arraysDir))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var arrays []*array
	for _, entry := range entries {
		if !entry.IsDir() {
			continue
		}
		a, err := readArray(filepath.Join(dir, arraysDir, entry.Name(), arrayFile))
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return nil, err
		}
		// The tasks of a folder that has been copied or moved do not write to this one.
		if sameFolder(a.Folder, dir) && a.Name == entry.Name() {
			arrays = append(arrays, a)
		}
	}
	return arrays, nil
}

func sameFolder(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}

// cancel cancels the arrays, even after the end of ctx.
func (j *Jobs) cancel(ctx context.Context) {
	ctx = context.WithoutCancel(ctx)
	var cancelled []*array
	for _, a := range j.arrays {
		if _, err := command(ctx, "scancel", on(a.Cluster, "--name="+a.Name)...); err != nil {
			j.console.Log.Error().Msgf("the job %s may still be running: %v", a.Name, err)
		} else {
			cancelled = append(cancelled, a)
		}
	}
	// scancel succeeds even if it finds no job, and a task that still starts needs its array's files.
	reported, _ := states(ctx, cancelled) // with no answer, scancel's word stands
	for _, a := range cancelled {
		if slices.Contains(reported[a], waiting) {
			j.console.Log.Warn().Msgf("the job %s is still pending after scancel; the same command takes it up again", a.Name)
		} else {
			a.retire()
		}
	}
}

// Wait follows the jobs until each run is stored, and stores a failure for each run whose task ends
// without it. The end of ctx, or [runner.ErrFailFast], cancels the jobs; other errors leave them be.
func (j *Jobs) Wait(ctx context.Context, tracker *runner.Tracker) error {
	poll := max(j.experiment.Slurm.Poll, 10*time.Millisecond)
	w := j.watch(tracker, poll)
	var err error
	for len(j.awaited) > 0 && err == nil {
		select {
		case <-ctx.Done():
		case <-time.After(poll):
			err = w.poll(ctx)
		}
		err = cmp.Or(ctx.Err(), err)
	}
	switch {
	case err == nil:
		for _, a := range j.arrays {
			a.retire()
		}
	case ctx.Err() != nil || errors.Is(err, runner.ErrFailFast):
		j.console.News.Info().Msg("cancelling the Slurm jobs")
		j.cancel(ctx)
	default:
		err = fmt.Errorf("%w; the jobs go on, and the same command takes them up again", err)
	}
	return err
}
