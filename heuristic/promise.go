package heuristic

import (
	"math"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// end sums up one side of a possible link, so that a few additions rule out
// nearly all links without building their routes.
type end struct {
	// What this side saves at most, before the new arcs are paid for, if its
	// loose end goes to the depot and if it is joined to the other's.
	apart, swapped vrp.Cost
	loose          int // the customer who is cut off, or depot 0
	load           vrp.Load
	time           vrp.Time // the earliest departure, or the latest arrival
}

// floor bounds from below what a segment costs on any type of vehicle: as the
// head of a route with the fixed cost, as its tail, and as all of it.
type floor struct{ head, tail, whole vrp.Cost }

func (net *network) floor(s *segment) floor {
	if s.empty() {
		return floor{}
	}
	f := floor{math.MaxInt64, math.MaxInt64, math.MaxInt64}
	for k := range net.vehicles {
		v := &net.vehicles[k]
		out, back := net.arc(v.Start, s.first).distance, net.arc(s.last, v.End).distance
		f.head = min(f.head, v.cost(out+s.length))
		f.tail = min(f.tail, v.PerDistance*vrp.Cost(s.length+back))
		f.whole = min(f.whole, v.cost(out+s.length+back))
	}
	return f
}

// setEnds sums up the customers of a tour that has its vehicle.
func (s *savings) setEnds(t *tour) {
	for _, c := range t.stops {
		m := &s.members[c]
		rest, after := t.cost-s.net.floor(&m.head).head, s.net.floor(&m.after)
		s.from[c] = end{rest - after.whole, rest - after.tail, m.after.first, m.head.load, m.head.earliest}
		rest, before := t.cost-s.net.floor(&m.tail).tail, s.net.floor(&m.before)
		s.to[c] = end{rest - before.whole, rest - before.head, m.before.last, m.tail.load, m.tail.latest}
	}
}

// promises reports whether a link between two tours may fit and save more than
// the given amount, fines aside. The second arc joins the loose ends; where
// one is missing there is no such move, and any arc will do.
func (f *fleet) promises(from, to *end, link, second *arc, amount vrp.Cost) bool {
	most := max(from.apart+to.apart, from.swapped+to.swapped-f.leastRate*vrp.Cost(second.distance))
	// One test of three signs is far easier to predict than three tests.
	return int64(most-f.leastRate*vrp.Cost(link.distance)-amount-1)|
		int64(f.largest-from.load-to.load)|int64(to.time-from.time-link.travel) >= 0
}
