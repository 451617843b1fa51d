package hugeheap

import (
	"os"
	"runtime/debug"
	"strings"
	"syscall"
)

// size is how much of the heap is advised. It is address space only, until it is used.
const size = 256 << 20

func enable() {
	mode, err := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	if err != nil || !strings.Contains(string(mode), "[madvise]") {
		return // huge pages come unasked, or not at all
	}
	// The runtime maps its heap piece by piece, which would undo any advice given in advance. So
	// have it map one large piece, advise that, and hand it back untouched for the heap to grow into.
	percent := debug.SetGCPercent(-1)
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // only advice
	debug.FreeOSMemory()
	debug.SetGCPercent(percent)
}
