package main

import (
	"fmt"
	"io"
	"os"
	"regexp"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/paretopath/paretopath/core/testenv"
)

// terminal gives a pseudo-terminal, and what is written to it.
func terminal(t *testing.T) (*os.File, *stream) {
	t.Setenv("TERM", "xterm")
	control, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		testenv.Missing(t, "no pseudo-terminals: "+err.Error())
	}
	number, err := unix.IoctlGetInt(int(control.Fd()), unix.TIOCGPTN)
	if err == nil {
		err = unix.IoctlSetPointerInt(int(control.Fd()), unix.TIOCSPTLCK, 0)
	}
	if err != nil {
		t.Fatal(err)
	}
	device, err := os.OpenFile(fmt.Sprintf("/dev/pts/%d", number), os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		t.Fatal(err)
	}
	var screen stream
	go func() { _, _ = io.Copy(&screen, control) }() // it ends with an error when the device closes
	t.Cleanup(func() { _, _ = device.Close(), control.Close() })
	return device, &screen
}

func TestProgressOnATerminal(t *testing.T) {
	hard := []string{"solve", "tegp", "--criteria=minmax:c1,minmax:c2", "--set=network={width: 30, height: 30, horizon: 900, correlation: negative}"}
	many := append([]string{"run", experiment(t, manySmallRuns), "--out", t.TempDir(), "--time-limit=300ms"}, endless...)
	for want, args := range map[string][]string{
		`\d+ points?, gap (unknown|[\d.]+%), \d+\.\d s`:          hard,
		`\[=+ +\] \d+ of 40 runs done, 0 failed, about \w+ left`: many,
	} {
		device, screen := terminal(t)
		command, line := start(t, nil, device, args...), regexp.MustCompile(want)
		await(t, want, func() bool { return line.MatchString(screen.String()) })
		interrupt(t, command)
	}
}
