package dispatch

import (
	"slices"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

// Hello introduces a worker.
type Hello struct {
	Name string
	// Process tells the worker's process from all others.
	Process string
	Threads int
}

type worker struct {
	Hello
	id                        WorkerID
	joinedAt, heardAt, lostAt time.Duration
	// returned says that it was lost, but its process has joined again.
	leaving, returned bool
	tasks             []*assigned
	// runs counts the heuristic runs among its tasks. They make way for any other task, and
	// its subtasks for the nodes of other jobs.
	runs, subtasks int
	// briefed has the jobs that it knows, the one used latest last.
	briefed []*job
	// read has how far it has come in the pool of each.
	read      map[*job]int
	completed [task.Kinds]int64
}

// idle returns how many more subtasks the worker can take.
func (w *worker) idle() int { return max(0, w.free()-w.subtasks) }

// free returns how many more nodes it can take.
func (w *worker) free() int {
	if w.leaving {
		return 0
	}
	return w.Threads - len(w.tasks) + w.runs + w.subtasks
}

// Join takes on a worker. If its process has an older stream, that one ends.
func (c *Core) Join(hello Hello) WorkerID {
	if old := c.findProcess(hello.Process); old != nil {
		old.leaving = true
		c.order(old, Dismiss{})
		c.Lose(old.id)
	}
	c.pardon(hello.Process)
	w := &worker{Hello: hello, id: WorkerID(c.name()), joinedAt: c.now, heardAt: c.now, read: map[*job]int{}}
	c.workers, c.byID[w.id] = append(c.workers, w), w
	return w.id
}

// Hear renews a worker's lease.
func (c *Core) Hear(id WorkerID) {
	if w := c.byID[id]; w != nil {
		w.heardAt = c.now
	}
}

// Leave gives a worker no more tasks, and holds its going against none.
func (c *Core) Leave(id WorkerID) {
	if w := c.byID[id]; w != nil {
		w.leaving = true
	}
}

// Lose ends a worker's tasks. Whatever it reports of them later changes nothing.
func (c *Core) Lose(id WorkerID) {
	w := c.byID[id]
	if w == nil {
		return
	}
	delete(c.byID, id)
	c.workers = without(c.workers, w)
	if !w.leaving {
		c.counts.Lost++
	}
	for len(w.tasks) > 0 {
		t := w.tasks[0]
		// A task may have been sent to a worker that was dead already. But a new
		// worker may also die of its task before it can say that it has begun.
		if (t.started || c.now-w.joinedAt < grace) && !w.leaving && !t.job.gone {
			if t.kind.Speculative() {
				t.job.lostGuesses, t.job.lostAt = t.job.lostGuesses+1, c.now
			} else if t.node != nil {
				c.blame(t)
			}
		}
		c.end(t, nil)
	}
}

// overdue returns the workers that have been silent, or have sat on a recall,
// for a whole lease.
func (c *Core) overdue() (lost []*worker) {
	stuck := func(t *assigned) bool { return t.recalled && c.now-t.recalledAt > max(c.config.Lease, slice) }
	for _, w := range c.workers {
		if c.now-w.heardAt > c.config.Lease || slices.ContainsFunc(w.tasks, stuck) {
			lost = append(lost, w)
		}
	}
	return lost
}

func (c *Core) findProcess(process string) *worker {
	if i := slices.IndexFunc(c.workers, func(w *worker) bool { return w.Process == process }); i >= 0 {
		return c.workers[i]
	}
	return nil
}

// brief makes sure that a worker knows a job, and lets it forget an unused one.
func (c *Core) brief(w *worker, j *job) {
	if i := slices.Index(w.briefed, j); i >= 0 {
		w.briefed = append(slices.Delete(w.briefed, i, i+1), j)
		return
	}
	if len(w.briefed) >= w.Threads+spareBriefs {
		c.debrief(w, w.briefed[slices.IndexFunc(w.briefed, func(old *job) bool { return !w.does(old) })])
	}
	w.briefed = append(w.briefed, j)
	c.order(w, Brief{j.ID, j.briefs})
	j.briefs++
	if best := j.tree.Best(); best.Plan != nil {
		c.order(w, Announce{j.ID, best})
	}
}

func (c *Core) debrief(w *worker, j *job) {
	w.briefed = without(w.briefed, j)
	delete(w.read, j)
	c.order(w, Forget{j.ID})
}

func (w *worker) does(j *job) bool {
	return slices.ContainsFunc(w.tasks, func(t *assigned) bool { return t.job == j })
}
