package hugeheap

import (
	"os"
	"runtime"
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

	// Collecting a small heap costs more first touches than it saves, so the first collection waits
	// for 32 MB and not 4. A cleanup then restores the pace.
	debug.SetGCPercent(8 * percent)
	runtime.AddCleanup(new(*int), func(percent int) { debug.SetGCPercent(percent) }, percent)
}
