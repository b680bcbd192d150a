package verifier

import "slices"

// graph has the arcs that are left to one vehicle type.
type graph struct {
	resource int // the one that the windows of the arcs bound
	arcs     []arc
}

// arc has a window for the level at its head. A path that comes early waits. A customer with
// several windows is entered by parallel arcs.
type arc struct {
	from, to int
	Span
}

// window returns the levels that a type can have of a resource at a vertex: the number of arcs so
// far, the start of service, or the load so far.
func (f *facts) window(k, resource, v int) Span {
	switch resource {
	case Stops:
		return Span{0, int64(f.customers()) + 1}
	case Time:
		w := f.hours(k)
		if windows := f.Sites[v].Windows; v != depot {
			w = w.and(Span{windows[0].Min, windows[len(windows)-1].Max})
		}
		return w.and(Span{0, f.horizon})
	}
	return Span{f.Sites[v].Demands[resource-FirstLoad], f.Vehicles[k].Capacities[resource-FirstLoad]}
}

// use returns what an arc takes of a resource.
func (f *facts) use(k, resource, from, to int) int64 {
	switch resource {
	case Stops:
		return 1
	case Time:
		_, time, _ := f.leg(k, from, to)
		return time
	}
	return f.Sites[to].Demands[resource-FirstLoad]
}

func (s Span) and(other Span) Span { return Span{max(s.Min, other.Min), min(s.Max, other.Max)} }

// arcsOf returns the arcs of a type that the node allows, with windows on the first of some resources.
func (n *node) arcsOf(k int, resources []int) []arc {
	g := n.graphs[k]
	if g.arcs == nil || g.resource != resources[0] {
		g = n.wholeGraph(k, resources)
	}
	return slices.DeleteFunc(slices.Clone(g.arcs), func(a arc) bool {
		return slices.ContainsFunc(n.bans, func(banned func(k, from, to int) bool) bool { return banned(k, a.from, a.to) })
	})
}

func (n *node) wholeGraph(k int, resources []int) graph {
	g := graph{resources[0], []arc{}}
	isVertex := func(v int) bool {
		return v == depot || (n.isCustomer(v) && (k == n.skip() || !slices.Contains(n.Sites[v].Barred, k)))
	}
	for from := range n.Sites {
		n.poll()
		for to := range n.Sites {
			overruns := func(resource int) bool {
				tail, head := n.window(k, resource, from), n.window(k, resource, to)
				return tail.Min > tail.Max || max(head.Min, tail.Min+n.use(k, resource, from, to)) > head.Max
			}
			if _, _, allowed := n.leg(k, from, to); allowed && isVertex(from) && isVertex(to) && !slices.ContainsFunc(resources, overruns) {
				g.arcs = n.appendArcs(g.arcs, k, g.resource, from, to)
			}
		}
	}
	return g
}

// appendArcs appends an arc for each window at the head, up to the first that no path can be late for.
func (f *facts) appendArcs(arcs []arc, k, resource, from, to int) []arc {
	tail, head, use := f.window(k, resource, from), f.window(k, resource, to), f.use(k, resource, from, to)
	if resource != Time || to == depot {
		return append(arcs, arc{from, to, head})
	}
	for _, w := range f.Sites[to].Windows {
		if w = w.and(head); max(w.Min, tail.Min+use) <= w.Max {
			if arcs = append(arcs, arc{from, to, w}); tail.Max+use <= w.Max {
				break
			}
		}
	}
	return arcs
}
