package dispatch

import (
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/tree"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Order is a message for a worker. Those for one worker must keep their order.
type Order struct {
	To WorkerID
	// Message is one of the types below.
	Message any
}

// Brief sends a job's problem and settings, ahead of its first task.
type Brief struct {
	Job JobID
	// Before is the number of briefs of the job before this one.
	Before uint64
}

// Forget undoes a Brief.
type Forget struct{ Job JobID }

// Announce sends a job's best plan.
type Announce struct {
	Job JobID
	tree.Incumbent
}

// Assign sends a task.
type Assign struct {
	Task TaskID
	Job  JobID
	Kind task.Kind

	// A node is a member of a family, whose body is in the store if it is nil here.
	Member
	Family int64
	Body   *Body
	// Subtask is encoded, and Work is that of a heuristic run.
	Subtask []byte
	Work    int64
}

// Recall asks for a task's final report now.
type Recall struct{ Task TaskID }

// Answer ends a subtask that the worker offered. Without a reply, nobody did it.
type Answer struct {
	Ticket int64
	Reply  []byte
}

// Idle tells a node's task how many threads would take its subtasks.
type Idle struct {
	Task    TaskID
	Threads int
}

// News passes on findings from a job's pool.
type News struct {
	Job      JobID
	Findings []byte
}

// Dismiss ends the stream of a worker that counts as lost.
type Dismiss struct{}

// Body is what the nodes of a family have in common. The core does not read it.
type Body struct {
	State   []byte
	Columns [][]byte
}

// Member is what sets a node apart in its family.
type Member struct {
	Bound    vrp.Cost
	Depth    int
	Decision []byte
}

// Orders hands out whatever tasks can be, and returns the messages that are due.
func (c *Core) Orders() []Order {
	if !c.draining {
		c.schedule()
	}
	orders := c.orders
	c.orders = nil
	return orders
}

func (c *Core) order(w *worker, message any) { c.orders = append(c.orders, Order{w.id, message}) }
