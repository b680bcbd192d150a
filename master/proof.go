package master

import (
	"context"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

// Rounds of cuts follow one another, but need only heuristic pricing. So while peers are idle,
// a node goes on cutting, and sends them copies of itself. Each copy is priced exactly, and then
// fixed and enumerated. The node takes what they find whenever it comes, and waits for none.

// provers is a node's account of those copies.
type provers struct {
	// out has how many of the LP's rows each has.
	out []pending[int]
	// setback, if there is one, makes the next proof the node's own.
	setback setback
	// reduced has the fewest arcs, or the pool, that the node has yet to adopt.
	reduced *task.Proved
	// heard says that any has ended.
	heard bool
	// ending says that the node is about to branch, and so sends no more.
	ending bool
}

// setback is why the latest exact pricing of a peer came to nothing.
type setback int

const (
	noSetback setback = iota
	// lost says that no usable reply came.
	lost
	// overrun says that the peer could not bear the cuts, so that a proof is due at once.
	overrun
)

// idle returns about how many peers would take a subtask.
func (n *node) idle() int {
	if n.host.Peers == nil || n.dives.running {
		return 0
	}
	return n.host.Peers.Idle()
}

// worthCopying reports whether the node has done far more than it takes to load a copy.
func (n *node) worthCopying() bool {
	return n.settings.Uses(task.Speculation) && n.outweighsGraphs(n.state.Work/n.tuning.copyShare) &&
		(n.settings.Split || n.state.Work >= n.tuning.copyWork)
}

// delegates reports whether the node leaves its proofs to peers.
func (n *node) delegates() bool {
	p := &n.provers
	return n.pool == nil && p.setback == noSetback && !n.dives.running && n.worthCopying() && (len(p.out)+len(n.pricers.out) > 0 || n.idle() > 0)
}

// delegate takes the place of reduce.
func (n *node) delegate(ctx context.Context) error {
	if err := n.listen(); err != nil || n.closed() {
		return err
	}
	if err := n.adopt(ctx); err != nil || n.closed() || n.pool != nil {
		return err
	}
	if n.diveDue() && n.idle() > 0 {
		n.sendDive(ctx, nil)
	}
	idle := n.idle()
	gap, reducible := (n.gap()+n.tolerance())*n.Unit, n.reducible()
	eager := idle >= n.tuning.manyIdle && (reducible || len(n.provers.out) == 0 || gap < n.tuning.eagerGap*n.state.FixedAt)
	overdue := n.proof == nil && n.state.Work-n.provedAt > n.tuning.proofInterval*n.cost[exact]
	if idle == 0 || !n.delegates() || n.provers.ending || len(n.provers.out) >= n.tuning.mostProvers || (!eager && !reducible && !overdue) {
		return nil
	}
	copied := n.copyOf(n.snapshot())
	copied.Eager = eager
	p := send(ctx, n.host.Peers, &task.Subtask{Proof: &copied}, len(n.lp.Duals))
	if n.provers.out, n.provedAt = append(n.provers.out, p), n.state.Work; reducible || eager {
		n.state.FixedAt = gap
	}
	return nil
}

// takeProved follows the end of a copy that had so many rows. What it proved holds only for the plans
// that beat its incumbent.
func (n *node) takeProved(reply *task.Reply, rows int) error {
	if n.provers.heard = true; reply == nil || reply.Proved == nil || reply.Proved.Incumbent < n.host.Incumbent() {
		n.provers.setback = max(n.provers.setback, lost)
		return nil
	}
	p := reply.Proved
	n.state.Work, n.state.Wasted = n.state.Work+p.Work, n.state.Wasted+p.Wasted
	n.reported, n.provedAt, n.searchedAt, n.dives.worked = n.reported+p.Work, n.provedAt+p.Work, n.searchedAt+p.Work, n.dives.worked+p.Work
	if n.provers.setback = overrun; p.Finished {
		n.provers.setback = noSetback
		n.cost[exact], n.state.FixingPaidAt = p.PricingWork, max(n.state.FixingPaidAt, p.FixingPaidAt)
		if n.state.UntriedFrom > 0 {
			n.state.UntriedFrom = max(n.state.UntriedFrom, rows)
		}
		n.shared.columns = append(n.shared.columns, p.Columns...)
	}
	if best := n.provers.reduced; (p.Enumerated || len(p.Networks) > 0) && (best == nil || size(p) < size(best)) {
		n.provers.reduced = p
	}
	if n.race != nil {
		n.race.rival, n.race.creditedAt = max(n.race.rival, p.Bound), n.race.creditedAt+p.Work
	}
	return n.raise(p.Bound, func() []byte { return p.Backing })
}

// size ranks any pool before any networks.
func size(p *task.Proved) (size int) {
	if p.Enumerated {
		return len(p.Pool) - 1<<30
	}
	for _, network := range p.Networks {
		size += len(network.Arcs)
	}
	return size
}

// poolCame reports whether a peer has enumerated the node.
func (n *node) poolCame() bool { return n.provers.reduced != nil && n.provers.reduced.Enumerated }

// adopt goes on with the pool of a peer, or its arcs if they are fewer.
func (n *node) adopt(ctx context.Context) error {
	p := n.provers.reduced
	if n.provers.reduced = nil; p == nil {
		return nil
	}
	if n.certify(p.Reduction.Kind, p.Reduction.Bound, func() []byte { return p.Reduction.Body }); p.Enumerated {
		return n.adoptPool(ctx, p.Pool, n.lp.Round(n.lp.Duals))
	}
	for k, network := range p.Networks {
		if g := n.graphs[k]; len(network.Arcs) <= len(g.Arcs()) {
			g.Replace(slices.Clone(network.Arcs))
		}
	}
	return n.followArcs(ctx)
}

// prove does what a peer is asked to by delegate.
func (n *node) prove(ctx context.Context, c *task.Copy) (*task.Proved, error) {
	p := &task.Proved{}
	n.gatherSteps(p)
	finished, err := n.generate(ctx, terms{reach: n.tuning.reach, prove: true, work: n.bearableWork()})
	if n.certifyBound(); err == nil && finished && !n.closed() {
		p.Columns = n.lp.ByValue()
		err = n.narrow(ctx, c.Eager, p)
	}
	p.Finished, p.Bound, p.Incumbent = finished, n.bound, n.host.Incumbent()
	p.Work, p.Wasted = n.state.Work-c.Node.State.Work, n.state.Wasted-c.Node.State.Wasted
	if c.Eager {
		// Nobody else wanted the time.
		p.Work, p.Wasted = p.Work-p.Wasted, 0
	}
	p.PricingWork, p.FixingPaidAt = n.cost[exact], n.state.FixingPaidAt
	return p, err
}

// narrow enumerates a copy or else fixes its arcs, if that is due.
func (n *node) narrow(ctx context.Context, eager bool, p *task.Proved) error {
	if !n.reduces() {
		return nil
	}
	limit := n.proof.Limit(n.target())
	if due := eager || n.completed(limit) || n.fixingDue(float64(limit)/float64(n.proof.Scale)); !due || !n.complete(ctx, limit) {
		return ctx.Err()
	}
	if p.Pool, p.Enumerated = n.enumerateAll(ctx, limit); p.Enumerated || !n.settings.Uses(task.Fixing) {
		return ctx.Err()
	}
	err := n.fixArcs(ctx)
	for _, g := range n.graphs {
		p.Networks = append(p.Networks, task.Network{Arcs: g.Arcs()})
	}
	return err
}
