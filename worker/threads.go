package worker

import "sync"

// threads shares out the threads. Each node has one, and borrows the spare ones
// for its parallel steps. The heuristic gets one in between.
type threads struct {
	mu        sync.Mutex
	changed   sync.Cond
	spare     int
	dismissed bool
}

func newThreads(count int) *threads {
	t := &threads{spare: count}
	t.changed.L = &t.mu
	return t
}

// occupy takes a thread for a node. If that one is on loan, the process runs one
// too many until the loan ends.
func (t *threads) occupy() (release func()) {
	t.add(-1)
	return func() { t.add(1) }
}

// borrow takes the spare threads, and counts the caller's own with them.
func (t *threads) borrow() (count int, giveBack func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	loan := max(0, t.spare)
	t.spare -= loan
	return 1 + loan, func() { t.add(loan) }
}

func (t *threads) add(count int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.spare += count
	t.changed.Broadcast()
}

// awaitSpare returns once a thread is spare, or after dismiss.
func (t *threads) awaitSpare() {
	t.mu.Lock()
	defer t.mu.Unlock()
	for t.spare <= 0 && !t.dismissed {
		t.changed.Wait()
	}
}

func (t *threads) dismiss() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.dismissed = true
	t.changed.Broadcast()
}
