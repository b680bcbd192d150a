package heuristic

import (
	"context"
	"math"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// Temperatures are multiples of the mean cost of an arc in the
// current plan, so they suit any units and any density.
const (
	hottest = 3.0
	coldest = 0.12
	// Beyond fullHeatCustomers both fall as the root of the size: a plan is at
	// its best only when all its regions are at once.
	fullHeatCustomers = 100.0
)

// workPerStage passes between two looks at the heat and the context.
const workPerStage = 100_000

// anneal spends the given work cooling the best plan from the given heat. If
// the pool fills up, it breaks off to spend the reserve on recombining.
func (s *Search) anneal(ctx context.Context, work, reserve int64, heat float64) {
	if s.best.cost < s.cost && !s.begin(ctx, s.best.routes) {
		return
	}
	s.harvest()
	scale := min(1, math.Sqrt(fullHeatCustomers/float64(s.net.customers())))
	for start := s.work; s.work-start < work && ctx.Err() == nil; {
		left := work - (s.work - start)
		now := heat * float64(left) / float64(work)
		meanArc := float64(s.travel) / float64(s.net.customers()+s.used)
		temperature := scale * meanArc * coldest * math.Pow(hottest/coldest, now)
		for end := s.work + min(workPerStage, left); s.work < end; {
			s.iterate(temperature)
		}
		if s.pool != nil && len(s.pool.columns) >= fullPool {
			s.recombine(ctx, reserve)
		}
	}
}

// iterate tries one move. The cost that it may reach is drawn first, so that
// recreating can give up as soon as that is passed.
func (s *Search) iterate(temperature float64) {
	s.work += workPerIteration
	limit := s.cost + vrp.Cost(temperature*s.rng.ExpFloat64())
	s.waiting = s.waiting[:0]
	s.ruin()
	limit += s.recall()
	s.rewire()
	if s.recreate(limit) {
		s.commit()
		s.absences.replaceRecalled(s.waiting)
		s.record()
		s.harvest()
	} else {
		s.undo()
		for _, c := range s.absences.recalled() {
			s.routeOf[c] = nobody
		}
	}
	s.absences.raiseFines()
}
