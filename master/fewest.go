package master

import (
	"math"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/branching"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Where fewest vehicles come first, the host's costs carry a weight for each
// vehicle (see package goal). That would swamp the LP and every threshold, so a
// node works in true costs, and adds the weight of its fewest vehicles to what it
// reports. Nothing is lost once its number of vehicles is fixed, and so it
// branches on that before it makes any cut.

// fewest returns the least number of vehicles in the node's plans.
func (n *node) fewest() vrp.Cost { return vrp.Cost(n.lp.Fleet[n.Total].Min) }

// weighed turns a bound in true costs into one for the host.
func (n *node) weighed(bound vrp.Cost) vrp.Cost {
	if n.Weight == 0 {
		return bound
	}
	return n.fewest()*n.Weight + min(bound, n.Weight-1)
}

// inherit takes over a bound of the host's.
func (n *node) inherit(bound vrp.Cost) {
	if n.bound = bound; n.Weight > 0 {
		n.bound %= n.Weight
	}
}

// cutoff returns the cost that a plan must be under to be of interest.
func (n *node) cutoff() vrp.Cost { return n.cutoffFor(n.lp.Fleet[n.Total]) }

// cutoffFor returns the cutoff for plans with a range of vehicles.
func (n *node) cutoffFor(vehicles task.Range) (cutoff vrp.Cost) {
	best := n.host.Incumbent()
	if n.Weight == 0 {
		return min(best, n.Ceiling)
	}
	least, most, used := vrp.Cost(vehicles.Min), vrp.Cost(vehicles.Max), best/n.Weight
	if least < used {
		cutoff = n.CeilingWith(min(most, used-1))
	}
	if least <= used && used <= most {
		cutoff = max(cutoff, best%n.Weight)
	}
	return cutoff
}

// limitVehicles rules out more vehicles than the incumbent has, and so few that
// they could not cost as much as the bound. It reports whether that is news.
func (n *node) limitVehicles() bool {
	if n.Weight == 0 {
		return false
	}
	sides := &n.lp.Fleet[n.Total]
	before := *sides
	sides.Max = int32(min(vrp.Cost(sides.Max), max(n.fewest(), n.host.Incumbent()/n.Weight)))
	for sides.Min < sides.Max && n.CeilingWith(n.fewest()) <= n.bound {
		sides.Min++
	}
	if n.host.Prove(n.weighed(n.bound)); *sides == before {
		return false
	}
	if n.FleetUse(n.known)[n.Total] > sides.Max {
		n.known = nil
	}
	n.lp.NarrowFleet(n.Total, *sides)
	return true
}

// openVehicles asks whether a plan needs as many vehicles as the solution, unless
// their number is fixed or does not come first.
func (n *node) openVehicles() (task.Decision, bool) {
	sides := n.lp.Fleet[n.Total]
	fewer := max(sides.Min, min(int32(math.Ceil(n.lp.Vehicles()-branching.MinFraction)), sides.Max)-1)
	return task.Decision{Question: task.FleetOver, A: n.Total, B: fewer}, n.Weight > 0 && sides.Min < sides.Max
}
