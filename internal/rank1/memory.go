package rank1

import (
	"math"
	"slices"
)

// maxChoices is the most stretches on one route among which the cheapest set
// is sought; a route with more has them all remembered.
const maxChoices = 8

// memory is the memory of a cut in the making.
type memory struct {
	*support
	cut      *Cut
	vertices []bool
	arcs     map[Arc]bool
}

// remember makes a cut of a candidate, with a small memory under which the
// solution's routes keep their coefficients.
func (s *support) remember(c candidate) *Cut {
	cut := &Cut{Members: slices.Clone(c.members[:c.size]), Weights: slices.Clone(c.weights[:c.size]), Denominator: c.denominator}
	if s.Memory == FullMemory {
		return cut.WithFullMemory()
	}
	m := memory{support: s, cut: cut, vertices: make([]bool, len(s.visits)), arcs: map[Arc]bool{}}
	m.addVertices(cut.Members)
	for _, old := range s.Present {
		if old.SameRows(cut) {
			m.addVertices(old.Vertices)
			for _, arc := range old.Arcs {
				m.addArc(arc)
			}
		}
	}
	var routes []int32
	for _, v := range cut.Members {
		for _, at := range s.visits[v] {
			routes = append(routes, at.route)
		}
	}
	slices.Sort(routes)
	for _, k := range slices.Compact(routes) {
		m.cover(s.Routes[k].Stops)
	}
	return cut
}

// cover remembers the cheapest set of a route's stretches between members that
// gives it its full coefficient.
func (m *memory) cover(stops []int32) {
	var stretches [][]int32
	var weights []int32
	last := 0
	for at, v := range stops {
		if i := slices.Index(m.cut.Members, v); i >= 0 {
			if weights = append(weights, m.cut.Weights[i]); len(weights) > 1 {
				stretches = append(stretches, stops[last:at+1])
			}
			last = at
		}
	}
	if len(stretches) <= maxChoices {
		stretches = m.cheapest(stretches, weights)
	}
	for _, stretch := range stretches {
		m.add(stretch)
	}
}

func (m *memory) cheapest(stretches [][]int32, weights []int32) (chosen [][]int32) {
	var prices [maxChoices]int
	for i, stretch := range stretches {
		prices[i] = m.missing(stretch)
	}
	all := 1<<len(stretches) - 1
	full, best, least := m.coefficient(weights, all), all, math.MaxInt
	for set := range all + 1 {
		price := 0
		for i := range stretches {
			price += prices[i] * (set >> i & 1)
		}
		if price < least && m.coefficient(weights, set) == full {
			best, least = set, price
		}
	}
	for i, stretch := range stretches {
		if best>>i&1 != 0 {
			chosen = append(chosen, stretch)
		}
	}
	return chosen
}

// coefficient is that of a route that meets the given weights, if the set has
// the bits of the stretches remembered between them.
func (m *memory) coefficient(weights []int32, set int) (coefficient int32) {
	remainder := int32(0)
	for i, w := range weights {
		if remainder += w; remainder >= m.cut.Denominator {
			remainder -= m.cut.Denominator
			coefficient++
		}
		remainder *= int32(set >> i & 1)
	}
	return coefficient
}

func (m *memory) holds(arc Arc) bool {
	return (m.vertices[arc.From] && m.vertices[arc.To]) || m.arcs[arc]
}

// missing counts the arcs of a stretch that are not yet remembered.
func (m *memory) missing(stretch []int32) (count int) {
	for i := 1; i < len(stretch); i++ {
		if !m.holds(Arc{stretch[i-1], stretch[i]}) {
			count++
		}
	}
	return count
}

func (m *memory) add(stretch []int32) {
	if m.Memory == VertexMemory {
		m.addVertices(stretch)
		return
	}
	for i := 1; i < len(stretch); i++ {
		m.addArc(Arc{stretch[i-1], stretch[i]})
		if m.Symmetric {
			m.addArc(Arc{stretch[i], stretch[i-1]})
		}
	}
}

func (m *memory) addArc(arc Arc) {
	if !m.holds(arc) {
		m.arcs[arc], m.cut.Arcs = true, append(m.cut.Arcs, arc)
	}
}

func (m *memory) addVertices(vertices []int32) {
	for _, v := range vertices {
		if !m.vertices[v] {
			m.vertices[v], m.cut.Vertices = true, append(m.cut.Vertices, v)
		}
	}
}
