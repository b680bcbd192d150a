package master

import (
	"context"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

// stage is a way of pricing. Each is slower than the one before, and finds more.
type stage int

const (
	quick stage = iota
	thorough
	exact
	stages
)

// attractive is the reduced cost, in LP units, under which a route is added.
const attractive = -1e-6

// generate adds columns until the given stage finds none, or the node closes.
// It leaves a proof only if an exact pricing ended it. One that passes the
// given work, if that is not zero, ends it too.
func (n *node) generate(ctx context.Context, last stage, work int64) error {
	first := n.firstStage(last)
	smoother := newSmoother(n)
	for at := first; ; {
		if err := n.solveLP(ctx); err != nil {
			return err
		}
		n.offerSolution()
		n.report(nil)
		if n.closed() {
			return nil
		}
		if n.settings.Uses(task.CleanUp) && len(n.lp.columns) > n.tuning.mostColumns+len(n.lp.Duals) {
			n.lp.trimColumns(n.tuning.mostColumns / 2)
		}

		routes, err := n.priceSmoothly(ctx, at, smoother, work)
		switch {
		case err != nil || (at == exact && (n.proof == nil || n.closed())):
			return err
		case !n.converged() && n.addColumns(routes):
			if at > first && n.effort[at] > n.tuning.fallBack*n.effort[at-1] {
				at--
			}
		case n.lp.usesArtificials() && (at == last || n.lp.penalty < earlyPenalty) && n.trial == nil && n.lp.raisePenalty():
			at = first
		case at < last:
			at++
		case !n.lp.partition():
			return nil
		}
	}
}

// earlyPenalty is the penalty up to which artificials are made dearer without
// waiting for an exact pricing.
const earlyPenalty = 16

func (n *node) firstStage(last stage) stage {
	switch {
	case !n.settings.Uses(task.HeuristicPricing):
		return last
	case n.pool != nil:
		return min(thorough, last)
	default:
		return quick
	}
}

func (n *node) solveLP(ctx context.Context) error {
	if !n.lp.stale {
		return ctx.Err()
	}
	defer n.stats.Spent(task.SolvingLP, time.Now())
	work, err := n.lp.solve(ctx, maxPivots)
	n.pace.Work += work
	n.stats.Counts[task.Pivots] += int64(n.lp.Iterations)
	return err
}

func (n *node) addColumns(routes []task.Route) bool {
	added := n.lp.addColumns(routes)
	n.stats.Counts[task.Columns] += int64(added)
	return added > 0
}

// converged reports whether the proof is so near the LP's value that more
// columns could gain only a sliver of the gap.
func (n *node) converged() bool {
	if n.proof == nil || n.lp.usesArtificials() {
		return false
	}
	shortfall := n.lp.Objective - float64(n.proof.floor)/float64(n.proof.scale)/n.unit
	return shortfall < n.tuning.sliver*min(n.gap(), n.lp.Objective*widestGap)
}

// widestGap caps the gap, as a share of the bound, where it sets a pace: a
// wider one says more about the incumbent than about the bound.
const widestGap = 0.05

// priceSmoothly returns routes that would improve the LP, if the stage has any.
func (n *node) priceSmoothly(ctx context.Context, at stage, s *smoother, work int64) ([]task.Route, error) {
	for miss := 0; ; miss++ {
		y, smoothed := s.point(miss, at)
		routes, err := n.price(ctx, at, n.lp.round(y), work)
		if err != nil {
			return nil, err
		}
		if at != exact {
			s.observe(y, routes, miss)
		}
		routes = filtered(routes, func(r task.Route) bool { return n.lp.reducedCost(r, n.lp.Duals) < attractive })
		if len(routes) > 0 || !smoothed {
			return routes, nil
		}
	}
}

// price returns routes of negative reduced cost, and takes the bound of an
// exact pricing that finishes.
func (n *node) price(ctx context.Context, at stage, d *duals, work int64) ([]task.Route, error) {
	var found findings
	if n.pool != nil {
		found = n.inspect(ctx, at, d)
	} else {
		found = n.label(ctx, at, d, work)
	}
	n.proof, n.effort[at] = nil, found.work
	n.pace.Work += found.work
	if err := ctx.Err(); err != nil || at != exact || !found.finished {
		return found.routes, err
	}
	n.proof = n.lp.prove(d, found.least)
	return found.routes, n.raise(n.proof.bound(n.step))
}

// findings are what one pricing found.
type findings struct {
	routes []task.Route
	// least has, for each vehicle type, the least reduced cost or else zero.
	least    []int64
	finished bool
	work     int64
}
