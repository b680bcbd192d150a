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

// climbDue reports whether a root that has no proof should wait no longer for one.
func (n *node) climbDue() bool {
	t := &n.tuning
	return n.depth == 0 && !n.climbed && n.provedAt == 0 && n.pool == nil && len(n.lp.Rows) == 0 && n.settings.Uses(task.QRoutes) &&
		(n.Customers >= t.largeProblem || n.state.Work >= t.boundlessWork)
}

// climb takes the bounds of q-routes or t-routes, and returns their duals.
func (n *node) climb(ctx context.Context) ([]float64, error) {
	n.climbed = true
	ascent := n.newAscent()
	for _, steps := range n.tuning.ascentSteps {
		began, before := time.Now(), ascent.Work()
		for range steps {
			ascent.Step(ctx)
		}
		proof := ascent.Prove(ctx)
		if n.stats.Spent(task.Ascending, began); proof == nil {
			return nil, ctx.Err()
		}
		if err := n.raise(proof.Bound(n.Step)); err != nil || n.closed() {
			return nil, err
		}
		n.host.Worked(ascent.Work()-before, nil)
	}
	return ascent.Best, ctx.Err()
}

// newAscent keeps to time if a plan has far more vehicles than its loads need.
func (n *node) newAscent() *qroute.Ascent {
	if needed := n.VehiclesNeeded(n.lp.Fleet); needed == 1 || 2*needed < n.planned {
		if ascent := qroute.NewAscent(n.lp, qroute.Time, n.firstDuals(), n.planned); ascent != nil {
			return ascent
		}
	}
	return qroute.NewAscent(n.lp, qroute.Load, n.firstDuals(), n.planned)
}
