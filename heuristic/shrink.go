package heuristic

import (
	"context"
	"slices"

	"github.com/colonnade-vrp/colonnade/vrp"
)

const (
	// shrinkShare of a run at full heat may go to emptying routes.
	shrinkShare = 0.5
	// shrinkHeat is the steady heat at which that is tried.
	shrinkHeat = 1.0
)

// shrink takes routes away from the best plan, one at a time, for as long as
// the others can take in their customers and the plan gains by it. The fines of
// the absent drive the search; no anneal would climb so far for cost alone.
func (s *Search) shrink(ctx context.Context, work int64) {
	if !s.net.fewest && s.net.leastFixedCost()*vrp.Cost(s.used) <= s.travel {
		return
	}
	end, needed := s.work+work, s.net.fewestRoutes()
	s.complete(ctx, end)
	for s.best.cost != noPlan && len(s.best.routes) > needed && s.work < end && ctx.Err() == nil {
		before := len(s.best.routes)
		s.ceiling = before - 1
		s.begin(ctx, s.withoutOne(s.best.routes))
		s.complete(ctx, end)
		if len(s.best.routes) >= before {
			s.ceiling = before
			s.begin(ctx, s.best.routes)
			break
		}
	}
	if !s.net.fewest {
		s.ceiling = noCeiling
	}
}

// complete iterates until no customer is absent, or the work reaches end.
func (s *Search) complete(ctx context.Context, end int64) {
	s.record()
	for len(s.absences.absent) > 0 && s.work < end && ctx.Err() == nil {
		temperature := s.temperature(shrinkHeat)
		for stage := min(s.work+workPerStage, end); len(s.absences.absent) > 0 && s.work < stage; {
			s.iterate(temperature)
		}
	}
}

// withoutOne returns all routes but the one with the fewest required customers.
func (s *Search) withoutOne(routes []vrp.Route) []vrp.Route {
	smallest := 0
	for i, r := range routes {
		if s.net.required(r.Stops) < s.net.required(routes[smallest].Stops) {
			smallest = i
		}
	}
	return slices.Concat(routes[:smallest], routes[smallest+1:])
}

// fewestRoutes bounds from below the routes that the required customers need.
func (net *network) fewestRoutes() (routes int) {
	for d := range 1 + len(net.vehicles[0].ExtraCapacity) {
		var load vrp.Load
		for c := net.depots; c < len(net.sites); c++ {
			switch t := &net.terms[c]; {
			case t.optional:
				continue
			case d == 0:
				load += net.sites[c].demand
			default:
				load += t.extra[d-1]
			}
			routes = max(routes, 1)
		}
		routes = max(routes, net.vehiclesFor(load, d))
	}
	return routes
}

// vehiclesFor counts the largest vehicles that hold a load of one dimension.
func (net *network) vehiclesFor(load vrp.Load, dimension int) (count int) {
	var capacities []vrp.Load
	for _, v := range net.vehicles {
		capacities = append(capacities, slices.Repeat([]vrp.Load{v.CapacityIn(dimension)}, min(v.Count, net.customers()))...)
	}
	slices.Sort(capacities)
	for ; load > 0 && count < len(capacities); count++ {
		load -= capacities[len(capacities)-1-count]
	}
	return count
}
