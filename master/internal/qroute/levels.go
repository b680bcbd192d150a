// Package qroute bounds a problem by routes that may visit a customer again, only not at
// once: q-routes if they keep to a load, and t-routes if to time (Christofides, Mingozzi and
// Toth 1981). Their resource is rounded to a few levels, so the search for the cheapest is a
// table of known size, whatever the duals. It knows no labeling and no node.
package qroute

import (
	"cmp"
	"slices"

	"github.com/colonnade-vrp/colonnade/master/internal/model"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Resource is what the routes keep to.
type Resource int

// The resources. Load may also be the least time that each customer takes.
const (
	Load Resource = iota
	Time
)

const (
	// A load has as many levels as make wantedStates, within these limits.
	wantedStates, fewestLevels, mostLoadLevels = 200_000, 64, 400
	// mostTimeLevels is the most that time may need, for every arc to take one.
	mostTimeLevels = 1200
)

// span is a range of levels that includes both its ends.
type span struct{ first, last int32 }

// levels is the relaxed resource of a vehicle type. Every route of the type keeps to it, and
// each arc to a customer takes at least one level.
type levels struct {
	*model.Model
	vehicle, top int32
	// spans has the levels at which each customer can be reached. A walk that comes early waits.
	spans []span
	// weights has what each customer takes, or else tick is the time of a level.
	weights []int32
	tick    vrp.Time
	hours   vrp.Window
}

// newLevels returns nil if the resource does not suit a table.
func newLevels(m *model.Model, vehicle int32, resource Resource) *levels {
	l := &levels{Model: m, vehicle: vehicle, hours: m.Problem.Hours(int(vehicle)), spans: make([]span, m.Customers)}
	count := l.countLoad
	if resource == Time {
		count = l.countTime
	}
	if !count() {
		return nil
	}
	for v := range m.Customers {
		if !m.Problem.MayServe(int(vehicle), m.Site(vehicle, v)) {
			l.spans[v] = span{1, 0}
		}
	}
	return l
}

// load is what each customer takes of a vehicle.
type load struct {
	demands  []vrp.Load
	capacity vrp.Load
}

// vehicles returns how many the load fills.
func (x load) vehicles() float64 {
	total := 0.0
	for _, demand := range x.demands {
		total += float64(demand)
	}
	return total / float64(x.capacity+1)
}

// loads returns each dimension, and the hours if they end.
func (l *levels) loads() (loads []load) {
	for d := range l.Problem.Dimensions() {
		x := load{capacity: l.Problem.Vehicles[l.vehicle].CapacityIn(d)}
		for v := range l.Customers {
			x.demands = append(x.demands, l.Customer(v).DemandIn(d))
		}
		loads = append(loads, x)
	}
	if l.hours.Close >= vrp.Forever || l.hours.Close < l.hours.Open {
		return loads
	}
	time := load{capacity: vrp.Load(l.hours.Close - l.hours.Open)}
	for v := range l.Customers {
		least := l.hours.Close - l.hours.Open
		for from := range l.Source() + 1 {
			if _, travel, road := l.Leg(l.vehicle, from, v); road {
				least = min(least, travel)
			}
		}
		time.demands = append(time.demands, vrp.Load(least+l.Customer(v).Service))
	}
	return append(loads, time)
}

// countLoad takes the load that needs most vehicles, and reports whether that leaves few
// enough levels.
func (l *levels) countLoad() bool {
	x := slices.MaxFunc(l.loads(), func(a, b load) int { return cmp.Compare(a.vehicles(), b.vehicles()) })
	demands, capacity, fills := x.demands, x.capacity, x.vehicles()
	wanted := min(mostLoadLevels, max(fewestLevels, wantedStates/float64(l.Customers)))
	unit := max(1, float64(capacity)/wanted)
	for _, demand := range demands {
		weight := int32(1)
		if fills > 1 {
			weight = max(1, int32(float64(min(demand, capacity))/unit+0.5))
		}
		l.weights = append(l.weights, weight)
	}
	l.top = mostWeight(l.weights, demands, capacity)
	for v, weight := range l.weights {
		l.spans[v] = span{weight, l.top}
	}
	return l.top <= 2*int32(wanted)
}

// mostWeight bounds the weight of the customers who fit in a vehicle, by the fractional knapsack.
func mostWeight(weights []int32, demands []vrp.Load, capacity vrp.Load) (total int32) {
	var order []int
	for v, demand := range demands {
		if demand <= capacity {
			order = append(order, v)
		}
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Compare(demands[a]*vrp.Load(weights[b]), demands[b]*vrp.Load(weights[a]))
	})
	for _, v := range order {
		if demands[v] > capacity {
			return total + int32(vrp.Load(weights[v])*capacity/demands[v])
		}
		total, capacity = total+weights[v], capacity-demands[v]
	}
	return total
}

// countTime makes a level of the shortest arc, and reports whether that leaves few enough.
// Level one is the start of the hours.
func (l *levels) countTime() bool {
	if l.tick = vrp.Forever; l.hours.Close >= vrp.Forever || l.hours.Close < l.hours.Open {
		return false
	}
	for from := range l.Customers {
		for to := range l.Customers {
			if _, travel, road := l.Leg(l.vehicle, from, to); road {
				l.tick = min(l.tick, l.Customer(from).Service+travel)
			}
		}
	}
	length := l.hours.Close - l.hours.Open
	if l.tick == 0 || length/l.tick > mostTimeLevels {
		return false
	}
	l.tick = max(1, min(l.tick, length/fewestLevels))
	l.top = 1 + int32(length/l.tick)
	for v := range l.Customers {
		w := l.Customer(v).Window
		if l.spans[v] = (span{l.level(max(w.Open, l.hours.Open)), l.level(min(w.Close, l.hours.Close))}); w.Close < l.hours.Open {
			l.spans[v] = span{1, 0}
		}
	}
	return true
}

func (l *levels) level(time vrp.Time) int32 { return 1 + l.ticks(time-l.hours.Open) }

func (l *levels) ticks(time vrp.Time) int32 { return int32(min(time/l.tick, vrp.Time(l.top))) }

// step returns the levels that an arc takes, and false if no route has the arc.
func (l *levels) step(from, to int32) (int32, bool) {
	_, travel, road := l.Leg(l.vehicle, from, to)
	leaves, closes := l.hours.Open, l.hours.Close
	if from < l.Customers {
		leaves, travel = max(leaves, l.Customer(from).Window.Open), travel+l.Customer(from).Service
	}
	if to < l.Customers {
		closes = min(closes, l.Customer(to).Window.Close)
	}
	switch {
	case !road || leaves+travel > closes:
		return 0, false
	case l.tick > 0 && from == l.Source():
		return 1 + l.ticks(travel), true
	case l.tick > 0:
		return l.ticks(travel), true
	case to < l.Customers:
		return l.weights[to], true
	}
	return 0, true
}
