package crew_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/paretopath/paretopath/core/internal/crew"
)

func TestEachJobRunsOnce(t *testing.T) {
	for _, threads := range []int{1, 3, 200} {
		calls := make([]int, 100)
		crew.Do(threads, len(calls), func(i int) { calls[i]++ })
		for i, count := range calls {
			if count != 1 {
				t.Fatalf("on %d threads job %d ran %d times", threads, i, count)
			}
		}
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if got := fmt.Sprint(recover()); !strings.Contains(got, "out of order") || !strings.Contains(got, "crew_test.go") {
			t.Errorf("recovered %q, want the cause and its stack", got)
		}
	}()
	crew.Do(4, 50, func(int) { runtime.Gosched(); panic("out of order") })
}
