package master

import (
	"cmp"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/goal"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

const (
	// nearKept is how many neighbours of each customer are listed.
	nearKept = 64
	// typicalCost is about what a typical arc from a depot costs in the LP.
	typicalCost = 256
	// dearestPlan is the most that a plan costs in the LP, well within its range.
	dearestPlan = 1e11
)

// model is what all nodes know of the problem.
type model struct {
	// problem has true costs, and weight is what the host adds for each vehicle.
	problem   *vrp.Problem
	weight    vrp.Cost
	customers int32
	fleetModel
	// Every plan costs a multiple of step, and less than ceiling.
	step, ceiling vrp.Cost
	mileage       mileage
	// unit is the cost that counts as one in the LP.
	unit float64
	// entry is the least cost of an arc into each customer, and trip about the
	// cost of serving it alone.
	entry, trip []vrp.Cost
	// near lists the nearest other customers of each.
	near [][]int32
	// timed is false if no window ever closes.
	timed bool
	// symmetric is true if every route can be driven backwards at the same cost.
	symmetric bool
}

func newModel(weighed *vrp.Problem) *model {
	p, weight := goal.Unweighed(weighed)
	m := &model{problem: p, weight: weight, customers: int32(p.Customers()), fleetModel: newFleetModel(p), symmetric: true}
	for k, v := range p.Vehicles {
		m.timed = m.timed || p.Hours(k).Close < vrp.Forever
		m.symmetric = m.symmetric && v.Start == v.End && !v.Open
	}
	for i, site := range p.Sites {
		m.timed = m.timed || site.Window.Close < vrp.Forever
		for j := range i {
			m.symmetric = m.symmetric && p.Distance[i][j] == p.Distance[j][i]
		}
	}
	m.symmetric = m.symmetric && !m.timed
	m.measureCosts()
	if weight > 0 {
		m.mileage = newMileage(p)
	}
	for v := range m.customers {
		m.near = append(m.near, m.nearest(v))
	}
	return m
}

func (m *model) measureCosts() {
	p := m.problem
	var stride vrp.Distance
	var rate, rates vrp.Cost
	leastRate, leastFixed := task.NoPlan, task.NoPlan
	for _, v := range p.Vehicles {
		rate = max(rate, v.PerDistance)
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
			continue
		}
		entry := leastRate * vrp.Cost(min(shortest, longest))
		if site := &p.Sites[to]; site.Optional {
			entry, m.step = min(entry, site.Penalty), gcd(m.step, site.Penalty)
		}
		m.entry = append(m.entry, entry)
		m.trip = append(m.trip, leastFixed+2*rate*vrp.Cost(cmp.Or(fromDepot, longest)))
	}
	m.step = max(1, gcd(m.step, rates*vrp.Cost(stride)))
	m.ceiling = p.Ceiling() + m.step
	median := slices.Sorted(slices.Values(m.trip))[len(m.trip)/2]
	m.unit = max(float64(m.step), float64(median)/(2*typicalCost), float64(m.ceiling)/dearestPlan)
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

// leg returns the distance and the travel time of an arc for a real vehicle, and
// false if there is no such road.
func (m *model) leg(vehicle, from, to int32) (vrp.Distance, vrp.Time, bool) {
	p, tail, head := m.problem, m.site(vehicle, from), m.site(vehicle, to)
	if to == m.sink() {
		return p.LastLeg(int(vehicle), tail)
	}
	return p.Distance[tail][head], p.Travel[tail][head], p.Road(tail, head)
}

// price returns the cost of an arc, with the fixed cost or the penalty on leaving
// the depot.
func (m *model) price(vehicle, from, to int32) vrp.Cost {
	switch {
	case vehicle == m.skip && from == m.source():
		return m.customer(to).Penalty
	case vehicle == m.skip:
		return 0
	}
	v := &m.problem.Vehicles[vehicle]
	distance, _, _ := m.leg(vehicle, from, to)
	if from == m.source() {
		return v.FixedCost + v.PerDistance*vrp.Cost(distance)
	}
	return v.PerDistance * vrp.Cost(distance)
}

func (m *model) route(vehicle int32, stops []int32) task.Route {
	r := task.Route{Stops: stops, Vehicle: vehicle}
	for from, to := range r.Arcs(m.customers) {
		r.Cost += m.price(vehicle, from, to)
	}
	return r
}

// repriced returns routes at their true costs.
func (m *model) repriced(routes []task.Route) (priced []task.Route) {
	for _, r := range routes {
		priced = append(priced, m.route(r.Vehicle, r.Stops))
	}
	return priced
}
