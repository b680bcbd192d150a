package edges

import (
	"cmp"
	"slices"

	"github.com/colonnade-vrp/colonnade/master/internal/support"
)

// link is a solution's flow to a vertex.
type link struct {
	to   int32
	flow float64
}

// flows lists the links from each vertex.
type flows [][]link

func (f flows) add(from, to int32, flow float64) {
	if i := f.place(from, to); i >= 0 {
		f[from][i].flow += flow
	} else {
		f[from] = append(f[from], link{to, flow})
	}
}

func (f flows) place(from, to int32) int {
	return slices.IndexFunc(f[from], func(l link) bool { return l.to == to })
}

func (f flows) between(from, to int32) float64 {
	if i := f.place(from, to); i >= 0 {
		return f[from][i].flow
	}
	return 0
}

// used yields the arcs of the solution with their values.
func (p *program) used(yield func(*variable, float64) bool) {
	for j, variable := range p.columns[1:] {
		if v := &p.variables[variable]; v.isArc() && p.Values[1+j] > support.Zero && !yield(v, p.Values[1+j]) {
			return
		}
	}
}

// flows returns those of one type or all. Each arc is listed at its tail, and at its head
// too if it is undirected or both ways are wanted.
func (p *program) flows(vehicle int32, bothWays bool) flows {
	f := make(flows, p.depot+1)
	for v, value := range p.used {
		if vehicle == none || v.vehicle == vehicle {
			if f.add(v.from, v.to, value); bothWays || p.types[v.vehicle].undirected {
				f.add(v.to, v.from, value)
			}
		}
	}
	return f
}

const (
	// minViolation is the least for which a cut is added.
	minViolation = 0.01
	// linkWork is that of following a link.
	linkWork = 6
)

// subtourCuts returns the violated rows by which a type that visits a customer crosses
// into each set around it, and out again (Dantzig, Fulkerson and Johnson 1954).
//
// It looks for a minimum cut between each customer and the depot, the most visited
// first. Each customer then joins the depot, which keeps the searches local.
func (p *program) subtourCuts(vehicle int32) (cuts []*row) {
	visit := func(v int32) int32 { return p.find(vehicle, v, v) }
	var order []int32
	for v := range p.Customers {
		if p.value(visit(v)) > minViolation {
			order = append(order, v)
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int {
		return cmp.Compare(min(p.value(visit(b)), 1-support.Zero), min(p.value(visit(a)), 1-support.Zero))
	})
	m := newMinCut(p.flows(vehicle, true))
	m.sink[p.depot] = true
	for _, v := range order {
		if members := m.around(v, 2*p.value(visit(v))-minViolation); members != nil {
			cut := p.crossings(vehicle, members)
			cut.add(visit(v), -2)
			cuts = append(cuts, cut.atLeast(0))
		}
		m.sink[v] = true
	}
	p.work += m.work
	return cuts
}

// minCut finds cuts by augmenting paths, in a graph whose links go both ways.
type minCut struct {
	capacity, residual flows
	sink               []bool
	// parent is that of each vertex that the latest search reached, and else none.
	parent, reached, changed []int32
	work                     int64
}

func newMinCut(capacity flows) *minCut {
	m := &minCut{capacity: capacity, sink: make([]bool, len(capacity)), parent: slices.Repeat([]int32{none}, len(capacity))}
	for _, links := range capacity {
		m.residual = append(m.residual, slices.Clone(links))
	}
	return m
}

// around returns a set with the source and no sink whose border has less than some
// capacity, or nil.
func (m *minCut) around(source int32, wanted float64) []int32 {
	for _, v := range m.changed {
		copy(m.residual[v], m.capacity[v])
	}
	for m.changed = m.changed[:0]; wanted > support.Zero; {
		sink := m.search(source)
		if sink == none {
			return m.reached
		}
		flow := wanted
		for v := sink; v != source; v = m.parent[v] {
			flow = min(flow, m.residual.between(m.parent[v], v))
		}
		for v := sink; v != source; v = m.parent[v] {
			m.residual.add(m.parent[v], v, -flow)
			m.residual.add(v, m.parent[v], flow)
			m.changed = append(m.changed, v, m.parent[v])
		}
		wanted -= flow
	}
	return nil
}

// search returns the nearest sink, or none.
func (m *minCut) search(source int32) int32 {
	for _, v := range m.reached {
		m.parent[v] = none
	}
	m.reached, m.parent[source] = append(m.reached[:0], source), source
	for i := 0; i < len(m.reached); i++ {
		for _, l := range m.residual[m.reached[i]] {
			if m.work += linkWork; l.flow > support.Zero/2 && m.parent[l.to] == none {
				if m.parent[l.to], m.reached = m.reached[i], append(m.reached, l.to); m.sink[l.to] {
					return l.to
				}
			}
		}
	}
	return none
}
