package heuristic

import (
	"context"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// begin makes a draft of what is usable in the given routes, and inserts the
// other customers. It reports false if ctx ends before that is done.
func (s *Search) begin(ctx context.Context, routes []vrp.Route) bool {
	s.reset()
	s.absences.reset()
	s.cuts = s.cuts[:0]
	for _, r := range routes {
		s.adopt(r)
	}
	s.waiting = s.waiting[:0]
	for c := s.net.depots; c < len(s.routeOf); c++ {
		if s.routeOf[c] == nobody {
			s.waiting = append(s.waiting, c)
		}
	}
	s.sortWaiting()
	for _, c := range s.waiting {
		if ctx.Err() != nil {
			return false
		}
		if !s.place(c, noPlan) {
			s.absences.absent = append(s.absences.absent, c)
		}
	}
	s.commit()
	return true
}

// adopt adds a route if a vehicle is left for it, skipping any stop that is
// not a customer or is served already.
func (s *Search) adopt(r vrp.Route) {
	if r.Vehicle < 0 || r.Vehicle >= len(s.spare) || s.spare[r.Vehicle] == 0 {
		return
	}
	slot, stops := s.unusedSlot(), s.stops[0][:0]
	for _, c := range r.Stops {
		if c >= s.net.depots && c < len(s.routeOf) && s.routeOf[c] == nobody {
			stops, s.routeOf[c] = append(stops, c), slot
		}
	}
	s.stops[0] = stops
	s.set(slot, r.Vehicle, stops)
}
