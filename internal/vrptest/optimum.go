// Package vrptest draws small, awkward routing problems and solves them by
// exhaustive search, for tests to compare with. It shares no code with any
// solver, so that it cannot share a solver's mistakes.
package vrptest

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// Optimum returns a cheapest plan, or nil if the problem has none. Time and
// memory grow exponentially: it suits problems of up to about 12 customers.
func Optimum(p *vrp.Problem) *vrp.Plan {
	// Sets of customers are bit masks. best[set] is the cheapest way to serve
	// exactly that set with the vehicles seen so far.
	best := make([]*cover, 1<<p.Customers())
	best[0] = &cover{}
	for vehicle, v := range p.Vehicles {
		routes := cheapestRoutes(p, vehicle)
		for range min(v.Count, p.Customers()) {
			best = withVehicle(best, vehicle, routes)
		}
	}
	all := best[len(best)-1]
	if all == nil {
		return nil
	}
	return &vrp.Plan{Routes: all.routes}
}

// cover is a set of disjoint routes.
type cover struct {
	routes []vrp.Route
	cost   vrp.Cost
}

// withVehicle returns the cheapest covers given one more vehicle, which may
// drive any of the routes or stay at home.
func withVehicle(best []*cover, vehicle int, routes []*path) []*cover {
	next := slices.Clone(best)
	for set := range best {
		for part := set; part > 0; part = (part - 1) & set {
			rest, route := best[set&^part], routes[part]
			if rest == nil || route == nil {
				continue
			}
			if cost := rest.cost + route.cost; next[set] == nil || cost < next[set].cost {
				added := vrp.Route{Vehicle: vehicle, Stops: route.stops}
				next[set] = &cover{append(slices.Clip(rest.routes), added), cost}
			}
		}
	}
	return next
}

// path is the beginning of a route, or all of it.
type path struct {
	stops []int
	at    int
	cost  vrp.Cost
	leave vrp.Time
	load  vrp.Load
}

// cheapestRoutes returns, for each set of customers, the cheapest route on
// which a vehicle of the given type serves them, or nil.
func cheapestRoutes(p *vrp.Problem, vehicle int) []*path {
	v, hours := p.Vehicles[vehicle], p.Hours(vehicle)
	routes := make([]*path, 1<<p.Customers())
	paths := make([][]path, len(routes))
	paths[0] = []path{{at: v.Start, cost: v.FixedCost, leave: hours.Open}}
	for set := range paths {
		for _, from := range paths[set] {
			if set != 0 && p.Road(from.at, v.End) && from.leave+p.Travel[from.at][v.End] <= hours.Close {
				cost := from.cost + p.ArcCost(vehicle, from.at, v.End)
				if routes[set] == nil || cost < routes[set].cost {
					routes[set] = &path{stops: from.stops, cost: cost}
				}
			}
			for c := range p.Customers() {
				if set&(1<<c) != 0 {
					continue
				}
				if to, ok := extend(p, vehicle, from, p.Depots+c); ok {
					paths[set|1<<c] = keep(paths[set|1<<c], to)
				}
			}
		}
	}
	return routes
}

// extend drives on to a customer, if the rules allow it.
func extend(p *vrp.Problem, vehicle int, from path, customer int) (path, bool) {
	if !p.Road(from.at, customer) {
		return path{}, false
	}
	site := p.Sites[customer]
	start := max(from.leave+p.Travel[from.at][customer], site.Window.Open)
	load := from.load + site.Demand
	if start > site.Window.Close || load > p.Vehicles[vehicle].Capacity {
		return path{}, false
	}
	return path{
		stops: append(slices.Clip(from.stops), customer),
		at:    customer,
		cost:  from.cost + p.ArcCost(vehicle, from.at, customer),
		leave: start + site.Service,
		load:  load,
	}, true
}

// keep adds a path to those through the same customers, and drops any path
// that is neither cheaper nor earlier than another ending in the same place.
func keep(paths []path, added path) []path {
	beats := func(a, b path) bool { return a.at == b.at && a.cost <= b.cost && a.leave <= b.leave }
	if slices.ContainsFunc(paths, func(old path) bool { return beats(old, added) }) {
		return paths
	}
	return append(slices.DeleteFunc(paths, func(old path) bool { return beats(added, old) }), added)
}
