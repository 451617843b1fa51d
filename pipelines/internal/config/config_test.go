package config_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/config/configtest"
)

const base = "network: {type: tegp}\ncriteria: [expectation:c1, expectation:c2]\n"

func labels(experiment *config.Experiment, plan []config.Planned) string {
	var runs []string
	for _, planned := range plan {
		runs = append(runs, strings.Join(experiment.Matrix.Parameters(planned.Index), "/"))
	}
	return strings.Join(runs, " ")
}

func TestMatrix(t *testing.T) {
	for _, c := range []struct {
		yaml string
		sets []string
		want string
	}{
		{"matrix: {network.seed: [1, 2], strategy: [auto, hybrid]}", nil, "1/auto 1/hybrid 2/auto 2/hybrid"},
		{"matrix: {gap: {from: 0.1, to: 0.3, step: 0.1}}", nil, "0.1 0.2 0.3"},
		{"matrix: {network.seed: {from: 5, to: 1, step: -3}}", nil, "5 2"},
		{"matrix: {limits.time: {from: 30s, to: 1m, step: 30s}}", nil, "30s 1m0s"},
		{"query: {depart: {from: 23:30, to: 24:15, step: 20m}}", nil, "23:30 23:50 24:10"},
		{"queries: [{from: 010, to: 1, depart: [0, 9]}, {from: 0800, to: 1}]", nil, "010/1/0 010/1/9 0800/1/"},
		{"variants: {size: {s: {network.width: 2}, l: {}}}\nmatrix: {network.seed: [1, 2]}\nexclude: {size: l, network.seed: 1}", nil, "s/1 s/2 l/2"},
		{"matrix: {network.seed: {from: 1, to: 9}}", []string{"matrix.network.seed.to=2"}, "1 2"},
		{"matrix: {network.seed: [1, 2]}", []string{"network.seed=7"}, "7"},
		{"matrix: {network.seed: [1, 2]}", []string{"network={seed: 7}"}, "7"},
		{"matrix: {strategy.type: [auto, two-phase]}", []string{"strategy=hybrid"}, "hybrid"},
		{"matrix: {network.seed: [1, 2], gap: [0, 1]}", []string{"matrix.gap="}, "1 2"},
		{"query: {depart: 0}", []string{"query.depart={from: 3, to: 4}"}, "3 4"},
		{"query: {depart: {from: 0, to: 4}}", []string{"query.depart.step=4"}, "0 4"},
		{"", []string{"query.depart=9", "query={depart: [1, 2]}"}, "1 2"},
		{"matrix: {network.seed: 1}", []string{"matrix.network.seed={from: 3, to: 4}"}, "3 4"},
		{"", []string{"strategy=auto", "matrix.strategy=[hybrid, two-phase]"}, "hybrid two-phase"},
		{"matrix: {gap: [0, 1, 2]}\nexclude: {gap: [1, 2]}", []string{"matrix.gap=[0, 1]"}, "0"},
		{"variants: {size: {s: {}, l: {}}}\nexclude: {size: l}", []string{"variants.size.l="}, "s"},
	} {
		if got := labels(configtest.Open(t, base+c.yaml, c.sets...)); got != c.want {
			t.Errorf("%s with %v has the runs %q, want %q", c.yaml, c.sets, got, c.want)
		}
	}
}

var mistakes = map[string]string{
	"matirx: {}":                                      `:3: unknown key "matirx"`,
	"version: 2":                                      "upgrade paretopath",
	"limits: {time: 30}":                              `:3: limits.time: "30" is not a length of time`,
	"limits: {memory: 30}":                            "not an amount of memory",
	"matrix: {network.seed: }":                        ":3: matrix.network.seed: nothing is given",
	"variants: {v: {a: , b: {gap: 1}}}":               ":3: variants.v.a: nothing is given here; write {}",
	"matrix: {network.seed: []}":                      "leaves no runs",
	"matrix: {network: {seed: [1]}}":                  "as in network.seed",
	"matrix: {jobs: [1, 2]}":                          "no setting of a run",
	"matrix: {gap: {from: 1, to: 2, step: 0}}":        "no step",
	"matrix: {gap: {from: 2, to: 1}}":                 "never get from 2 to 1",
	"matrix: {gap: {from: 0, to: 1e300}}":             "raise max_runs",
	"matrix: {criteria.2.of: [c1]}":                   "has no item",
	"matrix: {gap: [0]}\nexclude: {gap: 1}":           `gap is never "1"`,
	"matrix: {gap: [0]}\nexclude: {gap: 0}":           "every run is excluded",
	"queries: [{form: a}]":                            `unknown key "form"`,
	"queries: missing.csv":                            "missing.csv",
	"queries: [{from: a}]\nmatrix: {query.from: [b]}": "varied twice",
	"extends: study.yaml":                             "extends itself",
	"matrix: {criteria: [[minmax: c1]]}":              "write minmax:c1",
	"rank: 3":                                         "a ranking takes one",
	"strategy: {type: hybrid, ranker: fast}":          "use one of: kbps, best-first",
	"---\ngap: 1":                                     "a second YAML document",
	"network: tegp":                                   "given on line 1 already",
}

