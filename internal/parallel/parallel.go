// Package parallel spreads a loop over threads.
package parallel

import (
	"sync"
	"sync/atomic"
)

// For calls f for each item from 0 to n-1 and waits for the calls. The caller is
// thread 0; with one thread it takes the items in order.
func For(threads, n int, f func(thread, item int)) {
	var next atomic.Int64
	run := func(thread int) {
		for item := int(next.Add(1)) - 1; item < n; item = int(next.Add(1)) - 1 {
			f(thread, item)
		}
	}
	var others sync.WaitGroup
	for thread := 1; thread < min(n, threads); thread++ {
		others.Go(func() { run(thread) })
	}
	run(0)
	others.Wait()
}
