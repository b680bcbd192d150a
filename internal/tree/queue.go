package tree

import (
	"container/heap"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// The orders in which nodes wait. The first two break their ties by each other. The last
// goes by a bound without its weight, and is kept only where there is one.
const (
	byBound = iota
	byDepth
	byCost
	orders
)

// queue is a heap of nodes from which any can be removed.
type queue[T any] struct {
	order  int
	weight vrp.Cost
	nodes  []*Node[T]
}

func (q *queue[T]) add(n *Node[T])    { heap.Push(q, n) }
func (q *queue[T]) remove(n *Node[T]) { heap.Remove(q, n.at[q.order]) }

func (q *queue[T]) first() *Node[T] {
	if len(q.nodes) == 0 {
		return nil
	}
	return q.nodes[0]
}

// The methods of heap.Interface.

func (q *queue[T]) Len() int { return len(q.nodes) }

func (q *queue[T]) Less(i, j int) bool {
	a, b := q.nodes[i], q.nodes[j]
	if q.order == byCost {
		return a.Bound%q.weight < b.Bound%q.weight
	}
	if a.Bound == b.Bound || (q.order == byDepth && a.Depth != b.Depth) {
		return a.Depth > b.Depth
	}
	return a.Bound < b.Bound
}

func (q *queue[T]) Swap(i, j int) {
	q.nodes[i], q.nodes[j] = q.nodes[j], q.nodes[i]
	q.nodes[i].at[q.order], q.nodes[j].at[q.order] = i, j
}

func (q *queue[T]) Push(x any) {
	n := x.(*Node[T])
	n.at[q.order], q.nodes = len(q.nodes), append(q.nodes, n)
}

func (q *queue[T]) Pop() any {
	last := len(q.nodes) - 1
	n := q.nodes[last]
	q.nodes[last], q.nodes = nil, q.nodes[:last]
	return n
}
