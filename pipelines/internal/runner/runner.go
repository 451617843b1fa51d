// Package runner makes an experiment's runs on this machine, and stores them.
package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"sync/atomic"
	"time"

	"github.com/rs/zerolog"
	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/solver"
	"github.com/paretopath/paretopath/pipelines/internal/store"
)

// Pending lists each run of a plan that is not done, once, with those on one network together.
func Pending(ctx context.Context, folder *store.Folder, plan []config.Planned) (pending []config.Planned, done int, err error) {
	seen := make(map[string]bool, len(plan))
	order := map[string]int{}
	for _, planned := range plan {
		if seen[planned.ID] {
			continue
		}
		seen[planned.ID] = true
		stored, err := folder.Run(planned.ID)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, 0, err
		}
		if planned.Done(stored) {
			done++
			continue
		}
		pending = append(pending, planned)
		if order[planned.Network] == 0 {
			order[planned.Network] = len(pending)
		}
	}
	slices.SortStableFunc(pending, func(a, b config.Planned) int { return order[a.Network] - order[b.Network] })
	return pending, done, nil
}

type runner struct {
	experiment *config.Experiment
	folder     *store.Folder
	tracker    *Tracker
	log        zerolog.Logger
	networks   map[string]*lease
	solve      func(context.Context, *config.Run, solver.Loaded, solver.Options) (*solver.Answer, error)

	cores, jobs int
	free        *semaphore.Weighted // of cores
	// heldWithLimit is how many cores a run with a memory limit holds, however few it uses. It grows when
	// runs crowd each other out of the one heap that they share.
	heldWithLimit atomic.Int64
}

// Run makes the pending runs. One that fails is stored as such, and is no error. The error is for
// what stops them all: the disk, the end of ctx, or [ErrFailFast].
func Run(ctx context.Context, experiment *config.Experiment, folder *store.Folder, pending []config.Planned, tracker *Tracker, log zerolog.Logger) error {
	cores := runtime.GOMAXPROCS(0)
	if experiment.Jobs > cores {
		log.Warn().Msgf("%d jobs are asked for, but there are only %d cores; %[2]d will run at a time", experiment.Jobs, cores)
	}
	r := &runner{experiment: experiment, folder: folder, tracker: tracker, log: log, solve: solver.Solve, cores: cores}
	return r.run(ctx, pending)
}

