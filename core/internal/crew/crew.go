// Package crew shares numbered jobs between threads.
package crew

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Size gives the number of threads to use when so many are asked for; 0 asks for all cores.
// More threads than cores would only get in each other's way.
func Size(threads int) int {
	if cores := runtime.GOMAXPROCS(0); threads <= 0 || threads > cores {
		return cores
	}
	return threads
}

// Do calls job with 0 to jobs-1, started in that order on up to so many threads, the caller's
// included. It returns when all calls have. A job's panic is raised again on the caller's thread,
// once the other jobs are done, so that it can be recovered there.
func Do(threads, jobs int, job func(i int)) {
	var next atomic.Int64
	var failure atomic.Pointer[string]
	run := func(i int) {
		defer func() {
			if cause := recover(); cause != nil {
				account := fmt.Sprintf("%v\n%s", cause, debug.Stack())
				failure.CompareAndSwap(nil, &account)
			}
		}()
		job(i)
	}
	work := func() {
		for i := int(next.Add(1)) - 1; i < jobs; i = int(next.Add(1)) - 1 {
			run(i)
		}
	}
	var helpers sync.WaitGroup
	for range min(threads, jobs) - 1 {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
	if account := failure.Load(); account != nil {
		panic(*account)
	}
}
