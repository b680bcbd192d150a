package lp

import (
	"cmp"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

// Used yields the routes of the solution with their values.
func (l *LP) Used(yield func(task.Route, float64) bool) {
	for j, value := range l.Values[l.artificials():] {
		if value > zero && !yield(l.Columns[j], value) {
			return
		}
	}
}

// Vehicles returns how many the solution uses.
func (l *LP) Vehicles() float64 { return l.Activities[l.Customers+l.Total] }

// Served returns how many customers the solution does not skip.
func (l *LP) Served() float64 {
	if l.Skips() {
		return float64(l.Customers) - l.Activities[l.Customers+l.Skip]
	}
	return float64(l.Customers)
}

// LongestRoute returns the most stops of a route in the solution.
func (l *LP) LongestRoute() (stops int) {
	for r := range l.Used {
		stops = max(stops, len(r.Stops))
	}
	return stops
}

// ByValue returns the routes of the solution, the most used first.
func (l *LP) ByValue() (routes []task.Route) {
	var order []int
	for j := l.artificials(); j < len(l.Values); j++ {
		if l.Values[j] > zero {
			order = append(order, j)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(l.Values[b], l.Values[a]) })
	for _, j := range order {
		routes = append(routes, l.Columns[j-l.artificials()])
	}
	return routes
}

// attractive is the reduced cost under which a route improves the LP.
const attractive = -1e-5

// Improvement returns how many of some routes would improve the LP, and about how
// much they could if all the vehicles of the solution took the best.
func (l *LP) Improvement(routes []task.Route) (count int, most float64) {
	for _, r := range routes {
		if cost := l.reducedCost(r); cost < attractive && !l.present[r.Key()] {
			count, most = count+1, max(most, -cost)
		}
	}
	return count, most * max(1, l.Vehicles())
}

// Value returns the dual objective of multipliers.
func (l *LP) Value(y []float64) (value float64) {
	for i, multiplier := range y {
		if sides := l.sides(i); multiplier > 0 {
			value += multiplier * float64(sides.Min)
		} else if sides.Max != task.Unbounded {
			value += multiplier * float64(sides.Max)
		}
	}
	return value
}

func (l *LP) reducedCost(r task.Route) float64 {
	y := l.Duals
	cost := l.NetCost(r) - y[l.Customers+r.Vehicle]
	if l.Totalled(r.Vehicle) {
		cost -= y[l.Customers+l.Total]
	}
	for _, v := range r.Stops {
		cost -= y[v]
	}
	for _, i := range l.index.Hits(r.Stops) {
		cost -= y[l.FirstRow()+int(i)]
	}
	return cost
}
