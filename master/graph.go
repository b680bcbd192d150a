package master

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/labeling"
	"github.com/colonnade-vrp/colonnade/internal/task"
)

// arcBytes is about what an arc takes in a graph, its engine and the tree.
const arcBytes = 320

// graph is the pricing problem of one vehicle type.
type graph struct {
	*model
	vehicle  int32
	engine   *labeling.Engine
	network  labeling.Network
	memories labeling.Memories
	// resources says what each of the network's resources measures.
	resources []resource
	// relaxation says when pricing leaves out the second resource, the load.
	relaxation task.Relaxation

	// searched is true if the engine holds a whole search under the present costs,
	// as it does not after one that was shared out.
	searched bool

	// prices and costs are the true and the reduced cost of each arc.
	prices, costs []int64
	// arcAt is indexed by from*vertices + to, and is -1 where there is no arc.
	// Parallel arcs follow the one that it names, in the order of their windows.
	arcAt []int32
}

// newGraph returns a graph with windows, but as yet no arcs.
func (s *Solver) newGraph(vehicle int32) *graph {
	g := &graph{model: s.model, vehicle: vehicle, engine: &s.engines[vehicle]}
	g.resources = g.chooseResources()
	g.network = labeling.Network{Source: s.source(), Sink: s.sink(), Resources: len(g.resources)}
	for v := range s.customers + 2 {
		for _, r := range g.resources {
			g.network.Windows = append(g.network.Windows, g.window(r, v))
		}
	}
	return g
}

// serves reports whether the type's routes may pass a vertex.
func (g *graph) serves(v int32) bool {
	switch {
	case v >= g.customers:
		return true
	case g.vehicle == g.skip:
		return g.customer(v).Optional
	default:
		return g.problem.MayServe(int(g.vehicle), g.site(g.vehicle, v))
	}
}

// links reports whether the type's routes may go from one of their vertices
// straight to another.
func (g *graph) links(from, to int32) bool {
	switch {
	case to == g.source() || (from == g.source() && to == g.sink()):
		return false
	case g.vehicle == g.skip:
		return from == g.source() || to == g.sink()
	default:
		_, _, road := g.leg(g.vehicle, from, to)
		return road
	}
}

// allArcs returns the arcs of the root, or false if there are more than most. A
// customer with several windows is entered by parallel arcs, one for each.
func (g *graph) allArcs(most int64) ([]labeling.Arc, bool) {
	var vertices []int32
	windows := make([][]labeling.Window, g.customers+2)
	for v := range g.customers + 2 {
		if g.serves(v) {
			vertices = append(vertices, v)
		}
		if v < g.customers && g.resources[0] == timeResource {
			for _, w := range g.customer(v).Windows {
				windows[v] = append(windows[v], labeling.Window{Min: int64(w.Open), Max: int64(w.Close)})
			}
		}
	}
	var use []int64
	for _, from := range vertices[:len(vertices)-1] {
		for _, to := range vertices {
			if !g.links(from, to) {
				continue
			}
			if use = g.use(use[:0], from, to); g.network.AddArc(from, to, use) && windows[to] != nil {
				g.network.Split(windows[to])
			}
		}
		if int64(len(g.network.Arcs)) > most {
			return nil, false
		}
	}
	return g.network.Arcs, true
}

// setArcs gives the graph a list of arcs, which it comes to own.
func (g *graph) setArcs(arcs []labeling.Arc) {
	vertices := g.customers + 2
	g.network.Arcs, g.network.Use, g.prices = arcs, g.network.Use[:0], g.prices[:0]
	g.arcAt = slices.Repeat([]int32{-1}, int(vertices*vertices))
	for a, arc := range arcs {
		g.network.Use = g.use(g.network.Use, arc.From, arc.To)
		g.prices = append(g.prices, int64(g.price(g.vehicle, arc.From, arc.To)))
		if at := &g.arcAt[arc.From*vertices+arc.To]; *at < 0 {
			*at = int32(a)
		}
	}
	g.costs = make([]int64, len(arcs))
	g.network.Tighten()
}

// arc returns the index of the first arc between two vertices, or -1.
func (g *graph) arc(from, to int32) int { return int(g.arcAt[from*(g.customers+2)+to]) }

// holds reports whether a route follows the graph's arcs within their windows.
func (g *graph) holds(r task.Route) bool {
	arcs, level := g.network.Arcs, g.network.Window(g.source(), 0).Min
	for from, to := range r.Arcs(g.customers) {
		a := g.arc(from, to)
		if a < 0 {
			return false
		}
		level += g.network.Use[a*g.network.Resources]
		for max(level, arcs[a].Window.Min) > arcs[a].Window.Max {
			if a++; a == len(arcs) || arcs[a].From != from || arcs[a].To != to {
				return false
			}
		}
		level = max(level, arcs[a].Window.Min)
	}
	return true
}
