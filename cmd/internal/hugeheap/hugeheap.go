// Package hugeheap asks the system to back the Go heap with huge pages, as the program starts.
//
// A short run spends much of its time on the first touch of each page of its heap, above all in a
// virtual machine. Many Linux systems give huge pages only to a program that asks, and Go does not.
//
// It imports only runtime and syscall, so that it is initialised before the packages that allocate.
package hugeheap

// Enabled reports whether the heap has huge pages that it would not have had unasked.
var Enabled = enable()
