package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/pprof"
	"time"

	"github.com/spf13/pflag"

	"github.com/colonnade-vrp/colonnade/pricing"
)

// searchFlags are the limits and methods that solve and price share.
type searchFlags struct {
	pricing.Options
	timeLimit  time.Duration
	cpuProfile string
}

func (f *searchFlags) registerLimits(flags *pflag.FlagSet) {
	flags.Var(durationValue(&f.timeLimit), "time-limit", "stop this long after the start, such as 90s, 5m or 90")
	registerResources(flags, &f.Threads, &f.Memory)
	flags.Uint64Var(&f.Seed, "seed", 0, "seed `N` of the random choices")
	flags.StringVar(&f.cpuProfile, "cpuprofile", "", "write a CPU profile to `FILE`")
	flags.Lookup("cpuprofile").Hidden = true
}

func (f *searchFlags) registerMethods(flags *pflag.FlagSet) {
	flags.Var(choiceValue(&f.Labeling, "DIRECTION", pricing.Bidirectional, pricing.Forward),
		"labeling", "direction of labeling: bidirectional (default) or forward")
	flags.Var(choiceValue(&f.Halfway, "RULE", pricing.ByResource, pricing.ByArcs),
		"halfway", "what stops the two directions: resource (default) or arcs")
	flags.Var(choiceValue(&f.Augment, "STRATEGY", pricing.Augments()...),
		"augment", "how cycles are forbidden: ng (default), hmo, hmo-all, mo-all, m-all, m-random or all")
}

// budget returns the bytes that the whole process may take.
func (f *searchFlags) budget() int64 { return memoryOrDefault(f.Memory) }

// run calls search under the time limit, the memory limit and the profiler.
// From here on, Ctrl-C ends the search and not the process.
func (f *searchFlags) run(search func(context.Context) error) error {
	ctx := untilInterrupt()
	if f.timeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, started.Add(f.timeLimit))
		defer cancel()
	}
	limitHeap(f.budget())
	if f.cpuProfile == "" {
		return search(ctx)
	}
	profile, err := os.Create(f.cpuProfile)
	if err != nil {
		return badInput(fmt.Errorf("--cpuprofile: %w", err))
	}
	if err := pprof.StartCPUProfile(profile); err != nil {
		return failure(errors.Join(err, profile.Close()))
	}
	err = search(ctx)
	pprof.StopCPUProfile()
	return errors.Join(err, failure(profile.Close()))
}
