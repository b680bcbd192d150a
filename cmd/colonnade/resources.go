package main

import (
	"cmp"
	"runtime"
	"runtime/debug"

	"github.com/spf13/pflag"

	"github.com/colonnade-vrp/colonnade"
)

// heapShare is the part of the memory budget at which Go collects garbage in
// earnest. The rest is for Clp and the binary, which Go does not count.
const heapShare = 0.85

func registerResources(flags *pflag.FlagSet, threads *int, memory *int64) {
	flags.Var(memoryValue(memory), "memory", "memory budget, such as 1GiB (default: from the machine or cgroup)")
	flags.Var(countValue(threads, 0, maxThreads), "threads", "threads to use (default: all cores)")
}

func memoryOrDefault(memory int64) int64 {
	if memory > 0 {
		return memory
	}
	return colonnade.DefaultMemory()
}

func threadsOrCores(threads int) int { return cmp.Or(threads, runtime.GOMAXPROCS(0)) }

func limitHeap(budget int64) {
	// A negative limit only reads the present one, which GOMEMLIMIT may have set.
	debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), int64(heapShare*float64(budget))))
}
