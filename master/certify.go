package master

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/verifier"
	"github.com/colonnade-vrp/colonnade/master/internal/lp"
	"github.com/colonnade-vrp/colonnade/master/internal/steps"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// For a certificate, a node tells its host of each step that removes routes, at once, and of the step
// behind its best bound whenever it is saved or ends.
//
// The verifier repeats each step under the final cutoff, and so its graphs and pools stay within the
// node's. That is why a step need not say what it removed.

// evidence returns the body of the step that a bound rests on. Most bounds are soon surpassed, and
// then it is never asked.
type evidence func() []byte

// byCounting is the evidence of a bound that follows from the ranges of the fleet.
func byCounting() []byte { return nil }

func (n *node) byDuals(p *lp.Proof) evidence {
	return func() []byte { return steps.Duals(n.Model, p, n.decidedRows(), n.graphs) }
}

func (n *node) certify(kind string, bound vrp.Cost, body evidence) {
	if n.host.Certify != nil {
		n.host.Certify(task.Step{Node: n.path, Kind: kind, Bound: bound, Body: body()})
	}
}

// certifyReduction follows the removal of the routes that a proof rules out.
func (n *node) certifyReduction(kind string, p *lp.Proof) {
	n.certify(kind, p.Bound(n.Step), n.byDuals(p))
}

// certifyBound tells of the node's bound, unless that has been done or it is inherited.
func (n *node) certifyBound() {
	if n.backing != nil {
		n.certify(verifier.Close, n.bound, n.backing)
		n.backing = nil
	}
}

func (n *node) certifyBranching(d *task.Decision) {
	n.certify(verifier.Branch, 0, func() []byte { return steps.Question(n.Model, d) })
}

// certifyStranded closes a node by a dual on a customer that no route serves.
func (n *node) certifyStranded(v int32) {
	p := n.zeroProof()
	p.Customer[v] = p.Floor
	n.certifyDeadEnd(p)
}

// certifyOnlyPlan closes a node that has no routes but some, which share no customer and have been offered.
// So they miss a customer, or take too many vehicles of a type, or cost too much.
func (n *node) certifyOnlyPlan(routes []task.Route) {
	p, used, served := n.zeroProof(), n.FleetUse(routes), make([]bool, n.Customers)
	for _, r := range routes {
		for _, v := range r.Stops {
			served[v] = true
		}
		if p.Customer[r.Stops[0]] = int64(r.Cost); used[r.Vehicle] > n.Counts[r.Vehicle] {
			p.Customer[r.Stops[0]], p.Fleet[r.Vehicle] = p.Floor, -p.Floor
		}
	}
	if v := slices.Index(served, false); v >= 0 {
		n.certifyStranded(int32(v))
	} else {
		n.certifyDeadEnd(p)
	}
}

// zeroProof has the cutoff as its floor.
func (n *node) zeroProof() *lp.Proof {
	return &lp.Proof{Duals: &lp.Duals{Scale: 1, Customer: make([]int64, n.Customers), Fleet: make([]int64, n.Types())}, Floor: int64(n.cutoff())}
}

// certifyDeadEnd takes duals that come to the cutoff, and leave no feasible route under zero.
func (n *node) certifyDeadEnd(p *lp.Proof) {
	for _, g := range n.graphs {
		g.LoadRelaxed = false
	}
	n.backing = nil
	n.certify(verifier.Close, vrp.Cost(p.Floor), n.byDuals(p))
}

// gatherSteps has the copy of a peer's node put its steps in what it proves.
func (n *node) gatherSteps(p *task.Proved) {
	if n.settings.Certify {
		n.host.Certify = func(s task.Step) {
			if s.Kind == verifier.Close {
				p.Backing = s.Body
			} else {
				p.Reduction = s
			}
		}
	}
}
