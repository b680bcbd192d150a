package task

import "slices"

// Question is what a branching decides.
type Question int

// The questions. The last two are asked only of enumerated nodes, since labeling
// could not honour the answers.
const (
	// Nothing is the question of the root.
	Nothing Question = iota
	// UsesArc: is the arc from A to B used? Either may be a depot.
	UsesArc
	// UsesEdge: are customers A and B next to each other, in either order?
	UsesEdge
	// ServedBy: is customer A served by vehicle type B?
	ServedBy
	// FleetOver: do more than B routes count in entry A of Node.Fleet?
	FleetOver
	// EntriesOver: is Set entered more than B times?
	EntriesOver
	// Together: are customers A and B on one route (Ryan and Foster 1981)?
	Together
	// UsesRoute: is Set, in its order, a route of vehicle type B?
	UsesRoute
)

// Decision is a question with its answer.
type Decision struct {
	Question Question
	A, B     int32
	Set      []int32
	Yes      bool
}

// Answered returns the decision with the given answer.
func (d Decision) Answered(yes bool) Decision {
	d.Yes = yes
	return d
}

// Bars reports whether the decision keeps a vehicle type off an arc, in a
// problem with the given number of customers.
func (d *Decision) Bars(vehicle, from, to, customers int32) bool {
	switch d.Question {
	case UsesArc:
		if from == d.A && to == d.B {
			return !d.Yes
		}
		return d.Yes && ((from == d.A && from < customers) || (to == d.B && to < customers))
	case UsesEdge:
		return !d.Yes && ((from == d.A && to == d.B) || (from == d.B && to == d.A))
	case ServedBy:
		return (from == d.A || to == d.A) && (vehicle == d.B) != d.Yes
	default:
		return false
	}
}

// Admits reports whether a route can be part of a plan that obeys the decision.
func (d *Decision) Admits(r Route, customers int32) bool {
	switch {
	case d.Question == UsesEdge && d.Yes:
		a, b := slices.Index(r.Stops, d.A), slices.Index(r.Stops, d.B)
		return max(a, b) < 0 || (min(a, b) >= 0 && max(a-b, b-a) == 1)
	case d.Question == Together:
		a, b := slices.Contains(r.Stops, d.A), slices.Contains(r.Stops, d.B)
		return (!a && !b) || (a && b) == d.Yes
	case d.Question == UsesRoute:
		if r.Vehicle == d.B && slices.Equal(r.Stops, d.Set) {
			return d.Yes
		}
		return !d.Yes || !slices.ContainsFunc(r.Stops, func(v int32) bool { return slices.Contains(d.Set, v) })
	}
	for from, to := range r.Arcs(customers) {
		if d.Bars(r.Vehicle, from, to, customers) {
			return false
		}
	}
	return true
}

// Arcs yields the ends of each arc of a route, from depot to depot.
func (r Route) Arcs(customers int32) func(yield func(from, to int32) bool) {
	return func(yield func(from, to int32) bool) {
		from := customers
		for _, to := range r.Stops {
			if !yield(from, to) {
				return
			}
			from = to
		}
		yield(from, customers+1)
	}
}
