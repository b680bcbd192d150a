// Package tree is a branch-and-bound tree: its open nodes, its best plan and
// the bound that they give. It knows no LP, clock, disk or network, and does not
// look into what a node carries. Costs here are weighed as in package goal.
package tree

import (
	"fmt"
	"math"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Node is an open node that carries a T.
type Node[T any] struct {
	// Bound is valid for the node's plans that are cheaper than the incumbent.
	Bound vrp.Cost
	Depth int
	// Bytes is about what it takes to keep the node.
	Bytes int64
	Data  T

	// at is the node's position in each queue.
	at [orders]int
}

// Limits say when a search stops short of a proof, and what it may hold.
type Limits struct {
	// Gap ends the search once the bound is within this share of the best cost.
	Gap float64
	// Bytes is the size of waiting nodes beyond which the search goes depth first.
	Bytes int64
	// Weight is the problem's goal.Weight.
	Weight vrp.Cost
}

// CheckGap refuses a gap that is no share.
func CheckGap(gap float64) error {
	if gap >= 0 && gap <= 1 {
		return nil
	}
	return fmt.Errorf("the gap %v is not between 0 and 1", gap)
}

// Tree holds the open nodes. Each either waits or is taken.
type Tree[T any] struct {
	limits Limits
	best   Incumbent
	queues []queue[T]
	bytes  int64
	taken  map[*Node[T]]bool
	// settled and open count the nodes at each depth.
	settled, open []int64
}

// New returns a tree with no open node, and so many settled ones at each depth.
func New[T any](limits Limits, settled []int64) *Tree[T] {
	t := &Tree[T]{limits: limits, best: Incumbent{Cost: task.NoPlan}, taken: map[*Node[T]]bool{}, settled: slices.Clone(settled)}
	if t.queues = []queue[T]{{order: byBound}, {order: byDepth}}; limits.Weight > 0 {
		t.queues = append(t.queues, queue[T]{order: byCost, weight: limits.Weight})
	}
	return t
}

// Add opens a node, unless it cannot beat the incumbent.
func (t *Tree[T]) Add(n *Node[T]) bool {
	if n.Bound >= t.best.Cost {
		return false
	}
	for i := range t.queues {
		t.queues[i].add(n)
	}
	t.bytes, t.open = t.bytes+n.Bytes, count(t.open, n.Depth, 1)
	return true
}

// Next returns the waiting node that should be solved first, or nil. That is
// the one of least bound or, in a tree too large, the deepest, whose subtree
// ends soonest.
func (t *Tree[T]) Next() *Node[T] {
	if t.bytes > t.limits.Bytes {
		return t.queues[byDepth].first()
	}
	return t.queues[byBound].first()
}

// Take marks a waiting node as being solved.
func (t *Tree[T]) Take(n *Node[T]) {
	for i := range t.queues {
		t.queues[i].remove(n)
	}
	t.bytes, t.taken[n] = t.bytes-n.Bytes, true
}

// Remove closes a taken node. The caller adds whatever is left of it.
func (t *Tree[T]) Remove(n *Node[T]) {
	delete(t.taken, n)
	t.open = count(t.open, n.Depth, -1)
}

// Settle counts a node that has been solved.
func (t *Tree[T]) Settle(depth int) { t.settled = count(t.settled, depth, 1) }

// Offer keeps a plan if it is the best so far. It then closes and returns the
// waiting nodes that cannot beat it.
func (t *Tree[T]) Offer(plan Incumbent) (better bool, pruned []*Node[T]) {
	if plan.Cost >= t.best.Cost {
		return false, nil
	}
	waiting := t.queues[byBound].nodes
	t.best, t.bytes = plan, 0
	for i := range t.queues {
		t.queues[i].nodes = nil
	}
	for _, n := range waiting {
		if t.open[n.Depth]--; !t.Add(n) {
			pruned = append(pruned, n)
		}
	}
	return true, pruned
}

// Best returns the incumbent.
func (t *Tree[T]) Best() Incumbent { return t.best }

// Bound returns a cost that no plan goes below, or task.NoPlan if there is no plan. Under a
// weight, its vehicles and the rest are each a bound for the best plan.
func (t *Tree[T]) Bound() vrp.Cost {
	bound := t.waitingBound()
	for n := range t.taken {
		bound = min(bound, n.Bound)
	}
	weight := t.limits.Weight
	if weight == 0 || bound == task.NoPlan {
		return bound
	}
	cost := min(bound%weight, t.best.Cost%weight)
	if n := t.queues[byCost].first(); n != nil {
		cost = min(cost, n.Bound%weight)
	}
	for n := range t.taken {
		if n.Bound < t.best.Cost {
			cost = min(cost, n.Bound%weight)
		}
	}
	return bound - bound%weight + cost
}

func (t *Tree[T]) waitingBound() vrp.Cost {
	if n := t.queues[byBound].first(); n != nil {
		return n.Bound
	}
	return t.best.Cost
}

// Done reports whether the search has its proof, or is within its gap.
func (t *Tree[T]) Done() bool { return t.enough(t.waitingBound()) && t.enough(t.Bound()) }

func (t *Tree[T]) enough(bound vrp.Cost) bool {
	if t.best.Plan == nil {
		return bound == task.NoPlan
	}
	return float64(t.best.Cost-bound) <= t.limits.Gap*float64(Result(t.best, bound, t.limits.Weight).Cost)
}

// Levels returns the number of settled and of open nodes at each depth.
func (t *Tree[T]) Levels() (settled, open []int64) {
	return slices.Clone(t.settled), slices.Clone(t.open)
}

// Total adds up levels.
func Total(levels []int64) (total int64) {
	for _, nodes := range levels {
		total += nodes
	}
	return total
}

// ShareDone estimates how much of a tree is done from its open nodes at each depth. Each child
// counts for half of its parent.
func ShareDone(open []int64) float64 {
	done := 1.0
	for depth, nodes := range open {
		done -= math.Ldexp(float64(nodes), -depth)
	}
	return max(0, done)
}

func count(levels []int64, depth int, change int64) []int64 {
	levels = append(levels, make([]int64, max(0, depth+1-len(levels)))...)
	levels[depth] += change
	return levels
}
