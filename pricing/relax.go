package pricing

import (
	"cmp"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/labeling"
)

// firstMemory is how many others a vertex remembers from the start, under NG.
const firstMemory = 6

// rememberNeighbours makes each vertex remember those with which it forms the
// cheapest cycles of two arcs.
func rememberNeighbours(m labeling.Memories, n *labeling.Network, costs []int64, arcs arcTable) {
	type neighbour struct {
		vertex int32
		cost   int64
	}
	near := make([][]neighbour, n.Vertices())
	for a, arc := range n.Arcs {
		if back := arcs.between(arc.To, arc.From); back >= 0 {
			near[arc.From] = append(near[arc.From], neighbour{arc.To, costs[a] + costs[back]})
		}
	}
	for v, others := range near {
		slices.SortFunc(others, func(a, b neighbour) int { return cmp.Compare(a.cost, b.cost) })
		for _, w := range others[:min(firstMemory, len(others))] {
			m.Add(int32(v), w.vertex)
		}
	}
}

// arcTable finds an arc by its ends.
type arcTable struct {
	vertices int32
	// index holds one more than the position of each arc.
	index []int32
	// parallel is true if two arcs have the same ends.
	parallel bool
}

func newArcTable(n *labeling.Network) arcTable {
	t := arcTable{vertices: int32(n.Vertices()), index: make([]int32, n.Vertices()*n.Vertices())}
	for a, arc := range n.Arcs {
		at := &t.index[arc.From*t.vertices+arc.To]
		t.parallel, *at = t.parallel || *at != 0, int32(a+1)
	}
	return t
}

// between returns -1 if there is no such arc.
func (t *arcTable) between(from, to int32) int { return int(t.index[from*t.vertices+to]) - 1 }

// mayIgnoreLoad reports whether the search can do without the second resource
// until a path breaks it. Paths must then be known by their vertices, and time
// alone must end their cycles.
func (s *search) mayIgnoreLoad() bool {
	return s.network.Resources > 1 && !s.arcs.parallel && len(s.network.ShortCycles(1)) == 0
}

// overloaded reports whether a path breaks a resource that the search ignores.
func (s *search) overloaded(p labeling.Path) bool {
	if s.query.Load != labeling.LoadIgnored {
		return false
	}
	n := s.network
	load := n.Window(n.Source, 1).Min
	for i, v := range p.Vertices[1:] {
		window := n.Window(v, 1)
		if load = max(load+n.Use[s.arcs.between(p.Vertices[i], v)*n.Resources+1], window.Min); load > window.Max {
			return true
		}
	}
	return false
}
