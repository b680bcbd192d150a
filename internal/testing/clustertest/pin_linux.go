package clustertest

import (
	"fmt"
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// pin keeps a process to one of the cores that this one may use.
func (p *Process) pin(core int) {
	var allowed, only unix.CPUSet
	must(p.t, unix.SchedGetaffinity(0, &allowed))
	for cpu, left := 0, core%allowed.Count(); only.Count() == 0; cpu++ {
		if allowed.IsSet(cpu) {
			if left--; left < 0 {
				only.Set(cpu)
			}
		}
	}
	threads, err := os.ReadDir(fmt.Sprintf("/proc/%d/task", p.PID()))
	must(p.t, err)
	for _, thread := range threads {
		id, _ := strconv.Atoi(thread.Name())
		_ = unix.SchedSetaffinity(id, &only) // The thread may have ended.
	}
}
