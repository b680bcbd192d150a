package verifier

import (
	"encoding/binary"
	"slices"
)

// route is one that repeats no customer, or the start of one, with its true cost.
type route struct {
	vehicle int
	stops   []int16
	cost    int64
}

func (r *route) visits(site int) bool { return slices.Contains(r.stops, int16(site)) }

// class tells the routes of a type apart by their sets of customers, and by their entries into the sets
// of branching. Those of one class count alike in every row, so the cheapest can stand for them all.
func (n *node) class(key []byte, r *route, set siteSet) []byte {
	for _, word := range set {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	for _, b := range n.bounds {
		key = binary.AppendVarint(key, b.set.entries(r.stops))
	}
	return key
}

// walk is the start of a route, with its level of every resource.
type walk struct {
	route
	levels    []int64
	dominated bool // whether another of its class and last stop is no worse in cost and levels
}

func (w *walk) dominates(other *walk) bool {
	return w.cost <= other.cost && slices.EqualFunc(w.levels, other.levels, func(a, b int64) bool { return a <= b })
}

// enumeration grows walks one stop at a time, for as long as a backward label completes them.
type enumeration struct {
	*labeling
	longer  []*walk            // the walks with one more stop
	rivals  map[string][]*walk // those by class and last stop
	routes  []*route
	classes map[string]*route
	key     []byte
}

// enumerate returns the cheapest route of each class that has one under the limit.
func (l *labeling) enumerate() []*route {
	root := &walk{route: route{vehicle: l.vehicle}}
	for _, resource := range l.resources {
		root.levels = append(root.levels, l.window(l.vehicle, resource, depot).Min)
	}
	e := &enumeration{labeling: l, longer: []*walk{root}, classes: map[string]*route{}}
	for len(e.longer) > 0 {
		walks := e.longer
		e.longer, e.rivals = nil, map[string][]*walk{}
		for i, w := range walks {
			if walks[i] = nil; !w.dominated {
				e.extend(w)
			}
		}
	}
	return e.routes
}

func (e *enumeration) extend(w *walk) {
	e.poll()
	cost, set, from := e.reducedCost(&w.route), e.newSet(), depot
	for _, stop := range w.stops {
		from = int(stop)
		set.add(from)
	}
	if from == depot {
		cost = 0 // the first arc has the duals of the fleet
	}
	levels := make([]int64, len(w.levels))
moves:
	for _, m := range e.forward.moves[from] {
		for r := range levels {
			if levels[r] = m.changes[r].apply(w.levels[r]); w.levels[r] > m.changes[r].limit {
				continue moves
			}
		}
		if set.has(m.to) || !e.completes(add(cost, m.cost), levels, set, m.to) {
			continue
		}
		price, _, _ := e.leg(e.vehicle, from, m.to)
		if m.to == depot {
			e.addRoute(&route{e.vehicle, w.stops, w.cost + price}, set)
		} else {
			e.addWalk(&walk{route: route{e.vehicle, append(slices.Clip(w.stops), int16(m.to)), w.cost + price}, levels: slices.Clone(levels)}, set)
		}
	}
}

// completes reports whether a backward label completes the walk that was priced last, once that has
// arrived at a vertex. The walk has forgotten nothing, so its remainders are those of its set.
func (e *enumeration) completes(cost int64, levels []int64, set siteSet, v int) bool {
	s := e.forward
	clear(s.crossed)
	s.crossed[0] = min(max(cost, -2*most), 2*most)
	if copy(s.crossed[1:e.numbers], levels); s.complete(v, e.below) < 0 {
		return false
	}
	for _, c := range e.places[v].counters {
		if c.index >= 0 {
			s.crossed[e.numbers+c.word] |= c.code(e.remainders[c.index], false)
		} else if set.has(c.Members[0]) {
			s.crossed[e.numbers+c.word] |= c.field
		}
	}
	return s.complete(v, e.below) >= 0
}

// addWalk takes a walk, and the set of its stops but the last.
func (e *enumeration) addWalk(w *walk, set siteSet) {
	e.key = binary.AppendVarint(e.class(e.key[:0], &w.route, set), int64(w.stops[len(w.stops)-1]))
	rivals := e.rivals[string(e.key)]
	if slices.ContainsFunc(rivals, func(rival *walk) bool { return rival.dominates(w) }) {
		return
	}
	for _, rival := range rivals {
		rival.dominated = rival.dominated || w.dominates(rival)
	}
	e.rivals[string(e.key)], e.longer = append(rivals, w), append(e.longer, w)
}

func (e *enumeration) addRoute(r *route, set siteSet) {
	e.key = e.class(e.key[:0], r, set)
	switch rival := e.classes[string(e.key)]; {
	case rival == nil:
		e.classes[string(e.key)], e.routes = r, append(e.routes, r)
	case r.cost < rival.cost:
		*rival = *r
	}
}
