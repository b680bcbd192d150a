package certificate

import (
	"fmt"
	"os"
	"sync"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

// heldBytes is how much of the steps a Spool keeps in memory. Tests lower it.
var heldBytes = 32 << 20

// Spool keeps the steps of a search in one process. Beyond the first few, their bodies lie in a
// temporary file that has no name, and so goes with the Spool. Any goroutine may use it.
type Spool struct {
	mu    sync.Mutex
	nodes map[string][]spooled
	held  int
	file  *os.File
	end   int64
	// err says why a step was lost.
	err error
}

// spooled is a step, and the place of its body if that is in the file.
type spooled struct {
	task.Step
	at   int64
	size int
}

// Add keeps a step. If it cannot, Steps fails from then on.
func (s *Spool) Add(step task.Step) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.err != nil {
		return
	}
	if s.nodes == nil {
		s.nodes = map[string][]spooled{}
	}
	entry := spooled{Step: step}
	if s.held+len(step.Body) <= heldBytes {
		s.held += len(step.Body)
	} else {
		entry.Body, entry.at, entry.size = nil, s.end, len(step.Body)
		s.err = s.write(step.Body)
	}
	s.nodes[step.Node] = append(s.nodes[step.Node], entry)
}

func (s *Spool) write(body []byte) (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "colonnade-steps"); err != nil {
			return err
		}
		if err = os.Remove(s.file.Name()); err != nil {
			return err
		}
	}
	_, err = s.file.Write(body)
	s.end += int64(len(body))
	return err
}

// Steps is a Source.
func (s *Spool) Steps(node string) (steps []task.Step, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.err != nil {
		return nil, fmt.Errorf("the steps could not be kept in the folder for temporary files (TMPDIR): %v", s.err) //nolint:errorlint // It is not about the caller's file.
	}
	for _, entry := range s.nodes[node] {
		if entry.size > 0 {
			entry.Body = make([]byte, entry.size)
			if _, err := s.file.ReadAt(entry.Body, entry.at); err != nil {
				return nil, err
			}
		}
		steps = append(steps, entry.Step)
	}
	return steps, nil
}
