// Package verifier checks a certificate: that a plan is optimal, that no plan costs less than a bound,
// or that there is none. docs/certificates.md has the format, and why each step is sound.
//
// It shares nothing with the solver, imports only the standard library, solves no LP and has no
// floating point. To read it, start at node.go, and go on to prices.go and labeling.go.
package verifier

import (
	"errors"
	"fmt"
	"io"
	"math"
	"runtime/metrics"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// Options say what a verification may use.
type Options struct {
	Threads  int
	Memory   int64                // the size of the heap at which it gives up
	Progress io.Writer            // gets a line every few seconds
	Accept   func(*Problem) error // if set, can refuse the problem before any step is checked
}

// lookahead is how many steps the reader may be ahead of the checks.
const lookahead = 1024

// verification checks each step in a goroutine of its own, which waits for the node that it works on.
type verification struct {
	Options
	ahead, cores  chan struct{}
	running       sync.WaitGroup
	read, checked atomic.Int64
	failedAt      atomic.Int64 // the line of the earliest failure; steps after it are given up
	mu            sync.Mutex
	failure       error
}

// future yields a node once it is ready, or nil if a step before it has failed.
type future func() *node

// Verify returns a sentence that says what a certificate proves. If it proves nothing, the error is
// that of Accept, ErrInvalid or ErrUnreadable.
func Verify(r io.Reader, o Options) (proven string, err error) {
	v := &verification{Options: o, ahead: make(chan struct{}, lookahead), cores: make(chan struct{}, max(1, o.Threads))}
	v.failedAt.Store(math.MaxInt64)
	ended, lines := make(chan struct{}), &reader{}
	go v.watch(ended)
	if err := attempt(func() { lines.open(r); proven = v.follow(lines) }); err != nil {
		v.fail(lines.line, fmt.Errorf("line %d: %w", max(1, lines.line), err))
	}
	v.running.Wait()
	if ended <- struct{}{}; v.failure != nil {
		return "", v.failure
	}
	return proven, nil
}

// follow reads the tree in preorder.
func (v *verification) follow(lines *reader) (proven string) {
	h := lines.header()
	h.Problem.validate()
	if v.Accept != nil {
		if err := v.Accept(&h.Problem); err != nil {
			panic(halt{err})
		}
	}
	bound, proven := h.check()
	root := newRoot(newFacts(&h.Problem), bound)
	open := []future{func() *node { return root }}
	for text := lines.next(); len(text) > 0 && int64(lines.line) < v.failedAt.Load(); text = lines.next() {
		s := &Step{}
		decode(text, s)
		expect(slices.Contains([]string{Fix, Enumerate, Shrink, Branch, Close}, s.Kind), "there is no step %.40q", s.Kind)
		require(len(open) > 0, "a step comes after the last node has been closed")
		parent := open[len(open)-1]
		start := func(change func(*node)) future { return v.start(lines.line, s.Kind, parent, change) }
		switch open = open[:len(open)-1]; s.Kind {
		case Branch:
			open = append(open, start(func(n *node) { n.answer(&s.Question, false) }), start(func(n *node) { n.answer(&s.Question, true) }))
		case Close:
			start(func(n *node) { n.take(s) })
		default:
			open = append(open, start(func(n *node) { n.take(s) }))
		}
	}
	require(len(open) == 0, "the file ends while nodes are still open: %d", len(open))
	return proven
}

// check checks the plan. It returns the cost that no plan may be under, and the claim in words.
func (h *Header) check() (bound int64, claim string) {
	p := &h.Problem
	cost := int64(math.MaxInt64)
	if h.Plan != nil {
		cost = p.planCost(h.Plan)
	}
	switch h.Claim {
	case Optimal:
		require(h.Plan != nil && cost == h.Bound, "there is no plan that costs the bound")
		return cost, fmt.Sprintf("the plan costs %s, and no plan costs less", p.format(cost))
	case Infeasible:
		return math.MaxInt64, "the problem has no plan"
	}
	if claim = "no plan costs less than " + p.format(h.Bound); h.Plan != nil {
		claim += ", and the plan costs " + p.format(cost)
	}
	return h.Bound, claim
}

// format prints a cost in the user's units. No cost is negative.
func (p *Problem) format(cost int64) string {
	digits := fmt.Sprintf("%0*d", p.Decimals+1, max(0, cost))
	point := len(digits) - p.Decimals
	return strings.TrimSuffix(digits[:point]+"."+strings.TrimRight(digits[point:], "0"), ".")
}

// start changes a copy of a node, as soon as that is ready and a core is free.
func (v *verification) start(line int, kind string, parent future, change func(*node)) future {
	v.ahead <- struct{}{}
	v.read.Add(1)
	var result *node
	ready := make(chan struct{})
	v.running.Go(func() {
		if before := parent(); before != nil {
			result = v.run(line, kind, *before, change)
		}
		close(ready)
		<-v.ahead
	})
	return func() *node { <-ready; return result }
}

func (v *verification) run(line int, kind string, n node, change func(*node)) *node {
	v.cores <- struct{}{}
	defer func() { <-v.cores }()
	n.poll = func() {
		if v.failedAt.Load() < int64(line) {
			panic(halt{errors.New("given up")})
		}
	}
	if err := attempt(func() { n.poll(); change(&n) }); err != nil {
		v.fail(line, fmt.Errorf("line %d, a %q step: %w", line, kind, err))
		return nil
	}
	v.checked.Add(1)
	return &n
}

func (v *verification) fail(line int, err error) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if int64(line) < v.failedAt.Load() {
		v.failure = err
		v.failedAt.Store(int64(line))
	}
}

// watch shows progress, and gives up when the heap passes its limit.
func (v *verification) watch(ended <-chan struct{}) {
	began, look, show := time.Now(), time.Tick(20*time.Millisecond), time.Tick(3*time.Second)
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	for {
		select {
		case <-ended:
			return
		case <-show:
			fmt.Fprintf(v.Progress, "%v: %d checks done, of %d read so far\n", time.Since(began).Round(time.Second), v.checked.Load(), v.read.Load())
		case <-look:
			if metrics.Read(heap); heap[0].Value.Uint64() > uint64(v.Memory) {
				v.fail(0, fmt.Errorf("%w: checking it takes over %d MiB; allow more with --memory", ErrUnreadable, v.Memory>>20))
			}
		}
	}
}
