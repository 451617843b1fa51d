package hugeheap

import (
	"runtime"
	"syscall"
)

// size is how much of the heap is advised. It is address space only, until it is used.
const size = 256 << 20

func enable() bool {
	if mode() != "madvise" {
		return false // huge pages come unasked, or not at all
	}
	// The runtime maps its heap piece by piece, which would undo any advice given in advance. So
	// have it map one large piece, advise that, and hand it back untouched for the heap to grow into.
	err := syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE)
	runtime.GC()
	return err == nil
}

// mode gives the system's choice, which it marks as in "always [madvise] never".
func mode() string {
	file, err := syscall.Open("/sys/kernel/mm/transparent_hugepage/enabled", syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return ""
	}
	var text [64]byte
	n, _ := syscall.Read(file, text[:]) // a failure leaves nothing to look at
	_ = syscall.Close(file)
	for i, from := 0, 0; i < n; i++ {
		switch text[i] {
		case '[':
			from = i + 1
		case ']':
			return string(text[from:i])
		}
	}
	return ""
}
