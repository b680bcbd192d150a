// Package crew turns the tasks of a job into calls on master and heuristic, and
// shares a process's threads between them. It knows no tree and no network, and
// keeps nothing that the job needs.
package crew

import (
	"cmp"
	"context"
	"math"
	"sync"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Job is a crew's view of its job. Any goroutine may call it.
type Job interface {
	// Incumbent returns the best plan and its cost, or nil and task.NoPlan.
	Incumbent() (*vrp.Plan, vrp.Cost)
	// Offer hands over a plan.
	Offer(*vrp.Plan)
}

// Terms set one crew apart from others on its job or its machine.
type Terms struct {
	// Seed is that of the heuristic.
	Seed uint64
	// Threads and Memory, if not zero, cap what one task takes of the machine.
	Threads int
	Memory  int64
}

// Crew does the tasks of one job in one process. As many may run at once as the
// machine has threads.
type Crew struct {
	problem  *vrp.Problem
	settings task.Settings
	terms    Terms
	machine  *Machine
	job      Job
	searcher *searcher
	started  sync.Once
}

// New prepares for a valid, weighed problem with at least one customer.
func New(p *vrp.Problem, settings task.Settings, terms Terms, machine *Machine, job Job) *Crew {
	return &Crew{
		problem: p, settings: settings, terms: terms, machine: machine, job: job,
		searcher: &searcher{problem: p, method: settings.Heuristic, seed: terms.Seed, job: job},
	}
}

// Start looks briefly for a first plan, unless that has been done.
func (c *Crew) Start(ctx context.Context) { c.started.Do(func() { c.searcher.start(ctx) }) }

// Assist looks for better plans whenever a thread is spare, until the context
// ends or it has done so much work for each customer.
func (c *Crew) Assist(ctx context.Context, work int64) {
	c.Start(ctx)
	pause, stop := c.machine.pauser(ctx)
	defer stop()
	c.searcher.assist(ctx, work, pause)
}

// Polish looks for a better plan when the proof has been given up.
func (c *Crew) Polish(ctx context.Context) { c.searcher.polish(ctx) }

// TakeStats returns the effort that went into looking for plans since the last call.
func (c *Crew) TakeStats() task.Stats { return c.searcher.takeStats() }

// Dismiss frees the storage that the crew keeps between tasks.
func (c *Crew) Dismiss() { c.machine.forget(c) }

// Solve does the task of a branch node. Of the host it takes Prove, Save and
// Peers, and supplies the rest.
func (c *Crew) Solve(ctx context.Context, node *task.Node, host master.Host) (task.Outcome, error) {
	solver := c.occupy()
	defer c.machine.vacate(c, solver)
	if c.Start(ctx); node.Fresh() {
		plan, _ := c.job.Incumbent()
		node = &task.Node{Bound: node.Bound, Columns: task.Routes(c.problem, plan)}
	}
	host.Incumbent, host.Offer, host.Borrow, host.Memory = c.incumbent, c.job.Offer, c.borrow, c.memory(node.Depth == 0)
	host.Worked = func(work int64, hint *vrp.Plan) { c.searcher.earn(ctx, work, hint) }
	return solver.Solve(ctx, node, host)
}

// Help does an errand for another worker's node.
func (c *Crew) Help(ctx context.Context, e *task.Errand) (task.Reply, error) {
	solver := c.occupy()
	defer c.machine.vacate(c, solver)
	return solver.Help(ctx, e, master.Host{Borrow: c.borrow, Memory: c.memory(false)})
}

func (c *Crew) occupy() *master.Solver {
	if solver := c.machine.occupy(c); solver != nil {
		return solver
	}
	return master.NewSolver(c.problem, c.settings)
}

func (c *Crew) borrow() (int, func()) { return c.machine.borrow(cmp.Or(c.terms.Threads, math.MaxInt)) }

func (c *Crew) memory(root bool) func() int64 {
	most := cmp.Or(c.terms.Memory, math.MaxInt64) / 8 * solverEighths
	return func() int64 { return min(c.machine.share(root), most) }
}

func (c *Crew) incumbent() vrp.Cost {
	_, cost := c.job.Incumbent()
	return cost
}
