package heuristic

import "github.com/colonnade-vrp/colonnade/vrp"

const (
	// blinkOneIn good positions is overlooked, so that the same ruin can be
	// recreated in many ways.
	blinkOneIn = 100
	// With more than fewRoutes, a customer is tried only on the routes that
	// have changed and on those of its nearNeighbours, if it fits any of them.
	fewRoutes      = 24
	nearNeighbours = 20
)

// recreate inserts the waiting customers one by one, each where it costs
// least, and leaves in waiting those who fit nowhere. It reports whether the
// cost with their fines is within the limit, and stops once that is unlikely.
func (s *Search) recreate(limit vrp.Cost) bool {
	s.sortWaiting()
	leftOut := s.waiting[:0]
	for i, c := range s.waiting {
		// Without the triangle inequality, later insertions may lower the cost.
		allowed := limit - s.cost + s.shortcut*vrp.Cost(len(s.waiting)-1-i)
		if s.place(c, allowed+1) {
			continue
		}
		if s.absences.fines[c] > allowed {
			return false
		}
		limit -= s.absences.fines[c]
		leftOut = append(leftOut, c)
	}
	s.waiting = leftOut
	return s.cost <= limit
}

// position is a place for a customer, and what it adds to the cost.
type position struct {
	slot, after int
	cost        vrp.Cost
}

// place serves a customer in the cheapest way that costs less than the limit,
// and reports whether there was one.
func (s *Search) place(c int, limit vrp.Cost) bool {
	s.work += workPerCustomer
	vehicle, cost := s.cheapestAlone(c, limit)
	best := position{slot: nobody, cost: cost}
	if s.used > fewRoutes {
		s.scanNear(c, &best)
	}
	if s.used <= fewRoutes || best.slot == nobody && limit > s.absences.firstFine {
		s.scan(c, s.allSlots[:len(s.routes)], &best)
	}
	switch {
	case best.slot != nobody:
		s.insert(best.slot, best.after, c)
		s.shortcut = max(s.shortcut, -best.cost)
	case vehicle != nobody:
		s.set(s.unusedSlot(), vehicle, []int{c})
	default:
		return false
	}
	return true
}

// cheapestAlone returns the best spare vehicle for a route to c alone, and its
// cost; or nobody and the limit, if none costs less.
func (s *Search) cheapestAlone(c int, limit vrp.Cost) (int, vrp.Cost) {
	best, self := nobody, s.net.alone(c)
	for k, spare := range s.spare {
		if spare == 0 {
			continue
		}
		if cost, ok := s.net.drive(&s.net.vehicles[k], &self); ok && cost < limit {
			best, limit = k, cost
		}
	}
	return best, limit
}

// scanNear scans the changed routes and those that pass near c.
func (s *Search) scanNear(c int, best *position) {
	s.scans++
	near := s.near[:0]
	for _, cut := range s.cuts {
		s.scanned[cut.slot] = s.scans
		near = append(near, cut.slot)
	}
	for _, other := range s.neighbours[c][:nearNeighbours] {
		if slot := s.routeOf[other]; slot != nobody && s.scanned[slot] != s.scans {
			s.scanned[slot] = s.scans
			near = append(near, slot)
		}
	}
	s.near = near
	s.work += int64(nearNeighbours) * workPerPosition
	s.scan(c, near, best)
}

// scan looks in the given routes for a position for c that beats the best.
func (s *Search) scan(c int, slots []int, best *position) {
	site := s.net.sites[c]
	in, out := s.net.arcsAt(c)
	soonest := site.Open + site.service
	work := 0
	for _, slot := range slots {
		r := &s.routes[slot]
		if r.room < site.demand {
			continue
		}
		visits := r.visits
		i := 1
		for i < len(visits) && visits[i].latest < soonest {
			i++
		}
		skipped := i
		for ; i < len(visits) && visits[i-1].leave <= site.Close; i++ {
			before, next := &visits[i-1], &visits[i]
			to, from := &in[before.site], &out[next.site]
			cost := r.rate * vrp.Cost(to.distance+from.distance-before.onward)
			if cost >= best.cost {
				continue
			}
			if leave, ok := site.serve(before.leave + to.travel); ok && leave+from.travel <= next.latest && !s.blink() {
				*best = position{slot, i - 1, cost}
			}
		}
		work += workPerRoute + skipped + workPerPosition*(i-skipped)
	}
	s.work += int64(work + len(slots))
}

// blink reports whether to overlook a position.
func (s *Search) blink() bool {
	if s.blinkIn--; s.blinkIn > 0 {
		return false
	}
	s.blinkIn = 1 + s.rng.IntN(2*blinkOneIn)
	return true
}
