package pipelines

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/rs/zerolog"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/runner"
	"github.com/paretopath/paretopath/pipelines/internal/sheet"
	"github.com/paretopath/paretopath/pipelines/internal/show"
	"github.com/paretopath/paretopath/pipelines/internal/slurm"
	"github.com/paretopath/paretopath/pipelines/internal/store"
	"github.com/paretopath/paretopath/pipelines/internal/summary"
)

// study is an experiment all of whose settings have been checked.
type study struct {
	*config.Experiment
	plan    []config.Planned
	layouts []summary.Layout
	view    show.View      // of the result, if there is only one
	log     zerolog.Logger // of the runs
}

// withStudy checks the request's experiment, and keeps its plugins running while do runs.
func (p *Program) withStudy(ctx context.Context, request Request, read reading, do func(study) error) error {
	experiment, err := p.open(ctx, request, read)
	if err != nil {
		return err
	}
	defer experiment.Close()
	s := study{Experiment: experiment, view: p.view(request), log: p.console.Log}
	if s.layouts, err = summary.Layouts(experiment); err != nil {
		return err
	}
	stop := p.busy("checking the runs")
	s.plan, err = experiment.Plan(ctx)
	stop()
	if err != nil {
		return err
	}
	return do(s)
}

// Run makes the runs of an experiment that its folder lacks, and sums all of them up. To detach is
// to return once Slurm has taken the jobs.
func (p *Program) Run(ctx context.Context, request Request, detach bool) error {
	return p.withStudy(ctx, request, config.Reader.ReadExperiment, func(s study) error {
		return p.makeRuns(ctx, s, detach, func(folder *store.Folder, done int) error { return p.conclude(ctx, s, folder, done) })
	})
}

// makeRuns makes the runs that the study's folder lacks. Unless it detaches, it then calls conclude
// with the number that were done before.
func (p *Program) makeRuns(ctx context.Context, s study, detach bool, conclude func(folder *store.Folder, done int) error) error {
	if s.Executor == "slurm" {
		if err := slurm.Available(); err != nil {
			return err
		}
	} else if detach {
		return &fault.Input{File: "--detach", Problem: "only jobs on Slurm can be left to run", Cure: "add --executor slurm"}
	}
	folder, release, err := store.Claim(s.Folder())
	if err != nil {
		return err
	}
	defer release()
	listed := make([]store.Listed, len(s.plan))
	for i, planned := range s.plan {
		listed[i] = store.Listed{ID: planned.ID, Parameters: s.Matrix.Parameters(planned.Index)}
	}
	if err := folder.Declare(s.Name, s.Matrix.Keys, listed); err != nil {
		return err
	}
	for _, warning := range folder.Warnings() {
		p.console.Log.Warn().Msg(warning)
	}
	pending, done, err := runner.Pending(ctx, folder, s.plan)
	if err != nil {
		return err
	}
	if detach && len(pending) > 0 {
		if _, err := slurm.Submit(ctx, s.Experiment, folder, pending, p.console); err != nil {
			return err
		}
		return p.print(fmt.Sprintf("Slurm has %s to make, and %d are done. Give the same command again to collect them.\n", show.Count(len(pending), "run"), done))
	}
	if err := p.execute(ctx, s, folder, pending, done); err != nil && ctx.Err() == nil && !errors.Is(err, runner.ErrFailFast) {
		return err
	}
	return conclude(folder, done)
}

func (p *Program) execute(ctx context.Context, s study, folder *store.Folder, pending []config.Planned, done int) error {
	tracker := runner.Track(p.console, s.Experiment, done, len(pending))
	defer tracker.Stop()
	if s.Executor != "slurm" {
		return runner.Run(ctx, s.Experiment, folder, pending, tracker, s.log)
	}
	jobs, err := slurm.Submit(ctx, s.Experiment, folder, pending, p.console)
	if err != nil {
		return err
	}
	return jobs.Wait(ctx, tracker)
}

// conclude sums up what the folder has, also after an interrupt.
func (p *Program) conclude(ctx context.Context, s study, folder *store.Folder, done int) error {
	stop := p.busy("writing the summaries")
	outcome, err := summary.Write(folder, s.Matrix, s.layouts)
	stop()
	if err != nil {
		return err
	}
	var page []string
	if len(s.plan) == 1 {
		only, err := folder.Run(s.plan[0].ID)
		if err != nil {
			return err
		}
		if only != nil && only.Status != record.Failed {
			page = append(page, show.Result(&only.Result, s.view))
		}
	}
	if len(s.plan) > 1 || len(s.layouts) > 0 {
		for _, table := range outcome.Tables {
			page = append(page, sheet.Text(table))
		}
	}
	for _, disagreement := range outcome.Disagreements {
		p.console.Log.Error().Msg(disagreement)
	}
	// The report comes first, so that a reader of the output who has gone does not lose it.
	var aboutReport string
	if ctx.Err() == nil {
		aboutReport, err = p.renewReport(ctx, folder, s.Report)
	}
	printed := p.print(strings.Join(append(page, tally(outcome, folder, done)), "\n") + aboutReport)
	return cmp.Or(err, printed, verdict(outcome))
}

func tally(outcome *summary.Outcome, folder *store.Folder, done int) string {
	text := fmt.Sprintf("%s: %s", show.Count(outcome.Counts.Total(), "run"), outcome.Counts)
	if done > 0 {
		text += fmt.Sprintf(" (%d already done)", done)
	}
	if n := len(outcome.Disagreements); n > 0 {
		text += fmt.Sprintf(". EXACT ANSWERS DISAGREE in %s", show.Count(n, "case"))
	}
	return fmt.Sprintf("%s.\nResults: %s\n", text, sheet.Printable(filepath.Clean(folder.Dir)))
}

// verdict counts a proof that no path is feasible as an answer, unless no run found a path.
func verdict(outcome *summary.Outcome) error {
	switch counts := outcome.Counts; {
	case outcome.BadInput == counts.Total():
		return badInput
	case counts[record.Failed] > 0 || len(outcome.Disagreements) > 0:
		return failed
	case counts[core.Partial]+counts[summary.Missing] > 0:
		return stopped
	case counts[core.Infeasible] == counts.Total():
		return infeasible
	}
	return nil
}

// Task makes the runs of one task of the Slurm job array that a file describes.
func (p *Program) Task(ctx context.Context, file string, task int) error {
	return slurm.Task(ctx, p.engine.components, file, task, p.console)
}
