package dispatch

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

func (c *Core) schedule() {
	idle := 0
	for _, w := range c.workers {
		idle += w.free()
	}
	var stuck []*job
	eligible := func(j *job) bool { return j.waits() && !slices.Contains(stuck, j) }
	for idle > 0 && c.uncommitted < mostUncommitted {
		j := c.turn(eligible)
		if j == nil {
			c.fill()
			break
		}
		if c.assignNode(j) {
			idle--
		} else {
			stuck = append(stuck, j)
		}
	}
	c.tellIdle()
}

func (c *Core) turn(eligible func(*job) bool) (first *job) {
	for _, o := range c.owners {
		if j := o.turn(eligible); j != nil && (first == nil || j.ahead(first)) {
			first = j
		}
	}
	return first
}

func (c *Core) assignNode(j *job) bool {
	n := j.tree.Next()
	w := c.vacancy(j, func(w *worker) bool {
		// A job's own subtasks are work that its nodes would have to do again.
		open := w.idle() > 0 || slices.ContainsFunc(w.tasks, func(t *assigned) bool { return t.kind.Speculative() && t.job != j })
		return open && !slices.ContainsFunc(w.tasks, func(t *assigned) bool { return c.clash(j, n, t) })
	})
	if w == nil {
		return false
	}
	j.tree.Take(n)
	kin := n.Data.family
	t := c.assign(w, j, Assign{Kind: task.NodeTask, Member: Member{n.Bound, n.Depth, n.Data.decision}, Family: kin.key, Body: kin.body})
	t.node, t.origin = n, n.Data.origin
	return true
}

// vacancy returns the suitable worker with the most idle threads, which its task can borrow. Of
// those it prefers one that knows the job, and then one that has no heuristic run to give up.
func (c *Core) vacancy(j *job, suitable func(*worker) bool) (best *worker) {
	bestScore := 0
	for _, w := range c.workers {
		if w.free() == 0 || !suitable(w) {
			continue
		}
		score := 8*w.idle() + 1
		if slices.Contains(w.briefed, j) {
			score += 2
		}
		if len(w.tasks) < w.Threads {
			score++
		}
		if score > bestScore {
			best, bestScore = w, score
		}
	}
	return best
}
