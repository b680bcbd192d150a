package master

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/labeling"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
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
	arcAt []int32
}

type resource int

const (
	timeResource resource = iota
	loadResource
	stopResource
)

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

// chooseResources leaves out what cannot bind, and puts time first unless it is
// only a limit on duration that is looser than the capacity.
func (g *graph) chooseResources() []resource {
	p, hours := g.problem, g.problem.Hours(int(g.vehicle))
	var demand, duration float64
	windows := false
	for v := range g.customers {
		c := g.customer(v)
		demand += float64(c.Demand)
		duration += float64(c.Service)
		if len(g.near[v]) > 0 && p.Road(g.site(0, v), g.site(0, g.near[v][0])) {
			duration += 2 * float64(p.Travel[g.site(0, v)][g.site(0, g.near[v][0])])
		}
		windows = windows || c.Window.Open > hours.Open || c.Window.Close < hours.Close
	}
	capacity := float64(p.Vehicles[g.vehicle].Capacity)
	switch {
	case !g.timed && demand <= capacity:
		return []resource{stopResource}
	case !g.timed:
		return []resource{loadResource}
	case demand <= capacity:
		return []resource{timeResource}
	case !windows && duration*capacity < demand*float64(hours.Close-hours.Open):
		return []resource{loadResource, timeResource}
	default:
		return []resource{timeResource, loadResource}
	}
}

func (g *graph) window(r resource, v int32) labeling.Window {
	site, hours := &g.problem.Sites[g.site(g.vehicle, v)], g.problem.Hours(int(g.vehicle))
	switch {
	case r == stopResource:
		return labeling.Window{Max: int64(g.customers) + 1}
	case r == loadResource:
		return labeling.Window{Min: int64(site.Demand), Max: int64(g.problem.Vehicles[g.vehicle].Capacity)}
	case v < g.customers:
		hours = vrp.Window{Open: max(hours.Open, site.Window.Open), Close: min(hours.Close, site.Window.Close)}
	}
	return labeling.Window{Min: int64(hours.Open), Max: int64(hours.Close)}
}

// use appends what an arc uses of each resource.
func (g *graph) use(use []int64, from, to int32) []int64 {
	tail, head := g.site(g.vehicle, from), g.site(g.vehicle, to)
	for _, r := range g.resources {
		switch r {
		case timeResource:
			use = append(use, int64(g.problem.Sites[tail].Service+g.problem.Travel[tail][head]))
		case loadResource:
			use = append(use, int64(g.problem.Sites[head].Demand))
		case stopResource:
			use = append(use, 1)
		}
	}
	return use
}

// allArcs returns the arcs of the root, or false if there are more than most.
func (g *graph) allArcs(most int64) ([]labeling.Arc, bool) {
	var use []int64
	for from := range g.customers + 1 {
		for to := range g.customers + 2 {
			empty := from == g.source() && to == g.sink()
			if to != g.source() && !empty && g.problem.Road(g.site(g.vehicle, from), g.site(g.vehicle, to)) {
				use = g.use(use[:0], from, to)
				g.network.AddArc(from, to, use)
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
		g.arcAt[arc.From*vertices+arc.To] = int32(a)
	}
	g.costs = make([]int64, len(arcs))
	g.network.Tighten()
}

// arc returns the index of an arc, or -1.
func (g *graph) arc(from, to int32) int { return int(g.arcAt[from*(g.customers+2)+to]) }

// holds reports whether a route follows the graph's arcs within their windows.
func (g *graph) holds(r task.Route) bool {
	level := g.network.Window(g.source(), 0).Min
	for from, to := range r.Arcs(g.customers) {
		a := g.arc(from, to)
		if a < 0 {
			return false
		}
		window := g.network.Arcs[a].Window
		if level = max(level+g.network.Use[a*g.network.Resources], window.Min); level > window.Max {
			return false
		}
	}
	return true
}
