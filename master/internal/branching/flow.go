package branching

import (
	"math"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/support"
)

// lengthPreference is the power of its length by which an arc's score grows:
// doing without a long one changes more.
const lengthPreference = 0.3

// flow asks about edges that can be driven both ways, and else about arcs.
var flow = kind{
	questions:  []task.Question{task.UsesEdge, task.UsesArc},
	ordered:    true,
	candidates: flowCandidates,
	forbids: func(d *task.Decision, a arc) bool {
		switch {
		case a.from == d.A && a.to == d.B:
			return !d.Yes
		case d.Question == task.UsesEdge:
			return !d.Yes && a.from == d.B && a.to == d.A
		default:
			return d.Yes && ((a.from == d.A && a.from < a.customers) || (a.to == d.B && a.to < a.customers))
		}
	},
	admits: func(d *task.Decision, r task.Route) bool {
		if d.Question != task.UsesEdge || !d.Yes {
			return true
		}
		a, b := slices.Index(r.Stops, d.A), slices.Index(r.Stops, d.B)
		return max(a, b) < 0 || (min(a, b) >= 0 && max(a-b, b-a) == 1)
	},
	constrain: func(d *task.Decision, lp LP, enumerated bool) {
		if d.Question == task.UsesEdge && d.Yes && !enumerated {
			// Two customers are next to each other if their set is entered just once.
			lp.AddRows([]task.Row{{Set: []int32{d.A, d.B}, Entries: task.Range{Max: 1}, Decided: true}})
		}
	},
}

func flowCandidates(s *support.Solution) []Candidate {
	arcs := sumPairs(s, func(r task.Route, yield func(a, b int32)) {
		for from, to := range r.Arcs(s.Customers) {
			yield(from, to)
		}
	})
	edges := map[pair]float64{}
	for p, value := range arcs {
		switch inner := max(p[0], p[1]) < s.Customers; {
		case inner && s.HasArc(p[1], p[0]):
			edges[pair{min(p[0], p[1]), max(p[0], p[1])}] += value
			delete(arcs, p)
		case !inner && s.Symmetric:
			delete(arcs, p)
		}
	}
	found := append(ask(task.UsesEdge, edges), ask(task.UsesArc, arcs)...)
	for i := range found {
		if c := &found[i]; c.Score > MinFraction {
			length, _, road := s.Leg(0, c.A, c.B)
			if !road { // for the first type
				length = 0
			}
			c.Score *= math.Pow(1+float64(length), lengthPreference)
		}
	}
	return found
}
