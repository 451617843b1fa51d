package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/pipelines/internal/config"
)

const commandTimeout = 2 * time.Minute

// command runs one of Slurm's programs, with no shell.
func command(ctx context.Context, program string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, commandTimeout)
	defer cancel()
	call := exec.CommandContext(ctx, program, args...)
	// A user's defaults for these programs could hide our own jobs from us.
	call.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "SQUEUE_") || strings.HasPrefix(v, "SCANCEL_") })
	var complaint bytes.Buffer
	call.Stderr, call.WaitDelay = &complaint, time.Second
	out, err := call.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed (%v): %s", program, err, strings.TrimSpace(complaint.String())) //nolint:errorlint // its timeout is not the caller's
	}
	return string(out), nil
}

// Available checks that Slurm's programs are installed.
func Available() error {
	for _, program := range []string{"sbatch", "squeue", "scancel"} {
		if _, err := exec.LookPath(program); err != nil {
			return &fault.Input{Problem: program + " is not on PATH, so Slurm cannot be used", Cure: "run this on a cluster's login node, or use --executor local"}
		}
	}
	return nil
}

// sbatchArguments has the user's own options first, so that they cannot undo those on which we rely.
func sbatchArguments(a *array, settings config.Slurm, program string) []string {
	args := append([]string{"--cpus-per-task=" + strconv.Itoa(settings.CPUs)}, settings.Options...)
	if settings.Partition != "" {
		args = append(args, "--partition="+settings.Partition)
	}
	if settings.Account != "" {
		args = append(args, "--account="+settings.Account)
	}
	if settings.Time > 0 {
		args = append(args, fmt.Sprintf("--time=%d", (settings.Time-1)/time.Minute+1))
	}
	if settings.Memory > 0 {
		args = append(args, fmt.Sprintf("--mem=%dM", (settings.Memory-1)>>20+1))
	}
	tasks := fmt.Sprintf("--array=0-%d", len(a.Tasks)-1)
	if settings.MaxRunning > 0 {
		tasks += "%" + strconv.Itoa(settings.MaxRunning)
	}
	return append(args, "--parsable", "--ntasks=1", "--job-name="+a.Name, tasks, "--output="+logPattern(a), a.path(scriptFile), program, a.path(arrayFile))
}

// logPattern escapes %. Slurm has no way to escape a backslash, so a folder with one gets no logs.
func logPattern(a *array) string {
	dir := a.path("")
	if strings.Contains(dir, `\`) {
		return os.DevNull
	}
	return strings.ReplaceAll(dir, "%", "%%") + "/%a.log"
}

// submit gives the number of the job.
func submit(ctx context.Context, a *array, settings config.Slurm) (string, error) {
	program, err := os.Executable()
	if err != nil {
		return "", err
	}
	// Were sbatch killed half-way, the job might come into being just after we had cancelled it.
	out, err := command(context.WithoutCancel(ctx), "sbatch", sbatchArguments(a, settings, program)...)
	job, _, _ := strings.Cut(strings.TrimSpace(out), ";")
	return job, err
}

// state is what Slurm says of a task. It is empty for one that Slurm has forgotten.
type state string

const (
	waiting   state = "PENDING"
	ending    state = "COMPLETING"
	completed state = "COMPLETED"
)

func (s state) ended() bool {
	return slices.Contains([]state{"", completed, "CANCELLED", "FAILED", "TIMEOUT", "OUT_OF_MEMORY", "NODE_FAIL", "BOOT_FAIL", "DEADLINE", "PREEMPTED", "REVOKED"}, s)
}

// states gives the state of each task of an array. Jobs go by name, which is on disk before they exist.
func states(ctx context.Context, a *array) ([]state, error) {
	out, err := command(ctx, "squeue", "--noheader", "--all", "--array", "--states=all", "--name="+a.Name, "--format=%K %T")
	return parseStates(out, len(a.Tasks)), err
}

func parseStates(out string, tasks int) []state {
	found := make([]state, tasks)
	for line := range strings.Lines(out) {
		if fields := strings.Fields(line); len(fields) == 2 {
			if task, err := strconv.Atoi(fields[0]); err == nil && task >= 0 && task < tasks {
				found[task] = state(fields[1])
			}
		}
	}
	return found
}

// obituary says how a task ended that left runs unmade, with the end of its log.
func obituary(a *array, task int, last state) error {
	name, log := fmt.Sprintf("task %d of the job %s", task, a.Name), a.path(strconv.Itoa(task)+".log")
	data, _ := os.ReadFile(log) // a task that never started has none
	var text string
	switch {
	case last == completed:
		text = name + " ended without storing this run; the result folder must be shared by all nodes"
	case last == "FAILED":
		text = name + " failed under Slurm"
	case last != "":
		text = fmt.Sprintf("Slurm killed %s: %s", name, last)
	case bytes.Contains(data, []byte(" CANCELLED AT ")):
		text = "Slurm killed " + name
	default:
		text = "Slurm killed or lost " + name + ", and has no record of it"
	}
	if lines := strings.Split(strings.TrimSpace(string(data)), "\n"); lines[0] != "" {
		text += fmt.Sprintf("; %s ends with:\n%s", log, strings.Join(lines[max(0, len(lines)-3):], "\n"))
	}
	return errors.New(text)
}
