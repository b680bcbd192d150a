package master

import (
	"math"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/branching"
	"github.com/colonnade-vrp/colonnade/master/internal/lp"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Vehicles and skips can cost far more than driving. No cut then does as much as a
// branching on their number, so a node settles those first (early branching).

// narrowFleet rules out the numbers of vehicles that no better plan has, and reports
// whether that changed the LP.
func (n *node) narrowFleet() (changed bool, err error) {
	changed = n.limitVehicles()
	fleet, possible := n.Narrowed(n.lp.Fleet, n.target())
	if !possible {
		return changed, n.raise(n.target()+n.Step, byCounting)
	}
	for row, sides := range fleet {
		if sides != n.lp.Fleet[row] {
			changed = true
			n.lp.NarrowFleet(int32(row), sides)
		}
	}
	return changed, n.raise(n.LeastCost(fleet), byCounting)
}

// fitFleet takes the fixed costs that have become constants out of the LP, which must have no
// banned columns.
func (n *node) fitFleet() {
	if m := n.For(n.lp.Fleet); m != n.Model {
		state, old := n.lp.Snapshot(), n.Model
		n.lp.Close()
		n.Model, n.lp, n.state.BranchGain = m, lp.Load(m, &state), n.state.BranchGain*n.Unit/m.Unit
		n.moveCenter(old)
	}
}

// dropUnused removes the types that are ruled out, and some other routes.
func (n *node) dropUnused(rejected func(task.Route) bool) {
	for _, g := range n.graphs {
		if n.lp.Fleet[g.Vehicle].Max == 0 {
			g.Clear()
		}
	}
	n.lp.Ban(func(r task.Route) bool { return n.lp.Fleet[r.Vehicle].Max == 0 || rejected(r) })
}

// earlyBranching returns a branching that comes before any cut, if there is one.
func (n *node) earlyBranching() (task.Decision, bool) {
	if d, open := n.openVehicles(); open || n.lp.UsesArtificials() {
		return d, open
	}
	if d, open := n.openFixedCost(); open || !n.Skips() {
		return d, open
	}
	return n.openSkips()
}

// openFixedCost asks about the number of all vehicles, or else of the type for which most is
// at stake. That is a fraction of a vehicle, times its fixed cost or that of one of few routes.
func (n *node) openFixedCost() (d task.Decision, open bool) {
	most := n.tuning.fleetStake * n.gap() * n.Unit
	for row, sides := range slices.Backward(n.lp.Fleet) {
		if sides.Min == sides.Max || (int32(row) == n.Skip && int32(row) != n.Total) {
			continue
		}
		used, cost := n.lp.Activities[int(n.Customers)+row], n.openCost(int32(row))
		stake := branching.Fraction(used) * float64(cost)
		switch {
		case float64(cost) > n.tuning.dwarfing*float64(n.Drive):
			stake = max(stake, most+1)
		case n.Types() > 1 && n.fewRoutes() && branching.Fraction(used) > n.lp.Miss:
			stake = branching.Fraction(used) * n.lp.Objective * n.Unit / max(1, n.lp.Vehicles())
		case float64(cost) <= n.tuning.expensiveVehicle*float64(n.Drive):
			stake = 0
		}
		if stake > most {
			fewer := max(sides.Min, min(int32(math.Floor(used+branching.MinFraction)), sides.Max-1))
			if d, open, most = (task.Decision{Question: task.FleetOver, A: int32(row), B: fewer}), true, stake; d.A == n.Total {
				break
			}
		}
	}
	return d, open
}

// fewRoutes reports whether the LP's solution is of few, long routes.
func (n *node) fewRoutes() bool {
	vehicles := max(1, n.lp.Vehicles(), float64(n.lp.Fleet[n.Total].Min))
	return vehicles <= n.tuning.fewVehicles && n.lp.Served() >= n.tuning.manyStops*vehicles
}

// openCost returns about what one more vehicle in a fleet row costs in the LP.
func (n *node) openCost(row int32) vrp.Cost {
	if row != n.Total {
		return n.NetFixedCost(row)
	}
	least := task.NoPlan
	for k, sides := range n.lp.Fleet[:n.Skip] {
		if sides.Min < sides.Max {
			least = min(least, n.NetFixedCost(int32(k)))
		}
	}
	return least
}

// openSkips asks about the number of customers skipped, if their penalties are high.
func (n *node) openSkips() (task.Decision, bool) {
	var skipped, penalties float64
	for r, value := range n.lp.Used {
		if r.Vehicle == n.Skip {
			skipped, penalties = skipped+value, penalties+value*float64(r.Cost)
		}
	}
	sides := n.lp.Fleet[n.Skip]
	open := branching.Fraction(skipped) > branching.MinFraction && skipped > float64(sides.Min) && skipped < float64(sides.Max)
	return task.Decision{Question: task.FleetOver, A: n.Skip, B: int32(skipped)}, open && penalties > skipped*n.tuning.expensiveSkip*float64(n.Drive)
}
