package vrp

// Route is the trip of one vehicle.
type Route struct {
	// Vehicle indexes Problem.Vehicles.
	Vehicle int
	// Stops lists the customers in order, as indexes of Problem.Sites. The
	// depots are left out.
	Stops []int
}

// Plan is a set of routes.
type Plan struct{ Routes []Route }

// Status says what is known about a problem.
type Status string

// The statuses of a Result.
const (
	// Optimal: no plan is cheaper than this one.
	Optimal Status = "optimal"
	// Feasible: the plan keeps every rule, but a cheaper one may exist.
	Feasible Status = "feasible"
	// Infeasible: no plan exists.
	Infeasible Status = "infeasible"
	// Unknown: the search stopped with no plan.
	Unknown Status = "unknown"
)

// Result is the best plan known for a problem, and how good it is.
type Result struct {
	Status Status
	// Plan is nil, and Cost zero, unless Status is Optimal or Feasible.
	Plan *Plan
	Cost Cost
	// Bound is a cost that no plan goes below.
	Bound Cost
	// Reason says why an Infeasible problem is so.
	Reason string
}

// RouteCost returns the cost of a route that uses only roads. A route with no
// stops costs nothing.
func (p *Problem) RouteCost(r Route) Cost {
	if len(r.Stops) == 0 {
		return 0
	}
	v := &p.Vehicles[r.Vehicle]
	cost, at := v.FixedCost, v.Start
	for _, stop := range r.Stops {
		cost += p.ArcCost(r.Vehicle, at, stop)
		at = stop
	}
	return cost + p.ArcCost(r.Vehicle, at, v.End)
}

// PlanCost returns the cost of a plan that uses only roads.
func (p *Problem) PlanCost(plan *Plan) Cost {
	var cost Cost
	for _, r := range plan.Routes {
		cost += p.RouteCost(r)
	}
	return cost
}
