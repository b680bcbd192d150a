package dispatch

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

// The stored part of a job's pool is the routes that its open nodes start from. This is the
// other part: the latest columns, cuts and hints, on their way to the job's other workers.

const (
	// A worker is sent at most findingsAtOnce.
	findingsAtOnce = 2
	// mostRecipients is how many workers a job sends to at one tick.
	mostRecipients = 16
)

type pool struct {
	task.Recent[finding]
	// turn is where in the job's tasks the next delivery begins.
	turn int
}

type finding struct {
	from    WorkerID
	encoded []byte
}

// Share adds a worker's findings to a job's pool.
func (c *Core) Share(from WorkerID, id JobID, findings []byte) {
	if j := c.jobs[id]; j != nil {
		j.pool.Add(finding{from, findings})
	}
}

// deliver sends some of the job's workers what is new to them.
func (c *Core) deliver(j *job) {
	p, served := &j.pool, 0
	for left := len(j.tasks); left > 0 && served < mostRecipients; left-- {
		p.turn = (p.turn + 1) % len(j.tasks)
		w := j.tasks[p.turn].worker
		unread, count := p.Since(w.read[j])
		unread = slices.DeleteFunc(unread, func(f finding) bool { return f.from == w.id })
		for _, f := range unread[max(0, len(unread)-findingsAtOnce):] {
			c.order(w, News{j.ID, f.encoded})
		}
		w.read[j], served = count, served+min(1, len(unread))
	}
}
