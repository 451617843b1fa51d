//go:build unix

package host

import (
	"os"
	"syscall"
)

// killGroup kills the plugin, even one that has left its group, and the processes that it started.
func killGroup(leader *os.Process) {
	_ = syscall.Kill(-leader.Pid, syscall.SIGKILL)
	_ = leader.Kill()
}
