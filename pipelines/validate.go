package pipelines

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/sheet"
	"github.com/paretopath/paretopath/pipelines/internal/show"
	"github.com/paretopath/paretopath/pipelines/internal/solver"
	"github.com/paretopath/paretopath/pipelines/internal/store"
)

// Validate checks every run of an experiment, short of searching. Unless it is to check only the
// settings, it loads each network, and looks up in it what the runs name.
func (p *Program) Validate(ctx context.Context, request Request, settingsOnly bool) error {
	return p.withStudy(ctx, request, config.Reader.ReadExperiment, func(s study) error {
		slices.SortStableFunc(s.plan, func(a, b config.Planned) int { return cmp.Compare(a.Network, b.Network) })
		var networks int
		var loaded solver.Loaded
		for i, planned := range s.plan {
			fresh := i == 0 || planned.Network != s.plan[i-1].Network
			if fresh {
				networks++
			}
			if settingsOnly {
				continue
			}
			run, err := s.Run(ctx, planned.Index)
			if err == nil && fresh {
				loaded, err = p.load(ctx, run.Network)
			}
			if err == nil {
				err = cmp.Or(ctx.Err(), solver.Check(ctx, run, loaded.Network))
			}
			if err != nil {
				return s.InRun(planned.Index, err)
			}
		}
		return p.print(fmt.Sprintf("%s is valid: %s on %s.\n", sheet.Printable(request.File), show.Count(len(s.plan), "run"), show.Count(networks, "network")))
	})
}

// DryRun lists an experiment's runs, and which of them are done. It changes nothing.
func (p *Program) DryRun(ctx context.Context, request Request) error {
	return p.withStudy(ctx, request, config.Reader.ReadExperiment, func(s study) error {
		folder, err := store.Peek(s.Folder())
		if err != nil {
			return err
		}
		table := record.Table{Columns: sheet.Columns(append([]string{"run", "state"}, s.Matrix.Keys...)...)}
		states := map[string]string{}
		done := 0
		for _, planned := range s.plan {
			if states[planned.ID] == "" {
				stored, err := folder.Run(planned.ID)
				switch err = cmp.Or(err, ctx.Err()); {
				case err != nil:
					return err
				case planned.Done(stored):
					states[planned.ID] = "done"
					done++
				case stored != nil:
					states[planned.ID] = "to do again: " + string(stored.Status)
				default:
					states[planned.ID] = "to do"
				}
			}
			table.Rows = append(table.Rows, sheet.Texts(append([]string{planned.ID, states[planned.ID]}, s.Matrix.Parameters(planned.Index)...)...))
		}
		table.Notes = []string{fmt.Sprintf("%s for %s: %d done, %d to do.", show.Count(len(states), "run"), folder.Dir, done, len(states)-done)}
		return p.print(sheet.Text(table))
	})
}
