package master

import (
	"context"
	"math"

	"github.com/colonnade-vrp/colonnade/internal/labeling"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/branching"
	"github.com/colonnade-vrp/colonnade/master/internal/graph"
	"github.com/colonnade-vrp/colonnade/master/internal/lp"
	"github.com/colonnade-vrp/colonnade/master/internal/model"
	"github.com/colonnade-vrp/colonnade/master/internal/pool"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// node is a branch node being solved.
type node struct {
	*Solver
	*model.Model
	host   Host
	policy labeling.Policy
	stats  *task.Stats
	depth  int
	// rootLike is true at the root, and after early branching: such a node is cut as a
	// root is.
	rootLike bool
	bound    vrp.Cost
	// For a certificate, path names the node, and backing is for a bound that the host has no step of.
	path    string
	backing evidence
	state   task.SearchState
	// reported is the part of state.Work that the host knows of.
	reported int64

	lp *lp.LP
	// A node has graphs until it is enumerated, and a pool from then on.
	graphs []*graph.Graph
	pool   *pool.Pool
	// proof is that of the latest pricing, if it was exact and finished.
	proof *lp.Proof
	// provedAt is the work at the latest proof.
	provedAt int64
	// searchedAt is the work at the latest search of the pool.
	searchedAt int64
	// center has the duals of the latest proximal step, and reach is that of the next,
	// or zero if the simplex method has taken over.
	center []float64
	reach  float64
	// cost is the work of the latest pricing at each stage, and lpCost that of a
	// typical LP.
	cost   [stages]int64
	lpCost int64
	// postponed is the work of the latest exact pricing, if that was put off.
	postponed int64

	// climbed says that a root has had the bounds of q-routes. Its first plan has planned vehicles.
	climbed bool
	planned int32
	// race is nil unless the node is like a root.
	race *race

	provers provers
	pricers pricers
	scouts  scouts
	shared  shared
	// copied is true in a peer's copy of a node, and eager if many were idle when that was made.
	copied, eager bool

	// rule is that of a branching trial, which the graphs and the pool know nothing of.
	rule branching.Rule

	// known is the known plan, if it lies in this node.
	known []task.Route
}

// solve returns the children of the node, or none if it holds no better plan.
func (n *node) solve(ctx context.Context) ([]task.Node, error) {
	bearable, err := n.open(ctx)
	if err != nil || n.closed() {
		return nil, err
	}
	if n.rootLike {
		n.state.LongRoutes = n.lp.Served() > n.tuning.longRoute*n.lp.Vehicles()
	}
	if d, open := n.earlyBranching(); open {
		n.report(n.rounded())
		return n.children(d), nil
	}
	for progress := n.newProgress(); ; {
		n.save()
		hint := n.rounded()
		n.exchange(hint)
		n.report(hint)
		if err := n.reduce(ctx); err != nil || n.closed() {
			return nil, err
		}
		n.save()
		tightened, err := false, error(nil)
		if bearable {
			tightened, err = n.tighten(ctx, progress)
		}
		if err == nil && !tightened {
			return n.conclude(ctx, bearable)
		}
		if err == nil {
			bearable, err = n.tryCuts(ctx, false)
		}
		if err != nil || n.closed() {
			return nil, err
		}
	}
}

// conclude proves what the node's cuts have gained, and branches if that leaves it open.
func (n *node) conclude(ctx context.Context, bearable bool) ([]task.Node, error) {
	var err error
	// Idle peers are about to take the children of a scouted pool, and each starts with a proof.
	deferred := n.delegates() || (n.pool != nil && n.scouts.sent())
	if bearable && n.proof == nil && !deferred {
		_, err = n.tryCuts(ctx, true)
	}
	if n.dives.urgent, n.provers.ending = n.depth == 0, true; err == nil {
		err = n.reduce(ctx)
	}
	if err == nil {
		err = n.finishRace(ctx)
	}
	if err != nil || n.closed() {
		return nil, err
	}
	return n.branch(ctx)
}

// open solves the node as it was loaded, and again whenever that narrows its fleet.
// It reports whether pricing could bear more cuts.
func (n *node) open(ctx context.Context) (bearable bool, err error) {
	opening := terms{reach: n.tuning.reach, prove: true, opening: true, listens: true}
	switch {
	case n.closed():
	case n.state.UntriedFrom > 0:
		bearable, err = n.tryCuts(ctx, !n.delegates())
	default:
		bearable, err = n.generate(ctx, opening)
	}
	for narrowed := true; err == nil && !n.closed() && narrowed; {
		if narrowed, err = n.narrowFleet(); narrowed && err == nil && !n.closed() {
			n.fitFleet()
			n.dropUnused(func(task.Route) bool { return false })
			bearable, err = n.generate(ctx, opening)
		}
	}
	return bearable, err
}

func (n *node) closed() bool { return n.bound >= n.cutoff() }

// shortfall returns how far the LP's value is from closing the node, in LP units.
// It is negative if the value is more than enough.
func (n *node) shortfall() float64 { return float64(n.cutoff()-n.Step-n.Base)/n.Unit - n.lp.Objective }

func (n *node) gap() float64 { return math.Max(0, n.shortfall()) }

// raise takes a new bound. Only a technique that is off for a certificate may give no evidence.
func (n *node) raise(bound vrp.Cost, backing evidence) error {
	if bound > n.bound {
		n.bound, n.backing = bound, backing
		n.host.Prove(n.weighed(bound))
	}
	return n.checkBound()
}

// report gives the host its turn.
func (n *node) report(hint *vrp.Plan) {
	n.host.Worked(n.state.Work-n.reported, hint)
	n.dives.worked += n.state.Work - n.reported
	n.reported = n.state.Work
}

// idleFactor returns the factor by which an idle thread favours the steps that can
// use it over further LPs, which cannot.
func (n *node) idleFactor() float64 {
	threads, giveBack := n.host.Borrow()
	if giveBack(); threads > 1 || n.copied || n.idle() > 0 {
		return n.tuning.idleFactor
	}
	return 1
}

// threaded calls f with as many threads as can be had.
func (n *node) threaded(f func(threads int)) {
	threads, giveBack := n.host.Borrow()
	defer giveBack()
	f(threads)
}
