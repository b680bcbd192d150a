package master

import (
	"cmp"
	"math"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

const (
	// nearKept is how many neighbours of each customer are listed.
	nearKept = 64
	// typicalCost is about what a typical arc from a depot costs in the LP.
	typicalCost = 256
)

// model is what all nodes know of the problem.
type model struct {
	problem   *vrp.Problem
	customers int32
	// Every plan costs a multiple of step, and less than ceiling.
	step, ceiling vrp.Cost
	// unit is the cost that counts as one in the LP.
	unit float64
	// entry is the least cost of an arc into each customer, and trip about the
	// cost of serving it alone.
	entry, trip []vrp.Cost
	// near lists the nearest other customers of each.
	near [][]int32
	// capacity is the largest of any vehicle.
	capacity vrp.Load
	// timed is false if no window ever closes.
	timed bool
	// symmetric is true if every route can be driven backwards at the same cost.
	symmetric bool
}

func newModel(p *vrp.Problem) *model {
	m := &model{problem: p, customers: int32(p.Customers()), symmetric: true}
	for k, v := range p.Vehicles {
		m.capacity = max(m.capacity, v.Capacity)
		m.timed = m.timed || p.Hours(k).Close < vrp.Forever
		m.symmetric = m.symmetric && v.Start == v.End
	}
	for i, site := range p.Sites {
		m.timed = m.timed || site.Window.Close < vrp.Forever
		for j := range i {
			m.symmetric = m.symmetric && p.Distance[i][j] == p.Distance[j][i]
		}
	}
	m.symmetric = m.symmetric && !m.timed
	m.measureCosts()
	for v := range m.customers {
		m.near = append(m.near, m.nearest(v))
	}
	return m
}

func (m *model) measureCosts() {
	p := m.problem
	var stride, longestHome vrp.Distance
	var rate, fixed, rates vrp.Cost
	leastRate, leastFixed := task.NoPlan, task.NoPlan
	for _, v := range p.Vehicles {
		rate, fixed = max(rate, v.PerDistance), max(fixed, v.FixedCost)
		leastRate, leastFixed = min(leastRate, v.PerDistance), min(leastFixed, v.FixedCost)
		rates, m.step = gcd(rates, v.PerDistance), gcd(m.step, v.FixedCost)
	}
	for to := range p.Sites {
		shortest, longest, fromDepot := vrp.NoRoad, vrp.Distance(0), vrp.Distance(0)
		for from := range p.Sites {
			if d := p.Distance[from][to]; p.Road(from, to) {
				shortest, longest, stride = min(shortest, d), max(longest, d), gcd(d, stride)
				if from < p.Depots {
					fromDepot = max(fromDepot, d)
				}
			}
		}
		if to < p.Depots {
			longestHome = max(longestHome, longest)
			continue
		}
		m.ceiling += fixed + rate*vrp.Cost(longest+longestHome)
		m.entry = append(m.entry, leastRate*vrp.Cost(min(shortest, longest)))
		m.trip = append(m.trip, leastFixed+2*rate*vrp.Cost(cmp.Or(fromDepot, longest)))
	}
	m.step = max(1, gcd(m.step, rates*vrp.Cost(stride)))
	m.ceiling += m.step
	median := slices.Sorted(slices.Values(m.trip))[len(m.trip)/2]
	m.unit = math.Max(float64(m.step), float64(median)/(2*typicalCost))
}

func gcd[T ~int64](a, b T) T {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func (m *model) nearest(v int32) []int32 {
	from := m.problem.Depots + int(v)
	apart := make([]vrp.Distance, m.customers)
	others := make([]int32, 0, m.customers)
	for w := range m.customers {
		if to := m.problem.Depots + int(w); w != v {
			apart[w] = min(m.problem.Distance[from][to], m.problem.Distance[to][from])
			others = append(others, w)
		}
	}
	slices.SortFunc(others, func(a, b int32) int { return cmp.Or(cmp.Compare(apart[a], apart[b]), cmp.Compare(a, b)) })
	return slices.Clone(others[:min(nearKept, len(others))])
}

func (m *model) source() int32 { return m.customers }
func (m *model) sink() int32   { return m.customers + 1 }

func (m *model) customer(v int32) *vrp.Site { return &m.problem.Sites[m.problem.Depots+int(v)] }

// site returns the site that a vertex stands for in a vehicle type's network.
func (m *model) site(vehicle, v int32) int {
	switch v {
	case m.source():
		return m.problem.Vehicles[vehicle].Start
	case m.sink():
		return m.problem.Vehicles[vehicle].End
	default:
		return m.problem.Depots + int(v)
	}
}

// price returns the cost of an arc, with the fixed cost on leaving the depot.
func (m *model) price(vehicle, from, to int32) vrp.Cost {
	cost := m.problem.ArcCost(int(vehicle), m.site(vehicle, from), m.site(vehicle, to))
	if from == m.source() {
		cost += m.problem.Vehicles[vehicle].FixedCost
	}
	return cost
}

func (m *model) route(vehicle int32, stops []int32) task.Route {
	r := task.Route{Stops: stops, Vehicle: vehicle}
	for from, to := range r.Arcs(m.customers) {
		r.Cost += m.price(vehicle, from, to)
	}
	return r
}

func (m *model) demand(customers []int32) (load vrp.Load) {
	for _, v := range customers {
		load += m.customer(v).Demand
	}
	return load
}

func (m *model) overloaded(r task.Route) bool {
	return m.demand(r.Stops) > m.problem.Vehicles[r.Vehicle].Capacity
}

// vehiclesFor returns the fewest vehicles that can carry a load.
func (m *model) vehiclesFor(load vrp.Load) int32 {
	if m.capacity == 0 {
		return 1
	}
	return int32(max(1, min((load+m.capacity-1)/m.capacity, vrp.Load(m.customers))))
}
