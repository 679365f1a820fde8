// Package parallel spreads a loop over the machine's cores.
package parallel

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// For calls body with 0 to n−1, on as many goroutines as there are cores.
func For(n int, body func(i int)) {
	var next atomic.Int64
	Each(min(n, runtime.GOMAXPROCS(0), runtime.NumCPU()), func(int) {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			body(i)
		}
	})
}

// Each calls body with 0 to n−1, all at once. A panic in any call is raised
// again in the caller, where the daemon can recover from it.
func Each(n int, body func(i int)) {
	if n == 1 {
		body(0)
		return
	}
	var group sync.WaitGroup
	var failure atomic.Pointer[string]
	for i := range n {
		group.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					failure.CompareAndSwap(nil, new(fmt.Sprintf("%v\n%s", cause, debug.Stack())))
				}
			}()
			body(i)
		})
	}
	group.Wait()
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
}