func TestMistakes(t *testing.T) {
	for yaml, want := range mistakes {
		_, _, err := configtest.Read(t, configtest.Write(t, t.TempDir(), "study.yaml", base+yaml))
		if input, ok := errors.AsType[*fault.Input](err); !ok || input.Line == 0 || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want an input error with a line and %q", yaml, err, want)
		}
	}
}

func TestLayers(t *testing.T) {
	dir := t.TempDir()
	if err := os.Mkdir(filepath.Join(dir, "common"), 0o777); err != nil {
		t.Fatal(err)
	}
	links := configtest.Write(t, dir, "common/links.csv", "from,to,a,b\n1,2,3,4\n")
	configtest.Write(t, dir, "common/base.yaml", "name: base\nnetwork: links.csv\ncriteria: expectation:a,expectation:b\nstrategy: hybrid\ngap: 1\nthreads: 1\nlimits: {time: 1s, memory: 1GB}")
	t.Setenv("PARETOPATH_GAP", "3")
	t.Setenv("PARETOPATH_THREADS", "3")
	t.Setenv("PARETOPATH_FAIL_FAST", "true")
	path := configtest.Write(t, dir, "own.yaml", "extends: common/base.yaml\nstrategy: {ranker: best-first}\ngap: 2\nthreads: 2\nlimits: {time: 2s}")
	experiment, _, err := configtest.Read(t, path, "threads=4")
	if err != nil {
		t.Fatal(err)
	}
	run, err := experiment.Run(t.Context(), 0)
	if err != nil {
		t.Fatal(err)
	}
	s := run.Settings
	if s.Gap != 3 || s.Threads != 4 || s.Limits.Time.Seconds() != 2 || s.Limits.Memory != 1<<30 || run.Strategy.Name() != "hybrid" || run.Ranker.Name() != "best-first" {
		t.Errorf("the settings are %+v", s)
	}
	if named, _ := run.Network.Files(); experiment.Name != "own" || !experiment.FailFast || !slices.Equal(named, []string{links}) {
		t.Errorf("the name is %q, fail_fast %v, the files %v", experiment.Name, experiment.FailFast, named)
	}
}

func TestID(t *testing.T) {
	id := func(sets ...string) string {
		_, plan := configtest.Open(t, base, sets...)
		return plan[0].ID
	}
	// Were this to change, every user's finished runs would be made again.
	const pinned = "r6e5a4078c59c0f87f6a3"
	for _, same := range []string{"name=other", "network.seed=1", "threads=1", "limits.time=1s", "strategy.ranker=best-first", "criteria.0={type: expectation, of: c1}", "network.limits.nodes=50000000"} {
		if got := id(same); got != pinned {
			t.Errorf("with %s the ID is %s, want %s", same, got, pinned)
		}
	}
	seen := map[string]string{pinned: "nothing"}
	for _, other := range []string{"network.seed=2", "query.depart=1", "query.avoid=3", "query.from=3", "query.to=3", "gap=0.1", "adaptive=true", "strategy=hybrid", "strategy={type: hybrid, ranker: best-first}", "criteria=expectation:c2,expectation:c1"} {
		got := id(other)
		if seen[got] != "" {
			t.Errorf("%s and %s give one ID", other, seen[got])
		}
		seen[got] = other
	}
}

