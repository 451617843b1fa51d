package show

import (
	"strings"

	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/sheet"
)

// Inspection gives an account of a network as a page for a terminal.
func Inspection(inspection *record.Inspection) string {
	var sections []record.Table
	add := func(title string, cells ...string) {
		if len(sections) == 0 || sections[len(sections)-1].Title != title {
			sections = append(sections, record.Table{Title: title, Columns: make([]record.Column, len(cells))})
		}
		last := &sections[len(sections)-1]
		last.Rows = append(last.Rows, sheet.Texts(cells...))
	}
	for _, fact := range inspection.Facts {
		add(fact.Section, fact.Name, fact.Value)
	}
	for _, warning := range inspection.Warnings {
		add("Warnings", warning)
	}
	var page []string
	for _, section := range sections {
		page = append(page, sheet.Text(section))
	}
	if len(inspection.Warnings) == 0 {
		page = append(page, "Nothing looks suspicious.\n")
	}
	return strings.Join(page, "\n")
}
