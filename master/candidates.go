package master

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

// minFraction is the least distance from a whole number worth branching on.
const minFraction = 1e-3

// candidate is a question that the solution leaves open.
type candidate struct {
	task.Decision
	score float64
}

// fraction returns the distance of x from the nearest whole number.
func fraction(x float64) float64 { return math.Abs(x - math.Round(x)) }

// candidates returns at most count questions, taken in turn from the best of
// each kind.
func (n *node) candidates(count int) (chosen []candidate) {
	kinds := [][]candidate{n.fleetCandidates(), n.flowCandidates(), n.typeCandidates(), n.setCandidates(), n.pairCandidates()}
	for k, kind := range kinds {
		kinds[k] = filtered(kind, func(c candidate) bool { return c.score > minFraction })
		slices.SortStableFunc(kinds[k], byScore)
	}
	for rank := 0; rank < count && len(chosen) < count; rank++ {
		for _, kind := range kinds {
			if rank < len(kind) {
				chosen = append(chosen, kind[rank])
			}
		}
	}
	return chosen[:min(count, len(chosen))]
}

func byScore(a, b candidate) int { return cmp.Compare(b.score, a.score) }

// pair is the two numbers of a question.
type pair [2]int32

// sums adds up the values of the routes, under each pair that they yield.
func (n *node) sums(pairs func(r task.Route, yield func(a, b int32))) map[pair]float64 {
	sums := map[pair]float64{}
	for r, value := range n.lp.used {
		pairs(r, func(a, b int32) { sums[pair{a, b}] += value })
	}
	return sums
}

// ask makes candidates of the sums that lie between zero and one.
func ask(q task.Question, sums map[pair]float64) (found []candidate) {
	for _, p := range slices.SortedFunc(maps.Keys(sums), func(a, b pair) int { return slices.Compare(a[:], b[:]) }) {
		found = append(found, candidate{task.Decision{Question: q, A: p[0], B: p[1]}, min(sums[p], 1-sums[p])})
	}
	return found
}

func (n *node) fleetCandidates() (found []candidate) {
	for k, sides := range n.lp.fleet {
		if used := n.lp.Activities[int(n.customers)+k]; used > float64(sides.Min) && used < float64(sides.Max) {
			found = append(found, candidate{task.Decision{Question: task.FleetOver, A: int32(k), B: int32(used)}, fraction(used)})
		}
	}
	return found
}

// flowCandidates asks about edges that can be driven both ways, and else about
// arcs. A long one is preferred, since doing without it changes more.
func (n *node) flowCandidates() []candidate {
	arcs := n.sums(func(r task.Route, yield func(a, b int32)) {
		for from, to := range r.Arcs(n.customers) {
			yield(from, to)
		}
	})
	edges := map[pair]float64{}
	for p, flow := range arcs {
		switch inner := max(p[0], p[1]) < n.customers; {
		case inner && n.mayDrive(p[1], p[0]):
			edges[pair{min(p[0], p[1]), max(p[0], p[1])}] += flow
			delete(arcs, p)
		case !inner && n.symmetric:
			delete(arcs, p)
		}
	}
	found := append(ask(task.UsesEdge, edges), ask(task.UsesArc, arcs)...)
	for i := range found {
		if c := &found[i]; c.score > minFraction {
			length, _, road := n.leg(0, c.A, c.B)
			if !road { // for the first type
				length = 0
			}
			c.score = minFraction + c.score*math.Pow(1+float64(length), lengthPreference)
		}
	}
	return found
}

const lengthPreference = 0.3

func (n *node) mayDrive(from, to int32) bool {
	return n.pool != nil || slices.ContainsFunc(n.graphs, func(g *graph) bool { return g.arc(from, to) >= 0 })
}

func (n *node) typeCandidates() []candidate {
	if n.types() == 1 {
		return nil
	}
	return ask(task.ServedBy, n.sums(func(r task.Route, yield func(a, b int32)) {
		for _, v := range r.Stops {
			yield(v, r.Vehicle)
		}
	}))
}

// setCandidates asks how often tightly knit sets of customers are entered.
func (n *node) setCandidates() (found []candidate) {
	merit := func(c *cutset) float64 {
		if len(c.members) < 3 || c.entries < 1 || c.entries > float64(c.needed+1) {
			return 0
		}
		return (fraction(c.entries) - 0.2) * math.Sqrt(float64(len(c.members)))
	}
	for _, c := range n.growSets(merit) {
		found = append(found, candidate{task.Decision{Question: task.EntriesOver, B: int32(c.entries), Set: c.members}, merit(&c)})
	}
	return found
}

func (n *node) pairCandidates() []candidate {
	if n.pool == nil {
		return nil
	}
	return ask(task.Together, n.sums(func(r task.Route, yield func(a, b int32)) {
		for i, a := range r.Stops {
			for _, b := range r.Stops[:i] {
				yield(min(a, b), max(a, b))
			}
		}
	}))
}
