package model

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Once a fleet row is an equality, the fixed costs that it counts are a constant. The LP
// then leaves them out, so its precision is that of the costs that are still open.

// costScale is the part of a model that says how costs appear in the LP.
type costScale struct {
	// Unit is the cost that counts as one in the LP.
	Unit float64
	// Trip is about the cost there of serving each customer alone.
	Trip []vrp.Cost
	// Rebates has what the LP takes off each route in a fleet row, and Base is what that
	// comes to in any plan.
	Rebates []vrp.Cost
	Base    vrp.Cost
	// Drive is the cost of a typical trip without its vehicle, and drives has each customer's.
	Drive  vrp.Cost
	drives []vrp.Cost
	// variable is about the most that a plan costs without its vehicles.
	variable vrp.Cost
}

// For returns the model for a node with the given bounds on its fleet rows. That is m
// itself unless the rebates differ.
func (m *Model) For(fleet []task.Range) *Model {
	rebates, base := make([]vrp.Cost, len(fleet)), vrp.Cost(0)
	if fixed(fleet[m.Total]) {
		rebates[m.Total] = m.leastFixedCost(fleet)
	}
	for k, v := range m.Problem.Vehicles {
		if m.Totalled(int32(k)) && fixed(fleet[k]) {
			rebates[k] = v.FixedCost - rebates[m.Total]
		}
	}
	if slices.Equal(rebates, m.Rebates) {
		return m
	}
	for row, rebate := range rebates {
		base += rebate * vrp.Cost(fleet[row].Min)
	}
	net := *m
	net.setRebates(rebates, base)
	return &net
}

func fixed(r task.Range) bool { return r.Min == r.Max }

// leastFixedCost returns that of the types whose number is open, or else of the first.
func (m *Model) leastFixedCost(fleet []task.Range) vrp.Cost {
	least := task.NoPlan
	for k, v := range m.Problem.Vehicles {
		if !fixed(fleet[k]) {
			least = min(least, v.FixedCost)
		}
	}
	if least == task.NoPlan {
		return m.Problem.Vehicles[0].FixedCost
	}
	return least
}

func (m *Model) setRebates(rebates []vrp.Cost, base vrp.Cost) {
	m.Rebates, m.Base, m.Trip = rebates, base, nil
	least, most := task.NoPlan, vrp.Cost(0)
	for k := range m.Problem.Vehicles {
		least, most = min(least, m.NetFixedCost(int32(k))), max(most, m.NetFixedCost(int32(k)))
	}
	for _, drive := range m.drives {
		m.Trip = append(m.Trip, least+drive)
	}
	ceiling := min(m.Ceiling, m.variable+most*vrp.Cost(m.Customers))
	m.Unit = max(float64(m.Step), float64(least+m.Drive)/(2*TypicalCost), float64(ceiling)/maxPlanCost)
}

// Rebate returns what the LP takes off the routes of a type.
func (m *Model) Rebate(vehicle int32) vrp.Cost {
	if m.Totalled(vehicle) {
		return m.Rebates[vehicle] + m.Rebates[m.Total]
	}
	return m.Rebates[vehicle]
}

// NetFixedCost returns what is left in the LP of a real type's fixed cost.
func (m *Model) NetFixedCost(vehicle int32) vrp.Cost {
	return m.Problem.Vehicles[vehicle].FixedCost - m.Rebate(vehicle)
}

// NetCost returns the cost of a route in the LP.
func (m *Model) NetCost(r task.Route) float64 { return float64(r.Cost-m.Rebate(r.Vehicle)) / m.Unit }
