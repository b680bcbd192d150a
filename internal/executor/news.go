package executor

import (
	"sync"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

// news is the part of a job's pool that has reached a process.
type news struct {
	mu     sync.Mutex
	recent task.Recent[*task.Findings]
}

func (n *news) add(f *task.Findings) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.recent.Add(f)
}

func (n *news) since(read int) ([]*task.Findings, int) {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.recent.Since(read)
}
