package summary

import (
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/sheet"
	"github.com/paretopath/paretopath/pipelines/internal/store"
)

// Outcome is how an experiment stands.
type Outcome struct {
	record.Summary
	Counts   Counts
	BadInput int // the runs that failed over something that the user must correct
}

// Write reads the runs that the folder's manifest lists, and writes all the files that sum them
// up. With no layouts, the runs are grouped by the keys of the matrix.
func Write(folder *store.Folder, matrix *config.Matrix, layouts []Layout) (*Outcome, error) {
	saveCSV := func(name string, rows sheet.Rows) error {
		return sheet.SaveCSV(func(write func(io.Writer) error) error { return folder.Write(name, write) }, rows)
	}
	rows := make([]*row, len(folder.Manifest.Runs))
	// Most experiments need only the usual columns, and then each run is read once.
	var needed pointColumns
	err := saveCSV(store.PointsFile, pointRows(folder, usualColumns, &needed, rows))
	if err == nil && needed != usualColumns {
		err = saveCSV(store.PointsFile, pointRows(folder, needed, &needed, rows))
	}
	if err != nil {
		return nil, err
	}
	outcome := &Outcome{Summary: record.Summary{Schema: record.Schema, Disagreements: compare(rows, matrix.Describe)}}
	if err := saveCSV(store.RunsFile, runRows(matrix.Keys, needed.criteria, rows)); err != nil {
		return nil, err
	}
	if len(layouts) == 0 {
		layouts = defaultLayouts(matrix, rows)
	}
	for _, layout := range layouts {
		outcome.Tables = append(outcome.Tables, layout.table(matrix.Keys, rows))
	}
	if err := folder.PutSummary(&outcome.Summary); err != nil {
		return nil, err
	}
	for _, table := range outcome.Tables {
		csv, markdown, latex := store.TableFiles(table.Name)
		if err := saveCSV(csv, sheet.RowsOf(table)); err != nil {
			return nil, err
		}
		if err := folder.WriteBytes(markdown, []byte(sheet.Markdown(table))); err != nil {
			return nil, err
		}
		if err := folder.WriteBytes(latex, []byte(sheet.LaTeX(table))); err != nil {
			return nil, err
		}
	}
	rows = distinct(rows)
	outcome.Counts = count(rows)
	for _, r := range rows {
		if r.badInput {
			outcome.BadInput++
		}
	}
	return outcome, nil
}

// heading puts the matrix's keys between the run's ID and the other columns, from which they must differ.
func heading(keys, others []string) []string {
	titles := []string{"run"}
	for _, key := range keys {
		if key == "run" || slices.Contains(others, key) {
			key = "matrix." + key
		}
		titles = append(titles, key)
	}
	return append(titles, others...)
}

// runRows gives a row for each run, with every metric that has one value and needs no baseline.
func runRows(keys []string, criteria int, rows []*row) sheet.Rows {
	figures := slices.DeleteFunc(slices.Clone(metrics), func(m metric) bool {
		if m.rare {
			return !slices.ContainsFunc(rows, func(r *row) bool { return !math.IsNaN(m.value(subject{row: r})) })
		}
		return m.value == nil || m.compares
	})
	columns := []string{"status", "from", "to", "depart"}
	for c := range criteria {
		columns = append(columns, "criterion_"+strconv.Itoa(c+1))
	}
	for _, m := range figures {
		columns = append(columns, m.name)
	}
	return func(emit func(...string) error) error {
		if err := emit(heading(keys, append(slices.Clip(columns), "stopped_by", "reason"))...); err != nil {
			return err
		}
		for _, r := range rows {
			cells := slices.Concat([]string{r.ID}, r.Parameters, []string{string(r.status), r.query.From, r.query.To, r.query.Depart})
			for c := range criteria {
				cells = append(cells, textAt(r.criteria, c))
			}
			for _, m := range figures {
				cells = append(cells, sheet.Number(where(r.answered(), m.value(subject{row: r, reference: r.reference}))))
			}
			if err := emit(append(cells, string(r.stoppedBy), sheet.Printable(r.reason))...); err != nil {
				return err
			}
		}
		return nil
	}
}
