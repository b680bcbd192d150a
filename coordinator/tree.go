package coordinator

import (
	"container/heap"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// entry is an open node, whose columns are in the pool.
type entry struct {
	node    task.Node
	columns []column
}

// About what the parts of a node take. Siblings share most of them.
const (
	nodeBytes     = 512
	arcBytes      = 12
	rowBytes      = 512
	poolItemBytes = 64
)

func (e *entry) bytes() int64 {
	bytes := nodeBytes + 5*len(e.columns) + rowBytes*len(e.node.Rows) + poolItemBytes*len(e.node.Pool)
	for _, network := range e.node.Networks {
		bytes += arcBytes * len(network.Arcs)
	}
	return int64(bytes)
}

// tree is a heap of the open nodes: the least bound first, and then the deepest.
type tree struct {
	open  []*entry
	bytes int64
}

func (t *tree) push(e *entry) { heap.Push(t, e) }

// pop takes the best node, or else the deepest, whose subtree ends soonest.
func (t *tree) pop(deepest bool) *entry {
	at := 0
	for i := 0; deepest && i < len(t.open); i++ {
		if t.open[i].node.Depth > t.open[at].node.Depth {
			at = i
		}
	}
	e := t.open[at]
	heap.Remove(t, at)
	return e
}

func (t *tree) bound() vrp.Cost {
	if len(t.open) == 0 {
		return task.NoPlan
	}
	return t.open[0].node.Bound
}

// prune removes and returns the nodes that cannot beat a cost.
func (t *tree) prune(cost vrp.Cost) (pruned []*entry) {
	all := t.open
	*t = tree{}
	for _, e := range all {
		if e.node.Bound < cost {
			t.push(e)
		} else {
			pruned = append(pruned, e)
		}
	}
	return pruned
}

// The methods of heap.Interface.

func (t *tree) Len() int      { return len(t.open) }
func (t *tree) Swap(i, j int) { t.open[i], t.open[j] = t.open[j], t.open[i] }

func (t *tree) Less(i, j int) bool {
	a, b := &t.open[i].node, &t.open[j].node
	return a.Bound < b.Bound || (a.Bound == b.Bound && a.Depth > b.Depth)
}

func (t *tree) Push(x any) {
	e := x.(*entry)
	t.open, t.bytes = append(t.open, e), t.bytes+e.bytes()
}

func (t *tree) Pop() any {
	last := len(t.open) - 1
	e := t.open[last]
	t.open[last] = nil
	t.open, t.bytes = t.open[:last], t.bytes-e.bytes()
	return e
}
