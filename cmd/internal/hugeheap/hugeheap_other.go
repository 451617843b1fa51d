//go:build !linux

package hugeheap

func enable() {}
