package dispatch

import (
	"time"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/tree"
)

// Counts are totals since the Core was made.
type Counts struct {
	Completed           [task.Kinds]int64
	Nodes, Yields, Lost int64
}

// Counts returns the totals so far.
func (c *Core) Counts() Counts { return c.counts }

// Load is what there is to do, and what there is to do it with.
type Load struct {
	// Running and Queued count jobs, and Nodes their open nodes.
	Running, Queued, Nodes int64
	// Busy counts the threads that have a node or a subtask.
	Workers, Threads, Busy int64
}

// Load returns the load now.
func (c *Core) Load() (l Load) {
	for _, j := range c.jobs {
		_, open := j.tree.Levels()
		l.Running, l.Nodes = l.Running+int64(min(1, j.held)), l.Nodes+tree.Total(open)
	}
	for _, w := range c.workers {
		l.Threads, l.Busy = l.Threads+int64(w.Threads), l.Busy+int64(len(w.tasks)-w.runs)
	}
	l.Queued, l.Workers = int64(len(c.jobs))-l.Running, int64(len(c.workers))
	return l
}

// WorkerView shows a worker.
type WorkerView struct {
	Hello
	ID WorkerID
	// Age is the time since it joined.
	Age       time.Duration
	Tasks     []TaskView
	Completed [task.Kinds]int64
}

// TaskView shows a task.
type TaskView struct {
	Kind  task.Kind
	Job   JobID
	Owner string
	Depth int
	Age   time.Duration
}

// Workers shows the workers, in the order of their IDs.
func (c *Core) Workers() []WorkerView {
	views := make([]WorkerView, len(c.workers))
	for i, w := range c.workers {
		views[i] = WorkerView{Hello: w.Hello, ID: w.id, Age: c.now - w.joinedAt, Completed: w.completed}
		for _, t := range w.tasks {
			view := TaskView{Kind: t.kind, Job: t.job.ID, Owner: t.job.Owner, Depth: t.depth, Age: c.now - t.beganAt}
			if t.node != nil {
				view.Depth = t.node.Depth
			}
			views[i].Tasks = append(views[i].Tasks, view)
		}
	}
	return views
}

// Span is the life of a task.
type Span struct {
	Task   TaskID
	Job    JobID
	Kind   task.Kind
	Worker string
	Depth  int
	// Cause is the task that made its node, or that it is part of. It could have begun at Ready.
	Cause               TaskID
	Ready, Began, Ended time.Duration
}

func (c *Core) spanOf(t *assigned) Span {
	s := Span{Task: t.id, Job: t.job.ID, Kind: t.kind, Worker: t.worker.Name, Depth: t.depth, Ready: t.beganAt, Began: t.beganAt, Ended: c.now}
	if t.parent != nil {
		s.Cause = t.parent.id
	} else if t.origin.task != 0 {
		s.Cause, s.Ready = t.origin.task, t.origin.at
	}
	return s
}
