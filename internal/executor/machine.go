package executor

import (
	"context"
	"slices"
	"sync"

	"github.com/colonnade-vrp/colonnade/master"
)

// Solvers get this part of a process's memory budget, in eighths. The rest is
// room for the tree, the garbage collector and the LP solver.
const solverEighths = 5

// Machine shares a process's threads and memory between executors. Each task has one
// thread, and borrows the spare ones for its parallel steps. The heuristic gets
// one in between.
type Machine struct {
	threads int
	memory  int64

	mu          sync.Mutex
	changed     sync.Cond
	spare, busy int
	// seated counts the heuristic runs that have a spare thread.
	seated int
	// idle has the solvers that no task is using, the latest last.
	idle []idleSolver
}

type idleSolver struct {
	executor *Executor
	*master.Solver
}

// NewMachine takes the budget of the whole process.
func NewMachine(threads int, memory int64) *Machine {
	m := &Machine{threads: threads, memory: memory / 8 * solverEighths, spare: threads}
	m.changed.L = &m.mu
	return m
}

// occupy takes a thread for a task, and the solver that its executor left, if any. If
// the thread is on loan, the process runs one too many until the loan ends.
func (m *Machine) occupy(c *Executor) (solver *master.Solver) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.spare, m.busy = m.spare-1, m.busy+1
	for i, s := range slices.Backward(m.idle) {
		if s.executor == c {
			m.idle = slices.Delete(m.idle, i, i+1)
			return s.Solver
		}
	}
	// The storage of another job's solver makes way for a new one.
	m.idle = slices.Delete(m.idle, 0, min(1, len(m.idle)))
	return nil
}

func (m *Machine) vacate(c *Executor, solver *master.Solver) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.spare, m.busy, m.idle = m.spare+1, m.busy-1, append(m.idle, idleSolver{c, solver})
	m.changed.Broadcast()
}

func (m *Machine) forget(c *Executor) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.idle = slices.DeleteFunc(m.idle, func(s idleSolver) bool { return s.executor == c })
}

// share returns a task's memory. A root may also have that of idle threads.
func (m *Machine) share(root bool) int64 {
	if !root {
		return m.memory / int64(m.threads)
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.memory / int64(max(1, m.busy))
}

// borrow takes spare threads, and counts the caller's own with them.
func (m *Machine) borrow(most int) (count int, giveBack func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	loan := max(0, min(m.spare, most-1))
	m.spare -= loan
	return 1 + loan, func() { m.repay(loan) }
}

func (m *Machine) repay(loan int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.spare += loan
	m.changed.Broadcast()
}

// seat is a heuristic run's claim on a spare thread. Any task or loan comes first.
type seat struct {
	*Machine
	taken bool
}

// await waits until the seat has a thread, and reports false if the context ends.
func (s *seat) await(ctx context.Context) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.taken && s.seated <= s.spare {
		return ctx.Err() == nil
	}
	if s.taken {
		s.taken, s.seated = false, s.seated-1
	}
	defer context.AfterFunc(ctx, func() { s.repay(0) })()
	for s.seated >= s.spare && ctx.Err() == nil {
		s.changed.Wait()
	}
	s.taken, s.seated = true, s.seated+1
	return ctx.Err() == nil
}

func (s *seat) leave() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.taken {
		s.taken, s.seated = false, s.seated-1
		s.changed.Broadcast()
	}
}
