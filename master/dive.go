package master

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// A dive looks for plans among the routes of least reduced cost. A better plan spreads
// the gap over its routes, so each tends to be far under the limit of enumeration. Nothing
// that a dive proves is kept.

// diveSchedule spaces the dives by the work of all the nodes that a solver has done.
type diveSchedule struct {
	// worked is that so far, and next that from which a dive is due.
	worked, next int64
	// failures counts the dives since the latest that found a better plan.
	failures int
	// running keeps a dive from starting another. Urgent calls for one before the root branches.
	running, urgent bool
	// budget, if not zero, is that of a dive for a peer.
	budget int64
	// sentAt is the work, and sentUnder the cutoff, when one was last sent to a peer.
	sentAt    int64
	sentUnder vrp.Cost
}

func (n *node) diveDue() bool {
	d := &n.dives
	next := d.next
	if n.depth == 0 && n.worthCopying() && n.idle() >= n.tuning.manyIdle {
		next = min(next, int64(n.tuning.eagerDives*float64(d.sentAt)))
	}
	return n.settings.Uses(task.Diving) && !n.closed() && !d.running && (d.urgent || d.worked >= max(next, n.tuning.firstDive))
}

// reschedule follows a dive.
func (n *node) reschedule(gained bool) {
	if n.dives.failures++; gained {
		n.dives.failures = 0
	}
	n.postponeDive(1 + min(n.dives.failures, n.tuning.divePatience))
}

func (n *node) postponeDive(intervals int) {
	n.dives.next = int64(float64(n.dives.worked) * math.Pow(n.tuning.diveInterval, float64(intervals)))
}

func (n *node) diveBudget() int64 {
	share := n.tuning.diveShare
	if n.dives.urgent {
		share = n.tuning.urgentShare
	}
	return cmp.Or(n.dives.budget, int64(share*float64(n.dives.worked)/(1+float64(n.dives.failures)/2)))
}

// sendDive has a peer dive on a copy of the node, among some routes if it has a pool.
func (n *node) sendDive(ctx context.Context, routes []task.Route) {
	c := n.copyOf(n.snapshot())
	c.Node.Pool, c.Node.Known, c.Work = routes, nil, max(1, n.diveBudget())
	n.host.Peers.Send(ctx, &task.Subtask{Dive: &c})
	n.reschedule(n.cutoff() < n.dives.sentUnder)
	n.dives.urgent, n.dives.sentAt, n.dives.sentUnder = false, n.dives.worked, n.cutoff()
}

// diveForPeer does what sendDive asks for.
func (n *node) diveForPeer(ctx context.Context, c *task.Copy) error {
	_, err := n.generate(ctx, terms{reach: n.tuning.reach, prove: true, work: n.bearableWork()})
	if n.dives.budget = c.Work; err != nil || n.closed() || !n.hasProof() {
		return err
	}
	if n.pool != nil {
		return n.dive(ctx, n.pool.Routes)
	}
	return n.dive(ctx, n.guessRoutes(ctx, n.proof.Limit(n.target())))
}

// diveUnderGuess dives, if that is due, among the routes that are well under a limit. If
// it finds a plan, it reduces the node anew.
func (n *node) diveUnderGuess(ctx context.Context, limit int64) error {
	if !n.diveDue() {
		return nil
	}
	if err := n.dive(ctx, n.guessRoutes(ctx, limit)); err != nil || n.proof.Limit(n.target()) == limit {
		return err
	}
	return n.reduce(ctx)
}

// guessRoutes enumerates under ever wider gaps until it has enough routes for a dive. The
// least gap that is worth it gives each route of a plan somewhat over an even part.
func (n *node) guessRoutes(ctx context.Context, limit int64) (routes []task.Route) {
	t, end := &n.tuning, n.state.Work+n.diveBudget()/2
	even := float64(limit) / max(1, n.lp.Vehicles())
	widest := min(float64(limit), t.widestGuess*even)
	if !n.completed(limit) && !n.complete(ctx, max(1, int64(widest))) {
		return nil
	}
	for guess := t.leastGuess * even; guess < widest && len(routes) < t.diveRoutes/3 && n.state.Work < end; guess *= t.guessGrowth {
		found, ok := n.enumerate(ctx, int64(guess), 4*t.diveRoutes, end-n.state.Work)
		if !ok {
			break
		}
		if routes = found; len(routes) < t.diveRoutes/16 {
			guess *= t.guessGrowth
		}
	}
	return routes
}

// dive searches some routes.
func (n *node) dive(ctx context.Context, routes []task.Route) error {
	defer func() { n.dives.urgent = false }()
	if len(routes) == 0 {
		n.postponeDive(1)
		return nil
	}
	defer n.stats.Spent(task.Searching, time.Now())
	d := diver{*n, n.state.Work + n.diveBudget()}
	d.stats, d.known, d.host.Save, d.host.Certify, d.host.Prove = &task.Stats{}, nil, nil, nil, func(vrp.Cost) {}
	d.provers, d.pricers, d.scouts, d.shared = provers{}, pricers{}, scouts{}, shared{}
	before := n.cutoff()
	n.dives.running = true
	d.usePool(ctx, routes, n.proof.Duals)
	err := d.start(ctx)
	d.lp.Close()
	n.state.Work, n.reported, n.dives.running = d.state.Work, d.reported, false
	n.reschedule(n.cutoff() < before)
	return err
}
