package master

import (
	"cmp"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// To skip a customer is to serve it by a route of its own, at its penalty, with
// one more vehicle type. Every customer is then on exactly one route, so bounds,
// cuts, fixing, enumeration and branching need no case for skipping.
//
// The LP has a fleet row for each type, that one included. If there are several,
// one more row counts the real vehicles of all types.

// fleetModel is the part of a model that concerns vehicles and loads.
type fleetModel struct {
	// counts has the most routes of each type that a plan can have.
	counts []int32
	// skip is the type that skips. It is past counts if no customer is optional.
	skip int32
	// total is the fleet row that counts all real vehicles.
	total int32
	// demands has each customer's, cut down to the largest capacity.
	demands []loads
	// holds lists, for each load dimension, the types from the largest down.
	holds [][]hold
}

// loads has an amount for each load dimension.
type loads [vrp.MaxDimensions]vrp.Load

func (l *loads) add(more *loads) {
	for d := range l {
		l[d] += more[d]
	}
}

// hold is the room in the vehicles of one type.
type hold struct {
	capacity vrp.Load
	vehicle  int32
}

func newFleetModel(p *vrp.Problem) fleetModel {
	f := fleetModel{skip: task.SkipType(p), demands: make([]loads, p.Customers())}
	for _, v := range p.Vehicles {
		f.counts = append(f.counts, int32(min(v.Count, p.Customers())))
	}
	if optional := filtered(p.Sites, func(s vrp.Site) bool { return s.Optional }); len(optional) > 0 {
		f.counts = append(f.counts, int32(len(optional)))
	}
	if len(f.counts) > 1 {
		f.total = int32(len(f.counts))
	}
	for d := range p.Dimensions() {
		f.measureLoads(p, d)
	}
	return f
}

func (f *fleetModel) measureLoads(p *vrp.Problem, dimension int) {
	var holds []hold
	var largest, skipped vrp.Load
	for k := range p.Vehicles {
		capacity := p.Vehicles[k].CapacityIn(dimension)
		holds, largest = append(holds, hold{capacity, int32(k)}), max(largest, capacity)
	}
	for v := range f.demands {
		site := &p.Sites[p.Depots+v]
		if f.demands[v][dimension] = min(site.DemandIn(dimension), largest); site.Optional {
			skipped = max(skipped, f.demands[v][dimension])
		}
	}
	if f.skips() {
		holds = append(holds, hold{skipped, f.skip})
	}
	slices.SortStableFunc(holds, func(a, b hold) int { return cmp.Compare(b.capacity, a.capacity) })
	f.holds = append(f.holds, holds)
}

func (f *fleetModel) types() int32 { return int32(len(f.counts)) }

func (f *fleetModel) skips() bool { return f.skip < f.types() }

// totalled reports whether a type's routes count in a fleet row beside its own.
func (f *fleetModel) totalled(vehicle int32) bool { return vehicle != f.skip && vehicle != f.total }

// routesFor returns the fewest routes that can carry a load, given how many of
// each type there may be. It is at least one.
func (f *fleetModel) routesFor(load *loads, fleet []task.Range) int32 {
	most := int32(1)
	for d, holds := range f.holds {
		routes, left := int32(0), load[d]
		for _, h := range holds {
			if left <= 0 || h.capacity == 0 {
				break
			}
			used := min((left+h.capacity-1)/h.capacity, vrp.Load(fleet[h.vehicle].Max))
			routes, left = routes+int32(used), left-used*h.capacity
		}
		most = max(most, routes)
	}
	return most
}

// rootFleet returns the bounds of the fleet rows.
func (s *Solver) rootFleet() (fleet []task.Range) {
	var vehicles int32
	for k, count := range s.counts {
		if fleet = append(fleet, task.Range{Max: count}); int32(k) != s.skip {
			vehicles += count
		}
	}
	if s.total > 0 {
		fleet = append(fleet, task.Range{Max: min(vehicles, s.customers)})
	}
	if s.settings.Uses(task.CapacityCuts) {
		fleet[s.total].Min = min(fleet[s.total].Max, s.vehiclesNeeded(fleet))
	}
	return fleet
}

// vehiclesNeeded returns the fewest vehicles that can carry the demand of the
// customers who must be served.
func (m *model) vehiclesNeeded(fleet []task.Range) int32 {
	var load loads
	needed := false
	for v := range m.customers {
		if !m.customer(v).Optional {
			load.add(&m.demands[v])
			needed = true
		}
	}
	if !needed {
		return 0
	}
	if m.skips() {
		fleet = slices.Clone(fleet)
		fleet[m.skip].Max = 0
	}
	return m.routesFor(&load, fleet)
}

// tallyFleet returns the activity of some routes in each fleet row.
func (f *fleetModel) tallyFleet(routes []task.Route) []int32 {
	used := make([]int32, max(f.types(), f.total+1))
	for _, r := range routes {
		if used[r.Vehicle]++; f.totalled(r.Vehicle) {
			used[f.total]++
		}
	}
	return used
}

func (m *model) overloaded(r task.Route) bool {
	for d := range m.holds {
		var load vrp.Load
		for _, v := range r.Stops {
			load += m.customer(v).DemandIn(d)
		}
		if load > m.problem.Vehicles[r.Vehicle].CapacityIn(d) {
			return true
		}
	}
	return false
}
