// Package pipelines reads settings, builds the components that they name, and runs them.
//
// An [Engine] loads networks and answers queries with values. A [Program] has one method for each
// command of paretopath: it calls an engine, and writes what that gives. Both take each [Option].
package pipelines

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"syscall"
	"time"

	"github.com/rs/zerolog"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/console"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
	"github.com/paretopath/paretopath/pipelines/internal/show"
)

// Program writes results to one stream, and logs and progress to another.
type Program struct {
	out     io.Writer
	console *console.Console
	engine  *Engine // which starts its plugins anew for each command
}

// New makes a program. The level is debug, info, warn or error, and the format text or json. Either
// may be empty.
func New(stdout, stderr io.Writer, logLevel, logFormat string) (*Program, error) {
	return NewProgram(stdout, stderr, logLevel, logFormat)
}

// NewProgram is like [New], with additions to the engine that the program calls. That engine reads
// the variables of the process.
func NewProgram(stdout, stderr io.Writer, logLevel, logFormat string, options ...Option) (*Program, error) {
	c, err := console.New(stderr, logLevel, logFormat)
	if err != nil {
		return nil, err
	}
	engine, err := configure(c.Log, options)
	if err != nil {
		return nil, err
	}
	return &Program{stdout, c, engine}, nil
}

// Log is the program's log on standard error.
func (p *Program) Log() zerolog.Logger { return p.console.Log }

// Version is the version that results record.
func Version() string { return record.Version() }

// exit ends a command that has already said all that there is to say.
type exit int

const (
	failed     exit = 1
	badInput   exit = 2
	stopped    exit = 3
	infeasible exit = 4
	closedPipe exit = 141 // as for a program that SIGPIPE ends
)

func (e exit) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

// Exit logs the error of a command, and gives the exit status that stands for it.
func (p *Program) Exit(err error) int {
	if err == nil {
		return 0
	}
	if status, ok := errors.AsType[exit](err); ok {
		return int(status)
	}
	if write, ok := errors.AsType[*os.PathError](err); ok && write.Path == os.Stdout.Name() && errors.Is(write, syscall.EPIPE) {
		return int(closedPipe) // the reader has all that it wants
	}
	if errors.Is(err, context.Canceled) {
		p.console.Log.Warn().Msg("interrupted")
		return int(stopped)
	}
	p.console.Log.Error().Msg(err.Error())
	if _, ok := errors.AsType[*fault.Input](err); ok {
		return int(badInput)
	}
	return int(failed)
}

// Request is a file, with what the command line lays over it.
type Request struct {
	File    string   // a network or an experiment, as the command takes
	Plugins []string // to start besides those that the file names
	Sets    []string // each key=value
	Flags   []Flag   // which overrule Sets
	Format  string   // of the output; empty for a table
	All     bool     // a table shows every point, and routes whole
	Streets bool     // a table is followed by each path's streets
}

// Flag is a flag that stands for a setting.
type Flag struct {
	Name   string   // as typed, for errors
	Key    string   // of the setting, with dots
	Values []string // one, or the items of a list
}

// assignments gives what the request lays over its file.
func (r Request) assignments() ([]setting.Assignment, error) {
	var assignments []setting.Assignment
	for _, text := range r.Sets {
		assignment, err := config.ParseAssignment(text)
		if err != nil {
			return nil, err
		}
		assignments = append(assignments, assignment)
	}
	for _, flag := range r.Flags {
		value := setting.Texts(flag.Values, setting.Place{Source: flag.Name})
		if len(value.Items) == 1 {
			value = value.Items[0]
		}
		assignments = append(assignments, config.Assign(flag.Key, value))
	}
	return assignments, nil
}

// open reads the request's file and starts its plugins. The caller must close the experiment.
func (p *Program) open(ctx context.Context, request Request, read reading) (*config.Experiment, error) {
	return p.engine.open(ctx, request, func(reader config.Reader, file string, flags []setting.Assignment) (*config.Document, error) {
		reader.Variables = slices.Concat(os.Environ(), reader.Variables)
		return read(reader, file, flags)
	})
}

func (r Request) checkFormat(valid ...string) error {
	if r.Format == "" || slices.Contains(valid, r.Format) {
		return nil
	}
	return &fault.Input{File: "--format", Problem: fmt.Sprintf("%q is no format of this command", r.Format), Cure: setting.Choose(r.Format, valid)}
}

func (p *Program) view(request Request) show.View {
	return show.View{Width: console.Columns(p.out), All: request.All, Streets: request.Streets}
}

// busy says on a terminal what is being done, once that has taken a second.
func (p *Program) busy(doing string) (stop func()) {
	return p.console.Watch(time.Second, func(elapsed time.Duration) string { return fmt.Sprintf("%s, %.1f s", doing, elapsed.Seconds()) })
}

func (p *Program) print(text string) error {
	if _, err := io.WriteString(p.out, text); err != nil {
		return fmt.Errorf("cannot write the output: %w", err)
	}
	return nil
}

func printJSON[T any](p *Program, value T) error {
	if err := record.Write(p.out, value); err != nil {
		return fmt.Errorf("cannot write the output: %w", err)
	}
	return nil
}
