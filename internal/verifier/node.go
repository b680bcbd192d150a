package verifier

import "slices"

// node is a part of the plans that would refute the claim: those that cost at most the target. The
// root has them all, a step loses none, and a leaf is shown to have none.
//
// A node is copied for each step, and what it points to is replaced, never changed.
type node struct {
	*facts
	target int64
	poll   func()                       // halts a step whose result is no longer wanted
	empty  bool                         // whether counting has shown that there is no such plan
	fleet  []Span                       // the routes of each type, the customers left out, and all vehicles
	bans   []func(k, from, to int) bool // the answers that forbid arcs
	bounds []entryBound                 // the answers on the entries into a set
	// Each route of the node's plans is a path in the graph of its type, or once the node has been
	// enumerated, costs no less than the route of its class in the pool.
	graphs     []graph
	enumerated bool
	pool       []*route
}

type entryBound struct {
	set siteSet
	Span
}

// newRoot returns the node of the plans that cost less than a bound.
func newRoot(f *facts, bound int64) *node {
	n := &node{facts: f, target: -1, fleet: f.wholeFleet(), graphs: make([]graph, f.skip()+1)}
	if bound > 0 {
		n.target = min(bound-1, f.ceiling) / f.stride * f.stride
	}
	n.narrowFleet()
	return n
}

// take does a step other than a branching.
func (n *node) take(s *Step) {
	if s.Duals == nil {
		require(s.Kind == Close, "the step has no duals")
		require(n.empty, "counting vehicles does not rule out a plan of cost %s", n.format(n.target))
	}
	if n.empty {
		return
	}
	require(s.Kind == Close || n.enumerated == (s.Kind == Shrink), "the step does not suit whether the node has a pool")
	p := newPrices(n, s.Duals)
	require(s.Kind != Close || p.limit <= 0, "its floor does not rule out a plan of cost %s", n.format(n.target))
	if n.enumerated {
		n.inspect(p)
	} else {
		n.label(p, s.Kind)
	}
	p.checkFloor()
}

// label does a step on the graphs.
func (n *node) label(p *prices, kind string) {
	require(len(p.Relaxations) == n.skip(), "there is not one relaxation for each vehicle type")
	n.graphs = slices.Clone(n.graphs)
	for k, relaxation := range append(slices.Clone(p.Relaxations), Relaxation{Resources: []int{Stops}}) {
		if n.fleet[k].Max == 0 {
			continue
		}
		l := newLabeling(p, k, &relaxation)
		l.run(kind == Fix)
		l.findLeast()
		switch kind {
		case Fix:
			n.graphs[k] = l.fixed()
		case Enumerate:
			n.pool = append(n.pool, l.enumerate()...)
		}
	}
	n.enumerated = kind == Enumerate
}

// inspect does a step on the pool.
func (n *node) inspect(p *prices) {
	n.drop(func(r *route) bool {
		n.poll()
		cost := p.reducedCost(r)
		p.note(r.vehicle, int(r.stops[0]), cost)
		return cost >= p.limit
	})
}
