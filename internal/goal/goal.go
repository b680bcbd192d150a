// Package goal turns each objective into that of least cost. Fewest vehicles
// first is least cost with a weight on each vehicle that outweighs any plan.
// The search sees only weighed costs, and users see none.
package goal

import (
	"math/bits"
	"slices"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// Weight returns what the search adds to the fixed cost of each vehicle: zero,
// or a power of two that is more than any plan or any vehicle costs. A weighed
// cost is thus the number of vehicles times the weight, with the true cost as
// the remainder. Stores hold weighed costs, so another weight for the same
// problem takes a migration.
func Weight(p *vrp.Problem) vrp.Cost {
	if p.Objective != vrp.FewestVehicles {
		return 0
	}
	most := p.Ceiling()
	for _, v := range p.Vehicles {
		most = max(most, v.FixedCost)
	}
	return 1 << bits.Len64(uint64(most))
}

// Weighed returns the problem that the search solves. It shares most of p.
func Weighed(p *vrp.Problem) *vrp.Problem { return charged(p, Weight(p)) }

// Unweighed takes a result of Weighed apart into the problem and its weight.
func Unweighed(weighed *vrp.Problem) (*vrp.Problem, vrp.Cost) {
	if weighed.Objective != vrp.FewestVehicles {
		return weighed, 0
	}
	weight := vrp.Cost(1) << bits.Len64(uint64(weighed.Vehicles[0].FixedCost)) >> 1
	return charged(weighed, -weight), weight
}

// charged returns the problem with an amount added to each fixed cost.
func charged(p *vrp.Problem, amount vrp.Cost) *vrp.Problem {
	if amount == 0 {
		return p
	}
	changed := *p
	changed.Vehicles = slices.Clone(p.Vehicles)
	for k := range changed.Vehicles {
		changed.Vehicles[k].FixedCost += amount
	}
	return &changed
}

// Report takes the weight off a result of the search, whose bound has one for the
// vehicles of the best plan and one for its cost.
func Report(weight vrp.Cost, r vrp.Result) vrp.Result {
	if weight > 0 && r.Status != vrp.Infeasible {
		r.Cost, r.Bound, r.VehicleBound = r.Cost%weight, r.Bound%weight, int(r.Bound/weight)
	}
	return r
}
