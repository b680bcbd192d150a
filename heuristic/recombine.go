package heuristic

import (
	"context"
	"slices"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// recombine looks for pooled routes that make a plan cheaper than the best,
// and goes on from it (Rochat and Taillard 1995). Different anneals get
// different regions right, and no small move leads from one to the other.
func (s *Search) recombine(ctx context.Context, work int64) {
	if s.pool == nil || s.best.cost == noPlan {
		return
	}
	end := s.work + work
	base := s.relax(ctx, s.work+work/2)
	s.work += workPerSortedColumn * int64(len(s.pool.columns))
	s.pool.trim()
	c := cover{ctx: ctx, net: s.net, base: base, least: s.best.cost, work: s.work, end: end}
	for _, v := range s.net.vehicles {
		c.spare = append(c.spare, v.Count)
	}
	for at := range s.pool.columns {
		c.open = append(c.open, &s.pool.columns[at])
	}
	c.extend(c.open, s.net.customers(), 0)
	s.work = c.work
	if c.best != nil && s.begin(ctx, c.routes()) {
		s.record()
	}
}

// cover is a depth-first search for a cheap partition of the customers into
// columns. Its bounds are in floating point: an error can only lose a plan.
type cover struct {
	ctx       context.Context
	net       *network
	work, end int64

	base   float64 // a plan costs at least this plus its reduced costs
	spare  []int   // vehicles of each type
	chosen []*column
	open   []*column // a stack of the candidates at each depth

	best  []*column
	least vrp.Cost
}

// extend completes the chosen columns, whose reduced costs have the given sum,
// from candidates that are in order of reduced cost.
func (c *cover) extend(candidates []*column, unserved int, reduced float64) {
	if unserved == 0 {
		c.record()
		return
	}
	// The rest of a plan can do no better than take every negative column.
	var hope float64
	for _, col := range candidates {
		if col.reduced >= 0 {
			break
		}
		hope += col.reduced
	}
	slack := c.slack(reduced + hope)
	if slack < 0 {
		return
	}
	for len(candidates) > 0 && candidates[len(candidates)-1].reduced > slack {
		candidates = candidates[:len(candidates)-1]
	}
	var pivot siteSet
	if !c.scarcest(candidates, unserved, &pivot) {
		return
	}
	for _, col := range candidates {
		if !col.served.meets(&pivot) {
			continue
		}
		if col.reduced > c.slack(reduced+hope) || c.work >= c.end || c.ctx.Err() != nil {
			return
		}
		c.choose(col, candidates, unserved, reduced)
	}
}

// slack returns how much reduced cost a better plan can have beyond a sum.
// Such a plan saves a whole step; half of one is left for rounding.
func (c *cover) slack(reduced float64) float64 { return float64(c.least) - 0.5 - c.base - reduced }

// choose searches the plans that add one column to the chosen.
func (c *cover) choose(col *column, candidates []*column, unserved int, reduced float64) {
	c.chosen = append(c.chosen, col)
	c.spare[col.vehicle]--
	depth := len(c.open)
	for _, other := range candidates {
		if !other.served.meets(&col.served) && c.spare[other.vehicle] > 0 {
			c.open = append(c.open, other)
		}
	}
	c.work += workPerBranch + workPerCandidate*int64(len(candidates))
	c.extend(c.open[depth:], unserved-len(col.stops), reduced+col.reduced)
	c.open, c.chosen = c.open[:depth], c.chosen[:len(c.chosen)-1]
	c.spare[col.vehicle]++
}

// scarcest adds to pivot the customer that the fewest candidates serve. It
// reports false if some unserved customer has none.
func (c *cover) scarcest(candidates []*column, unserved int, pivot *siteSet) bool {
	var counts [maxPooledSites]int32
	for _, col := range candidates {
		for _, site := range col.stops {
			counts[site]++
		}
		c.work += workPerColumn + int64(len(col.stops))
	}
	scarcest, fewest := nobody, int32(len(candidates)+1)
	for site, count := range counts[:len(c.net.sites)] {
		if count == 0 {
			continue
		}
		if unserved--; count < fewest {
			scarcest, fewest = site, count
		}
	}
	if unserved > 0 {
		return false
	}
	pivot.add(scarcest)
	return true
}

func (c *cover) record() {
	var cost vrp.Cost
	for _, col := range c.chosen {
		cost += col.cost
	}
	if cost < c.least {
		c.best, c.least = slices.Clone(c.chosen), cost
	}
}

func (c *cover) routes() []vrp.Route {
	routes := make([]vrp.Route, len(c.best))
	for i, col := range c.best {
		routes[i].Vehicle = col.vehicle
		for _, site := range col.stops {
			routes[i].Stops = append(routes[i].Stops, int(site))
		}
	}
	return routes
}
