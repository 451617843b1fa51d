// Package testenv lets the project's tests depend on things that a machine may lack.
package testenv

import (
	"os"
	"path/filepath"
	"testing"
)

// Missing skips the test for this reason, or fails it when CI=true, where nothing may be missing.
func Missing(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("%s, and CI=true", reason)
	}
	t.Skip(reason)
}

// Root gives the absolute path of the checkout in which the test runs.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "core", "testenv")); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			t.Fatal("the test runs outside the checkout")
		}
		dir = filepath.Dir(dir)
	}
}

// Shared gives the absolute path of a file in the folder "shared" beside the checkout, which holds
// reference data that cannot be shipped. It calls [Missing] if the file is not there.
func Shared(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(Root(t), "..", "shared", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		Missing(t, "../shared/"+name+" is not on this machine")
	}
	return path
}
