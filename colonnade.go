// Package colonnade finds cheapest vehicle routes under capacities and time
// windows, and proves that no cheaper ones exist.
//
// Build a vrp.Problem or read one with package format, and pass it to Solve.
package colonnade

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/tree"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Result is the best plan and bound, with what it took to find them.
type Result struct {
	vrp.Result
	Stats Stats
}

// Progress is the state of a search.
type Progress struct {
	// Cost is that of the best plan, if HasPlan.
	HasPlan     bool
	Cost, Bound vrp.Cost
	// Nodes of the tree are settled, and Open ones are not.
	Nodes, Open int
	// TreeDone estimates how much of the tree is, from 0 while the root is open, to 1.
	TreeDone float64
	// VehicleBound is as in vrp.Result, and Vehicles counts those of the best plan.
	Vehicles, VehicleBound int
}

// Stats say where the effort of a search went.
type Stats struct {
	Nodes  int
	Phases []Phase
	Counts []Count
}

// Phase is the time spent on one kind of step. Steps on different threads
// overlap, so the times may add up to more than the search took.
type Phase struct {
	Name  string
	Calls int64
	Time  time.Duration
}

// Count is how many of something a search made.
type Count struct {
	Name  string
	Value int64
}

// Solve searches until it has a proof, the gap is reached or the context ends.
// The last is no error: the result has the best plan and bound so far. Solve
// fails on an invalid problem, option or plan, and on a fault of its own, which
// still leaves the best plan in the result.
func Solve(ctx context.Context, p *vrp.Problem, o Options) (Result, error) {
	if err := validate(p, &o); err != nil {
		return Result{Result: vrp.Result{Status: vrp.Unknown}}, err
	}
	if r, obvious := tree.Obvious(p); obvious {
		return Result{Result: r}, nil
	}
	o.Threads, o.Memory = cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), cmp.Or(o.Memory, DefaultMemory())
	return solveHere(ctx, p, &o)
}

func validate(p *vrp.Problem, o *Options) error {
	if err := errors.Join(p.Validate(), o.Validate()); err != nil {
		return err
	}
	check := func(name string, plan *vrp.Plan) error {
		if plan != nil {
			if faults := p.Check(plan); len(faults) > 0 {
				return fmt.Errorf("the %s plan breaks a rule: %w", name, errors.Join(faults...))
			}
		}
		return nil
	}
	return errors.Join(check("initial", o.Initial), check("known", o.Known))
}

func newStats(nodes int, s *task.Stats) Stats {
	phases, counts := task.Report(s,
		func(name string, calls int64, spent time.Duration) Phase { return Phase{name, calls, spent} },
		func(name string, value int64) Count { return Count{name, value} })
	return Stats{Nodes: nodes, Phases: phases, Counts: counts}
}
