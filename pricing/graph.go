package pricing

import (
	"errors"
	"fmt"

	"github.com/colonnade-vrp/colonnade/internal/labeling"
)

// MaxValue is the largest magnitude of a cost, of a resource's use, and of a
// window's start. A window's end may be larger.
const MaxValue = 1 << 48

// MaxVertices is the largest number of vertices in a graph.
const MaxVertices = 4096

// Graph is a shortest path problem with resources.
//
// A path starts at Source with each resource at the start of its window there.
// Along an arc a resource grows by the arc's use, is raised to the start of
// the head's window, and must not pass that window's end.
type Graph struct {
	// Windows is indexed [vertex][resource], and so gives the number of both.
	// The search advances along the first resource: put the tightest there.
	Windows [][]Window
	// Source and Sink differ. Arcs into Source and out of Sink are ignored.
	Source, Sink int
	Arcs         []Arc
}

// Window bounds a resource at a vertex; both ends are included.
type Window struct{ Min, Max int64 }

// Arc is a directed arc. Parallel arcs are allowed; loops are ignored.
type Arc struct {
	From, To int
	// Cost may be negative.
	Cost int64
	// Use has one amount, zero or more, for each resource.
	Use []int64
}

func (g *Graph) validate() error {
	n := len(g.Windows)
	if n > MaxVertices {
		return fmt.Errorf("%d vertices pass the limit of %d", n, MaxVertices)
	}
	isVertex := func(v int) bool { return v >= 0 && v < n }
	if !isVertex(g.Source) || !isVertex(g.Sink) || g.Source == g.Sink {
		return errors.New("source and sink must be two different vertices")
	}
	resources := len(g.Windows[0])
	for v, windows := range g.Windows {
		if len(windows) != resources {
			return fmt.Errorf("vertex %d has %d windows, but vertex 0 has %d", v, len(windows), resources)
		}
		for r, w := range windows {
			if w.Min < -MaxValue || w.Min > MaxValue {
				return fmt.Errorf("vertex %d: the start %d of window %d is out of range", v, w.Min, r)
			}
		}
	}
	for i, a := range g.Arcs {
		switch {
		case !isVertex(a.From) || !isVertex(a.To):
			return fmt.Errorf("arc %d joins %d and %d, but there are %d vertices", i, a.From, a.To, n)
		case a.Cost < -MaxValue || a.Cost > MaxValue:
			return fmt.Errorf("arc %d: the cost %d is out of range", i, a.Cost)
		case len(a.Use) != resources:
			return fmt.Errorf("arc %d uses %d resources, but the vertices have %d", i, len(a.Use), resources)
		}
		for r, use := range a.Use {
			if use < 0 || use > MaxValue {
				return fmt.Errorf("arc %d: the use %d of resource %d is out of range", i, use, r)
			}
		}
	}
	return nil
}

// network returns the graph as labeling takes it, and the cost of each arc. A
// graph with no resource is given one that counts arcs.
func (g *Graph) network() (*labeling.Network, []int64) {
	n := &labeling.Network{Source: int32(g.Source), Sink: int32(g.Sink), Resources: max(1, len(g.Windows[0]))}
	for _, windows := range g.Windows {
		if len(windows) == 0 {
			windows = []Window{{0, MaxVertices}}
		}
		for _, w := range windows {
			n.Windows = append(n.Windows, labeling.Window{Min: w.Min, Max: max(w.Max, w.Min-1)})
		}
	}
	var costs []int64
	oneArc := []int64{1}
	for _, a := range g.Arcs {
		if len(a.Use) == 0 {
			a.Use = oneArc
		}
		if a.From != a.To && a.From != g.Sink && a.To != g.Source && n.AddArc(int32(a.From), int32(a.To), a.Use) {
			costs = append(costs, a.Cost)
		}
	}
	n.Tighten()
	return n, costs
}
