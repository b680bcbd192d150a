package qroute

import (
	"context"
	"math"
	"slices"
)

const (
	// unreached is the cost of a state that no walk has, and lowest caps those of circling walks.
	unreached, lowest = math.MaxInt64 / 4, -math.MaxInt64 / 8
	// depot stands for either one as the neighbour of a customer.
	depot = -1
	// stateWork is that of a state, and arcWork that of following an arc from one.
	stateWork, arcWork = 10, 4
)

// arc leads to a customer, under a reduced cost.
type arc struct {
	cost     int64
	to, step int32
}

// direction is a network as a walk from one of its depots sees it.
type direction struct {
	top   int32
	spans []span
	// starts leave the depot, and arcs each customer.
	starts []arc
	arcs   [][]arc
}

// origin is the state that a walk was in before its last arc.
type origin struct{ vertex, level int16 }

// state has the cheapest walk to a customer by a level, and the cheapest that comes from
// another vertex. One of them can go on to any customer without turning straight back.
type state struct {
	costs [2]int64
	from  [2]origin
}

var empty = state{costs: [2]int64{unreached, unreached}, from: [2]origin{{vertex: depot}, {vertex: depot}}}

// offer takes a walk that is cheaper than the second.
func (s *state) offer(cost int64, from origin) {
	switch {
	case cost < s.costs[0]:
		if from.vertex != s.from[0].vertex {
			s.costs[1], s.from[1] = s.costs[0], s.from[0]
		}
		s.costs[0], s.from[0] = cost, from
	case from.vertex != s.from[0].vertex:
		s.costs[1], s.from[1] = cost, from
	}
}

// avoiding returns which of the two walks may go on to a vertex.
func (s *state) avoiding(vertex int16) int {
	if s.from[0].vertex == vertex && vertex != depot {
		return 1
	}
	return 0
}

// table has a state for each level and customer. It keeps its storage.
type table struct {
	states    []state
	customers int
	work      int64
}

func (t *table) at(level, v int32) *state { return &t.states[int(level)*t.customers+int(v)] }

// fill finds the walks of a direction, and reports whether it finished.
func (t *table) fill(ctx context.Context, d *direction) bool {
	t.customers = len(d.spans)
	size := int(d.top+1) * t.customers
	t.states = slices.Grow(t.states[:0], size)[:size]
	for i := range t.states {
		t.states[i] = empty
	}
	t.follow(d, d.starts, &state{costs: [2]int64{0, unreached}, from: empty.from}, origin{vertex: depot})
	for level := range d.top + 1 {
		for v, s := range d.spans {
			if s.first <= level && level <= s.last {
				t.settle(d, level, int32(v))
			}
		}
		if ctx.Err() != nil {
			return false
		}
	}
	t.work += stateWork * int64(size)
	return true
}

// settle adds to a state the walks of the level before, and extends those that are new.
func (t *table) settle(d *direction, level, v int32) {
	s, before := t.at(level, v), empty
	if level > d.spans[v].first {
		before = *t.at(level-1, v)
	}
	arrived := *s
	*s = before
	for k, cost := range arrived.costs {
		if cost < s.costs[1] {
			s.offer(max(cost, lowest), arrived.from[k])
		}
	}
	switch from := (origin{int16(v), int16(level)}); {
	case s.costs[0] < before.costs[0]:
		t.follow(d, d.arcs[v], s, from)
	case s.costs[1] < before.costs[1]:
		if i, found := slices.BinarySearchFunc(d.arcs[v], int32(s.from[0].vertex), func(a arc, to int32) int { return int(a.to - to) }); found {
			t.follow(d, d.arcs[v][i:i+1], s, from)
		}
	}
}

// follow extends the walks of a state along some arcs.
func (t *table) follow(d *direction, arcs []arc, s *state, from origin) {
	back, best, second := int32(s.from[0].vertex), s.costs[0], s.costs[1]
	for _, a := range arcs {
		reach := d.spans[a.to]
		level, cost := max(int32(from.level)+a.step, reach.first), best+a.cost
		if a.to == back {
			if cost = second + a.cost; second == unreached {
				continue
			}
		}
		if level <= reach.last {
			if next := t.at(level, a.to); cost < next.costs[1] {
				next.offer(cost, from)
			}
		}
	}
	t.work += arcWork * int64(len(arcs))
}

// trace appends the customers that come before v on one of the walks of a state, the latest first.
func (t *table) trace(stops []int32, s *state, which int, v int32) []int32 {
	for from := s.from[which]; from.vertex != depot; from = s.from[which] {
		s = t.at(int32(from.level), int32(from.vertex))
		which, v = s.avoiding(int16(v)), int32(from.vertex)
		stops = append(stops, v)
	}
	return stops
}
