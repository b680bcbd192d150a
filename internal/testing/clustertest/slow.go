package clustertest

import "time"

// turn is for how long a process runs in slow motion before the next does.
const turn = 8 * time.Millisecond

// SlowMotion lets only so many of some processes run at a time, in turn, until stop is called. The
// cores must divide their number. An idle one wastes its turn as it would a machine. The time that
// passes, times cores over the number of processes, is then what they would take on a core each, but
// for the caches that they share.
func SlowMotion(processes []*Process, cores int) (stop func()) {
	if len(processes) <= cores {
		return func() {}
	}
	// Left to itself, the kernel wakes a process beside the one that runs, and lets a core idle.
	for i, p := range processes {
		if p.pin(i % cores); i >= cores {
			p.Freeze()
		}
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		ticker := time.NewTicker(turn / time.Duration(cores))
		defer ticker.Stop()
		for oldest := 0; ; oldest = (oldest + 1) % len(processes) {
			select {
			case <-done:
				return
			case <-ticker.C:
				processes[oldest].Freeze()
				processes[(oldest+cores)%len(processes)].Thaw()
			}
		}
	}()
	return func() {
		done <- struct{}{}
		for _, p := range processes {
			p.Thaw()
		}
	}
}
