package dispatch

import (
	"fmt"
	"slices"
	"time"
)

// trouble is what befell a node since its bound last rose.
type trouble struct {
	// casualties are the workers that were lost while solving it.
	casualties []*worker
	// stalls counts its yields.
	stalls int
}

// strikes leaves out the workers whose processes came back, and so were not taken down.
func (t *trouble) strikes() int {
	t.casualties = slices.DeleteFunc(t.casualties, func(w *worker) bool { return w.returned })
	return len(t.casualties)
}

// blame counts a lost worker against the node that it was solving.
func (c *Core) blame(t *assigned) {
	n, w := t.node, t.worker
	w.lostAt, c.missing[w.Process], n.Data.casualties = c.now, w, append(n.Data.casualties, w)
	if strikes := n.Data.strikes(); strikes >= c.config.Strikes {
		c.stop(t.job, Failed, fmt.Sprintf("a node at depth %d took down its worker, %s (strike %d of %d)", n.Depth, w.Name, strikes, c.config.Strikes))
	}
}

// pardon takes back the strikes of a process that has joined again.
func (c *Core) pardon(process string) {
	if w := c.missing[process]; w != nil {
		w.returned = true
		delete(c.missing, process)
	}
}

// giveUpMissing stops waiting for processes that were lost long ago.
func (c *Core) giveUpMissing() {
	for process, w := range c.missing {
		if c.now-w.lostAt > time.Hour {
			delete(c.missing, process)
		}
	}
}

// suspect reports whether the loss of one more worker would fail a node's job.
func (c *Core) suspect(n *node) bool {
	return n != nil && n.Data.strikes() >= max(1, c.config.Strikes-1)
}

// clash reports whether a job's node must not share a worker with a task, lest
// one fail the other's job. A suspect has a worker to its job for a while, and
// after that shares it with no other suspect.
func (c *Core) clash(j *job, n *node, t *assigned) bool {
	isolated := func(n *node) bool {
		return c.suspect(n) && c.now-n.Data.casualties[len(n.Data.casualties)-1].lostAt < slice
	}
	return (c.suspect(n) && c.suspect(t.node)) || (t.job != j && t.node != nil && (isolated(n) || isolated(t.node)))
}
