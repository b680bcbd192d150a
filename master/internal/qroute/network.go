package qroute

import (
	"context"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/lp"
)

const (
	// The core starts with so many of the shortest arcs out of each customer, and into it.
	coreArcs = 12
	// roadWork is that of looking at a road.
	roadWork = 20
)

// network is a vehicle type's walks. Most searches keep to a core of the arcs.
type network struct {
	*levels
	// core lists, in order, the customers that each has such an arc to.
	core              [][]int32
	forward, backward direction
}

func newNetwork(l *levels, routes []task.Route) *network {
	net := &network{levels: l, core: make([][]int32, l.Customers)}
	net.forward = direction{top: l.top, spans: l.spans, arcs: make([][]arc, l.Customers)}
	net.backward = direction{top: l.top, arcs: make([][]arc, l.Customers)}
	for v, s := range l.spans {
		net.backward.spans = append(net.backward.spans, span{l.top - s.last, l.top - s.first})
		out, in := 0, 0
		for _, w := range l.Near[v] {
			if _, ok := l.step(int32(v), w); ok && out < coreArcs {
				out++
				net.addToCore(int32(v), w)
			}
			if _, ok := l.step(w, int32(v)); ok && in < coreArcs {
				in++
				net.addToCore(w, int32(v))
			}
		}
	}
	for _, r := range routes {
		for i, to := range r.Stops[1:] {
			net.addToCore(r.Stops[i], to)
		}
	}
	return net
}

func (net *network) addToCore(from, to int32) {
	if at, found := slices.BinarySearch(net.core[from], to); !found {
		net.core[from] = slices.Insert(net.core[from], at, to)
	}
}

// arc returns one under its reduced cost, and false if no route has it.
func (net *network) arc(d *lp.Duals, from, to int32) (arc, bool) {
	step, ok := net.step(from, to)
	if !ok {
		return arc{}, false
	}
	a := arc{cost: int64(net.ArcCost(net.vehicle, from, to)) * d.Scale, to: to, step: step}
	if from == net.Source() {
		a.cost -= d.Fleet[net.vehicle]
	}
	if to != net.Sink() {
		a.cost -= d.Customer[to]
	}
	return a, true
}

// price gives the two directions the arcs of the core, or else the forward one all arcs.
func (net *network) price(d *lp.Duals, all bool) (work int64) {
	f, b := &net.forward, &net.backward
	f.starts, b.starts = f.starts[:0], b.starts[:0]
	everyone := make([]int32, net.Customers)
	for v := range net.Customers {
		f.arcs[v], b.arcs[v], everyone[v] = f.arcs[v][:0], b.arcs[v][:0], v
	}
	for v, heads := range net.core {
		if a, ok := net.arc(d, net.Source(), int32(v)); ok {
			f.starts = append(f.starts, a)
		}
		if a, ok := net.arc(d, int32(v), net.Sink()); ok {
			b.starts = append(b.starts, arc{a.cost, int32(v), a.step})
		}
		if all {
			heads = everyone
		}
		for _, to := range heads {
			if a, ok := net.arc(d, int32(v), to); ok {
				if f.arcs[v] = append(f.arcs[v], a); !all {
					b.arcs[to] = append(b.arcs[to], arc{a.cost, int32(v), a.step})
				}
			}
		}
		work += roadWork * int64(len(heads))
	}
	return work
}

// walk is a route that may repeat customers, with its reduced cost.
type walk struct {
	cost    int64
	vehicle int32
	stops   []int32
}

// searcher has the storage of searches.
type searcher struct {
	tables [2]table
	priced int64
}

// Work returns all that has been done.
func (s *searcher) Work() int64 { return s.priced + s.tables[0].work + s.tables[1].work }

// through lowers each customer's walk to the cheapest through it in the core of a network.
func (s *searcher) through(ctx context.Context, net *network, d *lp.Duals, walks []walk) {
	s.priced += net.price(d, false)
	forward, backward := &s.tables[0], &s.tables[1]
	if !forward.fill(ctx, &net.forward) || !backward.fill(ctx, &net.backward) {
		return
	}
	type meeting struct {
		level      int32
		head, tail int
	}
	meetings := slices.Repeat([]meeting{{level: -1}}, len(walks))
	for level := range net.top + 1 {
		for v, reach := range net.spans {
			if level < reach.first || level > reach.last {
				continue
			}
			f, b := forward.at(level, int32(v)), backward.at(net.top-level, int32(v))
			if f.costs[0]+b.costs[0] >= walks[v].cost || max(f.costs[0], b.costs[0]) == unreached {
				continue
			}
			for head := range 2 {
				tail := b.avoiding(f.from[head].vertex)
				if cost := f.costs[head] + b.costs[tail]; cost < walks[v].cost && max(f.costs[head], b.costs[tail]) < unreached {
					walks[v].cost, meetings[v] = cost, meeting{level, head, tail}
				}
			}
		}
	}
	for v, m := range meetings {
		if w, v := &walks[v], int32(v); m.level >= 0 {
			w.vehicle, w.stops = net.vehicle, forward.trace(w.stops[:0], forward.at(m.level, v), m.head, v)
			slices.Reverse(w.stops)
			w.stops = backward.trace(append(w.stops, v), backward.at(net.top-m.level, v), m.tail, v)
			s.priced += roadWork * int64(len(w.stops))
		}
	}
	s.priced += stateWork * int64(len(forward.states))
}

// samples is at how many levels the arcs of the cheapest walks join the core.
const samples = 4

// ending lowers each customer's entry to the least reduced cost of a walk that ends with it, on
// any arcs. It returns the least of all, or zero, and whether it finished.
func (s *searcher) ending(ctx context.Context, net *network, d *lp.Duals, byLast []int64) (least int64, finished bool) {
	s.priced += net.price(d, true)
	t := &s.tables[0]
	if !t.fill(ctx, &net.forward) {
		return 0, false
	}
	for _, home := range net.backward.starts {
		v, reach := home.to, net.spans[home.to]
		last := min(reach.last, net.top-home.step)
		if last < reach.first || t.at(last, v).costs[0] == unreached {
			continue
		}
		cost := t.at(last, v).costs[0] + home.cost
		if least, byLast[v] = min(least, cost), min(byLast[v], cost); cost < 0 {
			stops := t.trace([]int32{v}, t.at(last, v), 0, v)
			for i, from := range stops[1:] {
				net.addToCore(from, stops[i])
			}
		}
		for k := range int32(samples) {
			if from := t.at(last-k*(last-reach.first)/samples, v).from[0].vertex; from != depot {
				net.addToCore(int32(from), v)
			}
		}
	}
	return least, true
}
