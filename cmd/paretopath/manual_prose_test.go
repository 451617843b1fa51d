//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/paretopath/paretopath/core/testenv"
)

// inlineNotes are the notes of commands that stand in prose or in a table, where no comment fits.
var inlineNotes = map[string]notes{
	"go install ./cmd/...": {then: "test -x installed/paretopath-risk"},
	// It would download the generators, and write to the checkout.
	"go generate ./plugins/...": {replaces: "generate => generate -n", prints: "generate.sh"},
	"go test ./pipelines -update": {
		first: "mkdir docs pipelines",
		adds:  `-run GeneratedFiles -exec "env -C '$HERE/pipelines'"`,
		then:  "test -s docs/options.md",
	},
	"go test PACKAGE -run '^$' -bench NAME -benchtime 1x": {replaces: "PACKAGE -run '^$' -bench NAME => ./core/adaptive -run '^$' -bench 10x10"},
	"go test ./pipelines/server -run '^$' -bench MapFrame -benchtime 2x": {
		needs:    "command -v chromium && test -d ../shared",
		replaces: "MapFrame => MapFrame/manhattan",
		adds:     "-benchtime 1x",
	},
	// A test is never timed.
	"../shared/bin/check --speed paretopath ../shared/cases/peers.json": {
		needs:    "command -v python3",
		replaces: "--speed => --only chicago.yaml",
	},
}

var (
	inlineCommand = regexp.MustCompile(`^([A-Z_]+=\S+ )*((\S*paretopath|go|curl|\S*python3?|sh) |\.ci/|\.\./shared/bin/)`)
	placeholder   = regexp.MustCompile(` \[?[A-Z]{2,}`)
	commandName   = regexp.MustCompile(`^paretopath( [a-z]+\b)*`)
)

// TestManualsInlineCommands runs the commands in the manual's prose and tables. One that has a
// placeholder, such as NETWORK, or is only a command's name, must at least be understood.
func TestManualsInlineCommands(t *testing.T) {
	t.Parallel()
	found := map[string]bool{}
	for _, p := range manual(t) {
		for _, code := range spans(p.prose) {
			if inlineCommand.MatchString(code) {
				found[code] = true
			}
		}
	}
	for command := range inlineNotes {
		if !found[command] {
			t.Errorf("the manual no longer has %s", command)
		}
	}
	for _, command := range slices.Sorted(maps.Keys(found)) {
		t.Run(command, func(t *testing.T) {
			r := newReader(t)
			switch name := commandName.FindString(command); {
			case name != "" && placeholder.MatchString(command):
				mustContain(t, paretopath(t, 0, append(strings.Fields(command)[1:], "--help")...), "Usage:\n  "+name+" ")
			case name == command:
				if output, exit := r.run(sh, command); exit != 0 {
					mustContain(t, output, " is missing; see "+name+" --help")
				}
			default:
				r.shell(command, inlineNotes[command])
			}
		})
	}
}

func TestManualsBenchmarksExist(t *testing.T) {
	root := testenv.Root(t)
	named := regexp.MustCompile("`(\\./[^` ]+)` `([^`]+)`").FindAllStringSubmatch(read(t, root, "docs", "performance.md"), -1)
	if len(named) == 0 {
		t.Fatal("the page names no benchmark")
	}
	for _, match := range named {
		pkg, name := match[1], match[2]
		files, _ := filepath.Glob(filepath.Join(root, pkg, "*_test.go"))
		declared := regexp.MustCompile(`(?m)^func Benchmark\w*` + name + `\w*\(`)
		if !slices.ContainsFunc(files, func(file string) bool { return declared.MatchString(read(t, file)) }) {
			t.Errorf("%s has no benchmark %s", pkg, name)
		}
	}
}

// Each flag in the table of configuration.md changes the runs of a study, and its variable does the same.
func TestManualsFlagsAndVariables(t *testing.T) {
	t.Parallel()
	r := newReader(t)
	r.save("study.yaml", `
network: {type: tegp, width: 2, height: 2}
criteria: [expectation:c1, {type: cvar, of: time, alpha: 0.9}]
limits: {time: 10m}
variants: {grid: {small: {}, large: {network.width: 3}}}
`)
	settings := func(variable, flag string) (all []string) {
		out := t.TempDir()
		r.succeed(sh, fmt.Sprintf("%s paretopath run study.yaml %s --out '%s'", variable, flag, out))
		files, _ := filepath.Glob(filepath.Join(out, "runs", "*.json"))
		for _, file := range files {
			var run struct{ Settings json.RawMessage }
			r.check(json.Unmarshal([]byte(read(t, file)), &run))
			all = append(all, string(run.Settings))
		}
		return all
	}
	plain := settings("", "")
	rows := regexp.MustCompile("(?m)^\\|.*\\| `(--set [^`]+)` \\|(?: `(.+)`)? \\|$").FindAllStringSubmatch(read(t, r.checkout, "docs", "configuration.md"), -1)
	if len(rows) == 0 {
		t.Fatal("the page has no table of flags and variables")
	}
	for _, row := range rows {
		flag, variable := row[1], row[2]
		changed := settings("", flag)
		if slices.Equal(changed, plain) {
			t.Errorf("%s changes nothing", flag)
		}
		if variable != "" && !slices.Equal(settings(variable, ""), changed) {
			t.Errorf("%s does not do what %s does", variable, flag)
		}
	}
}
