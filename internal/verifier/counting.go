package verifier

import (
	"cmp"
	"slices"
)

// facts are what holds for all the plans of a problem.
type facts struct {
	*Problem
	stride, ceiling int64     // a plan costs a multiple of stride, and at most ceiling
	entries         int64     // the least that it costs beyond its vehicles
	horizon         int64     // a time that no route passes if it does everything as early as it can
	loads           [][]int64 // by dimension and site: the demand, cut down to the largest capacity
	holds           [][]int64 // by dimension and type, the one that skips included: the most load on a route
	required        []int64   // by dimension: the load of all who must be served
}

func newFacts(p *Problem) *facts {
	f := &facts{Problem: p}
	var distances, rates, fixed, home, opening int64
	lowest, highest := p.Vehicles[0].PerDistance, int64(0)
	for _, v := range p.Vehicles {
		lowest, highest, fixed = min(lowest, v.PerDistance), max(highest, v.PerDistance), max(fixed, v.FixedCost)
		rates, f.stride, opening = gcd(rates, v.PerDistance), gcd(f.stride, v.FixedCost), max(opening, v.Shift.Min)
	}
	for here, site := range p.Sites {
		shortest, longest, slowest := int64(mostValue), int64(0), int64(0)
		for there := range p.Sites {
			if d := p.Distance[there][here]; p.road(there, here) {
				shortest, longest, distances = min(shortest, d), max(longest, d), gcd(d, distances)
			}
			if p.road(here, there) {
				slowest = max(slowest, p.Travel[here][there])
			}
		}
		// At worst, a route waits for the last opening and then takes the slowest arc from every site.
		opening, f.horizon = max(opening, site.Windows[len(site.Windows)-1].Min), f.horizon+site.Service+slowest
		// A customer costs at least the shortest arc into it, and at most a vehicle of its own on the longest arcs.
		least, most := lowest*min(shortest, longest), fixed+highest*(longest+home)
		switch {
		case here < p.Depots:
			least, most, home = 0, 0, max(home, longest)
		case site.Optional:
			least, most, f.stride = min(least, site.Penalty), max(most, site.Penalty), gcd(f.stride, site.Penalty)
		}
		f.entries, f.ceiling = f.entries+least, f.ceiling+most
	}
	f.stride, f.horizon = max(1, gcd(f.stride, rates*distances)), f.horizon+opening
	for d := range p.dimensions() {
		f.measureLoads(d)
	}
	return f
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func (f *facts) measureLoads(dimension int) {
	var loads, holds []int64
	for _, v := range f.Vehicles {
		holds = append(holds, v.Capacities[dimension])
	}
	var required, skipped int64
	for _, site := range f.Sites {
		load := min(site.Demands[dimension], slices.Max(holds))
		if loads = append(loads, load); site.Optional {
			skipped = max(skipped, load)
		} else {
			required += load
		}
	}
	f.loads, f.holds, f.required = append(f.loads, loads), append(f.holds, append(holds, skipped)), append(f.required, required)
}

func (f *facts) wholeFleet() (fleet []Span) {
	customers, optional := int64(f.customers()), int64(0)
	for _, v := range f.Vehicles {
		fleet = append(fleet, Span{0, min(v.Count, customers)})
	}
	for _, site := range f.Sites {
		if site.Optional {
			optional++
		}
	}
	return append(fleet, Span{0, optional}, Span{min(1, customers-optional), customers})
}

// all is the row of all vehicles.
func (p *Problem) all() int { return p.skip() + 1 }

// narrowFleet drops the counts at either end of a range that no plan of the node has. If none is
// left, the node is empty.
func (n *node) narrowFleet() {
	n.fleet = slices.Clone(n.fleet)
	for before := []Span(nil); !n.empty && !slices.Equal(before, n.fleet); {
		before = slices.Clone(n.fleet)
		for row := range n.fleet {
			r := &n.fleet[row]
			for r.Min <= r.Max && !n.possible(row, r.Min) {
				r.Min++
			}
			for r.Min <= r.Max && !n.possible(row, r.Max) {
				r.Max--
			}
			n.empty = n.empty || r.Min > r.Max
		}
	}
}

// possible reports whether, with some count in a row, the counts can add up, the cheapest vehicles
// meet the target, and the largest hold the load.
func (n *node) possible(row int, count int64) bool {
	fleet := slices.Clone(n.fleet)
	fleet[row] = Span{count, count}
	types, all := fleet[:n.skip()], fleet[n.all()]
	var sum Span
	var savings []int64
	for k, r := range types {
		sum, savings = Span{sum.Min + r.Min, sum.Max + r.Max}, append(savings, -n.Vehicles[k].FixedCost)
	}
	if sum.Min > all.Max || sum.Max < all.Min || n.entries-greatest(types, true, savings, all.Min) > n.target {
		return false
	}
	for d, load := range n.required {
		if greatest(types, true, n.holds[d], all.Max) < load {
			return false
		}
	}
	return true
}

// greatest returns the most that count routes are worth, or as many as the types' ranges allow. If the low
// ends bind, each type has that many routes before any others are added.
func greatest(ranges []Span, bind bool, worth []int64, count int64) (sum int64) {
	ranges, order := slices.Clone(ranges), make([]int, len(ranges))
	for k, r := range ranges {
		if order[k] = k; bind {
			sum, count, ranges[k].Max = add(sum, mul(r.Min, worth[k])), count-r.Min, r.Max-r.Min
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(worth[b], worth[a]) })
	for _, k := range order {
		more := max(0, min(count, ranges[k].Max))
		sum, count = add(sum, mul(more, worth[k])), count-more
	}
	return sum
}

// needs reports whether at least so many routes visit a set: one fewer cannot hold its load.
func (n *node) needs(set siteSet, routes int64) bool {
	for d, loads := range n.loads {
		var load int64
		for site := range set.each {
			load += loads[site]
		}
		if greatest(n.fleet[:n.all()], false, n.holds[d], routes-1) < load {
			return true
		}
	}
	return routes == 1
}
