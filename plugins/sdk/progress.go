package sdk

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/paretopath/paretopath/plugins/internal/wire"
)

type progressKey struct{}

// Progress tells paretopath that the Load or Search which was given ctx is getting on. Computing
// counts as progress by itself, so only one that waits for longer than the plugin's timeout needs it.
func Progress(ctx context.Context) {
	if made, ok := ctx.Value(progressKey{}).(*atomic.Bool); ok {
		made.Store(true)
	}
}

// heartbeat calls beat after each interval in which the process has worked, or [Progress] was called.
// A beat that came regardless would hide a deadlock from the host. No beat comes after stop returns.
func heartbeat(ctx context.Context, seconds float64, beat func()) (_ context.Context, stop func()) {
	interval := max(time.Duration(seconds*float64(time.Second)), time.Millisecond)
	made := new(atomic.Bool)
	ctx, cancel := context.WithCancel(context.WithValue(ctx, progressKey{}, made))
	var beating sync.WaitGroup
	beating.Go(func() {
		used := processorTime()
		wire.Every(ctx, interval, func() {
			// An idle Go program uses far less than a hundredth of a core.
			now := processorTime()
			if made.Swap(false) || now-used > max(interval/100, 2*time.Millisecond) {
				beat()
			}
			used = now
		})
	})
	return ctx, func() {
		cancel()
		beating.Wait()
	}
}
