package master

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/model"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// The simplex method gives duals at a corner of the restricted LP, which leap about
// from one pricing to the next. So a node takes proximal steps in its place: each
// goes from the latest duals, the center, to nearby ones that are better, or at least
// fit the new columns (Rockafellar 1976; Kiwiel 1995). The reach says how far.
//
// A step comes with a solution that misses each row by how far its dual moved, over
// the reach. That serves for cuts. A pool has all its columns at hand, so there the
// simplex method does as well on a small LP.

// meanDual returns about the dual of a customer, in LP units.
func (n *node) meanDual() float64 {
	sum := 0.0
	for _, y := range n.center[:min(len(n.center), int(n.Customers))] {
		sum += math.Abs(y)
	}
	return max(1, sum/float64(n.Customers))
}

// stabilize starts proximal steps, with a reach that is a share of the mean dual.
func (n *node) stabilize(share float64) {
	if n.reach = 0; n.settings.Uses(task.Stabilization) && len(n.center) > 0 && (n.pool == nil || len(n.center) > n.tuning.simplexRows) {
		n.reach = share * n.meanDual()
	}
}

// adjustReach weighs the latest step's gain against the excess of the pricing after it.
// Rounding errors would swamp steps of more than the longest reach.
func (n *node) adjustReach(gain, excess float64, exhausted bool) {
	switch t := &n.tuning; {
	case n.reach == 0:
	case !n.settled() && exhausted && n.reach >= t.longestReach*n.meanDual()/t.reachGrowth && gain < n.tolerance()/t.distrust:
		n.reach = 0
	case !n.settled() && (exhausted || excess < t.trust*gain):
		n.reach = min(n.reach*t.reachGrowth, t.longestReach*n.meanDual())
	case !exhausted && excess > t.distrust*max(math.Abs(gain), n.tolerance()):
		n.reach = max(n.reach/t.reachGrowth, t.shortestReach*n.meanDual())
	}
}

// solveLP takes a proximal step, or else solves the LP by the simplex method.
func (n *node) solveLP(ctx context.Context) error {
	if n.reach == 0 {
		return n.solveExactly(ctx)
	}
	defer n.stats.Spent(task.SolvingLP, time.Now())
	if err := n.lp.Step(ctx, n.center, n.reach); err != nil {
		return err
	}
	if n.countLP(); !n.lp.Optimal {
		n.reach = 0
		return n.solveExactly(ctx)
	}
	n.center = n.lp.Duals
	return nil
}

func (n *node) solveExactly(ctx context.Context) error {
	if !n.lp.AtVertex() {
		defer n.stats.Spent(task.SolvingLP, time.Now())
		if err := n.lp.Solve(ctx); err != nil {
			return err
		}
		n.countLP()
	}
	n.lp.Purge()
	return ctx.Err()
}

func (n *node) countLP() {
	n.state.Work += n.lp.Work
	n.lpCost += (n.lp.Work - n.lpCost) / 4
	n.stats.Counts[task.Pivots] += int64(n.lp.Iterations)
}

// settled reports whether further steps would gain little without new columns. A row on the
// number of vehicles makes a long, shallow ridge, along which all the customers' duals
// move together. Each row is then missed by little, and only the drift shows it.
func (n *node) settled() bool {
	t, residual := &n.tuning, max(n.lp.Residual, math.Abs(n.lp.Drift))
	return residual <= t.leastResidual || n.shortfall() < 0 || (residual*t.radius*n.meanDual() <= n.tolerance() && !n.lagging())
}

// lagging reports whether the LP's value is far under a bound that it must reach. After a rebate,
// the duals can have a long way to go along that ridge.
func (n *node) lagging() bool {
	return n.Base > 0 && !n.race.started() && float64(n.bound-n.Base)/n.Unit-n.lp.Objective > 2*n.tolerance()
}

// moveCenter follows a change of model. Duals that shared out a dwarfing cost say nothing of
// the rest.
func (n *node) moveCenter(old *model.Model) {
	if old.Unit > n.tuning.dwarfing*n.Unit/10 || len(n.center) < n.lp.FirstRow() {
		n.center = n.firstDuals()
		return
	}
	n.center = slices.Clone(n.center)
	for i := range n.center {
		n.center[i] *= old.Unit / n.Unit
	}
	for row, rebate := range n.Rebates {
		n.center[int(n.Customers)+row] += float64(old.Rebates[row]-rebate) / n.Unit
	}
}

// firstDuals returns duals that no route's cost is under.
func (n *node) firstDuals() (y []float64) {
	for _, cost := range n.Entry {
		y = append(y, float64(cost)/n.Unit)
	}
	return y
}

// shareOut returns duals that divide each route's cost among its customers: to
// each, half of its arcs to others, and an even part of the rest.
func (n *node) shareOut(plan []task.Route) []float64 {
	y := make([]float64, n.Customers)
	for _, r := range plan {
		var between vrp.Cost
		for i, to := range r.Stops[1:] {
			cost := n.ArcCost(r.Vehicle, r.Stops[i], to)
			y[r.Stops[i]] += float64(cost) / n.Unit / 2
			y[to] += float64(cost) / n.Unit / 2
			between += cost
		}
		for _, v := range r.Stops {
			y[v] += (n.NetCost(r) - float64(between)/n.Unit) / float64(len(r.Stops))
		}
	}
	return y
}