func TestOnlyRunsThatRevision2CanChangeGetOtherIDs(t *testing.T) {
	dir := t.TempDir()
	configtest.Write(t, dir, "link.csv", "link_id,from_node_id,to_node_id,length\nx,a,b,1\n")
	configtest.Write(t, dir, "times.csv", "link,start,until,time_min\nx,0,9,2\n")
	for _, c := range []struct {
		network, atRevision1 string
		stays                bool
	}{
		{"{type: tables, links: {file: link.csv}, times: {file: times.csv}}", "r0d5b3baa7a7d2cc368af", true},
		{"{type: tables, links: {file: link.csv}, times: {file: times.csv, end: until}}", "rf6313ec61e0e48fd3444", false},
		{"{type: gmns, file: .}", "r10e8f9860fc400be3ab3", false},
	} {
		_, plan, err := configtest.Read(t, configtest.Write(t, dir, "study.yaml", "network: "+c.network))
		if err != nil || (plan[0].ID == c.atRevision1) != c.stays {
			t.Errorf("%s gives %v, %v; its ID was %s", c.network, plan, err, c.atRevision1)
		}
	}
}

func TestQueryListsAsPeopleSaveThem(t *testing.T) {
	for _, table := range []string{
		"from,to,depart\n010,é,8:40\n",
		"\uFEFFMy trips\r\n\r\n Origin ;DESTINATION;Departure time;;\r\n010;é;8:40;;\r\n",
		"from\tto\tdepart\r010\t\xe9\t8:40",
	} {
		dir := t.TempDir()
		configtest.Write(t, dir, "trips.csv", table)
		experiment, plan, err := configtest.Read(t, configtest.Write(t, dir, "study.yaml", base+"queries: trips.csv"))
		if err != nil {
			t.Errorf("%q: %v", table, err)
		} else if got := labels(experiment, plan); got != "010/é/8:40" {
			t.Errorf("%q gives %q", table, got)
		}
	}
}

func TestQueryListInANamedEncoding(t *testing.T) {
	dir := t.TempDir()
	configtest.Write(t, dir, "trips.csv", "from,to\n\xc0,\xc1\n")
	experiment, plan, err := configtest.Read(t, configtest.Write(t, dir, "study.yaml", base+"queries: trips.csv"), "queries.encoding=windows-1251")
	if err != nil {
		t.Fatal(err)
	}
	if got := labels(experiment, plan); got != "А/Б" {
		t.Errorf("got %q", got)
	}
}

// mustBeInput lets only a mistake of the user's pass.
func mustBeInput(t *testing.T, err error) {
	if _, ok := errors.AsType[*fault.Input](err); err != nil && !ok {
		t.Fatalf("%v is no input error", err)
	}
}

// FuzzExperiment reaches the ranges, criteria, amounts of memory and selectors, and --set.
func FuzzExperiment(f *testing.F) {
	for yaml := range mistakes {
		f.Add(yaml, "gap=0")
	}
	f.Add("query: {depart: {from: 6:00, to: 7:00, step: 30m}}\nlimits: {memory: 1.5GiB}", "criteria=minmax:time,expectation:c1:a=08:30")
	f.Add("variants: {v: {a: &x {gap: 1}, b: {<<: *x}}}\nexclude: [{v: [a]}]", "network={type: tegp, width: 3}")
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, yaml, set string) {
		// An experiment may name any program and any file, and the fuzzer must do neither.
		if text := yaml + set; strings.ContainsAny(text, "/\\!\x00") || strings.Contains(text, "plugins") || strings.Contains(text, "..") {
			t.Skip()
		}
		t.Chdir(dir)
		_, _, err := configtest.Read(t, configtest.Write(t, dir, "study.yaml", base+yaml), set, "max_runs=50")
		mustBeInput(t, err)
	})
}

func FuzzQueryList(f *testing.F) {
	f.Add("name,from,to,depart\nx,1,2,8:40\n")
	f.Add("title\n\norigin;destination\n\"a;b\";\n")
	dir := f.TempDir()
	study := configtest.Write(f, dir, "study.yaml", base+"queries: trips.csv\nmax_runs: 50")
	f.Fuzz(func(t *testing.T, table string) {
		configtest.Write(t, dir, "trips.csv", table)
		_, _, err := configtest.Read(t, study)
		mustBeInput(t, err)
	})
}
