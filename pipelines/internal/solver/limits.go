package solver

import (
	"context"
	"errors"
	"runtime"
	"runtime/metrics"
	"time"

	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/record"
)

var (
	errTime   = errors.New("the time limit is reached")
	errMemory = errors.New("the memory limit is reached")
)

const memoryPoll = 5 * time.Millisecond

// limit gives a context that ends at either limit, and the bytes that are spare, or 0 for no limit.
func limit(ctx context.Context, limits config.Limits) (_ context.Context, spare int64, release func()) {
	ctx, stop := context.WithCancelCause(ctx)
	release = func() { stop(nil) }
	if most := int64(limits.Memory); most > 0 {
		if spare = most - memoryInUse(most/2); spare <= 0 {
			spare = 1
			stop(errMemory)
		}
		go watchMemory(ctx, most, stop)
	}
	if limits.Time > 0 {
		timer := time.AfterFunc(limits.Time, func() { stop(errTime) })
		release = func() {
			timer.Stop()
			stop(nil)
		}
	}
	return ctx, spare, release
}

func watchMemory(ctx context.Context, most int64, stop context.CancelCauseFunc) {
	ticker := time.NewTicker(memoryPoll)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			if memoryInUse(most) > most {
				stop(errMemory)
			}
		}
	}
}

// memoryInUse is the size of the process's heap. Garbage counts only while that is at most enough.
func memoryInUse(enough int64) int64 {
	read := func(name string) int64 {
		sample := []metrics.Sample{{Name: name}}
		metrics.Read(sample)
		return int64(sample[0].Value.Uint64())
	}
	if all := read("/memory/classes/heap/objects:bytes"); all <= enough {
		return all
	}
	runtime.GC()
	return read("/gc/heap/live:bytes")
}

// stoppedBy says why a search is partial. One that gives up by itself has run out of memory.
func stoppedBy(ctx context.Context) record.Stop {
	switch cause := context.Cause(ctx); {
	case errors.Is(cause, errTime):
		return record.TimeLimit
	case cause == nil, errors.Is(cause, errMemory):
		return record.MemoryLimit
	}
	return record.Interrupt
}