func (r *runner) run(ctx context.Context, pending []config.Planned) error {
	r.networks = leasesOf(pending)
	r.free = semaphore.NewWeighted(int64(r.cores))
	r.jobs = min(cmp.Or(r.experiment.Jobs, r.cores), r.cores, len(pending))
	r.heldWithLimit.Store(1)
	var next atomic.Int64
	workers, ctx := errgroup.WithContext(ctx)
	for range r.jobs {
		workers.Go(func() error {
			for i := next.Add(1) - 1; i < int64(len(pending)); i = next.Add(1) - 1 {
				if err := r.finish(ctx, pending[i]); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return workers.Wait()
}

// finish makes a run and stores it.
func (r *runner) finish(ctx context.Context, planned config.Planned) error {
	defer r.networks[planned.Network].release()
	stored, err := r.answer(ctx, planned)
	switch {
	case err != nil && ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, errStore):
		return err
	case err != nil:
		failure := Failure(ctx, r.experiment, planned, err)
		if stored != nil && len(stored.Points) > 0 { // what a strategy found before it failed
			stored.Status = record.Failed
			stored.Reason = failure.Reason
			failure.Result = stored.Result
			failure.Geometry = stored.Geometry
		}
		stored = failure
	}
	stored.Finished = time.Now().UTC()
	if stored.StoppedBy == record.Interrupt {
		return cmp.Or(r.storeInterrupted(stored), ctx.Err())
	}
	if err := r.folder.PutRun(stored); err != nil {
		return err
	}
	return r.tracker.Finished(planned, stored)
}

// storeInterrupted stores what an interrupted run has found, unless an earlier try got further.
func (r *runner) storeInterrupted(stored *record.Run) error {
	earlier, err := r.folder.Run(stored.ID)
	if err != nil || len(stored.Points) == 0 {
		return err
	}
	if earlier != nil && len(earlier.Points) > 0 && (earlier.Status != core.Partial || earlier.Stats.SolveSeconds > stored.Stats.SolveSeconds) {
		return nil
	}
	return r.folder.PutRun(stored)
}

// Failure gives the record of a run that ended with an error.
func Failure(ctx context.Context, experiment *config.Experiment, planned config.Planned, cause error) *record.Run {
	stored := &record.Run{Result: record.Result{Schema: record.Schema, Points: []record.Point{}}, ID: planned.ID, Version: record.Version()}
	if run, err := experiment.Run(ctx, planned.Index); err == nil {
		if identity, err := experiment.Identify(ctx, planned.Index, run); err == nil && identity.Run == planned.ID {
			stored = experiment.Record(planned.Index, run, identity)
		}
		stored.Result = *solver.Blank(run)
	}
	_, stored.BadInput = errors.AsType[*fault.Input](cause)
	stored.Status = record.Failed
	stored.Reason = cause.Error()
	stored.Finished = time.Now().UTC()
	return stored
}

// recovered turns a panic into the error of the one run that it concerns.
func recovered(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
	}
}

// answer makes a run. Runs share a heap and their plugins, so one that meets its memory limit or
// loses a plugin beside others may be innocent: it is made again with more room, at last alone.
func (r *runner) answer(ctx context.Context, planned config.Planned) (stored *record.Run, err error) {
	defer recovered(&err)
	run, err := r.experiment.Run(ctx, planned.Index)
	if err != nil {
		return nil, err
	}
	identity, err := r.experiment.Identify(ctx, planned.Index, run)
	if err != nil {
		return nil, err
	}
	if identity.Run != planned.ID {
		return nil, errors.New("an input file or a plugin has changed since the experiment started; run it again")
	}
	stored = r.experiment.Record(planned.Index, run, identity)
	threads := min(cmp.Or(run.Settings.Threads, r.cores/r.jobs), r.cores)
	for held := threads; ; {
		if run.Settings.Limits.Memory > 0 {
			held = max(held, int(r.heldWithLimit.Load()))
		}
		losses := pluginLosses(run)
		err = r.attempt(ctx, run, identity, stored, threads, held)
		switch alone := held == r.cores || r.jobs == 1; {
		case alone || ctx.Err() != nil:
			return stored, err
		case err == nil && stored.StoppedBy == record.MemoryLimit && run.Settings.Limits.Memory > 0:
			r.heldWithLimit.Store(int64(min(2*held, r.cores)))
		case err != nil && pluginLosses(run) > losses:
			r.log.Warn().Msgf("run %s lost a plugin that it shared with others, and is tried again alone", planned.ID)
			held = r.cores
		default:
			return stored, err
		}
	}
}

func pluginLosses(run *config.Run) (losses int) {
	for _, plugin := range run.Plugins() {
		losses += plugin.Losses()
	}
	return losses
}

// attempt fills in a run's result, while it holds so many cores.
func (r *runner) attempt(ctx context.Context, run *config.Run, identity config.Identity, stored *record.Run, threads, held int) error {
	if err := r.free.Acquire(ctx, int64(held)); err != nil {
		return err
	}
	defer r.free.Release(int64(held))
	shared, err := r.networks[identity.Network].get(func() (shared sharedNetwork, err error) {
		defer recovered(&err)
		if shared.Loaded, err = solver.Load(ctx, run.Network, r.log); err != nil {
			return shared, err
		}
		if err := r.experiment.Unchanged(identity.Inputs); err != nil {
			return shared, err
		}
		if shared.geometry, err = r.folder.PutGeometry(shared.Network); err != nil {
			return shared, fmt.Errorf("%w: %w", errStore, err)
		}
		return shared, nil
	})
	if err != nil {
		return err
	}
	progress, unwatch := r.tracker.watchSearch()
	defer unwatch()
	answer, err := r.solve(ctx, run, shared.Loaded, solver.Options{Threads: threads, Progress: progress})
	if answer != nil {
		stored.Result = *answer.Result
		stored.Geometry = shared.geometry
		r.tracker.remark(answer)
	}
	return err
}

var errStore = errors.New("the network's geometry is not stored")
