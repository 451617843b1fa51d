//go:build unix && !linux

package host

import "syscall"

// isolation gives the plugin a process group of its own, which Ctrl-C does not reach.
func isolation() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }
