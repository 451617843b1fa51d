//go:build !linux

package hugeheap

func enable() bool { return false }
