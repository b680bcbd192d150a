// Package coordinator owns a job's branch-and-bound tree, its column pool and
// its best plan. It is a state machine with no clock, disk, network or
// goroutine, and it knows no LP: workers solve the nodes that it hands out.
//
// The package serves colonnade.Solve, and is of no use outside this module.
package coordinator

import (
	"errors"
	"fmt"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Limits say when a job stops short of a proof, and what it may hold.
type Limits struct {
	// Gap ends the job once the bound is within this share of the best cost.
	Gap float64
	// Memory is the bytes of open nodes beyond which the search goes depth first.
	Memory int64
}

// Lease names a node that a worker holds.
type Lease int64

// Job is the search for the best plan of one problem.
type Job struct {
	problem *vrp.Problem
	limits  Limits
	plan    *vrp.Plan
	cost    vrp.Cost

	tree    tree
	columns columnPool
	leases  Lease
	// leased has the bounds of the nodes being solved, and lost the least bound of
	// those given up.
	leased  map[Lease]vrp.Cost
	lost    vrp.Cost
	settled int
	stats   task.Stats
}

// NewJob opens the root of a valid problem.
func NewJob(p *vrp.Problem, limits Limits) *Job {
	j := &Job{problem: p, limits: limits, cost: task.NoPlan, lost: task.NoPlan, leased: map[Lease]vrp.Cost{}}
	j.tree.push(&entry{})
	return j
}

// Incumbent returns the best plan and its cost, or nil and task.NoPlan.
func (j *Job) Incumbent() (*vrp.Plan, vrp.Cost) { return j.plan, j.cost }

// Offer checks a plan, and keeps it if it is the best so far.
func (j *Job) Offer(plan *vrp.Plan) error {
	if faults := j.problem.Check(plan); len(faults) > 0 {
		return fmt.Errorf("the plan breaks a rule: %w", errors.Join(faults...))
	}
	if cost := j.problem.PlanCost(plan); cost < j.cost {
		j.plan, j.cost = plan, cost
		for _, e := range j.tree.prune(cost) {
			j.columns.release(e.columns)
		}
	}
	return nil
}

// Assign leases the next node, if one is open.
func (j *Job) Assign() (Lease, task.Node, bool) {
	if j.tree.Len() == 0 || j.Done() {
		return 0, task.Node{}, false
	}
	e := j.tree.pop(j.tree.bytes+j.columns.bytes > j.limits.Memory)
	e.node.Columns = j.columns.release(e.columns)
	if e.node.Depth == 0 {
		e.node.Columns = task.Routes(j.problem, j.plan)
	}
	j.leases++
	j.leased[j.leases] = e.node.Bound
	return j.leases, e.node, true
}

// Prove raises the bound of a leased node.
func (j *Job) Prove(lease Lease, bound vrp.Cost) {
	if old, ok := j.leased[lease]; ok {
		j.leased[lease] = max(old, bound)
	}
}

// Finish ends a lease. An outcome for a lease that has ended changes nothing.
func (j *Job) Finish(lease Lease, outcome *task.Outcome) {
	bound, ok := j.leased[lease]
	if !ok {
		return
	}
	delete(j.leased, lease)
	j.stats.Add(&outcome.Stats)
	if !outcome.Settled && bound < j.cost {
		j.lost = min(j.lost, bound)
		return
	}
	j.settled++
	for _, child := range outcome.Children {
		if child.Bound = max(child.Bound, bound); child.Bound < j.cost {
			columns := j.columns.hold(child.Columns)
			child.Columns = nil
			j.tree.push(&entry{child, columns})
		}
	}
}

// Bound returns a cost that no plan goes below, or task.NoPlan if there is no plan.
func (j *Job) Bound() vrp.Cost {
	bound := min(j.cost, j.lost, j.tree.bound())
	for _, b := range j.leased {
		bound = min(bound, b)
	}
	return bound
}

// Done reports whether the gap is small enough, or nothing is left to do.
func (j *Job) Done() bool {
	return j.closeEnough() || (j.tree.Len() == 0 && len(j.leased) == 0)
}

// GaveUp reports whether a node that was given up keeps the gap open.
func (j *Job) GaveUp() bool { return j.lost < j.cost && !j.closeEnough() }

func (j *Job) closeEnough() bool {
	return j.plan != nil && float64(j.cost-j.Bound()) <= j.limits.Gap*float64(j.cost)
}

// Nodes returns the number of nodes that are settled, and that are still open.
func (j *Job) Nodes() (settled, open int) { return j.settled, j.tree.Len() + len(j.leased) }

// Stats sums those of all outcomes.
func (j *Job) Stats() task.Stats { return j.stats }

// Result returns what is known now.
func (j *Job) Result() vrp.Result {
	switch bound := j.Bound(); {
	case bound == task.NoPlan:
		return vrp.Result{Status: vrp.Infeasible, Reason: "no set of routes serves every customer with the vehicles at hand"}
	case j.plan == nil:
		return vrp.Result{Status: vrp.Unknown, Bound: bound}
	case bound == j.cost:
		return vrp.Result{Status: vrp.Optimal, Plan: j.plan, Cost: j.cost, Bound: bound}
	default:
		return vrp.Result{Status: vrp.Feasible, Plan: j.plan, Cost: j.cost, Bound: bound}
	}
}
