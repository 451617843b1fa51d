package host_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/paretopath/paretopath/plugins/host"
)

func TestCheckFindsEachFault(t *testing.T) {
	t.Parallel()
	cases := []struct{ component, fault, test, want string }{
		{"faulty", "below", "bound", "below its declared bound"},
		{"faulty", "tail", "bound", "below its declared bound"},
		{"faulty", "inexact", "bound", "calls its recursion exact"},
		{"faulty", "negative", "bound", "invalid recursion"},
		{"faulty", "nan", "bound", "NaN"},
		{"faulty", "die", "bound", "exit status 9"},
		{"faulty", "random", "determinism", "and then"},
		{"faulty", "pid", "determinism", "and then"},
		{"faulty", "shifting", "determinism", "gave the recursion"},
		{"moody", "random", "determinism", "two different networks"},
		{"moody", "panic", "network", "out of luck"},
	}
	var examples []host.Example
	for _, c := range cases {
		examples = append(examples, host.Example{Component: c.component, Options: options{"fault": c.fault}})
	}
	var failed []host.Finding
	for _, f := range must(host.Check(t.Context(), play("zoo"), "", quiet, examples...))(t) {
		switch {
		case f.Subject == "reader":
			if f.Outcome != host.Skipped || !strings.Contains(f.Detail, `"file" has no example`) {
				t.Errorf("a reader with no file gives %+v", f)
			}
		case f.Outcome != host.Passed:
			failed = append(failed, f)
		}
	}
	// Each fault is found by its own test, and the sound components pass all.
	if len(failed) != len(cases) {
		t.Fatalf("%d tests did not pass, want %d: %+v", len(failed), len(cases), failed)
	}
	for i, c := range cases {
		if f := failed[i]; f.Subject != c.component || f.Test != c.test || f.Outcome != host.Failed || !strings.Contains(f.Detail, c.want) {
			t.Errorf("%s gives %+v, want %s to fail with %q", c.fault, f, c.test, c.want)
		}
	}
}

func TestCheckJudgesTheProcess(t *testing.T) {
	t.Parallel()
	for test, config := range map[string]host.Config{"handshake": play("exits"), "shutdown": impatient(play("raw"))} {
		findings := must(host.Check(t.Context(), config, "", quiet))(t)
		if !slices.ContainsFunc(findings, func(f host.Finding) bool { return f.Test == test && f.Outcome == host.Failed }) {
			t.Errorf("%s did not fail: %+v", test, findings)
		}
	}
	_, err := host.Check(t.Context(), host.Config{Path: "./absent"}, "", quiet)
	wantError(t, err, true, "missing")
	_, err = host.Check(t.Context(), play("risk"), "", quiet, host.Example{Component: "early"})
	wantError(t, err, true, "early")
}
