package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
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
	call.Stderr = &complaint
	call.WaitDelay = time.Second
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

// submit fills in the array's job and cluster.
func submit(ctx context.Context, a *array, settings config.Slurm) error {
	program, err := os.Executable()
	if err != nil {
		return err
	}
	// Were sbatch killed half-way, the job might come into being just after we had cancelled it.
	out, err := command(context.WithoutCancel(ctx), "sbatch", sbatchArguments(a, settings, program)...)
	if err != nil {
		return err
	}
	out = strings.TrimSpace(out)
	lastLine := out[strings.LastIndexByte(out, '\n')+1:] // a site's filter may speak first
	job, cluster, _ := strings.Cut(lastLine, ";")
	a.Job = job
	a.Cluster = cmp.Or(cluster, a.Cluster)
	return nil
}

// requestedClusters gives the clusters among which sbatch is to choose, or "" for this machine's own.
func requestedClusters(options []string) string {
	clusters := cmp.Or(os.Getenv("SBATCH_CLUSTERS"), os.Getenv("SLURM_CLUSTERS"))
	for i, option := range options {
		name, value, joined := strings.Cut(option, "=")
		if strings.HasPrefix(option, "-M") {
			name = "--clusters"
			value = option[len("-M"):]
			joined = value != ""
		}
		if !joined && i+1 < len(options) {
			value = options[i+1]
		}
		if name == "--clusters" || name == "--cluster" {
			clusters = strings.TrimSpace(value)
		}
	}
	return clusters
}

// on aims the arguments of squeue or scancel at a cluster.
func on(cluster string, args ...string) []string {
	if cluster == "" {
		return args
	}
	return append([]string{"--clusters=" + cluster}, args...)
}

func currentUser() string { return strconv.Itoa(os.Getuid()) }

// state is what Slurm says of a task.
type state string

const (
	forgotten state = ""
	waiting   state = "PENDING"
	ending    state = "COMPLETING"
	completed state = "COMPLETED"
)

func (s state) ended() bool {
	return slices.Contains([]state{forgotten, completed, "CANCELLED", "FAILED", "TIMEOUT", "OUT_OF_MEMORY", "NODE_FAIL", "BOOT_FAIL", "DEADLINE", "PREEMPTED", "REVOKED"}, s)
}

// states gives the state of each task of each array, with one call for each cluster. Jobs go by name,
// which is on disk before they exist. Naming their user spares the controller a list of everyone's jobs.
func states(ctx context.Context, arrays []*array) (map[*array][]state, error) {
	type owner struct{ cluster, user string }
	groups := map[owner][]*array{}
	for _, a := range arrays {
		key := owner{a.Cluster, cmp.Or(a.User, currentUser())}
		groups[key] = append(groups[key], a)
	}
	found := map[*array][]state{}
	for key, group := range groups {
		var names []string
		for _, a := range group {
			names = append(names, a.Name)
		}
		args := on(key.cluster, "--noheader", "--all", "--array", "--states=all", "--user="+key.user, "--name="+strings.Join(names, ","), "--format=%K %T %j")
		out, err := command(ctx, "squeue", args...)
		if err != nil {
			return nil, err
		}
		maps.Copy(found, parseStates(out, group))
	}
	return found, nil
}

// parseStates reads lines of a task, its state and its job. One that names no job counts for each.
func parseStates(out string, arrays []*array) map[*array][]state {
	found := map[*array][]state{}
	byName := map[string][]*array{"": arrays}
	for _, a := range arrays {
		found[a] = make([]state, len(a.Tasks))
		byName[a.Name] = []*array{a}
	}
	for line := range strings.Lines(out) {
		fields := strings.Fields(line)
		if len(fields) < 2 {
			continue
		}
		task, err := strconv.Atoi(fields[0])
		for _, a := range byName[strings.Join(fields[2:], " ")] {
			if err == nil && task >= 0 && task < len(a.Tasks) {
				found[a][task] = state(fields[1])
			}
		}
	}
	return found
}

// taskError says how a task ended that left runs unmade, with the end of its log.
func taskError(a *array, task int, last state) error {
	name := fmt.Sprintf("task %d of the job %s", task, a.Name)
	log := a.path(strconv.Itoa(task) + ".log")
	data, _ := os.ReadFile(log) // a task that never started has none
	var text string
	switch {
	case last == completed:
		text = name + " ended without storing this run; the result folder must be shared by all nodes"
	case last == "FAILED":
		text = name + " failed under Slurm"
	case last != forgotten:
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
