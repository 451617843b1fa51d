// Package sdktest tests a plugin from `go test`, as a real process behind the real host:
//
//	func TestPlugin(t *testing.T) { sdktest.Check(t, sdktest.Build(t, ".")) }
package sdktest

import (
	"cmp"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/rs/zerolog"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/plugins/host"
	"github.com/paretopath/paretopath/plugins/sdk"
)

// Example gives options with which to check a component.
type Example = host.Example

// Build compiles a main package, such as ".", and gives the path of the program.
func Build(t testing.TB, pkg string) string {
	t.Helper()
	program := filepath.Join(t.TempDir(), "plugin")
	if runtime.GOOS == "windows" {
		program += ".exe"
	}
	if output, err := exec.CommandContext(t.Context(), "go", "build", "-o", program, pkg).CombinedOutput(); err != nil {
		t.Fatalf("building %s: %v\n%s", pkg, err, output)
	}
	return program
}

// Check runs the tests of `paretopath plugin check` on a program. A test that had to be skipped
// fails too: give an example, a file for a reader for instance, with which it can run.
func Check(t testing.TB, program string, examples ...Example) {
	t.Helper()
	findings, err := host.Check(t.Context(), host.Config{Path: program}, "", logger(t), examples...)
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range findings {
		report := t.Errorf
		if f.Outcome == host.Passed {
			report = t.Logf
		}
		report("%s: %s: %s: %s", f.Subject, f.Test, f.Outcome, f.Detail)
	}
}

// Start runs a program as a plugin until the test ends. Its criteria and sources can then be used
// with all of core.
func Start(t testing.TB, program string, args ...string) *host.Plugin {
	t.Helper()
	p, err := host.Start(t.Context(), host.Config{Path: program, Args: args}, "", logger(t))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.Close)
	return p
}

// Load gives the network of one of a plugin's sources, as the host has received and checked it.
func Load(t testing.TB, p *host.Plugin, name string, options map[string]string) *network.Network {
	t.Helper()
	source, err := p.Source(t.Context(), name, options, network.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	net, err := source.Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return net
}

// Journey makes a journey with these travel times and no costs, for a direct call of a criterion's Value.
func Journey(times ...sdk.TravelTime) sdk.Journey {
	journey := sdk.Journey{Times: slices.Clone(times), Mean: map[string]float64{}, Max: map[string]float64{}}
	slices.SortFunc(journey.Times, func(a, b sdk.TravelTime) int { return cmp.Compare(a.Time, b.Time) })
	for _, outcome := range journey.Times {
		journey.Mean[sdk.Time] += outcome.Time * outcome.Probability
		journey.Max[sdk.Time] = outcome.Time
	}
	return journey
}

func logger(t testing.TB) zerolog.Logger {
	return zerolog.New(zerolog.NewTestWriter(t)).Level(zerolog.InfoLevel)
}
