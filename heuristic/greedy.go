package heuristic

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// Greedy builds one route at a time. It goes to the nearest unserved customer
// that fits the load, its window and the return to the depot, and opens a new
// route when none fits. Of the vehicle types that have a vehicle left, each
// route takes the one that costs least for each customer served.
//
// It returns nil if a customer is left over.
func Greedy(p *vrp.Problem) *vrp.Plan {
	net, plan := newNetwork(p), &vrp.Plan{}
	used := make([]int, len(p.Vehicles))
	unserved := make([]int, p.Customers())
	for i := range unserved {
		unserved[i] = p.Depots + i
	}
	costPerStop := func(r vrp.Route) float64 { return float64(p.RouteCost(r)) / float64(len(r.Stops)) }
	for len(unserved) > 0 {
		var best vrp.Route
		for k := range p.Vehicles {
			if used[k] == p.Vehicles[k].Count {
				continue
			}
			r := vrp.Route{Vehicle: k, Stops: nearestFirst(net, &net.vehicles[k], unserved)}
			if r.Stops != nil && (best.Stops == nil || costPerStop(r) < costPerStop(best)) {
				best = r
			}
		}
		if best.Stops == nil {
			return nil
		}
		used[best.Vehicle]++
		plan.Routes = append(plan.Routes, best)
		unserved = slices.DeleteFunc(unserved, func(c int) bool { return slices.Contains(best.Stops, c) })
	}
	return plan
}

// nearestFirst returns the stops of one vehicle's greedy route.
func nearestFirst(net *network, v *vehicle, unserved []int) []int {
	var stops []int
	taken := make([]bool, len(net.sites))
	home, _ := net.arcsAt(v.End)
	at, now, room := v.Start, v.hours.Open, v.Capacity
	for {
		_, out := net.arcsAt(at)
		nearest, then := nobody, now
		for _, c := range unserved {
			if taken[c] || nearest != nobody && out[c].distance >= out[nearest].distance {
				continue
			}
			leave, ok := net.sites[c].serve(now + out[c].travel)
			if ok && net.sites[c].demand <= room && leave+home[c].travel <= v.hours.Close {
				nearest, then = c, leave
			}
		}
		if nearest == nobody {
			return stops
		}
		stops, taken[nearest] = append(stops, nearest), true
		at, now, room = nearest, then, room-net.sites[nearest].demand
	}
}
