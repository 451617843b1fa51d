package bound

import (
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/paretopath/paretopath/core/internal/kernel"
)

// allocate gives so many cells, in huge pages where the system grants them on request. With small
// pages, page faults and address translation take longer than the arithmetic of a sweep.
func allocate(count int) []kernel.Lanes {
	const hugePage = 2 << 20
	const size = int(unsafe.Sizeof(kernel.Lanes{}))
	if count*size < hugePage/2 {
		return make([]kernel.Lanes, count)
	}
	whole := (count*size + hugePage - 1) / hugePage * hugePage
	cells := make([]kernel.Lanes, (whole+hugePage)/size)
	cells = cells[int(-uintptr(unsafe.Pointer(&cells[0]))%hugePage)/size:]
	// This is only advice, so a refusal changes nothing.
	_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&cells[0])), whole), unix.MADV_HUGEPAGE)
	return cells[:count]
}
