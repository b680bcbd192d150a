package heuristic

import (
	"cmp"
	"slices"

	"github.com/colonnade-vrp/colonnade/vrp"
)

const (
	// An iteration invites up to fewInvited skipped customers back, or up to
	// manyInvited once in manyOneIn.
	fewInvited  = 8
	manyInvited = 40
	manyOneIn   = 16
	// Once in ventureOneIn, some customers are inserted at a loss. A distant
	// group may pay for a detour that none of them would pay for alone.
	ventureOneIn = 3
)

// skips tracks the optional customers that the draft leaves out.
type skips struct {
	penalties vrp.Cost // of them all
	invited   []int    // those that this iteration tries
	ventures  int      // so many of the waiting are served even at a loss
}

// total returns the draft's cost with its penalties.
func (s *Search) total() vrp.Cost { return s.cost + s.skips.penalties }

func (net *network) penalties(customers []int) (sum vrp.Cost) {
	for _, c := range customers {
		sum += net.terms[c].penalty
	}
	return sum
}

// invite adds to the waiting the first few skipped customers of a list.
func (s *Search) invite(near []int32) {
	most := fewInvited
	if s.oneIn(manyOneIn) {
		most = manyInvited
	}
	most = s.rng.IntN(most + 1)
	invited := s.skips.invited[:0]
	for _, c := range near {
		if len(invited) == most {
			break
		}
		if s.routeOf[c] == nobody && s.net.terms[c].optional {
			invited = append(invited, int(c))
		}
		s.work++
	}
	s.skips.invited, s.waiting = invited, append(s.waiting, invited...)
}

// prioritise mostly puts the waiting who must be served before the others, and
// draws how many to serve at a loss.
func (s *Search) prioritise() {
	switch s.rng.IntN(4) {
	case 0:
		s.byFine(s.absences.firstFine)
	case 1, 2:
		s.requiredFirst()
	}
	s.skips.ventures = 0
	if s.oneIn(ventureOneIn) {
		s.skips.ventures = s.rng.IntN(len(s.waiting) + 1)
	}
	s.work += workPerRankedCustomer * int64(len(s.waiting))
}

// byFine sorts the waiting by falling fine, taking those above most as equal.
func (s *Search) byFine(most vrp.Cost) {
	fines := s.absences.fines
	slices.SortStableFunc(s.waiting, func(a, b int) int { return cmp.Compare(min(fines[b], most), min(fines[a], most)) })
}

func (s *Search) requiredFirst() {
	required, optional := s.waiting[:0], s.stops[0][:0]
	for _, c := range s.waiting {
		if s.net.terms[c].optional {
			optional = append(optional, c)
		} else {
			required = append(required, c)
		}
	}
	s.waiting, s.stops[0] = append(required, optional...), optional
}

// skipWaiting charges for the optional customers among the waiting, who stay
// out, and leaves the required ones.
func (s *Search) skipWaiting() {
	s.skips.penalties += s.net.penalties(s.waiting) - s.net.penalties(s.skips.invited)
	s.skips.invited = s.skips.invited[:0]
	s.waiting = slices.DeleteFunc(s.waiting, func(c int) bool { return s.net.terms[c].optional })
}

// prune drops the stops and the routes that cost more than their penalties.
func (s *Search) prune() {
	s.waiting = s.waiting[:0]
	for slot := range s.routes {
		r := &s.routes[slot]
		if !r.used() {
			continue
		}
		s.stops[0] = appendSites(s.stops[0][:0], r.stops())
		s.set(slot, r.vehicle, s.paying(&s.net.vehicles[r.vehicle], s.stops[0]))
	}
	s.unroute(s.waiting)
	s.skipWaiting()
	s.commit()
}

// paying returns the stops of a route that are worth keeping. The others join
// the waiting.
func (s *Search) paying(v *vehicle, stops []int) []int {
	cost, _ := s.net.walk(v, stops)
	for i := len(stops) - 1; i >= 0 && len(stops) > 1; i-- {
		c := stops[i]
		if !s.net.terms[c].optional {
			continue
		}
		s.stops[1] = append(append(s.stops[1][:0], stops[:i]...), stops[i+1:]...)
		if less, ok := s.net.walk(v, s.stops[1]); ok && less+s.net.terms[c].penalty < cost {
			stops, cost, s.waiting = slices.Delete(stops, i, i+1), less, append(s.waiting, c)
		}
		s.work += workPerWalkedStop * int64(len(stops))
	}
	if s.net.required(stops) == 0 && (s.net.fewest || s.net.penalties(stops) < cost) {
		s.waiting = append(s.waiting, stops...)
		return nil
	}
	return stops
}

// required counts the customers who must be served.
func (net *network) required(customers []int) (count int) {
	for _, c := range customers {
		if !net.terms[c].optional {
			count++
		}
	}
	return count
}
