package colonnade

import (
	"errors"
	"fmt"

	"github.com/colonnade-vrp/colonnade/internal/choice"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/pricing"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Options tune a search. The zero value asks for a proof by the fastest methods,
// on all cores. Every choice of method proves the same optimum.
type Options struct {
	// Threads is the most threads to use, or zero for all cores. One thread, one
	// seed and one memory budget repeat the same search.
	Threads int
	Seed    uint64
	// Gap stops the search once the bound is within this share of the best cost.
	Gap float64
	// Memory is the budget in bytes, or zero for DefaultMemory. The search plans
	// within it; to have the garbage collector do so too, set its limit as well.
	Memory int64

	// Initial is a plan to start from. The result is never worse.
	Initial *vrp.Plan
	// Known is a plan that only serves to check the solver: Solve fails at the
	// first bound, cut or fixing that rules it out.
	Known *vrp.Plan

	Labeling pricing.Labeling
	Halfway  pricing.Halfway
	Augment  pricing.Augment
	// Master is "partitioning", the default, or "covering".
	Master string
	// Heuristic is "search", the default, or "savings", "greedy" or "none".
	Heuristic string
	// Without names Techniques to switch off.
	Without []string

	// Progress is called as the search advances, one call at a time. The search
	// waits for it.
	Progress func(Progress)

	// strain is task.Settings.Strain, for tests.
	strain uint64
}

// Techniques lists the names that Options.Without takes.
func Techniques() (names []string) {
	for _, t := range task.Techniques() {
		names = append(names, string(t))
	}
	return names
}

// Validate reports the options that are out of range or name no method.
func (o Options) Validate() error {
	errs := []error{
		pricing.Options{Labeling: o.Labeling, Halfway: o.Halfway, Augment: o.Augment}.Validate(),
		choice.Check("master", o.Master, "partitioning", "covering"),
		choice.Check("heuristic", task.Heuristic(o.Heuristic), task.Search, task.Savings, task.Greedy, task.NoHeuristic),
	}
	for _, name := range o.Without {
		errs = append(errs, choice.Check("technique", name, Techniques()...))
	}
	if o.Threads < 0 || o.Memory < 0 {
		errs = append(errs, errors.New("threads and memory cannot be negative"))
	}
	if inRange := o.Gap >= 0 && o.Gap <= 1; !inRange {
		errs = append(errs, fmt.Errorf("the gap %v is not between 0 and 1", o.Gap))
	}
	return errors.Join(errs...)
}

func (o *Options) settings() task.Settings {
	s := task.Settings{
		Labeling: o.Labeling, Halfway: o.Halfway, Augment: o.Augment, Covering: o.Master == "covering",
		Heuristic: task.Heuristic(o.Heuristic), Seed: o.Seed, Known: o.Known, Strain: o.strain,
	}
	for _, name := range o.Without {
		s.Without = append(s.Without, task.Technique(name))
	}
	return s
}
