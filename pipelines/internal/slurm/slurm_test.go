package slurm

import (
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/paretopath/paretopath/pipelines/internal/config"
)

func TestSbatchArguments(t *testing.T) {
	a := &array{Name: "job", Folder: "/a %j;", Tasks: make([][]config.Planned, 3)}
	settings := config.Slurm{Partition: "p q", Account: "$x", Time: 61 * time.Second, Memory: 3<<20 + 1, CPUs: 2, MaxRunning: 5, Options: []string{"--qos=long"}}
	got := sbatchArguments(a, settings, "/my bin/paretopath")
	for i := range got {
		got[i] = filepath.ToSlash(got[i])
	}
	want := []string{
		"--cpus-per-task=2", "--qos=long", "--partition=p q", "--account=$x", "--time=2", "--mem=4M", "--parsable", "--ntasks=1", "--job-name=job",
		"--array=0-2%5", "--output=/a %%j;/slurm/job/%a.log", "/a %j;/slurm/job/task.sh", "/my bin/paretopath", "/a %j;/slurm/job/array.json",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}

const queue = "CLUSTER: big\n0 RUNNING\n3 TIMEOUT\n1 SOME_NEW_STATE\n9 PENDING\nN/A PENDING\n"

func TestOnlyAKnownEndOrNoRecordEndsATask(t *testing.T) {
	for task, state := range parseStates(queue, 4) {
		if state.ended() != (task >= 2) {
			t.Errorf("task %d is %q, and ended is %v", task, state, state.ended())
		}
	}
}

func FuzzStates(f *testing.F) {
	f.Add(queue)
	f.Fuzz(func(t *testing.T, out string) {
		if got := parseStates(out, 4); len(got) != 4 {
			t.Errorf("got %d states", len(got))
		}
	})
}
