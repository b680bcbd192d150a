package master

import (
	"context"
	"slices"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/labeling"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/pricing"
)

// reduce removes what the proof shows that no better plan uses: routes from the
// pool, or else arcs, after which it may list the routes that are left.
func (n *node) reduce(ctx context.Context) error {
	if n.closed() || n.proof.floor == noBound {
		return nil
	}
	if n.pool != nil {
		return n.shrinkPool(ctx)
	}
	limit := n.proof.limit(n.target())
	gap := float64(limit) / float64(n.proof.scale)
	shrunk := func(since, share float64) bool { return since == 0 || gap < share*since }
	fix := n.settings.Uses(task.Fixing) && shrunk(n.pace.FixedAt, n.tuning.fixAgain)
	enumerate := n.settings.Uses(task.Enumeration) && shrunk(n.pace.TriedAt, n.tuning.enumerateAgain)
	if !fix && !enumerate {
		return nil
	}
	n.pace.FixedAt = gap
	if enumerate {
		n.pace.TriedAt = gap
	}
	if !n.complete(ctx, limit) {
		return ctx.Err()
	}
	if enumerate {
		if routes, ok := n.enumerate(ctx); ok {
			return n.adoptPool(ctx, routes)
		}
	}
	if n.settings.Uses(task.Fixing) {
		return n.fixArcs(ctx)
	}
	return ctx.Err()
}

// complete carries the proof's labeling through both directions, and reports
// whether that finished.
func (n *node) complete(ctx context.Context, limit int64) bool {
	defer n.stats.Spent(task.FixingArcs, time.Now())
	limits := labeling.Limits{Bytes: n.labelBytes(), Work: n.tuning.completion * (n.cost[exact] + n.tuning.lightPricing)}
	for _, g := range n.graphs {
		answer := labeling.Answer{Finished: true}
		if n.settings.Halfway == pricing.ByArcs || !g.searched {
			// A search that stops by arcs or is shared out leaves no completion bounds.
			q := n.query(exact, n.proof.duals)
			q.Costs, q.ByArcs, q.Limits = g.costs, false, limits
			answer, _ = n.search(ctx, g, q)
		}
		if answer.Finished {
			n.threaded(func(threads int) { answer = g.engine.Complete(ctx, limit, threads, limits) })
		}
		if n.pace.Work += answer.Work; !answer.Finished {
			return false
		}
	}
	return true
}

// fixArcs narrows the window of each arc to the times at which a better plan
// can use it.
func (n *node) fixArcs(ctx context.Context) error {
	began := time.Now()
	for _, g := range n.graphs {
		var windows []labeling.Window
		var work int64
		n.threaded(func(threads int) { windows, work = g.engine.Narrow(ctx, threads) })
		if n.pace.Work += work; ctx.Err() != nil {
			return ctx.Err()
		}
		var arcs []labeling.Arc
		for a, arc := range g.network.Arcs {
			if arc.Window = windows[a]; !arc.Window.Empty() {
				arcs = append(arcs, arc)
			}
		}
		g.setArcs(arcs)
		g.engine.Reset(&g.network, g.memories)
	}
	n.stats.Spent(task.FixingArcs, began)
	if err := n.checkArcs(); err != nil {
		return err
	}
	return n.dropColumns(ctx, func(r task.Route) bool { return !n.graphs[r.Vehicle].holds(r) })
}

// enumerate lists the routes within the gap, unless they are too many to be
// quicker than labeling. Failed attempts may take only a share of all the work.
func (n *node) enumerate(ctx context.Context) (routes []task.Route, ok bool) {
	defer n.stats.Spent(task.Enumerating, time.Now())
	t, haste := &n.tuning, n.haste()
	work := t.leastEnumeration + min(t.mostEnumeration, max(0, int64(haste*t.enumerationShare*float64(n.pace.Work))-n.pace.Wasted))
	most := int(min(t.enumeratedRoutes, int64(haste*float64(t.poolPricings))*(n.cost[exact]+n.lpCost+t.lightPricing/8)/inspectWork))
	for _, g := range n.graphs {
		census := labeling.Census{
			Prices: g.prices, Labels: t.labelsPerRoute * most, Paths: most - len(routes),
			Depth:  n.lp.longestRoute(),
			Limits: labeling.Limits{Bytes: max(1, n.labelBytes()/2), Work: work},
		}
		var paths [][]int32
		var answer labeling.Answer
		n.threaded(func(threads int) {
			census.Threads = threads
			paths, answer = g.engine.Enumerate(ctx, census)
		})
		if n.pace.Work += answer.Work; !answer.Finished {
			n.pace.Wasted += answer.Work
			return nil, false
		}
		routes = slices.Grow(routes, len(paths))
		for _, stops := range paths {
			routes = append(routes, n.route(g.vehicle, stops))
		}
	}
	n.stats.Counts[task.RoutesEnumerated] += int64(len(routes))
	return routes, true
}

// adoptPool turns to pricing by inspection, for which cuts need no limit on
// their memory.
func (n *node) adoptPool(ctx context.Context, routes []task.Route) error {
	n.pool, n.graphs = &pool{routes: routes}, nil
	if err := n.followKnown(); err != nil {
		return err
	}
	old := n.lp
	defer old.close()
	var rows []task.Row
	for i, row := range old.rows {
		if row.Cut != nil {
			row.Cut = row.Cut.WithFullMemory()
		}
		if row.Decided || old.Duals[old.first()+i] != 0 {
			rows = append(rows, row)
		}
		if n.proof.row[i] != 0 {
			n.proof.active[i] = row
		}
	}
	costs := n.reducedCosts(ctx, routes, n.proof.duals)
	n.pool.shortlist = n.varied(routes, costs, n.tuning.shortlist, -noBound)
	n.lp, n.center = newLP(n.model, old.fleet, slices.Repeat([]bool{true}, int(n.customers))), nil
	n.lp.addRows(rows)
	n.lp.addColumns(n.varied(routes, costs, len(old.Duals)+n.tuning.mostColumns, -noBound))
	n.lp.startCold()
	if err := n.generate(ctx, effort{}); err != nil {
		return err
	}
	return n.reduce(ctx)
}
