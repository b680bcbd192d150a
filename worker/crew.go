// Package worker turns the tasks of a job into calls on master and heuristic,
// and shares the threads between them. It keeps nothing that the job needs.
//
// The package serves colonnade.Solve, and is of no use outside this module.
package worker

import (
	"context"
	"sync"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Job is the workers' view of their job. Any goroutine may call it.
type Job interface {
	// Incumbent returns the best plan and its cost, or nil and task.NoPlan.
	Incumbent() (*vrp.Plan, vrp.Cost)
	// Offer hands over a plan.
	Offer(*vrp.Plan)
}

// Resources are what a crew may use.
type Resources struct {
	Threads int
	Memory  int64
}

// Crew is the workers of one process on one job.
type Crew struct {
	problem   *vrp.Problem
	settings  task.Settings
	resources Resources
	job       Job
	threads   *threads
	searcher  *searcher

	mu   sync.Mutex
	idle []*master.Solver
}

// NewCrew prepares for a valid problem with at least one customer.
func NewCrew(p *vrp.Problem, settings task.Settings, resources Resources, job Job) *Crew {
	return &Crew{
		problem: p, settings: settings, resources: resources, job: job,
		threads: newThreads(resources.Threads), searcher: &searcher{problem: p, settings: settings, job: job},
	}
}

// Start looks briefly for a first plan.
func (c *Crew) Start(ctx context.Context) { c.searcher.start(ctx) }

// Assist looks for better plans on a thread that no node is using, whenever
// there is one, until the context ends.
func (c *Crew) Assist(ctx context.Context) {
	defer context.AfterFunc(ctx, c.threads.dismiss)()
	c.searcher.assist(ctx, c.threads.awaitSpare)
}

// Polish looks for a better plan when the proof has been given up.
func (c *Crew) Polish(ctx context.Context) { c.searcher.polish(ctx) }

// Stats returns the effort that went into looking for plans.
func (c *Crew) Stats() task.Stats { return c.searcher.effort() }

// Solve does the task of a branch node, and calls prove as its bound rises. As
// many calls may run at once as there are threads.
func (c *Crew) Solve(ctx context.Context, node *task.Node, prove func(vrp.Cost)) (task.Outcome, error) {
	defer c.threads.occupy()()
	solver := c.takeSolver()
	defer c.putSolver(solver)
	memory := c.resources.Memory
	if node.Depth > 0 {
		memory /= int64(c.resources.Threads)
	}
	worked := func(work int64, hint *vrp.Plan) { c.searcher.earn(ctx, work, hint) }
	return solver.Solve(ctx, node, master.Host{
		Incumbent: c.incumbent, Offer: c.job.Offer, Prove: prove, Worked: worked, Borrow: c.threads.borrow, Memory: func() int64 { return memory },
	})
}

func (c *Crew) incumbent() vrp.Cost {
	_, cost := c.job.Incumbent()
	return cost
}

func (c *Crew) takeSolver() *master.Solver {
	c.mu.Lock()
	defer c.mu.Unlock()
	last := len(c.idle) - 1
	if last < 0 {
		return master.NewSolver(c.problem, c.settings)
	}
	solver := c.idle[last]
	c.idle = c.idle[:last]
	return solver
}

func (c *Crew) putSolver(s *master.Solver) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.idle = append(c.idle, s)
}
