package host_test

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/paretopath/paretopath/plugins/host"
)

func TestFailedStarts(t *testing.T) {
	t.Parallel()
	for want, config := range map[string]host.Config{
		"exit status 7":                   play("exits"),
		"panic: out of luck":              play("crashes"),
		"did not answer for 1.5s":         impatient(play("hangs")),
		`printed "hello \x1b[2J"`:         play("prints", "hello \x1b[2J"),
		`printed "xxxx`:                   play("prints", strings.Repeat("x", 20_000)),
		"protocol version 2":              play("prints", "1|2|unix|$PLUGIN_UNIX_SOCKET_DIR/s|grpc"),
		`speaks "netrpc"`:                 play("prints", "1|1|unix|$PLUGIN_UNIX_SOCKET_DIR/s|netrpc"),
		`printed "2|1|unix|nowhere|grpc"`: play("prints", "2|1|unix|nowhere|grpc"),
	} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			_, err := host.Start(t.Context(), config, "", quiet)
			wantFailure(t, err, config, want)
			if strings.Contains(err.Error(), "\x1b") {
				t.Errorf("the error has a control character: %q", err)
			}
		})
	}
}

func TestOnlyAPrivateSocketIsDialled(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows uses loopback with mutual TLS")
	}
	listener := must(net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)}))(t)
	defer func() { _ = listener.Close() }()
	for handshake, want := range map[string]string{
		fmt.Sprintf("1|1|tcp|%s|grpc", listener.Addr()): "not private",
		"1|1|unix|" + t.TempDir() + "/s|grpc":           "not private",
		"1|1|unix|$PLUGIN_UNIX_SOCKET_DIR/s|grpc|cert":  "certificate",
		"1|1|unix|$PLUGIN_UNIX_SOCKET_DIR/s|grpc":       "no such file",
	} {
		config := play("prints", handshake)
		_, err := host.Start(t.Context(), config, "", quiet)
		wantFailure(t, err, config, want)
	}
	_ = listener.SetDeadline(time.Now().Add(10 * time.Millisecond))
	if _, err := listener.Accept(); err == nil {
		t.Error("the host dialled a TCP address")
	}

	// A temporary folder with a long name must not make the socket's address too long.
	long := filepath.Join(t.TempDir(), strings.Repeat("d", 120))
	t.Setenv("TMPDIR", long)
	if _, err := os.Stat(start(t, play("risk")).SocketDir()); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("the socket can still be reached after the start: %v", err)
	}
}

func TestDefaultTimeout(t *testing.T) {
	if got := start(t, play("risk")).Timeout(); got != 10*time.Second {
		t.Errorf("the timeout is %v", got)
	}
}

func TestStartEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	config := play("hangs")
	config.Timeout = time.Hour
	_, err := host.Start(ctx, config, "", zerolog.New(&logBook{watch: func(string) { cancel() }}))
	cancel()
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestPluginOutlivesTheContextOfItsStart(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	p := must(host.Start(ctx, play("zoo"), "", quiet))(t)
	defer p.Close()
	cancel()
	must(values(t.Context(), t, p, "mean", nil))(t)
}

func TestLocate(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the files here are programs only on Unix")
	}
	dir, onPath := t.TempDir(), t.TempDir()
	t.Setenv("PATH", onPath)
	beside := filepath.Join(filepath.Dir(play().Path), "paretopath-both")
	for path, mode := range map[string]os.FileMode{
		beside: 0o700, filepath.Join(onPath, "paretopath-both"): 0o700, filepath.Join(onPath, "paretopath-far"): 0o700,
		filepath.Join(dir, "mine"): 0o700, filepath.Join(dir, "notes"): 0o600,
	} {
		if err := os.WriteFile(path, []byte("no program"), mode); err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = os.Remove(path) })
	}
	for name, want := range map[string]string{"both": beside, "far": filepath.Join(onPath, "paretopath-far"), "./mine": filepath.Join(dir, "mine")} {
		if got, err := host.Locate(name, dir); got != want {
			t.Errorf("%s is at %q (%v), want %q", name, got, err, want)
		}
	}
	for name, want := range map[string]string{
		"absent": `no program "paretopath-absent"`, "./absent": "is missing", "mine": `write "./mine"`,
		"paretopath-far": `name it "far"`, "./notes": "chmod", "./": "cannot be run", "": "no name or path",
	} {
		_, err := host.Start(t.Context(), host.Config{Path: name}, dir, quiet)
		wantError(t, err, true, name, want)
	}
	_, err := host.Start(t.Context(), host.Config{Path: "./mine"}, dir, quiet)
	wantError(t, err, false, "./mine", "built for this machine")
}

func TestHashCoversTheProgramAndItsFiles(t *testing.T) {
	dir, config := t.TempDir(), play("risk", "script.py")
	write := func(text string) {
		if err := os.WriteFile(filepath.Join(dir, "script.py"), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	write("trusted")
	want := fmt.Sprintf("%x", sha256.Sum256(append(must(os.ReadFile(config.Path))(t), "trusted"...)))
	config.SHA256 = strings.ToUpper(want)
	p := must(host.Start(t.Context(), config, dir, quiet))(t)
	p.Close()
	if p.SHA256() != want || p.Manifest().Version != "1.0.0" {
		t.Errorf("version %s with hash %s, want 1.0.0 with %s", p.Manifest().Version, p.SHA256(), want)
	}

	write("changed")
	config.Args[0] = "exits"
	var log logBook
	_, err := host.Start(t.Context(), config, dir, zerolog.New(&log))
	wantError(t, err, false, "script.py", "was not started", config.SHA256)
	if log.String() != "" {
		t.Errorf("the plugin ran: %s", &log)
	}

	config.SHA256 = "abc"
	_, err = host.Start(t.Context(), config, dir, quiet)
	wantError(t, err, true, "sha256", "64 hexadecimal digits")
}

func TestLogsComeThroughZerolog(t *testing.T) {
	var log logBook
	p := must(host.Start(t.Context(), play("zoo"), "", zerolog.New(&log)))(t)
	must(values(t.Context(), t, p, "faulty", options{"fault": "chatty"}))(t)
	p.Close()
	for level, messages := range map[string][]string{
		"warn": {"structured km=3"}, "error": {"root:from Python \ufffd[2J"}, "info": {"to standard output", `@level=3 @message=[\"not text\"]`},
	} {
		for _, message := range messages {
			found := false
			for line := range strings.Lines(log.String()) {
				found = found || strings.HasPrefix(line, `{"level":"`+level+`","plugin":`) && strings.Contains(line, `"message":"`+message+`"`)
			}
			if !found {
				t.Errorf("no %s line says %q in:\n%.1500s", level, message, &log)
			}
		}
	}
}
