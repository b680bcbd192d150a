// Package executor turns the tasks of a job into calls on master and heuristic, and
// shares a process's threads between them. It knows no tree and no network, and
// keeps nothing that the job needs.
package executor

import (
	"cmp"
	"context"
	"math"
	"slices"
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
	// Share hands findings to the job's other executors.
	Share(*task.Findings)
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
	// searcher is the one that nodes give their turns to.
	searcher *searcher
	started  sync.Once
	news     news

	mu sync.Mutex
	// searchers has all that were made, and resting those that no call of Assist has.
	searchers, resting []*searcher
	// helped is the effort of subtasks.
	helped task.Stats
}

// New prepares for a valid, weighed problem with at least one customer.
func New(p *vrp.Problem, settings task.Settings, options Options, machine *Machine, job Job) *Executor {
	c := &Executor{problem: p, settings: settings, options: options, machine: machine, job: job}
	c.searcher = c.newSearcher()
	c.resting = []*searcher{c.searcher}
	return c
}

func (c *Executor) newSearcher() *searcher {
	seed := c.options.Seed + uint64(len(c.searchers))<<32
	s := &searcher{problem: c.problem, method: c.settings.Heuristic, seed: seed, job: c.job, split: split{customers: c.problem.Customers()}}
	c.searchers = append(c.searchers, s)
	return s
}

// eachSearcher holds no lock while it calls f.
func (c *Executor) eachSearcher(f func(*searcher)) {
	c.mu.Lock()
	searchers := c.searchers
	c.mu.Unlock()
	for _, s := range searchers {
		f(s)
	}
}

// Start looks briefly for a first plan, unless that has been done.
func (c *Executor) Start(ctx context.Context) { c.started.Do(func() { c.searcher.start(ctx) }) }

// Assist looks for better plans whenever a thread is spare, until the context
// ends or it has done so much work for each customer. Calls may overlap.
func (c *Executor) Assist(ctx context.Context, work int64) {
	if c.Start(ctx); !c.settings.Heuristic.Searches() {
		return
	}
	c.mu.Lock()
	if len(c.resting) == 0 {
		c.resting = append(c.resting, c.newSearcher())
	}
	s, place := c.resting[0], &seat{Machine: c.machine}
	c.resting = c.resting[1:]
	c.mu.Unlock()

	s.assist(work, func() bool { return place.await(ctx) })
	place.leave()

	c.mu.Lock()
	defer c.mu.Unlock()
	c.resting = slices.Insert(c.resting, 0, s)
}

// Learn takes findings, for the nodes and the heuristic to use.
func (c *Executor) Learn(f *task.Findings) {
	c.news.add(f)
	c.suggest(f.Hint)
}

func (c *Executor) suggest(hint *vrp.Plan) {
	if hint != nil {
		c.eachSearcher(func(s *searcher) { s.suggest(hint) })
	}
}

// Polish looks for a better plan when the proof has been given up.
func (c *Executor) Polish(ctx context.Context) { c.searcher.polish(ctx) }

// TakeStats returns the effort that went into subtasks and the heuristic since the last call.
func (c *Executor) TakeStats() (taken task.Stats) {
	c.eachSearcher(func(s *searcher) { taken.Add(new(s.takeStats())) })
	c.mu.Lock()
	defer c.mu.Unlock()
	taken.Add(&c.helped)
	c.helped = task.Stats{}
	return taken
}

// Release frees what the executor keeps between tasks, of which it must have none left.
func (c *Executor) Release() {
	c.machine.forget(c)
	c.eachSearcher(func(s *searcher) {
		s.turn.Lock()
		defer s.turn.Unlock()
		s.abandon()
	})
}

// Solve does the task of a branch node. Of the host it takes Prove, Save, Certify
// and Peers, and supplies the rest.
func (c *Executor) Solve(ctx context.Context, node *task.Node, host master.Host) (task.Outcome, error) {
	solver := c.occupy()
	defer c.machine.vacate(c, solver)
	if c.Start(ctx); node.Fresh() {
		plan, _ := c.job.Incumbent()
		node = &task.Node{Bound: node.Bound, Columns: task.Routes(c.problem, plan)}
	}
	host.Incumbent, host.Offer, host.Borrow, host.Memory = c.incumbent, c.job.Offer, c.borrow, c.memory(node.Depth == 0)
	peers := host.Peers
	host.Worked = func(work int64, hint *vrp.Plan) {
		// Idle peers are running the heuristic already.
		if peers == nil || peers.Idle() == 0 {
			c.searcher.credit(ctx, work, hint)
		}
	}
	if peers != nil {
		host.Exchange = c.exchanger()
		if c.searcher.large() && c.settings.Heuristic.Searches() {
			host.Peers = allButOne{peers}
		}
	}
	prove := host.Prove
	host.Prove = func(bound vrp.Cost) { c.searcher.prove(bound); prove(bound) }
	return solver.Solve(ctx, node, host)
}

// allButOne leaves a peer to the heuristic, which on a large problem would else take most of
// the node's own thread.
type allButOne struct{ master.Peers }

func (p allButOne) Idle() int { return max(0, p.Peers.Idle()-1) }

// exchanger returns a master.Host's Exchange for one node.
func (c *Executor) exchanger() func(*task.Findings) []*task.Findings {
	read := 0
	return func(own *task.Findings) (others []*task.Findings) {
		others, read = c.news.trade(own, read)
		c.job.Share(own)
		c.suggest(own.Hint)
		return others
	}
}

// Help does a subtask for another worker's node.
func (c *Executor) Help(ctx context.Context, e *task.Subtask) (task.Reply, error) {
	solver := c.occupy()
	defer c.machine.vacate(c, solver)
	return solver.Help(ctx, e, master.Host{
		Incumbent: c.incumbent, Offer: c.job.Offer, Borrow: c.borrow, Memory: c.memory(false),
		Prove: func(vrp.Cost) {}, Worked: func(int64, *vrp.Plan) {},
		Spent: func(s *task.Stats) {
			c.mu.Lock()
			defer c.mu.Unlock()
			c.helped.Add(s)
		},
	})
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
