// Package pool holds the enumerated routes of a node, and prices them by
// inspection. It knows no labeling and no node.
package pool

import (
	"cmp"
	"context"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/parallel"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/cuts"
	"github.com/colonnade-vrp/colonnade/master/internal/lp"
)

const (
	// routesPerShare is how many routes a thread inspects in one go.
	routesPerShare = 4096
	// Cheap routes are picked from variety times as many.
	variety = 10
	// The longlist is one of longlistParts.
	longlistParts = 12
)

// Pool holds every route that a better plan in the node could use.
type Pool struct {
	Routes []task.Route
	// costs are the reduced costs under duals, from the latest inspection of them all.
	costs []int64
	duals *lp.Duals
	// shortlist has at most listed routes, which were among the cheapest then. The longlist
	// has all of the cheapest, up to a share of the pool.
	shortlist, longlist []task.Route
	listed              int
}

// New returns a pool that will keep a shortlist of so many routes.
func New(routes []task.Route, listed int) *Pool { return &Pool{Routes: routes, listed: listed} }

// Inspection is what the pricing of some routes found.
type Inspection struct {
	routes []task.Route
	costs  []int64
}

// Extent is a part of a pool.
type Extent int

// The extents.
const (
	Shortlist Extent = iota
	Longlist
	Whole
)

// HasLonglist reports whether the pool is so large that its longlist is more than its shortlist.
func (p *Pool) HasLonglist() bool { return len(p.Routes) > 2*longlistParts*p.listed }

// Shortlist returns the routes of that extent.
func (p *Pool) Shortlist() []task.Route { return p.shortlist }

// Inspect prices a part of the pool.
func (p *Pool) Inspect(ctx context.Context, d *lp.Duals, part Extent, threads int) Inspection {
	routes := [...][]task.Route{p.shortlist, p.longlist, p.Routes}[part]
	in := Inspection{routes, reducedCosts(ctx, routes, d, threads)}
	switch {
	case part == Whole:
		p.costs, p.duals = in.costs, d
		p.makeLists()
	case part == Longlist && p.HasLonglist():
		p.shortlist = in.Cheap(p.listed, -lp.NoBound)
	}
	return in
}

func (p *Pool) makeLists() {
	if !p.HasLonglist() {
		p.shortlist = varied(p.Routes, p.costs, p.listed, -lp.NoBound)
		p.longlist = p.shortlist
		return
	}
	var costs []int64
	p.longlist = nil
	for _, i := range cheapest(p.costs, len(p.Routes)/longlistParts, -lp.NoBound) {
		p.longlist, costs = append(p.longlist, p.Routes[i]), append(costs, p.costs[i])
	}
	p.shortlist = varied(p.longlist, costs, p.listed, -lp.NoBound)
}

// Size returns the number of routes that were priced.
func (in Inspection) Size() int { return len(in.routes) }

// Least returns, for each vehicle type, the least reduced cost or else zero.
func (in Inspection) Least(types int32) []int64 {
	least := make([]int64, types)
	for i, cost := range in.costs {
		k := in.routes[i].Vehicle
		least[k] = min(least[k], cost)
	}
	return least
}

// Cheap returns at most count routes whose reduced cost is under below.
func (in Inspection) Cheap(count int, below int64) []task.Route {
	return varied(in.routes, in.costs, count, below)
}

// Shrink drops the routes whose reduced cost under some duals reaches a limit. Cheapest
// and Partition then go by those duals.
func (p *Pool) Shrink(ctx context.Context, d *lp.Duals, limit int64) {
	if p.duals != d {
		p.costs, p.duals = reducedCosts(ctx, p.Routes, d, 1), d
	}
	if ctx.Err() != nil {
		return
	}
	var kept []task.Route
	var costs []int64
	for i, cost := range p.costs {
		if cost < limit {
			kept, costs = append(kept, p.Routes[i]), append(costs, cost)
		}
	}
	p.Routes, p.costs = kept, costs
	p.makeLists()
}

// Cheapest returns at most count routes, which were the cheapest at the latest inspection
// of them all.
func (p *Pool) Cheapest(count int) (routes []task.Route) {
	for _, i := range cheapest(p.costs, count, -lp.NoBound) {
		routes = append(routes, p.Routes[i])
	}
	return routes
}

func reducedCosts(ctx context.Context, routes []task.Route, d *lp.Duals, threads int) []int64 {
	costs, indexes := make([]int64, len(routes)), make([]*cuts.Index, threads)
	parallel.For(threads, (len(routes)+routesPerShare-1)/routesPerShare, func(thread, share int) {
		if ctx.Err() != nil {
			return
		}
		if indexes[thread] == nil {
			indexes[thread] = d.Index()
		}
		for i := share * routesPerShare; i < min(len(routes), (share+1)*routesPerShare); i++ {
			costs[i] = d.ReducedCost(&routes[i], indexes[thread])
		}
	})
	return costs
}

// varied returns at most count cheap routes that cost less than below, in the
// order given. The very cheapest tend to be variants of one route, and variants
// lie side by side in a pool. So it takes more, and then the best of each run.
func varied(routes []task.Route, costs []int64, count int, below int64) (best []task.Route) {
	order := cheapest(costs, count*variety, below)
	count = min(count, len(order))
	for k := range count {
		run := order[k*len(order)/count : (k+1)*len(order)/count]
		best = append(best, routes[slices.MinFunc(run, byCost(costs))])
	}
	return best
}

// cheapest returns the positions, in order, of the least count costs that are under below.
func cheapest(costs []int64, count int, below int64) (order []int32) {
	var under []int64
	for i, cost := range costs {
		if cost < below {
			order, under = append(order, int32(i)), append(under, cost)
		}
	}
	if len(order) <= count {
		return order
	}
	last := selectNth(under, count)
	ties := count
	for _, cost := range under[:count] {
		if cost < last {
			ties--
		}
	}
	return slices.DeleteFunc(order, func(i int32) bool {
		if costs[i] == last {
			ties--
			return ties < 0
		}
		return costs[i] > last
	})
}

// selectNth returns the value that sorting would put at position n, and moves the lesser
// ones before that (Hoare 1961).
func selectNth(values []int64, n int) int64 {
	for low, high := 0, len(values)-1; low < high; {
		pivot, i, j := values[n], low, high
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for values[j] > pivot {
				j--
			}
			if i <= j {
				values[i], values[j], i, j = values[j], values[i], i+1, j-1
			}
		}
		if j < n {
			low = i
		}
		if n < i {
			high = j
		}
	}
	return values[n]
}

func byCost(costs []int64) func(a, b int32) int {
	return func(a, b int32) int { return cmp.Compare(costs[a], costs[b]) }
}
