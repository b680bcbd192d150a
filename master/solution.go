package master

import (
	"cmp"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// vehicles returns how many the solution uses.
func (l *lp) vehicles() float64 { return l.Activities[l.customers+l.total] }

// served returns how many customers the solution does not skip.
func (l *lp) served() float64 {
	if l.skips() {
		return float64(l.customers) - l.Activities[l.customers+l.skip]
	}
	return float64(l.customers)
}

// longestRoute returns the most stops of a route in the solution.
func (l *lp) longestRoute() (stops int) {
	for r := range l.used {
		stops = max(stops, len(r.Stops))
	}
	return stops
}

// byValue returns the routes of the solution, the most used first.
func (l *lp) byValue() (routes []task.Route) {
	var order []int
	for j := l.artificials(); j < len(l.Values); j++ {
		if l.Values[j] > zero {
			order = append(order, j)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(l.Values[b], l.Values[a]) })
	for _, j := range order {
		routes = append(routes, l.columns[j-l.artificials()])
	}
	return routes
}

// offerSolution offers the routes that are more than half used.
func (n *node) offerSolution() {
	var routes []task.Route
	for r, value := range n.lp.used {
		if value > 0.5 {
			routes = append(routes, r)
		}
	}
	n.offer(routes)
}

// offer hands routes to the host, if they make a better plan.
func (n *node) offer(routes []task.Route) {
	stops, cost := 0, vrp.Cost(0)
	for _, r := range routes {
		stops, cost = stops+len(r.Stops), cost+r.Cost
	}
	vehicles := n.tallyFleet(routes)[n.total]
	if stops != int(n.customers) || cost >= n.cutoffFor(task.Range{Min: vehicles, Max: vehicles}) {
		return
	}
	if plan := task.Plan(n.problem, routes); len(n.problem.Check(plan)) == 0 {
		n.host.Offer(plan)
	}
}

// rounded returns a partial plan: the solution's routes in order of value, each
// without the customers already served, unless those are most of it.
func (n *node) rounded() *vrp.Plan {
	served := make([]bool, n.customers)
	var routes []task.Route
	for _, r := range n.lp.byValue() {
		fresh := filtered(r.Stops, func(v int32) bool { return !served[v] })
		if 3*len(fresh) < 2*len(r.Stops) {
			continue
		}
		r.Stops = filtered(fresh, func(v int32) bool {
			first := !served[v]
			served[v] = true
			return first
		})
		routes = append(routes, r)
	}
	return task.Plan(n.problem, routes)
}
