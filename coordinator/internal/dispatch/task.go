package dispatch

import (
	"slices"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// assigned is a task that a worker has.
type assigned struct {
	id     TaskID
	kind   task.Kind
	job    *job
	worker *worker
	// node is nil unless the task has one that is still open.
	node *node
	// parent is the task that a subtask is part of, and ticket its number there.
	parent *assigned
	ticket int64
	// depth is that of the node with which it began, or that it is part of. That node came of origin.
	depth  int
	origin origin
	// toldIdle is the latest Idle that it was sent.
	toldIdle int

	started, recalled   bool
	beganAt, recalledAt time.Duration
}

// Report is news of a task.
type Report struct {
	Task  TaskID
	Final bool
	// Cutoff is the cost of the plan on which the report's bounds rest.
	Cutoff vrp.Cost
	Bound  vrp.Cost
	// If Replace, Families are all that is open under the task's node, and Settled
	// has the depth of each node that was solved.
	Replace  bool
	Families []Family
	Settled  []int
	// Steps are those of a certificate that lead there.
	Steps []task.Step
	Stats task.Stats
	// Reply is that of a subtask.
	Reply    []byte
	TooLarge bool
	Failure  string
}

// Start notes that a task has reached its worker.
func (c *Core) Start(from WorkerID, id TaskID) {
	if t := c.taskOf(from, id); t != nil {
		t.started = true
	}
}

// Report takes news of a task, unless that has ended or was another worker's.
func (c *Core) Report(from WorkerID, r *Report) {
	t := c.taskOf(from, r.Task)
	if t == nil {
		return
	}
	j := t.job
	switch {
	case j.gone:
	case r.Failure != "":
		c.stop(j, Failed, "a task failed on worker "+t.worker.Name+": "+r.Failure)
	case t.node != nil && r.Cutoff < j.tree.Best().Cost:
		c.stop(j, Failed, "worker "+t.worker.Name+" relied on a plan that the coordinator does not have")
	default:
		c.take(j, t, r)
	}
	if r.Final {
		t.worker.completed[t.kind]++
		c.counts.Completed[t.kind]++
		c.end(t, r.Reply)
	} else if !j.gone {
		c.review(j)
	}
}

func (c *Core) take(j *job, t *assigned, r *Report) {
	c.touch(j)
	j.status.Stats.Add(&r.Stats)
	if t.node == nil {
		return
	}
	if c.raise(j, t.node, r.Bound); r.Replace {
		c.replace(j, t, r)
	}
	if r.TooLarge {
		c.stop(j, Stopped, "the problem does not fit in the memory of worker "+t.worker.Name)
	}
	if t.node == nil && !r.Final {
		c.recall(t)
	}
}

func (c *Core) taskOf(from WorkerID, id TaskID) *assigned {
	if t := c.tasks[id]; t != nil && t.worker.id == from {
		return t
	}
	return nil
}

// assign gives a task to a worker that has a thread for it, or speculation to give up.
func (c *Core) assign(w *worker, j *job, a Assign) *assigned {
	if len(w.tasks) == w.Threads {
		at := slices.IndexFunc(w.tasks, func(t *assigned) bool { return t.kind == task.HeuristicTask })
		if at < 0 {
			at = slices.IndexFunc(w.tasks, func(t *assigned) bool { return t.kind.Speculative() && t.job != j })
		}
		c.recall(w.tasks[at])
	}
	c.brief(w, j)
	t := &assigned{id: TaskID(c.name()), kind: a.Kind, job: j, worker: w, depth: a.Depth, beganAt: c.now}
	c.tasks[t.id], w.tasks, j.tasks = t, append(w.tasks, t), append(j.tasks, t)
	c.count(t, 1)
	j.served = true
	c.touch(j)
	a.Task, a.Job = t.id, j.ID
	c.order(w, a)
	return t
}

// count follows the start or the end of a task.
func (c *Core) count(t *assigned, change int) {
	j, w := t.job, t.worker
	switch c.charge(j); {
	case t.kind == task.HeuristicTask:
		w.runs, j.runs = w.runs+change, j.runs+change
	case t.kind.Speculative():
		w.subtasks, j.subtasks = w.subtasks+change, j.subtasks+change
	case !t.recalled:
		j.held, j.owner.held = j.held+change, j.owner.held+change
	}
}

// recall asks for a task back. Speculation has nothing to hand back, and so ends at once.
func (c *Core) recall(t *assigned) {
	if t.recalled || c.tasks[t.id] == nil {
		return
	}
	c.order(t.worker, Recall{t.id})
	if t.kind.Speculative() {
		c.remove(t, nil)
		return
	}
	c.count(t, -1)
	t.recalled, t.recalledAt = true, c.now
}

// end frees a task's thread, and whatever waits on the task.
func (c *Core) end(t *assigned, reply []byte) {
	j := t.job
	if !c.remove(t, reply) || j.gone {
		return
	}
	for _, subtask := range slices.Clone(j.tasks) {
		if subtask.parent == t && !subtask.kind.OutlivesNode() {
			c.recall(subtask)
		}
	}
	if t.node != nil {
		c.release(j, t)
	}
	c.touch(j)
	c.review(j)
}

// remove answers a subtask's parent. It reports false for a task that has ended before.
func (c *Core) remove(t *assigned, reply []byte) bool {
	if c.tasks[t.id] == nil {
		return false
	}
	delete(c.tasks, t.id)
	is := func(other *assigned) bool { return other == t }
	t.worker.tasks, t.job.tasks = slices.DeleteFunc(t.worker.tasks, is), slices.DeleteFunc(t.job.tasks, is)
	c.count(t, -1)
	if t.parent != nil && c.tasks[t.parent.id] != nil {
		c.order(t.parent.worker, Answer{t.ticket, reply})
	}
	if c.config.Ended != nil {
		c.config.Ended(c.spanOf(t))
	}
	return true
}
