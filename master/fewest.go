package master

import (
	"math"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Where fewest vehicles come first, the host's costs carry a weight for each
// vehicle (see package goal). That would swamp the LP and every threshold, so a
// node works in true costs, and adds the weight of its fewest vehicles to what it
// reports. Nothing is lost once its number of vehicles is fixed, and so it
// branches on that before it makes any cut.

// fewest returns the least number of vehicles in the node's plans.
func (n *node) fewest() vrp.Cost { return vrp.Cost(n.lp.fleet[n.total].Min) }

// weighed turns a bound in true costs into one for the host.
func (n *node) weighed(bound vrp.Cost) vrp.Cost {
	if n.weight == 0 {
		return bound
	}
	return n.fewest()*n.weight + min(bound, n.weight-1)
}

// unweighed is the inverse of weighed, also for the bound of an ancestor.
func (m *model) unweighed(bound vrp.Cost) vrp.Cost {
	if m.weight == 0 {
		return bound
	}
	return bound % m.weight
}

// cutoff returns the cost that a plan must be under to be of interest.
func (n *node) cutoff() vrp.Cost { return n.cutoffFor(n.lp.fleet[n.total]) }

// cutoffFor returns the cutoff for plans with a range of vehicles.
func (n *node) cutoffFor(vehicles task.Range) (cutoff vrp.Cost) {
	best := n.host.Incumbent()
	if n.weight == 0 {
		return min(best, n.ceiling)
	}
	least, most, used := vrp.Cost(vehicles.Min), vrp.Cost(vehicles.Max), best/n.weight
	if least < used {
		cutoff = n.ceilingWith(min(most, used-1))
	}
	if least <= used && used <= most {
		cutoff = max(cutoff, best%n.weight)
	}
	return cutoff
}

// limitVehicles rules out plans with more vehicles than the incumbent.
func (n *node) limitVehicles() {
	if n.weight == 0 {
		return
	}
	sides := &n.lp.fleet[n.total]
	if most := max(n.fewest(), n.host.Incumbent()/n.weight); most < vrp.Cost(sides.Max) {
		sides.Max = int32(most)
		n.lp.updateBounds(int(n.customers + n.total))
	}
}

// openVehicles asks whether a plan needs as many vehicles as the solution, unless
// their number is fixed or does not come first.
func (n *node) openVehicles() (d task.Decision, open bool) {
	sides := n.lp.fleet[n.total]
	if n.weight == 0 {
		return d, false
	}
	most := int32(min(vrp.Cost(sides.Max), n.host.Incumbent()/n.weight))
	fewer := int32(math.Ceil(n.lp.vehicles()-minFraction)) - 1
	return task.Decision{Question: task.FleetOver, A: n.total, B: max(sides.Min, min(fewer, most-1))}, sides.Min < sides.Max
}
