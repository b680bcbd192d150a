// Package executor turns the tasks of a job into calls on master and heuristic, and
// shares a process's threads between them. It knows no tree and no network, and
// keeps nothing that the job needs.
package executor

import (
	"cmp"
	"context"
	"math"
	"sync"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Job is an executor's view of its job. Any goroutine may call it.
type Job interface {
	// Incumbent returns the best plan and its cost, or nil and task.NoPlan.
	Incumbent() (*vrp.Plan, vrp.Cost)
	// Offer hands over a plan.
	Offer(*vrp.Plan)
}

// Options set one executor apart from others on its job or its machine.
type Options struct {
	// Seed is that of the heuristic.
	Seed uint64
	// Threads and Memory, if not zero, cap what one task takes of the machine.
	Threads int
	Memory  int64
}

// Executor does the tasks of one job in one process. As many may run at once as the
// machine has threads.
type Executor struct {
	problem  *vrp.Problem
	settings task.Settings
	options  Options
	machine  *Machine
	job      Job
	searcher *searcher
	started  sync.Once
}

// New prepares for a valid, weighed problem with at least one customer.
func New(p *vrp.Problem, settings task.Settings, options Options, machine *Machine, job Job) *Executor {
	return &Executor{
		problem: p, settings: settings, options: options, machine: machine, job: job,
		searcher: &searcher{problem: p, method: settings.Heuristic, seed: options.Seed, job: job, split: split{customers: p.Customers()}},
	}
}

// Start looks briefly for a first plan, unless that has been done.
func (c *Executor) Start(ctx context.Context) { c.started.Do(func() { c.searcher.start(ctx) }) }

// Assist looks for better plans whenever a thread is spare, until the context
// ends or it has done so much work for each customer.
func (c *Executor) Assist(ctx context.Context, work int64) {
	c.Start(ctx)
	pause, stop := c.machine.pauser(ctx)
	defer stop()
	c.searcher.assist(ctx, work, pause)
}

// Polish looks for a better plan when the proof has been given up.
func (c *Executor) Polish(ctx context.Context) { c.searcher.polish(ctx) }

// TakeStats returns the effort that went into looking for plans since the last call.
func (c *Executor) TakeStats() task.Stats { return c.searcher.takeStats() }

// Release frees the storage that the executor keeps between tasks.
func (c *Executor) Release() { c.machine.forget(c) }

// Solve does the task of a branch node. Of the host it takes Prove, Save and
// Peers, and supplies the rest.
func (c *Executor) Solve(ctx context.Context, node *task.Node, host master.Host) (task.Outcome, error) {
	solver := c.occupy()
	defer c.machine.vacate(c, solver)
	if c.Start(ctx); node.Fresh() {
		plan, _ := c.job.Incumbent()
		node = &task.Node{Bound: node.Bound, Columns: task.Routes(c.problem, plan)}
	}
	host.Incumbent, host.Offer, host.Borrow, host.Memory = c.incumbent, c.job.Offer, c.borrow, c.memory(node.Depth == 0)
	host.Worked = func(work int64, hint *vrp.Plan) { c.searcher.credit(ctx, work, hint) }
	prove := host.Prove
	host.Prove = func(bound vrp.Cost) { c.searcher.prove(bound); prove(bound) }
	return solver.Solve(ctx, node, host)
}

// Help does a subtask for another worker's node.
func (c *Executor) Help(ctx context.Context, e *task.Subtask) (task.Reply, error) {
	solver := c.occupy()
	defer c.machine.vacate(c, solver)
	return solver.Help(ctx, e, master.Host{Borrow: c.borrow, Memory: c.memory(false)})
}

func (c *Executor) occupy() *master.Solver {
	if solver := c.machine.occupy(c); solver != nil {
		return solver
	}
	return master.NewSolver(c.problem, c.settings)
}

func (c *Executor) borrow() (int, func()) {
	return c.machine.borrow(cmp.Or(c.options.Threads, math.MaxInt))
}

func (c *Executor) memory(root bool) func() int64 {
	most := cmp.Or(c.options.Memory, math.MaxInt64) / 8 * solverEighths
	return func() int64 { return min(c.machine.share(root), most) }
}

func (c *Executor) incumbent() vrp.Cost {
	_, cost := c.job.Incumbent()
	return cost
}
