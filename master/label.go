package master

import (
	"context"
	"slices"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/labeling"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/pricing"
)

// label prices by labeling, one vehicle type after another.
func (n *node) label(ctx context.Context, at stage, d *duals, work int64) findings {
	phase := task.PricingRoughly
	if at == exact {
		phase = task.PricingExactly
	}
	defer n.stats.Spent(phase, time.Now())

	found := findings{least: make([]int64, len(n.graphs)), finished: true}
	q, index := n.query(at, d), newRowIndex(d.active, n.customers)
	q.Work = work
	for _, g := range n.graphs {
		g.setCosts(d, index, n.trial)
		if arcs := n.tuning.stages[at].arcs; arcs > 0 {
			g.keepCheapest(arcs)
		}
		answer, routes := n.search(ctx, g, q)
		if len(answer.Paths) > 0 {
			found.least[g.vehicle] = answer.Paths[0].Cost
		}
		found.routes = append(found.routes, routes...)
		found.finished = found.finished && answer.Finished
		found.work += answer.Work + int64(len(g.costs))*arcWork
		n.stats.Counts[task.Labels] += answer.Labels
	}
	return found
}

func (n *node) query(at stage, d *duals) labeling.Query {
	t := n.tuning.stages[at]
	return labeling.Query{
		Penalties: d.penalties(), Paths: t.routes, Beam: t.beam, Slabs: t.slabs,
		ForwardOnly: n.settings.Labeling == pricing.Forward,
		ByArcs:      n.settings.Halfway == pricing.ByArcs && at == exact,
		Limits:      labeling.Limits{Bytes: n.labelBytes()},
	}
}

// labelBytes returns the memory for the labels of one vehicle type.
func (n *node) labelBytes() int64 { return max(1, n.host.Memory/2/int64(len(n.graphs))) }

// search runs a query. A loose graph is searched without load for as long as
// the cheapest route fits the vehicle anyway.
func (n *node) search(ctx context.Context, g *graph, q labeling.Query) (answer labeling.Answer, routes []task.Route) {
	q.Costs = g.costs
	switch {
	case g.loose && q.Beam == 0:
		q.Load = labeling.LoadIgnored
	case g.loose:
		q.Load = labeling.LoadUnranked
	}
	n.threaded(func(threads int) {
		q.Threads = threads
		answer = g.engine.Search(ctx, q)
	})
	for i, path := range answer.Paths {
		r := n.route(g.vehicle, path.Vertices[1:len(path.Vertices)-1])
		if q.Load != labeling.LoadIgnored || !n.overloaded(r) {
			routes = append(routes, r)
		} else if i == 0 && answer.Finished {
			g.loose, q.Load = false, labeling.LoadExact
			return n.search(ctx, g, q)
		}
	}
	return answer, routes
}

// setCosts gives each arc its reduced cost, and closes those that a trial bars.
func (g *graph) setCosts(d *duals, index *rowIndex, trial *task.Decision) {
	var entered []int32
	for a, arc := range g.network.Arcs {
		cost := g.prices[a] * d.scale
		if arc.From == g.source() {
			cost -= d.fleet[g.vehicle]
		}
		if arc.To != g.sink() {
			cost -= d.customer[arc.To]
		}
		entered = index.entered(entered[:0], arc.From, arc.To)
		for _, i := range entered {
			cost -= d.row[i]
		}
		if trial != nil && trial.Bars(g.vehicle, arc.From, arc.To, g.customers) {
			cost = labeling.Closed
		}
		g.costs[a] = cost
	}
}

// keepCheapest closes all but the cheapest arcs from each customer to others.
// The arcs are sorted by their tails.
func (g *graph) keepCheapest(keep int) {
	arcs, cheapest := g.network.Arcs, make([]int64, 0, keep+1)
	for start, end := 0, 0; start < len(arcs) && arcs[start].From != g.source(); start = end {
		cheapest = cheapest[:0]
		for end = start; end < len(arcs) && arcs[end].From == arcs[start].From; end++ {
			if cost := g.costs[end]; len(cheapest) < keep || cost < cheapest[keep-1] {
				at, _ := slices.BinarySearch(cheapest, cost)
				cheapest = slices.Insert(cheapest, at, cost)[:min(keep, len(cheapest)+1)]
			}
		}
		for a := start; a < end; a++ {
			if g.costs[a] > cheapest[len(cheapest)-1] && arcs[a].To != g.sink() {
				g.costs[a] = labeling.Closed
			}
		}
	}
}
