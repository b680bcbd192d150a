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
	"io"
	"runtime"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/certificate"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/tree"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Result is the best plan and bound, with what it took to find them.
type Result struct {
	vrp.Result
	Stats Stats
	// proof is nil unless Options.Certify was set.
	proof *proof
}

type proof struct {
	problem *vrp.Problem
	steps   certificate.Spool
}

// WriteCertificate writes a proof of the optimum, of infeasibility or else of the bound, which the
// command colonnade-verify checks. It needs Options.Certify, and the problem as it was solved.
func (r Result) WriteCertificate(w io.Writer) error {
	if r.proof == nil {
		return errors.New("the search was not asked for a certificate")
	}
	return certificate.Write(w, r.proof.problem, r.Result, r.proof.steps.Steps)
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
	var kept *proof
	if o.Certify {
		kept = &proof{problem: p}
	}
	// A simple cause of infeasibility is no step of a certificate.
	simple, obvious := tree.Obvious(p)
	if obvious && (!o.Certify || simple.Status != vrp.Infeasible) {
		return Result{Result: simple, proof: kept}, nil
	}
	o.Threads, o.Memory = cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), cmp.Or(o.Memory, DefaultMemory())
	r, err := solveHere(ctx, p, &o, kept)
	if r.proof = kept; obvious && r.Status == vrp.Infeasible {
		r.Reason = simple.Reason
	}
	return r, err
}

func validate(p *vrp.Problem, o *Options) error {
	if err := errors.Join(p.Validate(), o.Validate()); err != nil {
		return err
	}
	if err := certificate.Covers(p); o.Certify && err != nil {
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
