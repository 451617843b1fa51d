package show

import (
	"fmt"
	"strings"

	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/registry"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
	"github.com/paretopath/paretopath/pipelines/internal/sheet"
	"github.com/paretopath/paretopath/plugins/host"
)

// Components lists types of component, each with its options. Where several have a group of
// options in common, it is spelt out for the first only.
func Components(list []registry.Description) string {
	var text strings.Builder
	for i, d := range registry.Abridge(list) {
		if i > 0 && (d.Kind != list[i-1].Kind || len(list[i-1].Options) > 0) {
			text.WriteString("\n")
		}
		heading := d.Kind + " " + d.Name
		if d.Plugin != "" {
			heading += " (plugin " + d.Plugin + ")"
		}
		text.WriteString(sheet.Printable(heading+": "+d.Help) + "\n")
		text.WriteString(sheet.Text(optionsTable(d.Options)))
	}
	return text.String()
}

func optionsTable(options []setting.Option) record.Table {
	table := record.Table{Columns: sheet.Columns("", "")}
	for _, option := range options {
		about := option.Type
		if option.Default != "" {
			about += "; default " + option.Default
		}
		table.Rows = append(table.Rows, sheet.Texts(option.Key, fmt.Sprintf("%s (%s)", option.Help, about)))
	}
	return table
}

// Findings gives the outcome of checking a plugin.
func Findings(findings []host.Finding) string {
	table := record.Table{Columns: sheet.Columns("outcome", "subject", "test", "detail")}
	outcomes := map[host.Outcome]int{}
	for _, finding := range findings {
		outcomes[finding.Outcome]++
		lines := strings.Split(strings.ReplaceAll(strings.TrimSpace(finding.Detail), "\t", "    "), "\n")
		table.Rows = append(table.Rows, sheet.Texts(string(finding.Outcome), finding.Subject, finding.Test, lines[0]))
		for _, line := range lines[1:] {
			table.Rows = append(table.Rows, sheet.Texts("", "", "", line))
		}
	}
	table.Notes = []string{fmt.Sprintf("%d passed, %d failed, %d skipped.", outcomes[host.Passed], outcomes[host.Failed], outcomes[host.Skipped])}
	return sheet.Text(table)
}
