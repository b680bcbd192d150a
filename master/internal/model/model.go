// Package model holds what all nodes know of a problem: its vertices, costs and
// fleet, in the terms of the master problem. It knows no LP and no node.
package model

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
	// TypicalCost is about what a typical arc from a depot costs in the LP.
	TypicalCost = 256
	// maxPlanCost is the most that a plan costs in the LP, well within its range.
	maxPlanCost = 1e11
)

// Model is what all nodes know of the problem.
type Model struct {
	// Problem has true costs, and Weight is what the host adds for each vehicle.
	Problem   *vrp.Problem
	Weight    vrp.Cost
	Customers int32
	fleetModel
	// Every plan costs a multiple of Step, and less than Ceiling.
	Step, Ceiling vrp.Cost
	distanceBound distanceBound
	costScale
	// Entry is the least cost of an arc into each customer, or of skipping it.
	Entry []vrp.Cost
	// Near lists the nearest other customers of each.
	Near [][]int32
	// Timed is false if no window ever closes.
	Timed bool
	// Windowed is true if a customer's windows leave out some of a vehicle's hours.
	Windowed bool
	// Symmetric is true if every route can be driven backwards at the same cost.
	Symmetric bool
	// Dense is true if the LP is to be solved with a dense inverse, and not by Clp.
	Dense bool
	// Certified is true if the verifier of a certificate must be able to follow each step. Times then
	// end at Horizon, as they do there.
	Certified bool
	Horizon   vrp.Time
}

// New takes a valid problem with at least one customer, as goal.Weighed returns it.
func New(weighed *vrp.Problem) *Model {
	p, weight := goal.Unweighed(weighed)
	m := &Model{Problem: p, Weight: weight, Customers: int32(p.Customers()), fleetModel: newFleetModel(p), Symmetric: true}
	for k, v := range p.Vehicles {
		m.Timed = m.Timed || p.Hours(k).Close < vrp.Forever
		m.Symmetric = m.Symmetric && v.Start == v.End && !v.Open
	}
	for i, site := range p.Sites {
		m.Timed = m.Timed || site.Window.Close < vrp.Forever
		for j := range i {
			m.Symmetric = m.Symmetric && p.Distance[i][j] == p.Distance[j][i]
		}
	}
	m.Symmetric = m.Symmetric && !m.Timed
	for k := range p.Vehicles {
		m.Windowed = m.Windowed || (m.Timed && !m.AlwaysOpen(int32(k)))
	}
	m.measureCosts()
	if weight > 0 {
		m.distanceBound = newDistanceBound(p)
	}
	for v := range m.Customers {
		m.Near = append(m.Near, m.nearest(v))
	}
	return m
}

func (m *Model) measureCosts() {
	p := m.Problem
	var stride vrp.Distance
	var rate, rates vrp.Cost
	leastRate := task.NoPlan
	for _, v := range p.Vehicles {
		rate = max(rate, v.PerDistance)
		leastRate = min(leastRate, v.PerDistance)
		rates, m.Step = gcd(rates, v.PerDistance), gcd(m.Step, v.FixedCost)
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
			entry, m.Step = min(entry, site.Penalty), gcd(m.Step, site.Penalty)
		}
		m.Entry = append(m.Entry, entry)
		m.drives = append(m.drives, 2*rate*vrp.Cost(cmp.Or(fromDepot, longest)))
		m.variable += max(p.Sites[to].Penalty, 2*rate*vrp.Cost(longest))
	}
	m.Step = max(1, gcd(m.Step, rates*vrp.Cost(stride)))
	m.Ceiling = p.Ceiling() + m.Step
	m.Drive = slices.Sorted(slices.Values(m.drives))[len(m.drives)/2]
	m.setRebates(make([]vrp.Cost, len(m.WholeFleet())), 0)
}

func gcd[T ~int64](a, b T) T {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func (m *Model) nearest(v int32) []int32 {
	from := m.Problem.Depots + int(v)
	apart := make([]vrp.Distance, m.Customers)
	others := make([]int32, 0, m.Customers)
	for w := range m.Customers {
		if to := m.Problem.Depots + int(w); w != v {
			apart[w] = min(m.Problem.Distance[from][to], m.Problem.Distance[to][from])
			others = append(others, w)
		}
	}
	slices.SortFunc(others, func(a, b int32) int { return cmp.Or(cmp.Compare(apart[a], apart[b]), cmp.Compare(a, b)) })
	return slices.Clone(others[:min(nearKept, len(others))])
}

// Source returns the vertex of the start depot.
func (m *Model) Source() int32 { return m.Customers }

// Sink returns the vertex of the end depot.
func (m *Model) Sink() int32 { return m.Customers + 1 }

// Customer returns the site of a customer.
func (m *Model) Customer(v int32) *vrp.Site { return &m.Problem.Sites[m.Problem.Depots+int(v)] }

// AlwaysOpen reports whether every customer can be served at any of a type's hours.
func (m *Model) AlwaysOpen(vehicle int32) bool {
	hours := m.Problem.Hours(int(vehicle))
	return !slices.ContainsFunc(m.Problem.Sites[m.Problem.Depots:], func(c vrp.Site) bool {
		return c.Window.Open > hours.Open || c.Window.Close < hours.Close || len(c.Windows) > 1
	})
}

// Site returns the site that a vertex stands for in a vehicle type's network.
func (m *Model) Site(vehicle, v int32) int {
	switch v {
	case m.Source():
		return m.Problem.Vehicles[vehicle].Start
	case m.Sink():
		return m.Problem.Vehicles[vehicle].End
	default:
		return m.Problem.Depots + int(v)
	}
}

// Leg returns the distance and the travel time of an arc for a real vehicle, and
// false if there is no such road.
func (m *Model) Leg(vehicle, from, to int32) (vrp.Distance, vrp.Time, bool) {
	p, tail, head := m.Problem, m.Site(vehicle, from), m.Site(vehicle, to)
	if to == m.Sink() {
		return p.LastLeg(int(vehicle), tail)
	}
	return p.Distance[tail][head], p.Travel[tail][head], p.Road(tail, head)
}

// ArcCost returns the cost of an arc, with the fixed cost or the penalty on leaving
// the depot.
func (m *Model) ArcCost(vehicle, from, to int32) vrp.Cost {
	switch {
	case vehicle == m.Skip && from == m.Source():
		return m.Customer(to).Penalty
	case vehicle == m.Skip:
		return 0
	}
	v := &m.Problem.Vehicles[vehicle]
	distance, _, _ := m.Leg(vehicle, from, to)
	if from == m.Source() {
		return v.FixedCost + v.PerDistance*vrp.Cost(distance)
	}
	return v.PerDistance * vrp.Cost(distance)
}

// Route gives a route its cost.
func (m *Model) Route(vehicle int32, stops []int32) task.Route {
	r := task.Route{Stops: stops, Vehicle: vehicle}
	for from, to := range r.Arcs(m.Customers) {
		r.Cost += m.ArcCost(vehicle, from, to)
	}
	return r
}

// Repriced returns routes at their true costs.
func (m *Model) Repriced(routes []task.Route) (priced []task.Route) {
	for _, r := range routes {
		priced = append(priced, m.Route(r.Vehicle, r.Stops))
	}
	return priced
}

// ForSize scales up a count that suits 100 customers.
func (m *Model) ForSize(count int) int { return count * min(max(100, int(m.Customers)), 300) / 100 }

// Filtered returns a new slice of the items to keep.
func Filtered[T any](items []T, keep func(T) bool) (kept []T) {
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}
