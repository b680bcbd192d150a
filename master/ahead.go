package master

import (
	"context"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/lp"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Heuristic pricing misses routes, and cuts for a solution that lacks them are of little use. So
// idle peers price exactly at the duals of one step after another. Their routes join the LP some
// steps late, and each search that finishes is a bound.

// pricers is a node's account of those searches.
type pricers struct {
	out []pending[*lp.Duals]
	// at is the node's work when it sent the latest.
	at int64
	// likely is about what they have shown the LP to be worth, in true costs. Their bounds are far
	// lower, since they must allow for a whole fleet on the cheapest route.
	likely vrp.Cost
}

// soon reports whether a peer's exact pricing takes only a few steps, so that its routes are still fresh.
func (g *generation) soon() bool {
	return g.cost[exact] > 0 && g.cost[exact] < g.tuning.quickPricing*(g.lpCost+g.cost[thorough])
}

// strays reports whether too much of the gap has been closed by heuristic pricing alone.
func (n *node) strays() bool {
	gap := float64(n.cutoff()-max(n.bound, n.pricers.likely)) / n.Unit
	return gap-n.gap() > n.tuning.tether*gap
}

// pricesAhead reports whether peers do the exact pricing. A slow one leaves a peer for a proof.
func (g *generation) pricesAhead() bool {
	idle := g.idle()
	worthSending := g.cost[exact] == 0 || g.outweighsGraphs(g.cost[exact])
	return g.leavesProofs() && worthSending && !g.lp.UsesArtificials() &&
		(len(g.pricers.out) > 0 || idle > 1 || (idle == 1 && (g.soon() || g.strays())))
}

// priceAhead sends the present duals to a peer if that is due, and reports whether it did. A slow
// search is not spent on duals that a heuristic stage can still move.
func (g *generation) priceAhead(ctx context.Context) (sent bool) {
	p, most := &g.pricers, g.tuning.mostPricers
	sent = g.at < exact && (g.soon() || g.after(g.at) == exact) && g.pricesAhead() && len(p.out) < most &&
		(len(p.out) == 0 || (g.idle() > 1 && g.state.Work-p.at >= g.cost[exact]/int64(most)))
	if sent {
		g.sendDuals(ctx)
	}
	return sent
}

func (g *generation) sendDuals(ctx context.Context) {
	d := g.lp.Round(g.scaleDuals(g.lp.Duals))
	request, charges := &task.Pricing{Query: g.query(exact, d)}, d.Charges()
	request.Query.Work = min(g.patience(), g.bearableWork())
	for _, x := range g.graphs {
		x.SetCosts(d, charges)
		request.Shares = append(request.Shares, task.Share{Vehicle: x.Vehicle, Network: x.Snapshot(), Costs: slices.Clone(x.StartingIn(0, 1))})
	}
	p := &g.pricers
	p.out, p.at = append(p.out, send(ctx, g.host.Peers, &task.Subtask{Pricing: request}, d)), g.state.Work
}

// joinPeers adds the routes of others to those of a pricing. Before the last heuristic stage counts
// as exhausted, a node that strays waits for them. The present duals are then sent too, unless they
// have been.
func (g *generation) joinPeers(ctx context.Context, routes []task.Route, sent bool) (_ []task.Route, err error) {
	p := &g.pricers
	exhausted := func() bool {
		routes = append(routes, g.sharedColumns()...)
		return g.after(g.at) == exact && len(p.out) > 0 && g.exhausted(g.lp.Improvement(routes))
	}
	if g.heard = exhausted() && g.strays(); !g.heard {
		return routes, nil
	}
	if !sent && g.idle() > 0 {
		g.sendDuals(ctx)
	}
	for err == nil && len(p.out) > 0 && exhausted() {
		oldest := p.out[0]
		p.out = p.out[1:]
		err = g.takePriced(<-oldest.replies, oldest.about)
	}
	return append(routes, g.sharedColumns()...), err
}

// takePriced follows the end of a search under some duals.
func (n *node) takePriced(reply *task.Reply, d *lp.Duals) error {
	if reply == nil || len(reply.Priced) != len(n.graphs) {
		return nil
	}
	found := gather(reply.Priced, len(n.graphs), n.stats)
	n.shared.columns = append(n.shared.columns, found.routes...)
	if !found.finished && found.work >= n.bearableWork() {
		n.provers.setback = overrun
		return nil
	}
	n.cost[exact] = found.work
	if !found.finished {
		return nil
	}
	proof := n.lp.Prove(d, found.least)
	loss := -float64(slices.Min(found.least)) / float64(d.Scale) * min(n.lp.Vehicles(), n.tuning.negativeStarts)
	n.pricers.likely = max(n.pricers.likely, proof.Assuming(loss).Bound(n.Step))
	return n.raise(proof.Bound(n.Step), n.byDuals(proof))
}
