package heuristic

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// The annealing schedule. Temperatures are multiples of the mean cost of an
// arc in the current plan, so they suit any units and any density.
const (
	hottest = 1.0
	coldest = 0.1
	// A run is cut into rounds, each an anneal and a recombination. Their number
	// and length both grow as the root of the work, from one round of roundWork
	// for each customer.
	roundWork = 100_000.0
	// recombineShare of a round's work may go to recombining.
	recombineShare = 0.25
)

// workPerStage passes between two looks at the temperature and the context.
const workPerStage = 100_000

// noPlan is the cost of a snapshot that holds nothing.
const noPlan vrp.Cost = math.MaxInt64

// Search improves plans by ruin and recreate under simulated annealing, after
// Christiaens and Vanden Berghe (2020). It minimises cost, not vehicles.
//
// The same seed and the same calls give the same plans, unless a context ends.
// A Search serves one goroutine at a time.
type Search struct {
	*draft
	rng        *rand.Rand
	neighbours [][]int32
	absences   absences
	best       snapshot // of this run
	pool       *pool    // nil for a large problem

	cuts           []cut // made by this iteration's ruin
	stops          [2][]int
	keys           []int64
	near, allSlots []int
	scanned        []int64 // by slot: the last value of scans for which it was scanned
	scans          int64
	blinkIn        int      // good positions until the next is overlooked
	shortcut       vrp.Cost // the most that one insertion has ever saved
}

// Run describes one call of Improve.
type Run struct {
	// Start holds the routes to begin with. They may leave customers out,
	// break rules and exceed the fleet: what does not fit is inserted afresh.
	Start []vrp.Route
	// Work is the effort to spend. One unit takes about a nanosecond.
	Work int64
	// Heat is the share of the annealing schedule to go through, counted from
	// its cold end. At 1 the run soon forgets Start; at 0 it stays close.
	Heat float64
}

// NewSearch builds the tables for a problem, which all runs share.
func NewSearch(p *vrp.Problem, seed uint64) *Search {
	net := newNetwork(p)
	all := make([]int, len(net.sites))
	for i := range all {
		all[i] = i
	}
	s := &Search{
		allSlots:   all,
		draft:      newDraft(net),
		rng:        rand.New(rand.NewPCG(seed, 0)),
		neighbours: net.neighbours(),
		absences:   newAbsences(net),
		scanned:    make([]int64, len(net.sites)),
	}
	if len(net.sites) <= maxPooledSites {
		s.pool = &pool{index: map[duty]int{}}
	}
	return s
}

// Improve returns the best plan of one annealing run, or nil if it met none
// that serves everyone. If Start is such a plan, the result costs no more.
// The run ends early with ctx.
func (s *Search) Improve(ctx context.Context, r Run) *vrp.Plan {
	s.work, s.best.cost = 0, noPlan
	if !s.begin(ctx, r.Start) {
		return nil
	}
	s.record()
	heat := 0.0
	if r.Heat > 0 { // which NaN is not
		heat = min(r.Heat, 1)
	}
	if s.net.customers() == 0 {
		return s.bestPlan()
	}
	for left := s.rounds(r.Work); left > 0 && s.work < r.Work && ctx.Err() == nil; left-- {
		s.round(ctx, (r.Work-s.work)/left, heat)
	}
	return s.bestPlan()
}

func (s *Search) rounds(work int64) int64 {
	if s.pool == nil || work <= 0 {
		return 1
	}
	return max(1, int64(math.Sqrt(float64(work)/roundWork/float64(s.net.customers()))))
}

// round anneals from the best plan, and recombines the routes that it has met.
func (s *Search) round(ctx context.Context, work int64, heat float64) {
	if s.best.cost < s.cost && !s.begin(ctx, s.best.routes) {
		return
	}
	s.harvest()
	var reserve int64
	if s.pool != nil {
		reserve = int64(recombineShare * float64(work))
	}
	span := work - reserve/2
	for end := s.work + span; s.work < end && ctx.Err() == nil; {
		now := heat * float64(end-s.work) / float64(span)
		temperature := s.temperature(now)
		for stage := min(s.work+workPerStage, end); s.work < stage; {
			if s.iterate(temperature) && now <= poolHeat {
				s.harvest()
			}
		}
		if s.pool != nil && len(s.pool.columns) >= fullPool {
			s.recombine(ctx, reserve)
		}
	}
	s.recombine(ctx, reserve)
}

// temperature falls geometrically as heat goes from 1 to 0.
func (s *Search) temperature(heat float64) float64 {
	meanArc := float64(s.travel) / float64(s.net.customers()+s.used)
	return meanArc * coldest * math.Pow(hottest/coldest, heat)
}

// iterate tries one move, and reports whether it was accepted. The cost that
// it may reach is drawn first, so that recreating can give up once past it.
func (s *Search) iterate(temperature float64) bool {
	s.work += workPerIteration
	limit := s.cost + vrp.Cost(temperature*s.rng.ExpFloat64())
	s.waiting = s.waiting[:0]
	s.ruin()
	limit += s.recall()
	s.rewire()
	accepted := s.recreate(limit)
	if accepted {
		s.commit()
		s.absences.replaceRecalled(s.waiting)
		s.record()
	} else {
		s.undo()
		for _, c := range s.absences.recalled() {
			s.routeOf[c] = nobody
		}
	}
	s.absences.raiseFines()
	return accepted
}

// record keeps the draft if it is the best plan of the run.
func (s *Search) record() {
	if len(s.absences.absent) == 0 && s.cost < s.best.cost {
		s.copyTo(&s.best)
	}
}

func (s *Search) bestPlan() *vrp.Plan {
	if s.best.cost == noPlan {
		return nil
	}
	plan := &vrp.Plan{Routes: slices.Clone(s.best.routes)}
	for i := range plan.Routes {
		plan.Routes[i].Stops = slices.Clone(plan.Routes[i].Stops)
	}
	return plan
}

// oneIn reports true with a chance of 1/n.
func (s *Search) oneIn(n int) bool { return s.rng.IntN(n) == 0 }
