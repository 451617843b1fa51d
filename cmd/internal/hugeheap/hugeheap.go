// Package hugeheap asks the system to back the Go heap with huge pages.
//
// A short run spends much of its time on the first touch of each page of its heap, above all in a
// virtual machine. Many Linux systems give huge pages only to a program that asks, and Go does not.
package hugeheap

// Enable asks for huge pages, where that makes a difference. Call it once, at the start of main.
func Enable() { enable() }
