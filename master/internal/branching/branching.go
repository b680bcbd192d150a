// Package branching holds the kinds of question that divide a node. Each has a
// file that gives its candidates, the routes that an answer admits, and what an
// answer does to a graph and to the LP. None knows the node or another kind.
package branching

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/support"
)

// kinds lists them all. Candidates are taken from each in this order.
var kinds = []*kind{
	&fleetSize,
	&flow,
	&vehicleType,
	&cutset,
	&ryanFoster,
	&wholeRoute,
}

// kind leaves out the functions that it has no use for.
type kind struct {
	questions []task.Question
	// ordered says that an answer depends on the order of a route's stops. A certificate's pool
	// forgets that order.
	ordered bool
	// candidates returns what a solution leaves open. A score means something only
	// beside others of the kind.
	candidates func(*support.Solution) []Candidate
	// forbids reports whether a decision keeps a vehicle type off an arc.
	forbids func(d *task.Decision, a arc) bool
	// admits judges a route that has no forbidden arc.
	admits func(d *task.Decision, r task.Route) bool
	// constrain adds what a decision needs beyond the loss of some routes.
	constrain func(d *task.Decision, lp LP, enumerated bool)
}

// LP is what a decision may change of the master problem.
type LP interface {
	AddRows([]task.Row)
	// NarrowFleet keeps a fleet row within a range.
	NarrowFleet(row int32, sides task.Range)
}

// arc is one of a vehicle type, in a problem with so many customers.
type arc struct{ vehicle, from, to, customers int32 }

// Rule is a decision with its meaning.
type Rule struct {
	decision  *task.Decision
	kind      *kind
	customers int32
}

// NewRule looks up the meaning of a decision. That of the root allows everything.
func NewRule(d *task.Decision, customers int32) Rule {
	for _, k := range kinds {
		if slices.Contains(k.questions, d.Question) {
			return Rule{d, k, customers}
		}
	}
	return Rule{d, &kind{}, customers}
}

// HasArcs reports whether the decision may forbid any. The zero Rule does not.
func (r Rule) HasArcs() bool { return r.kind != nil && r.kind.forbids != nil }

// Forbids reports whether the decision keeps a vehicle type off an arc.
func (r Rule) Forbids(vehicle, from, to int32) bool {
	return r.kind.forbids != nil && r.kind.forbids(r.decision, arc{vehicle, from, to, r.customers})
}

// Admits reports whether a route can be part of a plan that obeys the decision.
func (r Rule) Admits(route task.Route) bool {
	if r.kind.forbids != nil {
		for from, to := range route.Arcs(r.customers) {
			if r.Forbids(route.Vehicle, from, to) {
				return false
			}
		}
	}
	return r.kind.admits == nil || r.kind.admits(r.decision, route)
}

// Rejects is the opposite of Admits.
func (r Rule) Rejects(route task.Route) bool { return !r.Admits(route) }

// Constrain adds to an LP what the decision needs beyond the loss of some routes.
func (r Rule) Constrain(lp LP, enumerated bool) {
	if r.kind.constrain != nil {
		r.kind.constrain(r.decision, lp, enumerated)
	}
}
