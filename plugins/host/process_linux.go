package host

import "syscall"

// isolation has the kernel kill the plugin when the host dies, even a frozen one. A process group
// of its own keeps Ctrl-C from it, so that the host can still use it to finish a partial result.
func isolation() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}
