package solver

import (
	"runtime"
	"testing"
	"time"

	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/record"
)

var garbage []byte

func TestTheMemoryLimitCountsWhatIsLive(t *testing.T) {
	const block = 1 << 20
	ctx, spare, release := limit(t.Context(), config.Limits{Memory: config.Bytes(memoryInUse(0) + 32*block)})
	defer release()
	if spare < 24*block || spare > 40*block {
		t.Errorf("%d bytes are spare, want about 32 MB", spare)
	}
	for range 64 {
		garbage = make([]byte, block)
		time.Sleep(time.Millisecond)
	}
	if ctx.Err() != nil {
		t.Fatal("garbage stopped the search")
	}
	live := make([]byte, 64*block)
	select {
	case <-ctx.Done():
	case <-time.After(time.Minute):
	}
	if runtime.KeepAlive(live); ctx.Err() == nil || stoppedBy(ctx) != record.MemoryLimit {
		t.Errorf("twice the limit gives %v", ctx.Err())
	}
}
