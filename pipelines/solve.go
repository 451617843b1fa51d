package pipelines

import (
	"context"
	"fmt"
	"math"
	"sync/atomic"
	"time"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/console"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/sheet"
	"github.com/paretopath/paretopath/pipelines/internal/show"
	"github.com/paretopath/paretopath/pipelines/internal/solver"
)

// Solve makes the one run of an experiment on the request's network, and prints its result. The
// settings say whether that is a front, a ranking or an evaluation.
func (p *Program) Solve(ctx context.Context, request Request) error {
	if err := request.checkFormat("table", "json", "csv", "geojson"); err != nil {
		return err
	}
	experiment, err := p.open(ctx, request, config.ForNetwork)
	if err != nil {
		return err
	}
	defer experiment.Close()
	if runs := experiment.Matrix.Size(); runs > 1 {
		return &fault.Input{Problem: fmt.Sprintf("the settings make %d runs", runs), Cure: "put them in an experiment, and use paretopath run"}
	}
	run, err := experiment.Run(ctx, 0)
	if err != nil {
		return err
	}
	answer := solver.Interrupted(run)
	loaded, err := p.load(ctx, run.Network)
	if err == nil {
		progress, stop := watchSearch(p.console)
		answer, err = solver.Solve(ctx, run, loaded, solver.Options{Threads: run.Settings.Threads, Progress: progress})
		stop()
	} else if ctx.Err() != nil {
		err = nil
	}
	if err != nil {
		return err
	}
	if err := p.printAnswer(request.Format, answer, loaded.Network); err != nil {
		return err
	}
	return outcome(answer.Result)
}

func (p *Program) load(ctx context.Context, source core.Source) (solver.Loaded, error) {
	stop := p.console.Watch(time.Second, func(elapsed time.Duration) string {
		return fmt.Sprintf("loading the network, %.1f s", elapsed.Seconds())
	})
	defer stop()
	return solver.Load(ctx, source, p.console.Log)
}

// watchSearch shows a search that takes over a second. Progress is nil if nobody would see it.
func watchSearch(c *console.Console) (progress func(core.Progress), stop func()) {
	if !c.Terminal() {
		return nil, func() {}
	}
	var latest atomic.Pointer[core.Progress]
	latest.Store(&core.Progress{Gap: math.Inf(1)})
	return func(now core.Progress) { latest.Store(&now) }, c.Watch(time.Second, func(elapsed time.Duration) string {
		now, gap := latest.Load(), "unknown"
		if !math.IsInf(now.Gap, 1) {
			gap = show.Percent(now.Gap)
		}
		return fmt.Sprintf("%s, gap %s, %.1f s (Ctrl-C stops and keeps them)", show.Count(now.Points, "point"), gap, elapsed.Seconds())
	})
}

func (p *Program) printAnswer(format string, answer *solver.Answer, net *network.Network) error {
	if format == "" || format == "table" {
		var notes string
		for _, note := range answer.Notes {
			notes += sheet.Printable(note) + "\n"
		}
		p.logUnproven(answer.Result, core.Infeasible)
		return p.print(notes + show.Result(answer.Result))
	}
	for _, note := range answer.Notes {
		p.console.News.Info().Msg(note)
	}
	p.logUnproven(answer.Result, core.Infeasible, core.Partial)
	if format == "csv" {
		return sheet.CSV(p.out, show.Points(answer.Result))
	}
	return printJSON(p, answer.Result)
}

// logUnproven gives the reason for an exit status to those who do not read the output.
func (p *Program) logUnproven(result *record.Result, statuses ...core.Status) {
	for _, status := range statuses {
		if result.Status == status {
			p.console.Log.Warn().Msg(show.Verdict(result))
		}
	}
}

func outcome(result *record.Result) error {
	switch result.Status {
	case core.Partial:
		return stopped
	case core.Infeasible:
		return infeasible
	}
	return nil
}
