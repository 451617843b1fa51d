package wire

import (
	"context"
	"time"
)

// Every calls do after each wait of this length, until ctx ends. Both sides keep time by it while a
// call is under way: a plugin to show progress, and the host to look for it.
func Every(ctx context.Context, wait time.Duration, do func()) {
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case <-time.After(wait):
			do()
		}
	}
}
