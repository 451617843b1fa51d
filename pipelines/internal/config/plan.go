package config

import (
	"context"
	"fmt"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/pipelines/internal/record"
)

// Planned is what must be known of a run to schedule it.
type Planned struct {
	Index   int           `json:"index"` // in the matrix
	ID      string        `json:"id"`
	Network string        `json:"network"`
	Limits  record.Limits `json:"limits,omitzero"`
}

// Plan checks every run that is not excluded, and lists them in the order of the matrix.
func (e *Experiment) Plan(ctx context.Context) ([]Planned, error) {
	var plan []Planned
	for index := range e.Matrix.Size() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		parameters := e.Matrix.Parameters(index)
		if slices.ContainsFunc(e.Matrix.excluded, func(s Selector) bool { return s.Matches(parameters) }) {
			continue
		}
		run, err := e.Run(ctx, index)
		if err != nil {
			return nil, e.InRun(index, err)
		}
		identity, err := e.Identify(ctx, index, run)
		if err != nil {
			return nil, e.InRun(index, err)
		}
		plan = append(plan, Planned{index, identity.Run, identity.Network, run.Settings.Limits.record()})
	}
	if len(plan) == 0 {
		return nil, e.Exclude.Fault("exclude", "every run is excluded", "exclude less")
	}
	return plan, nil
}

// InRun adds to an error which of several runs it concerns.
func (e *Experiment) InRun(index int, err error) error {
	if len(e.Matrix.Keys) == 0 {
		return err
	}
	return fmt.Errorf("%w (in the run with %s)", err, e.Matrix.Describe(e.Matrix.Parameters(index)))
}

// Done reports whether a stored run, which may be nil, makes it pointless to run again. One that a
// limit stopped does so until that limit is raised.
func (p Planned) Done(stored *record.Run) bool {
	switch {
	case stored == nil || stored.Status == record.Failed:
		return false
	case stored.Status != core.Partial, stored.StoppedBy == "":
		return true
	case stored.StoppedBy == record.TimeLimit:
		return p.Limits.Seconds > 0 && p.Limits.Seconds <= stored.Limits.Seconds
	case stored.StoppedBy == record.MemoryLimit:
		// With no limit, a strategy may stop at one of its own.
		return p.Limits.Bytes == stored.Limits.Bytes || p.Limits.Bytes > 0 && p.Limits.Bytes < stored.Limits.Bytes
	}
	return false
}
