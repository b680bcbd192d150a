package master

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

// save lets the host keep the node, if it is at rest.
func (n *node) save() {
	if n.host.Save != nil && !n.lp.HasBanned() {
		n.certifyBound()
		state := n.snapshot()
		n.host.Save(&state)
	}
}

// children returns the two nodes that answer a question.
func (n *node) children(d task.Decision) []task.Node {
	n.lp.TrimColumns(n.tuning.inheritedColumns)
	yes := n.snapshot()
	yes.Depth, yes.Decision = n.depth+1, d.Answered(true)
	yes.State.CutMembers, yes.State.WeakRounds = 0, 0
	no := yes
	no.Decision.Yes = false
	return []task.Node{yes, no}
}

// copyOf returns a snapshot, whole or of the LP alone, with what a peer needs to go on from it.
func (n *node) copyOf(snapshot task.Node) task.Copy {
	return task.Copy{Node: snapshot, Penalty: n.lp.Penalty()}
}

// snapshot copies what the node goes on to change in place, and shares the rest.
func (n *node) snapshot() task.Node {
	t := n.lp.Snapshot()
	t.Bound, t.Depth, t.Duals, t.State, t.Known = n.weighed(n.bound), n.depth, slices.Clone(n.center), n.state, n.known
	t.Answers, t.State.PricingWork = n.path, n.cost[exact]
	if t.Enumerated = n.pool != nil; t.Enumerated {
		t.Pool = n.pool.Routes
	}
	for _, g := range n.graphs {
		t.Networks = append(t.Networks, g.Snapshot())
	}
	return t
}
