// Package goal turns each objective into that of least cost. Fewest vehicles
// first is least cost with a weight on each vehicle that outweighs any plan.
// The search sees only weighed costs, and users see none.
package goal

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// Weight returns what the search adds to the fixed cost of each vehicle: zero,
// or more than any plan costs.
func Weight(p *vrp.Problem) vrp.Cost {
	if p.Objective != vrp.FewestVehicles {
		return 0
	}
	var rate, fixed, weight vrp.Cost
	for _, v := range p.Vehicles {
		rate, fixed = max(rate, v.PerDistance), max(fixed, v.FixedCost)
	}
	for site := p.Depots; site < len(p.Sites); site++ {
		var in, home vrp.Distance
		for other := range p.Sites {
			if p.Road(other, site) {
				in = max(in, p.Distance[other][site])
			}
			if other < p.Depots && p.Road(site, other) {
				home = max(home, p.Distance[site][other])
			}
		}
		weight += max(p.Sites[site].Penalty, fixed+rate*vrp.Cost(in+home))
	}
	return weight + 1
}

// Weighed returns the problem that the search solves. It shares most of p.
func Weighed(p *vrp.Problem) *vrp.Problem {
	weight := Weight(p)
	if weight == 0 {
		return p
	}
	weighed := *p
	weighed.Vehicles = slices.Clone(p.Vehicles)
	for k := range weighed.Vehicles {
		weighed.Vehicles[k].FixedCost += weight
	}
	return &weighed
}

// Report takes the weight off a result of the search. The best plan has no more
// routes than this one, so it costs at least the bound less their weight.
func Report(weight vrp.Cost, r vrp.Result) vrp.Result {
	if weight == 0 || r.Status == vrp.Infeasible {
		return r
	}
	if r.Plan == nil {
		r.Bound = 0
		return r
	}
	routes := r.Cost / weight
	r.Cost, r.Bound = r.Cost-routes*weight, max(0, r.Bound-routes*weight)
	return r
}
