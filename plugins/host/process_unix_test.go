//go:build unix

package host_test

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/paretopath/paretopath/plugins/host"
)

func init() {
	// host starts the plugin that its arguments give, prints its process id, and waits to be killed.
	roles["host"] = func(args []string) {
		p, err := host.Start(context.Background(), host.Config{Path: args[0], Args: args[1:]}, "", quiet)
		if err != nil {
			panic(err)
		}
		fmt.Println(p.PID())
		time.Sleep(time.Hour)
	}
}

// tethered makes a shell script whose processes all hold a pipe open. Its end shows that they are
// all gone, which a process id cannot: it may belong to a zombie.
func tethered(t *testing.T, body string) (script string, wantGone func()) {
	dir := t.TempDir()
	script, pipe := filepath.Join(dir, "script"), filepath.Join(dir, "pipe")
	text := fmt.Sprintf("exec 9>'%s'\nself='%s'\n%s\n", pipe, play().Path, body)
	if err := errors.Join(syscall.Mkfifo(pipe, 0o600), os.WriteFile(script, []byte(text), 0o600)); err != nil {
		t.Fatal(err)
	}
	gone := make(chan error, 1)
	go func() {
		file, err := os.Open(pipe)
		if err == nil {
			_, err = io.Copy(io.Discard, file)
			_ = file.Close()
		}
		gone <- err
	}()
	return script, func() {
		t.Helper()
		select {
		case err := <-gone:
			if err != nil {
				t.Error(err)
			}
		case <-time.After(10 * time.Second):
			t.Error("a process of the plugin is still there")
		}
	}
}

func TestNoPluginOutlivesAKilledHost(t *testing.T) {
	for name, c := range map[string]struct {
		body string
		stop bool
	}{
		"made with the SDK":              {body: `exec "$self" zoo`},
		"behind a wrapper":               {body: `"$self" zoo; echo done`},
		"deaf to its input":              {body: `exec "$self" raw`},
		"deaf, and with a child":         {body: `sleep 600 & "$self" raw; echo done`},
		"stopped, and deaf to a hang-up": {body: `trap '' HUP; exec "$self" raw`, stop: true},
	} {
		t.Run(name, func(t *testing.T) {
			script, wantGone := tethered(t, c.body)
			parent := exec.CommandContext(t.Context(), play().Path, "host", "/bin/sh", script)
			output := bufio.NewReader(must(parent.StdoutPipe())(t))
			if err := parent.Start(); err != nil {
				t.Fatal(err)
			}
			var pid int
			must(fmt.Fscanln(output, &pid))(t)
			if c.stop {
				_ = syscall.Kill(pid, syscall.SIGSTOP)
			}
			_ = parent.Process.Kill()
			_ = parent.Wait()
			wantGone()
		})
	}
}

func TestCloseEndsAStoppedPluginAndItsChildren(t *testing.T) {
	script, wantGone := tethered(t, `sleep 600 & exec "$self" zoo`)
	p := start(t, host.Config{Path: "/bin/sh", Args: []string{script}})
	_ = syscall.Kill(p.PID(), syscall.SIGSTOP)
	p.Close()
	wantGone()
}

func TestChildThatHoldsThePipesDoesNotHideADeath(t *testing.T) {
	script, wantGone := tethered(t, `sleep 600 & exec "$self" exits`)
	_, err := host.Start(t.Context(), host.Config{Path: "/bin/sh", Args: []string{script}, Timeout: time.Hour}, "", quiet)
	wantError(t, err, false, "exit status 7", lastWords)
	wantGone()
}

func TestStoppedPluginIsKilled(t *testing.T) {
	t.Parallel()
	config := impatient(play("raw"))
	p := start(t, config)
	criterion, small := must(p.Criterion(t.Context(), "count", "time", nil))(t), smallTrial(t)
	_ = syscall.Kill(p.PID(), syscall.SIGSTOP)
	var err error
	for err == nil { // the signal takes a moment to reach all threads
		_, err = criterion.Values(t.Context(), small.Trip, small.Journeys)
	}
	wantFailure(t, err, config, "did not answer")
	if p.Alive() {
		t.Error("it counts as alive")
	}
}

func TestDeathBetweenCallsIsNoticed(t *testing.T) {
	config := play("raw")
	p := start(t, config)
	_ = syscall.Kill(p.PID(), syscall.SIGKILL)
	for p.Alive() {
		time.Sleep(time.Millisecond)
	}
	_, err := p.Criterion(t.Context(), "count", "time", nil)
	wantFailure(t, err, config, "signal: killed")
}
