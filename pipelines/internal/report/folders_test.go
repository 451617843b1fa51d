package report

import (
	"strings"
	"testing"

	"github.com/paretopath/paretopath/pipelines/internal/record"
)

func TestWithoutFolders(t *testing.T) {
	for message, want := range map[string]string{
		"/home/jo/My Data/link.csv:2: set km/h":       "link.csv:2: set km/h",
		"/home/jo/t.csv has no speed in km/h":         "t.csv has no speed in km/h",
		`C:\Users\Jo Smith\t.csv:2: bad`:              "t.csv:2: bad",
		`\\server\share\t.csv and ../../jo/u.csv`:     "t.csv and u.csv",
		`plugin "C:\\Users\\jo\\p.exe" died`:          `plugin "p.exe" died`,
		"fork/exec /home/jo/.local/p: not found":      "fork/exec p: not found",
		"/home/jo/gmns differs from /home/jo/old.csv": "gmns differs from old.csv",
		`gmns/link.csv: link "x/back" ends in /back`:  `gmns/link.csv: link "x/back" ends in /back`,
		"length / speed is in km/h":                   "length / speed is in km/h",
	} {
		if got := withoutFolders(message); got != want {
			t.Errorf("%q became %q, want %q", message, got, want)
		}
	}
}

func TestMessagesNameNoFolders(t *testing.T) {
	result := &record.Result{Status: record.Failed, Reason: "/home/jo/a.csv: gone", Warnings: []string{"/home/jo/b.csv: odd"}}
	e := newEntry(&record.Run{Result: *result})
	if page := must(withoutScript(result)); e.Reason != "a.csv: gone" || e.Warnings[0] != "b.csv: odd" || strings.Contains(page, "/jo") {
		t.Errorf("the report has %q, %q and %s", e.Reason, e.Warnings, page)
	}
}
