package master

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

// save lets the host keep the node, if it is at rest.
func (n *node) save() {
	if n.host.Save != nil && len(n.lp.banned) == 0 {
		state := n.state()
		n.host.Save(&state)
	}
}

// children returns the two nodes that answer a question.
func (n *node) children(d task.Decision) []task.Node {
	n.lp.trimColumns(n.tuning.inheritedColumns)
	yes := n.state()
	yes.Depth, yes.Decision = n.depth+1, d.Answered(true)
	yes.Pace.CutMembers, yes.Pace.WeakRounds = 0, 0
	no := yes
	no.Decision.Yes = false
	return []task.Node{yes, no}
}

// state copies what the node goes on to change in place, and shares the rest.
func (n *node) state() task.Node {
	t := n.lp.state()
	t.Bound, t.Depth, t.Duals, t.Pace, t.Known = n.weighed(n.bound), n.depth, slices.Clone(n.center), n.pace, n.known
	if t.Enumerated = n.pool != nil; t.Enumerated {
		t.Pool = n.pool.routes
	}
	for _, g := range n.graphs {
		t.Networks = append(t.Networks, g.state())
	}
	return t
}

func (l *lp) state() task.Node {
	return task.Node{
		Fleet: slices.Clone(l.fleet), Rows: slices.Clip(l.rows), Once: slices.Clone(l.once),
		Columns: slices.Clip(l.columns), Basis: l.simplex.Basis(),
	}
}

func (g *graph) state() task.Network {
	return task.Network{Arcs: g.network.Arcs, Memories: slices.Clone(g.memories), Relaxation: g.relaxation}
}
