package master

import (
	"cmp"
	"slices"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

// minShortfall is the least violation for which a capacity cut is added.
const minShortfall = 0.03

// link is the solution's flow between a customer and another, both ways summed.
type link struct {
	to   int32
	flow float64
}

// cutset is a set of customers with the flow that enters it.
type cutset struct {
	members []int32
	entries float64
	// needed is the number of vehicles that its demand takes.
	needed int32
}

func (c *cutset) shortfall() float64 { return float64(c.needed) - c.entries }

// capacityCuts returns violated rounded capacity cuts: a set of customers must
// be entered by as many vehicles as its demand takes.
func (n *node) capacityCuts() (rows []task.Row) {
	if !n.settings.Uses(task.CapacityCuts) {
		return nil
	}
	defer n.stats.Spent(task.Separating, time.Now())
	sets := n.growSets(func(c *cutset) float64 { return c.shortfall() - minShortfall })
	for _, c := range sets[:min(len(sets), n.tuning.capacityCuts)] {
		rows = append(rows, task.Row{Set: c.members, Entries: task.Range{Min: c.needed, Max: task.Unbounded}})
	}
	n.stats.Counts[task.CapacityCutsAdded] += int64(len(rows))
	return rows
}

// growSets grows a set from each customer, always by the one most tightly
// linked to it. It returns the best of each for each number of vehicles, if its
// merit is positive, without repeats and with the best first.
func (n *node) growSets(merit func(*cutset) float64) (sets []cutset) {
	links := n.links()
	for seed := range n.customers {
		sets = append(sets, n.growSet(seed, links, merit)...)
	}
	for _, c := range sets {
		slices.Sort(c.members)
	}
	slices.SortFunc(sets, func(a, b cutset) int { return slices.Compare(a.members, b.members) })
	sets = slices.CompactFunc(sets, func(a, b cutset) bool { return slices.Equal(a.members, b.members) })
	slices.SortStableFunc(sets, func(a, b cutset) int { return cmp.Compare(merit(&b), merit(&a)) })
	return sets
}

// largestSet keeps the search quadratic on large problems.
const largestSet = 150

func (n *node) growSet(seed int32, links [][]link, merit func(*cutset) float64) (best []cutset) {
	const inside = -1
	pull, border := make([]float64, n.customers), []int32{seed}
	var c cutset
	var demand loads
	for len(border) > 0 && len(c.members) < largestSet {
		at := 0
		for i, v := range border {
			if pull[v] > pull[border[at]] {
				at = i
			}
		}
		v := border[at]
		border = slices.Delete(border, at, at+1)
		demand.add(&n.demands[v])
		c = cutset{append(c.members, v), c.entries + n.lp.Activities[v] - pull[v], n.routesFor(&demand, n.lp.fleet)}
		pull[v] = inside
		for _, l := range links[v] {
			if pull[l.to] == 0 {
				border = append(border, l.to)
			}
			if pull[l.to] != inside {
				pull[l.to] += l.flow
			}
		}
		n.pace.Work += int64(40 + 2*len(border))
		switch last := len(best) - 1; {
		case merit(&c) <= 0:
		case last < 0 || best[last].needed != c.needed:
			best = append(best, c)
		case merit(&c) > merit(&best[last])+zero:
			best[last] = c
		}
	}
	for i := range best {
		best[i].members = slices.Clone(best[i].members)
	}
	return best
}

func (n *node) links() [][]link {
	links := make([][]link, n.customers)
	add := func(from, to int32, flow float64) {
		if i := slices.IndexFunc(links[from], func(l link) bool { return l.to == to }); i >= 0 {
			links[from][i].flow += flow
		} else {
			links[from] = append(links[from], link{to, flow})
		}
	}
	for r, value := range n.lp.used {
		for i := 1; i < len(r.Stops); i++ {
			add(r.Stops[i-1], r.Stops[i], value)
			add(r.Stops[i], r.Stops[i-1], value)
		}
	}
	return links
}
