package master

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/parallel"
	"github.com/colonnade-vrp/colonnade/internal/task"
)

// routesPerShare is how many routes a thread inspects in one go.
const routesPerShare = 4096

// pool holds every route that a better plan in the node could use.
type pool struct {
	routes []task.Route
	// costs are the reduced costs at the latest exact pricing.
	costs []int64
	// shortlist has the routes that were cheapest then.
	shortlist []task.Route
}

// inspect prices the whole pool, or at an earlier stage its shortlist.
func (n *node) inspect(ctx context.Context, at stage, d *duals) findings {
	defer n.stats.Spent(task.Inspecting, time.Now())
	p, routes := n.pool, n.pool.shortlist
	if at == exact {
		routes = p.routes
	}
	costs := n.reducedCosts(ctx, routes, d)
	found := findings{least: make([]int64, len(d.fleet)), finished: ctx.Err() == nil, work: int64(len(routes)+1) * inspectWork}
	for i, cost := range costs {
		k := routes[i].Vehicle
		found.least[k] = min(found.least[k], cost)
	}
	found.routes = n.varied(routes, costs, n.tuning.inspectedRoutes, 0)
	if at == exact {
		p.costs, p.shortlist = costs, n.varied(routes, costs, n.tuning.shortlist, -noBound)
	}
	return found
}

func (n *node) reducedCosts(ctx context.Context, routes []task.Route, d *duals) []int64 {
	costs := make([]int64, len(routes))
	n.threaded(func(threads int) {
		indexes := make([]*rowIndex, threads)
		parallel.For(threads, (len(routes)+routesPerShare-1)/routesPerShare, func(thread, share int) {
			if ctx.Err() != nil {
				return
			}
			if indexes[thread] == nil {
				indexes[thread] = newRowIndex(d.active, n.customers)
			}
			for i := share * routesPerShare; i < min(len(routes), (share+1)*routesPerShare); i++ {
				costs[i] = d.reducedCost(&routes[i], indexes[thread])
			}
		})
	})
	return costs
}

// varied returns at most count cheap routes that cost less than below, in the
// order given. The very cheapest tend to be variants of one route, and variants
// lie side by side in a pool. So it takes more, and then the best of each run.
func (n *node) varied(routes []task.Route, costs []int64, count int, below int64) (best []task.Route) {
	order := cheapest(costs, count*n.tuning.variety, below)
	slices.Sort(order)
	count = min(count, len(order))
	for k := range count {
		run := order[k*len(order)/count : (k+1)*len(order)/count]
		best = append(best, routes[slices.MinFunc(run, byCost(costs))])
	}
	return best
}

// cheapest returns the positions of the least count costs that are under below.
func cheapest(costs []int64, count int, below int64) (order []int32) {
	trim := func() {
		if len(order) > count {
			slices.SortFunc(order, byCost(costs))
			order, below = order[:count], costs[order[count-1]]
		}
	}
	for i, cost := range costs {
		if cost < below {
			if order = append(order, int32(i)); len(order) == 2*count {
				trim()
			}
		}
	}
	trim()
	return order
}

func byCost(costs []int64) func(a, b int32) int {
	return func(a, b int32) int { return cmp.Compare(costs[a], costs[b]) }
}

// shrinkPool drops the routes that the proof rules out.
func (n *node) shrinkPool(ctx context.Context) error {
	p, limit := n.pool, n.proof.limit(n.target())
	var kept []task.Route
	var costs []int64
	for i, cost := range p.costs {
		if cost < limit {
			kept, costs = append(kept, p.routes[i]), append(costs, cost)
		}
	}
	p.routes, p.costs, p.shortlist = kept, costs, n.varied(kept, costs, n.tuning.shortlist, limit)
	if err := n.checkPool(); err != nil {
		return err
	}
	index := newRowIndex(n.proof.active, n.customers)
	return n.dropColumns(ctx, func(r task.Route) bool { return n.proof.reducedCost(&r, index) >= limit })
}
