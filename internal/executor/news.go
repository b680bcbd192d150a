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

// trade adds a reader's own findings, and returns the others that it has not read.
func (n *news) trade(own *task.Findings, read int) (others []*task.Findings, count int) {
	n.mu.Lock()
	defer n.mu.Unlock()
	others, count = n.recent.Since(read)
	n.recent.Add(own)
	return others, count + 1
}
