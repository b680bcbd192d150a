package heuristic

import (
	"context"
	"slices"

	"github.com/colonnade-vrp/colonnade/vrp"
)

const (
	// relaxShare of a recombination's work may go to finding multipliers, and
	// attemptShare to one search for a cover.
	relaxShare   = 0.3
	attemptShare = 0.1
)

// recombine looks for pooled routes that make a plan cheaper than the best,
// and goes on from it (Rochat and Taillard 1995). Different anneals get
// different regions right, and no small move leads from one to the other.
func (s *Search) recombine(ctx context.Context, work int64) {
	if s.pool == nil || s.best.cost == noPlan {
		return
	}
	end, before := s.work+work, s.best.cost
	c := s.newCover(ctx, int64(relaxShare*float64(work)))
	// Where all routes are too many to search, a region at a time is not.
	for size := len(c.best); c.work < end && ctx.Err() == nil; {
		c.end = min(end, c.work+1+int64(attemptShare*float64(work)))
		kept := s.outside(c.best, size)
		c.complete(kept)
		if c.work >= c.end {
			size = max(1, size*3/4)
		} else if size++; len(kept) == 0 {
			break
		}
	}
	s.work = c.work
	if c.least < before {
		s.begin(ctx, c.routes())
		s.record()
	}
}

// newCover prices and trims the pool, and sets out to beat the best plan.
func (s *Search) newCover(ctx context.Context, work int64) *cover {
	c := &cover{ctx: ctx, net: s.net, least: s.best.cost, ceiling: noCeiling}
	if s.net.fewest {
		c.ceiling = len(s.best.routes)
	}
	c.counts = s.net.counts(c.ceiling)
	incumbent := s.poolBest()
	x := newRelaxation(s.net, s.pool, c.counts, incumbent)
	c.base = x.solve(ctx, s.best.cost, work)
	for _, at := range incumbent {
		col := s.pool.columns[at] // a copy, since trimming moves them
		c.best = append(c.best, &col)
	}
	c.work = s.work + x.work + workPerSortedColumn*int64(len(s.pool.columns))
	s.pool.trim()
	for at := range s.pool.columns {
		c.all = append(c.all, &s.pool.columns[at])
	}
	return c
}

// counts returns how many columns of each vehicle type a plan may have.
func (net *network) counts(ceiling int) (counts []int) {
	for _, v := range net.vehicles {
		counts = append(counts, min(v.Count, net.customers(), ceiling))
	}
	if net.optional {
		counts = append(counts, net.customers())
	}
	return counts
}

// poolBest pools the best plan and every skip, and returns that plan's columns.
func (s *Search) poolBest() (plan []int) {
	var served siteSet
	for _, r := range s.best.routes {
		cost, _ := s.net.walk(&s.net.vehicles[r.Vehicle], r.Stops)
		plan = append(plan, s.pool.add(r, cost))
		for _, c := range r.Stops {
			served.add(c)
		}
	}
	for c := range s.net.terms {
		if t := &s.net.terms[c]; t.optional {
			if at := s.pool.add(vrp.Route{Vehicle: s.net.skipper(), Stops: []int{c}}, t.penalty); !served.has(c) {
				plan = append(plan, at)
			}
		}
	}
	return plan
}

// outside returns a plan's columns without some that pass near a random customer.
func (s *Search) outside(plan []*column, size int) []*column {
	if size >= len(plan) {
		return nil
	}
	kept := slices.Clone(plan)
	for _, c := range s.neighbours[s.centre()] {
		kept = slices.DeleteFunc(kept, func(col *column) bool { return col.served.has(int(c)) })
		if len(kept)+size == len(plan) {
			break
		}
	}
	return kept
}
