package pipelines

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/rs/zerolog"

	"github.com/paretopath/paretopath/pipelines/internal/backtest"
	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/figure"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
	"github.com/paretopath/paretopath/pipelines/internal/sheet"
	"github.com/paretopath/paretopath/pipelines/internal/store"
	"github.com/paretopath/paretopath/pipelines/internal/summary"
)

// Backtest says what [Program.Backtest] is to test. A field left at zero has its default.
type Backtest struct {
	Trips   int    // random ones; by default 100
	Queries string // a table of trips, in place of random ones
	Depart  string // a clock time, or a range from which each random trip draws its own; by default 07:00..19:00
	HoldOut string // as a network's scenarios.hold_out; by default random:0.5
	Splits  int    // of the days, for a random hold-out; by default 5
	Seed    int    // of the trips and the splits
	Tick    string // of the independent model; by default one that suits the links

	Figures []string // files for the calibration plot, besides the one in the result folder
	Detach  bool     // return once Slurm has taken the jobs
}

// Backtest fits the independent model and that of whole days on some days of the request's network,
// and prints how often their percentiles were missed on the others. Its searches are the runs of an
// experiment, so it resumes, and the request may set what an experiment may.
func (p *Program) Backtest(ctx context.Context, request Request, test Backtest) error {
	design, err := backtest.Design{
		Trips: test.Trips, Queries: test.Queries, Depart: test.Depart, HoldOut: test.HoldOut, Splits: test.Splits, Seed: test.Seed, Tick: test.Tick,
	}.Settle()
	if err := cmp.Or(err, request.checkFormat("table", "json", "csv")); err != nil {
		return err
	}
	for _, path := range test.Figures {
		if _, err := figure.FormatOf(path); err != nil || checkOutput(path) != nil {
			return cmp.Or(err, checkOutput(path))
		}
	}
	net, err := p.network(ctx, request, test.Figures...)
	if err != nil {
		return err
	}
	settings, err := design.Experiment(net)
	if err != nil {
		return err
	}
	settings = append(settings, config.Assign("name", setting.Text(backtestName(request.File), setting.Place{})))
	read := func(reader config.Reader, file string, flags []setting.Assignment) (*config.Document, error) {
		return reader.ForNetwork(file, slices.Concat(settings, flags))
	}
	return p.withStudy(ctx, request, read, func(s study) error {
		if err := design.Check(s.Experiment); err != nil {
			return err
		}
		s.log = s.log.Hook(withoutRepeats()) // each split loads the network anew, and has the same to say of it
		return p.makeRuns(ctx, s, test.Detach, func(folder *store.Folder, done int) error {
			return p.concludeBacktest(ctx, s, folder, done, design, request.Format, test.Figures)
		})
	})
}

// backtestName takes in the file's folder, since many networks are called network.yaml.
func backtestName(file string) string {
	path, _ := filepath.Abs(file) // if it fails, the name is only less telling
	stem, _, _ := strings.Cut(filepath.Base(file), ".")
	return "backtest-" + filepath.Base(filepath.Dir(path)) + "-" + stem
}

func withoutRepeats() zerolog.HookFunc {
	var said sync.Map
	return func(event *zerolog.Event, level zerolog.Level, message string) {
		if level != zerolog.WarnLevel {
			return
		}
		if _, repeated := said.LoadOrStore(message, true); repeated {
			event.Discard()
		}
	}
}

// concludeBacktest scores what the folder has, also after an interrupt.
func (p *Program) concludeBacktest(ctx context.Context, s study, folder *store.Folder, done int, design backtest.Design, format string, figures []string) error {
	stop := p.busy("scoring the promises")
	outcome, summaryErr := summary.Write(folder, s.Matrix, s.layouts)
	result, scoreErr := design.Score(folder)
	stop()
	if err := cmp.Or(summaryErr, scoreErr); err != nil {
		return err
	}
	counts := tally(outcome, folder, done)
	if result.Cases == 0 {
		p.console.Log.Error().Msg("no trip has a route under both models; " + result.Example() + "; --depart sets the hours of the trips, and gaps fills holes in the data")
		p.console.News.Info().Msg(strings.Join(strings.Fields(counts), " "))
		return cmp.Or[error](verdict(outcome), infeasible)
	}
	saveErr := saveBacktest(folder, result, figures)
	var err error
	switch format {
	case "json":
		err = printJSON(p, result)
	case "csv":
		err = sheet.CSV(p.out, result.Rows)
	default:
		err = p.print(sheet.Text(result.Table()) + "\n" + counts)
	}
	if s.Report && ctx.Err() == nil {
		_, reportErr := p.writeReport(ctx, folder, "")
		err = errors.Join(err, reportErr)
	}
	return cmp.Or(saveErr, err, verdict(outcome))
}

func saveBacktest(folder *store.Folder, result *backtest.Result, figures []string) error {
	err := errors.Join(
		folder.WriteJSON(store.BacktestFile, result),
		folder.Write(store.PromisesFile, func(w io.Writer) error { return sheet.CSV(w, result.Rows) }),
	)
	for _, path := range slices.Concat([]string{filepath.Join(folder.Dir, store.CalibrationFile)}, figures) {
		format, _ := figure.FormatOf(path) // Backtest has seen it
		err = errors.Join(err, store.WriteFile(path, func(w io.Writer) error { return result.Plot(w, format) }))
	}
	return err
}
