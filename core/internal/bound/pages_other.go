//go:build !linux

package bound

import "github.com/paretopath/paretopath/core/internal/kernel"

func allocate(count int) []kernel.Lanes { return make([]kernel.Lanes, count) }
