// Package dispatch is the coordinator's core: it holds the unfinished jobs and
// the workers, and decides who does what. It is a state machine with no clock,
// disk, network or goroutine. Events go in through methods; Orders for workers
// and Changes for the store come out.
package dispatch

import (
	"slices"
	"time"
)

// JobID names a job for good.
type JobID int64

// WorkerID names a worker's stream, within one Core.
type WorkerID int64

// TaskID names a task, within one Core.
type TaskID int64

const (
	// grace is how long a task runs before it can be made to yield, and slice the
	// most by which it must be ahead of a rival with one task fewer.
	grace = time.Second
	slice = 20 * time.Second
	// Each yield that finds a node's bound no higher doubles both, up to mostStalls times.
	// For a job's first turn they count up to firstTurnStalls times.
	mostStalls, firstTurnStalls = 6, 2
	// mostLead is the time by which one party can be owed more than another.
	mostLead = 3 * slice
	// wrapUp is how long a job that is ending waits for its nodes to be saved.
	wrapUp = 2 * time.Second
	// refresh is how often a running job's clock is written.
	refresh = time.Second

	// spareBriefs is how many more jobs than threads a worker keeps.
	spareBriefs = 2
	// No node is handed out while results that await their commit take so much
	// memory. The overheads are about what they take beyond their bytes.
	mostUncommitted                = 32 << 20
	familyOverhead, columnOverhead = 1024, 32
)

// Config holds what an operator may choose.
type Config struct {
	// Lease is the silence after which a worker counts as lost.
	Lease time.Duration
	// Strikes is how many workers a node may take down.
	Strikes int
	// TreeBytes is the size of a job's open nodes beyond which it goes depth first.
	TreeBytes int64
	// Ended, if set, is told of each task that has.
	Ended func(Span)
}

// Core is the state machine. It serves one goroutine at a time.
type Core struct {
	config Config
	now    time.Duration
	counts Counts

	jobs map[JobID]*job
	// Slices keep the order of arrival, so that the same events give the same orders.
	owners  []*owner
	workers []*worker
	// gone has the time used by owners who left while they were ahead.
	gone map[string]time.Duration
	// missing has the lost workers that count against some node, by process.
	missing map[string]*worker
	byID    map[WorkerID]*worker
	tasks   map[TaskID]*assigned
	// names is the latest name given to a worker or a task.
	names int64
	// toldIdle says that some task may think that a thread is idle.
	toldIdle bool
	draining bool

	orders      []Order
	changed     []*job
	ended       bool
	uncommitted int64
}

// New returns a core with no jobs and no workers, at time zero.
func New(config Config) *Core {
	return &Core{
		config: config, jobs: map[JobID]*job{}, byID: map[WorkerID]*worker{}, tasks: map[TaskID]*assigned{},
		gone: map[string]time.Duration{}, missing: map[string]*worker{},
	}
}

// Advance sets the time of the events that follow.
func (c *Core) Advance(now time.Duration) { c.now = max(c.now, now) }

// Tick acts on the passing of time. It should come about ten times a second.
func (c *Core) Tick() {
	for _, w := range c.overdue() {
		c.order(w, Dismiss{})
		c.Lose(w.id)
	}
	for _, o := range c.owners {
		for _, j := range o.jobs {
			c.clock(j)
			c.deliver(j)
		}
	}
	c.forgetOldDebts()
	c.giveUpMissing()
	c.preempt()
}

// Drain recalls every task and hands out no more.
func (c *Core) Drain() {
	c.draining = true
	for _, w := range c.workers {
		w.leaving = true
		for _, t := range slices.Clone(w.tasks) {
			c.recall(t)
		}
	}
}

// Busy reports whether any task is out.
func (c *Core) Busy() bool { return len(c.tasks) > 0 }

func (c *Core) name() int64 {
	c.names++
	return c.names
}
