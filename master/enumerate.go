package master

import (
	"context"
	"slices"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/labeling"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/verifier"
	"github.com/colonnade-vrp/colonnade/master/internal/cuts"
	"github.com/colonnade-vrp/colonnade/master/internal/lp"
	"github.com/colonnade-vrp/colonnade/master/internal/pool"
)

// enumerateAll lists the routes within the gap, unless they are too many to be
// quicker than labeling. Failed attempts may take only a share of all the work.
func (n *node) enumerateAll(ctx context.Context, limit int64) (routes []task.Route, ok bool) {
	if !n.settings.Uses(task.Enumeration) {
		return nil, false
	}
	t, idleFactor, before := &n.tuning, n.idleFactor(), n.state.Work
	work := t.leastEnumeration + min(t.mostEnumeration, max(0, int64(idleFactor*t.enumerationShare*float64(n.state.Work))-n.state.Wasted))
	if n.eager {
		work = t.leastEnumeration + min(t.mostEnumeration, int64(t.eagerShare*float64(n.state.Work-n.state.Wasted)))
	}
	most := int(min(t.enumeratedRoutes, int64(idleFactor*float64(t.poolPricings))*(n.cost[exact]+n.lpCost+t.lightPricing/8)/inspectWork))
	if routes, ok = n.enumerate(ctx, limit, most, work); ok {
		n.certifyReduction(verifier.Enumerate, n.proof)
	} else {
		n.state.Wasted += n.state.Work - before
	}
	n.stats.Counts[task.RoutesEnumerated] += int64(len(routes))
	return routes, ok
}

// enumerate lists the routes under a limit, unless they are too many or take too much work.
func (n *node) enumerate(ctx context.Context, limit int64, most int, work int64) (routes []task.Route, ok bool) {
	defer n.stats.Spent(task.Enumerating, time.Now())
	for _, g := range n.graphs {
		request := labeling.EnumerationRequest{
			Below: limit, Marked: n.decidedCustomers(), Labels: n.tuning.labelsPerRoute * most, Paths: most - len(routes),
			Depth:  n.lp.LongestRoute(),
			Limits: labeling.Limits{Bytes: min(max(1, n.labelBytes()/2), n.tuning.enumerationBytes), Work: work},
		}
		if n.Certified {
			// The verifier keeps the cheapest route for each way of counting in the rows of branching.
			request.Marked, request.Tags = nil, g.Crossings(n.decidedRows())
		}
		var answer labeling.Answer
		n.threaded(func(threads int) {
			request.Threads = threads
			routes, answer = g.Enumerate(ctx, routes, request)
		})
		if n.state.Work += answer.Work; !answer.Finished {
			return nil, false
		}
	}
	return routes, true
}

// decidedCustomers returns those in the rows of branching. Of two routes through one set
// that cost the same, either may be the one that keeps those rows.
func (n *node) decidedCustomers() (customers []int32) {
	for _, row := range n.decidedRows() {
		customers = append(customers, row.Set...)
	}
	return customers
}

// adoptPool goes on with the routes that a better plan could use.
func (n *node) adoptPool(ctx context.Context, routes []task.Route, d *lp.Duals) error {
	defer n.lp.Close()
	n.recallPeers()
	n.state.UntriedFrom = 0
	n.usePool(ctx, routes, d)
	if err := n.followKnown(); err != nil {
		return err
	}
	if _, err := n.generate(ctx, terms{reach: n.tuning.reach, prove: true}); err != nil {
		return err
	}
	return n.reduce(ctx)
}

// usePool turns to pricing by inspection, with a new LP whose cuts need no limit on
// their memory. It starts from the routes that are cheap under some duals.
func (n *node) usePool(ctx context.Context, routes []task.Route, d *lp.Duals) {
	old, duals := n.lp, *d
	n.pool, n.graphs, duals.Active = pool.New(routes, n.tuning.shortlist), nil, slices.Clone(duals.Active)
	var rows []task.Row
	center := slices.Clone(old.Duals[:old.FirstRow()])
	for i, row := range old.Rows {
		if y := old.Duals[old.FirstRow()+i]; row.Decided || y != 0 {
			rows, center = append(rows, cuts.Lift(row)), append(center, y)
		}
	}
	for i, multiplier := range duals.Row {
		if multiplier != 0 {
			duals.Active[i] = cuts.Lift(duals.Active[i])
		}
	}
	var in pool.Inspection
	n.threaded(func(threads int) { in = n.pool.Inspect(ctx, &duals, pool.Whole, threads) })
	n.lp = lp.New(n.Model, old.Fleet, slices.Repeat([]bool{true}, int(n.Customers)))
	n.lp.AddRows(rows)
	n.lp.AddColumns(in.Cheap(len(old.Duals)+n.tuning.mostColumns, -lp.NoBound))
	n.lp.StartDual()
	n.center, n.searchedAt = center, n.state.Work
}

// shrinkPool drops the routes that the proof rules out.
func (n *node) shrinkPool(ctx context.Context) error {
	limit, before := n.proof.Limit(n.target()), len(n.pool.Routes)
	if n.pool.Shrink(ctx, n.proof.Duals, limit); ctx.Err() != nil {
		return ctx.Err()
	}
	if err := n.checkPool(); err != nil {
		return err
	}
	if n.finishPool(ctx); n.closed() {
		return n.checkKnownFound()
	}
	if len(n.pool.Routes) < before {
		n.certifyReduction(verifier.Shrink, n.proof)
	}
	index := n.proof.Index()
	return n.dropColumns(ctx, func(r task.Route) bool { return n.proof.ReducedCost(&r, index) >= limit })
}

// finishPool closes the node if a plain search of its pool takes only a share of the
// work since the last attempt. The reduced costs of a better plan add up to under the gap.
func (n *node) finishPool(ctx context.Context) {
	if !n.settings.Uses(task.PoolSearch) {
		return
	}
	defer n.stats.Spent(task.Inspecting, time.Now())
	finished, work := n.pool.Partition(ctx, pool.Partitions{
		Limit: n.proof.Limit(n.target()),
		Work:  int64(n.tuning.searchShare * float64(n.state.Work-n.searchedAt) / n.haste()),
		Found: func(routes []task.Route) int64 {
			n.offer(routes)
			return n.proof.Limit(n.target())
		},
	})
	if n.state.Work += work; work > 0 {
		n.searchedAt = n.state.Work
	}
	if finished {
		n.bound = max(n.bound, n.cutoff())
	}
}
