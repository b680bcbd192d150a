package master

import (
	"context"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/qroute"
)

// A root's bound climbs a ladder of relaxations, each slower and tighter than the last: the
// cheapest vehicles and arcs, q-routes or t-routes, and ng-routes. Where the last is quick,
// the second is left out.

// climbDue reports whether a node like a root should wait no longer for a useful bound.
func (n *node) climbDue() bool {
	t := &n.tuning
	weak := float64(n.bound-n.Base) < t.weakBound*float64(n.cutoff()-n.Base)
	return weak && n.rootLike && !n.climbed && n.pool == nil && n.settings.Uses(task.QRoutes) &&
		((n.depth == 0 && n.Customers >= t.largeProblem) || n.state.Work >= t.boundlessWork)
}

// climb takes the bounds of q-routes or t-routes, if that is due.
func (n *node) climb(ctx context.Context) error {
	if n.closed() || !n.climbDue() {
		return nil
	}
	n.climbed = true
	ascent := n.newAscent()
	if ascent == nil {
		return nil
	}
	for _, steps := range n.tuning.ascentSteps {
		began, before := time.Now(), ascent.Work()
		for range steps {
			ascent.Step(ctx)
		}
		proof := ascent.Prove(ctx)
		if n.stats.Spent(task.Ascending, began); proof == nil {
			break
		}
		if err := n.raise(proof.Bound(n.Step), nil); err != nil || n.closed() {
			return err
		}
		n.host.Worked(ascent.Work()-before, nil)
	}
	return ctx.Err()
}

// newAscent returns nil if no resource suits a table, or the search on edges will do better.
func (n *node) newAscent() *qroute.Ascent {
	if !n.Windowed && n.planned > 0 && float64(n.planned) <= n.tuning.fewVehicles && n.Customers >= n.tuning.largeProblem && n.settings.Uses(task.EdgeSearch) {
		return nil
	}
	if n.timeMatters() {
		if ascent := qroute.NewAscent(n.lp, qroute.Time, n.firstDuals(), n.planned); ascent != nil {
			return ascent
		}
	}
	return qroute.NewAscent(n.lp, qroute.Load, n.firstDuals(), n.planned)
}

// timeMatters reports whether time is likely to bound routes better than load. It does where the
// first plan has far more vehicles than its loads need, and on long routes with narrow windows.
func (n *node) timeMatters() bool {
	needed := n.VehiclesNeeded(n.lp.Fleet)
	if needed == 1 || 2*needed < n.planned {
		return true
	}
	hours, width := n.Problem.Hours(0), 0.0
	for v := range n.Customers {
		w := n.Customer(v).Window
		width += float64(min(w.Close, hours.Close) - max(w.Open, hours.Open))
	}
	return n.Customers > n.tuning.fullRoute*needed && width < n.tuning.narrowWindows*float64(n.Customers)*float64(hours.Close-hours.Open)
}
