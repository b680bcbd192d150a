package arcflow

import (
	"fmt"

	"github.com/colonnade-vrp/colonnade/vrp"
)

const (
	// maxArcs bounds the binary columns, and with them the memory.
	maxArcs = 2_000_000
	// A demand below 1/slightDemand of the capacity could vanish in a solver's
	// tolerances, so it is not trusted to break a cycle.
	slightDemand = 1000
)

// arc is a road for one vehicle type.
type arc struct{ vehicle, from, to, column int }

type builder struct {
	*Model
	p *vrp.Problem
	// entering and leaving are indexed by site. Arcs that leave a site for the
	// same customer are neighbours.
	entering, leaving [][]arc
}

// New builds the model: a binary for each road and vehicle type, flow rows, and
// rows in the manner of Miller, Tucker and Zemlin for load, time and order.
func New(p *vrp.Problem) (*Model, error) {
	n := len(p.Sites)
	b := &builder{newModel(p.Units.Cost), p, make([][]arc, n), make([][]arc, n)}
	if err := b.addArcs(); err != nil {
		return nil, err
	}
	b.addFlow()
	var capacity vrp.Load
	for _, v := range p.Vehicles {
		capacity = max(capacity, v.Capacity)
	}
	capacity = min(capacity, b.totalDemand())
	b.addLoads(capacity)
	b.addOrder(capacity)
	if p.Timed() {
		b.addTimes()
	}
	return b.Model, nil
}

func (b *builder) totalDemand() (total vrp.Load) {
	for _, s := range b.p.Sites {
		total += s.Demand
	}
	return total
}

func (b *builder) addArcs() error {
	p := b.p
	for from := range p.Sites {
		for to := range p.Sites {
			for k := range p.Vehicles {
				if b.usable(k, from, to) {
					b.addArc(k, from, to)
				}
			}
		}
		if len(b.columns) > maxArcs {
			return fmt.Errorf("the arc-flow model passes the limit of %d arcs", maxArcs)
		}
	}
	return nil
}

// usable leaves out the arcs that break a rule all by themselves.
func (b *builder) usable(vehicle, from, to int) bool {
	p, v := b.p, &b.p.Vehicles[vehicle]
	tail, head, hours := p.Sites[from], p.Sites[to], p.Hours(vehicle)
	if from < p.Depots {
		tail.Window = hours
	}
	if to < p.Depots {
		head.Window = hours
	}
	return p.Road(from, to) && max(from, to) >= p.Depots && hours.Open <= hours.Close &&
		(from >= p.Depots || from == v.Start) && (to >= p.Depots || to == v.End) &&
		tail.Demand+head.Demand <= v.Capacity &&
		tail.Window.Open+tail.Service+p.Travel[from][to] <= head.Window.Close
}

func (b *builder) addArc(vehicle, from, to int) {
	cost := b.p.ArcCost(vehicle, from, to)
	if from < b.p.Depots {
		cost += b.p.Vehicles[vehicle].FixedCost
	}
	name := fmt.Sprintf("x_%d_%d_%d", vehicle, from, to)
	a := arc{vehicle, from, to, b.addColumn(column{name: name, binary: true, upper: 1, scale: 1}, cost)}
	b.leaving[from], b.entering[to] = append(b.leaving[from], a), append(b.entering[to], a)
}

// sum returns a term for each arc whose factor is not zero.
func sum(arcs []arc, factor func(arc) int64) (terms []term) {
	for _, a := range arcs {
		if f := factor(a); f != 0 {
			terms = append(terms, term{a.column, f})
		}
	}
	return terms
}

func ofType(vehicle int, factor int64) func(arc) int64 {
	return func(a arc) int64 {
		if a.vehicle != vehicle {
			return 0
		}
		return factor
	}
}

func (b *builder) addFlow() {
	p := b.p
	for i := p.Depots; i < len(p.Sites); i++ {
		b.addRow(fmt.Sprint("visit_", i), sum(b.entering[i], func(arc) int64 { return 1 }), equal, 1, 1)
		for k := range p.Vehicles {
			terms := append(sum(b.entering[i], ofType(k, 1)), sum(b.leaving[i], ofType(k, -1))...)
			b.addRow(fmt.Sprintf("flow_%d_%d", k, i), terms, equal, 0, 1)
		}
	}
	for k, v := range p.Vehicles {
		b.addRow(fmt.Sprint("fleet_", k), sum(b.leaving[v.Start], ofType(k, 1)), atMost, int64(min(v.Count, p.Customers())), 1)
	}
}
