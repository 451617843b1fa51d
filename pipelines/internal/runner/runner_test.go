package runner

import (
	"context"
	"io"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"
	"weak"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/config/configtest"
	"github.com/paretopath/paretopath/pipelines/internal/console"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/solver"
	"github.com/paretopath/paretopath/pipelines/internal/store"
)

// The seed changes fastest, so the runner must reorder the runs for them to share networks.
const study = `
network: {type: tegp, width: 3, height: 3}
criteria: [expectation:c1, expectation:c2]
matrix: {query.depart: [0, 1, 2, 3], network.seed: [1, 2, 3]}
`

// runStudy makes the runs on four cores. Each passes through a hook, which may change its result.
func runStudy(t *testing.T, hook func(*config.Run, solver.Loaded, solver.Options, *record.Result), sets ...string) (runs []*record.Run) {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	experiment, plan := configtest.Open(t, study, sets...)
	folder := &store.Folder{Dir: t.TempDir()}
	pending, _, err := Pending(t.Context(), folder, plan)
	check(err)
	quiet, err := console.New(io.Discard, "", "")
	check(err)
	tracker := Track(quiet, experiment, 0, len(pending))
	defer tracker.Stop()
	r := &runner{experiment: experiment, folder: folder, tracker: tracker, log: quiet.Log, cores: 4}
	r.solve = func(ctx context.Context, run *config.Run, loaded solver.Loaded, options solver.Options) (*solver.Answer, error) {
		answer, err := solver.Solve(ctx, run, loaded, options)
		if err == nil {
			hook(run, loaded, options, answer.Result)
		}
		return answer, err
	}
	check(r.run(t.Context(), pending))
	for _, planned := range plan {
		run, err := folder.Run(planned.ID)
		check(err)
		runs = append(runs, run)
	}
	return runs
}

func TestAPanicEndsOnlyItsRun(t *testing.T) {
	runs := runStudy(t, func(run *config.Run, _ solver.Loaded, _ solver.Options, _ *record.Result) {
		if run.Settings.Query.Depart == "1" {
			panic("oops")
		}
	})
	for _, run := range runs {
		if panicked := run.Query.Depart == "1"; panicked != (run.Status == record.Failed) || panicked != strings.HasPrefix(run.Reason, "panic: oops") {
			t.Errorf("the run at %s is %s: %s", run.Query.Depart, run.Status, run.Reason)
		}
	}
}

func TestANetworkIsLoadedOnceAndFreed(t *testing.T) {
	var loaded []weak.Pointer[network.Network]
	runStudy(t, func(_ *config.Run, net solver.Loaded, _ solver.Options, _ *record.Result) {
		if pointer := weak.Make(net.Network); len(loaded) == 0 || loaded[len(loaded)-1] != pointer {
			runtime.GC()
			runtime.GC() // what a pool holds outlives one collection
			for i, earlier := range loaded {
				if earlier.Value() != nil {
					t.Errorf("network %d is still held", i)
				}
			}
			loaded = append(loaded, pointer)
		}
	}, "jobs=1")
	if len(loaded) != 3 {
		t.Errorf("%d networks were loaded, want 3", len(loaded))
	}
}

// crowd tells how many threads are at work together.
type crowd struct {
	mu        sync.Mutex
	now, most int
}

func (c *crowd) stay(threads int) (company int) {
	c.mu.Lock()
	c.now += threads
	c.most, company = max(c.most, c.now), c.now-threads
	c.mu.Unlock()
	time.Sleep(5 * time.Millisecond)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.now -= threads
	return max(company, c.now)
}

func TestJobsAndThreadsShareTheCores(t *testing.T) {
	for sets, want := range map[string]int{"jobs=0": 1, "jobs=1": 4, "jobs=2": 2, "jobs=9": 1, "threads=3": 3, "jobs=4 threads=2": 2, "threads=9": 4} {
		var c crowd
		runs := runStudy(t, func(_ *config.Run, _ solver.Loaded, options solver.Options, _ *record.Result) {
			c.stay(options.Threads)
		}, strings.Fields(sets)...)
		if got := runs[0].Stats.Threads; got != want || c.most > 4 {
			t.Errorf("with %s a run has %d threads, want %d; %d were at work on 4 cores", sets, got, want, c.most)
		}
	}
}

func TestOnlyARunThatIsTooLargeByItselfMeetsItsMemoryLimit(t *testing.T) {
	var c crowd
	runs := runStudy(t, func(run *config.Run, _ solver.Loaded, _ solver.Options, result *record.Result) {
		if c.stay(1) > 0 || run.Settings.Query.Depart == "2" {
			result.Status, result.StoppedBy = core.Partial, record.MemoryLimit
		}
	}, "limits.memory=100GB")
	for _, run := range runs {
		if (run.Query.Depart == "2") != (run.Status == core.Partial) {
			t.Errorf("the run at %s is %s", run.Query.Depart, run.Status)
		}
	}
}
