package dispatch

import (
	"slices"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

// This file finds work for the threads that no node wants: subtasks of the nodes that are out, and
// heuristic runs. A subtask gives way at once to another job's node, and a run to anything.

const (
	// A heuristic run has heuristicWork for each customer.
	heuristicWork = 30_000_000
	// mostIdle is the most idle threads that a task is told of.
	mostIdle = 31
	// wary is for how long a job does without speculation after that has taken down its workers.
	wary = 10 * time.Minute
)

// Subtask gives a part of a task to an idle thread. If there is none, the answer comes at once.
func (c *Core) Subtask(from WorkerID, parent TaskID, ticket int64, kind task.Kind, subtask []byte) {
	asker, p := c.byID[from], c.taskOf(from, parent)
	if p != nil {
		p.toldIdle = -1
	}
	if p != nil && p.node != nil && !p.recalled && c.room(p.job) > 0 {
		if w := c.vacancy(p.job, func(w *worker) bool { return w.idle() > 0 }); w != nil {
			t := c.assign(w, p.job, Assign{Kind: kind, Subtask: subtask})
			t.parent, t.ticket, t.depth = p, ticket, p.node.Depth
			return
		}
	}
	if asker != nil {
		c.order(asker, Answer{Ticket: ticket})
	}
}

// Withdraw recalls a subtask that its worker no longer waits for.
func (c *Core) Withdraw(from WorkerID, parent TaskID, ticket int64) {
	if p := c.taskOf(from, parent); p != nil {
		p.toldIdle = -1
		if i := slices.IndexFunc(p.job.tasks, func(t *assigned) bool { return t.parent == p && t.ticket == ticket }); i >= 0 {
			c.recall(p.job.tasks[i])
		}
	}
}

// room returns how many more subtasks a job may have.
func (c *Core) room(j *job) int {
	switch {
	case j.ending != 0 || (j.lostGuesses >= c.config.Strikes && c.now-j.lostAt < wary):
		return 0
	case j.MostTasks == 0:
		return mostIdle
	}
	return max(0, j.MostTasks-len(j.tasks)+j.runs)
}

// fill gives threads that nobody wants to the heuristic, evenly among the jobs.
func (c *Core) fill() {
	open := func(w *worker) bool { return len(w.tasks) < w.Threads }
	for {
		var first *job
		for _, o := range c.owners {
			for _, j := range o.jobs {
				if c.wantsRun(j) && (first == nil || j.runs < first.runs || (j.runs == first.runs && j.ranAt < first.ranAt)) {
					first = j
				}
			}
		}
		if first == nil {
			return
		}
		w := c.vacancy(first, open)
		if w == nil {
			return
		}
		first.ranAt = c.now
		c.assign(w, first, Assign{Kind: task.HeuristicTask, Work: heuristicWork})
	}
}

func (c *Core) wantsRun(j *job) bool {
	return j.Searches && j.held > 0 && j.runs < min(task.MostSearches, c.room(j))
}

// tellIdle lets the tasks of nodes know how many subtasks would be taken.
func (c *Core) tellIdle() {
	idle := 0
	for _, w := range c.workers {
		idle += w.idle()
	}
	if idle == 0 && !c.toldIdle {
		return
	}
	c.toldIdle = idle > 0
	for _, w := range c.workers {
		for _, t := range w.tasks {
			if threads := min(idle, c.room(t.job)); t.node != nil && threads != t.toldIdle {
				t.toldIdle = threads
				c.order(w, Idle{t.id, threads})
			}
		}
	}
}
