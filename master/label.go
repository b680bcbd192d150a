package master

import (
	"context"
	"slices"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/labeling"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/pricing"
)

// label prices by labeling.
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
		g.setCosts(d, index)
		if arcs := n.stage(at).arcs; arcs > 0 {
			g.thin(arcs, d.customer, n.lp.columns)
		}
	}
	for _, priced := range n.priceShares(ctx, at, q) {
		found.least[priced.Vehicle] = min(found.least[priced.Vehicle], priced.Least)
		found.routes = append(found.routes, priced.Routes...)
		found.finished = found.finished && priced.Finished
		found.work += priced.Work
		n.stats.Counts[task.Labels] += priced.Labels
	}
	return found
}

// priceGraph searches a graph under some costs.
func (n *node) priceGraph(ctx context.Context, g *graph, q labeling.Query, costs []int64) task.Priced {
	q.Costs = costs
	answer, routes := n.search(ctx, g, q)
	priced := task.Priced{
		Vehicle: g.vehicle, Routes: routes, Finished: answer.Finished, Relaxation: g.relaxation,
		Work: answer.Work + int64(len(costs))*arcWork, Labels: answer.Labels,
	}
	if len(answer.Paths) > 0 {
		priced.Least = min(0, answer.Paths[0].Cost)
	}
	return priced
}

// stage returns the shape of a stage. Where cuts make exact pricing slow, the
// heuristic ones try harder.
func (n *node) stage(at stage) stageTuning {
	if at < exact && len(n.lp.rows) > 0 && n.cost[exact] > n.tuning.slowPricing {
		return n.tuning.widerStages[at]
	}
	return n.tuning.stages[at]
}

func (n *node) query(at stage, d *duals) labeling.Query {
	t := n.stage(at)
	t.routes *= max(1, int(n.customers)/100-1)
	// A box can make the LP's value negative, but a proof must see every route below zero.
	margin := n.tuning.margin * max(0, n.lp.Objective) / float64(n.customers) * n.unit * float64(d.scale)
	return labeling.Query{
		Below:     int64(min(margin, maxSum)),
		Penalties: d.penalties(), Paths: t.routes, PerVertex: t.perVertex, Beam: t.beam, Slabs: t.slabs,
		ForwardOnly: n.settings.Labeling == pricing.Forward,
		ByArcs:      n.settings.Halfway == pricing.ByArcs && at == exact,
		Limits:      labeling.Limits{Bytes: n.labelBytes()},
	}
}

// labelBytes returns the memory for the labels of one vehicle type.
func (n *node) labelBytes() int64 { return max(1, n.host.Memory()/2/int64(len(n.graphs))) }

// search runs a query, without load if the graph allows that. It searches again
// with load if the routes that fit the vehicle are poor beside the cheapest.
func (n *node) search(ctx context.Context, g *graph, q labeling.Query) (answer labeling.Answer, routes []task.Route) {
	relaxation := &g.relaxation
	switch loose := relaxation.Allowed && relaxation.Wait == 0; {
	case loose && q.Beam == 0:
		q.Load = labeling.LoadIgnored
	case loose:
		q.Load = labeling.LoadUnranked
	case relaxation.Allowed && q.Beam == 0:
		relaxation.Wait--
	}
	n.threaded(func(threads int) {
		q.Threads = threads
		answer = g.engine.Search(ctx, q)
	})
	var least, fitting int64
	for _, path := range answer.Paths {
		least = min(least, path.Cost)
		if r := n.route(g.vehicle, path.Vertices[1:len(path.Vertices)-1]); q.Load != labeling.LoadIgnored || !n.overloaded(r) {
			routes, fitting = append(routes, r), min(fitting, path.Cost)
		}
	}
	if answer.Finished && 2*fitting > least {
		relaxation.Backoff = backoffGrowth*relaxation.Backoff + 2
		relaxation.Wait, q.Load = relaxation.Backoff, labeling.LoadExact
		return n.search(ctx, g, q)
	}
	return answer, routes
}

const backoffGrowth = 2

// setCosts gives each arc its reduced cost.
func (g *graph) setCosts(d *duals, index *rowIndex) {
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
		g.costs[a] = cost
	}
}

// thin closes most arcs. It keeps the cheapest few out of each customer and into
// it, those at the depots, and those of the given routes.
func (g *graph) thin(keep int, reward []int64, routes []task.Route) {
	out, in := newLeast(g.customers, keep), newLeast(g.customers, keep)
	for a, arc := range g.network.Arcs {
		if max(arc.From, arc.To) < g.customers && g.arc(arc.From, arc.To) == a {
			out.add(arc.From, g.costs[a])
			in.add(arc.To, g.costs[a]-reward[arc.From])
		}
	}
	used := make([]bool, len(g.costs))
	for _, r := range routes {
		for from, to := range r.Arcs(g.customers) {
			if a := g.arc(from, to); a >= 0 {
				used[a] = true
			}
		}
	}
	for a, arc := range g.network.Arcs {
		if cost := g.costs[a]; max(arc.From, arc.To) < g.customers && cost > out.last(arc.From) &&
			cost-reward[arc.From] > in.last(arc.To) && !used[g.arc(arc.From, arc.To)] {
			g.costs[a] = labeling.Closed
		}
	}
}

// least keeps, for each customer, the few least of some costs, in order.
type least struct {
	costs []int64
	keep  int
}

func newLeast(customers int32, keep int) least {
	return least{slices.Repeat([]int64{labeling.Closed}, int(customers)*keep), keep}
}

func (l least) last(v int32) int64 { return l.costs[(int(v)+1)*l.keep-1] }

func (l least) add(v int32, cost int64) {
	row := l.costs[int(v)*l.keep:][:l.keep]
	for i := len(row) - 1; i >= 0 && cost < row[i]; i-- {
		if i+1 < len(row) {
			row[i+1] = row[i]
		}
		row[i] = cost
	}
}
