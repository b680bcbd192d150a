package executor

import (
	"slices"
	"sync"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

// keptFindings is how many of the latest a process keeps for a job.
const keptFindings = 8

// news is the part of a job's pool that has reached a process.
type news struct {
	mu     sync.Mutex
	latest []*task.Findings
	// count is that of all that have come.
	count int
}

func (n *news) add(f *task.Findings) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.latest, n.count = append(n.latest[max(0, len(n.latest)+1-keptFindings):], f), n.count+1
}

// since returns what is left of those that came after so many, and the count now.
func (n *news) since(read int) ([]*task.Findings, int) {
	n.mu.Lock()
	defer n.mu.Unlock()
	return slices.Clone(n.latest[max(0, len(n.latest)-(n.count-read)):]), n.count
}
