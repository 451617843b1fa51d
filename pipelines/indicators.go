package pipelines

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
	"github.com/paretopath/paretopath/pipelines/internal/sheet"
	"github.com/paretopath/paretopath/pipelines/internal/summary"
)

type indicators struct {
	File        string        `json:"file"`
	Points      int           `json:"points"`
	Hypervolume record.Bound  `json:"hypervolume"`
	Epsilon     *record.Bound `json:"epsilon,omitempty"` // against the other front
}

// Indicators measures the fronts in one or two JSON results: the hypervolume of each, and its
// epsilon against the other. An empty reference stands for 10% beyond the worst values.
func (p *Program) Indicators(request Request, files []string, reference []float64) error {
	if err := request.checkFormat("table", "json"); err != nil {
		return err
	}
	var criteria []string
	var fronts [][][2]float64
	for _, path := range files {
		result, err := readFront(path)
		if err != nil {
			return err
		}
		if criteria != nil && result.Criteria != nil && !slices.Equal(criteria, result.Criteria) {
			p.console.Log.Warn().Msgf("the two fronts have different criteria: %v and %v", criteria, result.Criteria)
		}
		criteria, fronts = result.Criteria, append(fronts, result.Values())
	}
	corner := summary.Reference(slices.Concat(fronts...))
	if copy(corner[:], reference); len(reference) != 0 && (len(reference) != 2 || !record.Bound(corner[0]+corner[1]).Known()) {
		return &fault.Input{File: "--reference", Problem: "the reference point needs two numbers", Cure: "give one for each criterion, as in 200,300"}
	}
	table := record.Table{Columns: sheet.Columns("front", "points", "hypervolume", "epsilon")[:2+len(files)]}
	table.Notes = []string{fmt.Sprintf("The hypervolume is the area that a front covers, up to (%.6g, %.6g).", corner[0], corner[1])}
	var measured []indicators
	for i, points := range fronts {
		m := indicators{File: files[i], Points: len(points), Hypervolume: record.Bound(front.Hypervolume(points, corner))}
		row := sheet.Texts(m.File, fmt.Sprint(m.Points), fmt.Sprintf("%.8g", m.Hypervolume))
		if len(fronts) == 2 {
			m.Epsilon = new(record.Bound(front.Epsilon(points, fronts[1-i])))
			row = append(row, record.Cell{Text: fmt.Sprintf("%.4g", *m.Epsilon)})
		}
		measured, table.Rows = append(measured, m), append(table.Rows, row)
	}
	if request.Format == "json" {
		return printJSON(p, struct {
			Schema    int          `json:"schema"`
			Reference [2]float64   `json:"reference"`
			Fronts    []indicators `json:"fronts"`
		}{record.Schema, corner, measured})
	}
	if len(fronts) == 2 {
		table.Notes = append(table.Notes, "A front matches or beats each point of the other, once that is multiplied by 1 + epsilon.")
	}
	return p.print(sheet.Text(table))
}

func readFront(path string) (*record.Result, error) {
	data, err := os.ReadFile(path)
	if err == nil {
		data, err = source.DecodeText(data) // PowerShell saves a command's output as UTF-16
	}
	if err != nil {
		return nil, setting.Unreadable(path, err)
	}
	var result record.Result
	err = json.Unmarshal(data, &result)
	switch {
	case result.Schema > record.Schema:
		return nil, &fault.Input{File: path, Problem: fmt.Sprintf("the result has schema %d, and this program reads %d", result.Schema, record.Schema), Cure: "upgrade paretopath"}
	case err != nil || result.Points == nil || slices.ContainsFunc(result.Points, func(p record.Point) bool { return len(p.Values) != 2 }):
		return nil, &fault.Input{File: path, Problem: "the file holds no front of two criteria", Cure: "give the output of solve --format json, or a file from a result folder's runs"}
	}
	return &result, nil
}
