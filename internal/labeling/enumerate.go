package labeling

import (
	"cmp"
	"context"
	"slices"
)

// EnumerationRequest asks for all the elementary paths under a cost (Baldacci,
// Christofides and Mingozzi 2008), with each cut charged as if its memory were full.
//
// Of the paths through one set of vertices, only the one of least price is wanted,
// and of equal prices the first in the order of compareEdges.
type EnumerationRequest struct {
	// Prices has the true cost of each arc.
	Prices []int64
	// Below is the cost that a path must be under, at most that of the latest Complete.
	Below int64
	// A path yields to another of its price only if both have the same edges at Marked.
	Marked []int32
	// Tags, if set, has one for each arc, the same as for its reverse. A path yields to no other whose
	// tags have a different sum.
	Tags []uint64
	// Labels and Paths are the most that may be made.
	Labels, Paths int
	// Depth, if positive, is about how many vertices a path has. The search gives
	// up as soon as it grows too fast to get that far within its limits.
	Depth   int
	Threads int
	Limits
}

type enumerator struct {
	*Engine
	request    EnumerationRequest
	fullMemory fullMemory
	// marked, and each set of vertices, has so many words.
	marked []uint64
	words  int
	// Forward walks end before the time halfway.
	halfway int64
	// mirrored is true if the forward walks serve as the backward ones.
	mirrored          bool
	forward, backward *half
}

// Enumerate returns the inner vertices of the paths that a request asks for, if it
// finishes. It grows the half paths that a label of the other side can complete, and then
// joins them.
func (e *Engine) Enumerate(ctx context.Context, c EnumerationRequest) (paths [][]int32, answer Answer) {
	defer func(q Query) { e.query = q }(e.query)
	e.query.Load, e.query.TwoResources = LoadExact, false
	e.query.Threads, e.query.Below = c.Threads, min(c.Below, e.query.Below)
	defer e.watch(ctx, c.Limits)()

	n := newEnumerator(e, c)
	n.forward = n.growHalf(&e.sides[0], n.halfway-1)
	switch n.backward = n.forward; {
	case n.mirrored:
	case e.symmetric:
		n.backward = n.newHalf(&e.sides[1], -1)
	default:
		n.backward = n.growHalf(&e.sides[1], e.size[0]-n.halfway)
	}
	if !e.halted.Load() {
		paths = n.joinHalves()
	}
	answer = e.answer(nil)
	if answer.Labels = int64(len(n.forward.walks)); !answer.Finished {
		return nil, answer
	}
	return paths, answer
}

func newEnumerator(e *Engine, c EnumerationRequest) *enumerator {
	n := &enumerator{Engine: e, request: c, fullMemory: e.counters.fullMemory(e.vertices), words: (e.vertices + 63) / 64, halfway: e.metAt}
	n.marked = make([]uint64, n.words)
	for _, v := range c.Marked {
		n.marked[v/64] |= 1 << (v % 64)
	}
	if e.symmetric {
		n.mirrored, n.halfway = true, e.size[0]/2+1
		for a, reverse := range e.reverses {
			if c.Prices[a] != c.Prices[reverse] {
				n.mirrored, n.halfway = false, e.size[0]+1
			}
		}
	}
	return n
}

func (n *enumerator) tag(arc int32) uint64 {
	if n.request.Tags == nil {
		return 0
	}
	return n.request.Tags[arc]
}

// compareTied orders two paths of one price through one set. They do not compare if both
// are wanted.
func (n *enumerator) compareTied(a, b []int32, set []uint64) (order int, ok bool) {
	order = compareEdges(a, b)
	return order, order == 0 || !meet(set, n.marked)
}

// compareEdges orders paths of one length by the greatest edge that only one of them has,
// and a path and its reverse by their first vertices. So half paths with a common end keep
// their order under any completion, in either direction.
func compareEdges(a, b []int32) int {
	var first, second [32]int64
	return cmp.Or(slices.Compare(edges(first[:0], a), edges(second[:0], b)), slices.Compare(a, b))
}

// edges appends those of a path, the greatest first. Zero stands for both of its ends.
func edges(all []int64, inner []int32) []int64 {
	from := int64(0)
	for _, v := range inner {
		to := int64(v) + 1
		all, from = append(all, -(max(from, to)<<32|min(from, to))), to
	}
	all = append(all, -(from << 32))
	slices.Sort(all)
	return all
}

func meet(a, b []uint64) bool {
	var shared uint64
	for w, word := range a {
		shared |= word & b[w]
	}
	return shared != 0
}

func has(set []uint64, v int32) bool { return set[v/64]>>(v%64)&1 != 0 }
