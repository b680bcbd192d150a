package verifier

import (
	"math/bits"
	"slices"
)

// prices are duals that have been checked against a node. Each of its plans costs, in their steps,
// at least their value plus the reduced costs of its routes.
type prices struct {
	*node
	*Duals
	value       int64
	limit       int64      // if the floor holds, each route of those plans has a reduced cost under it
	lossByType  []int64    // the most by which a route of each type is under zero
	lossByFirst []int64    // the same for the routes that start at each customer
	sets        [][]uint64 // for each site, a bit for each capacity cut that it is in
	shares      [][]share  // for each site, its weights in the rank-1 cuts
	touched     []uint64   // the capacity cuts of the latest route that was priced
	remainders  []int      // and its remainders in the rank-1 cuts
}

type share struct{ cut, weight int }

func newPrices(n *node, d *Duals) *prices {
	require(d.Scale > 0, "the scale is not positive")
	require(len(d.Customers) == n.customers() && len(d.Fleet) == len(n.fleet) && len(d.Branches) == len(n.bounds),
		"there is not one dual for each customer, row of the fleet and answer on entries")
	p := &prices{node: n, Duals: d, lossByType: make([]int64, n.all()), lossByFirst: make([]int64, len(n.Sites))}
	p.limit = add(sub(mul(n.target, d.Scale), d.Floor), 1)
	for _, dual := range d.Customers {
		p.press(dual, Span{1, 1})
	}
	for row, dual := range d.Fleet {
		p.press(dual, n.fleet[row])
	}
	for i, dual := range d.Branches {
		p.press(dual, n.bounds[i].Span)
	}
	p.takeCapacityCuts()
	p.takeRank1Cuts()
	return p
}

// press adds the least that a dual times the activity of its row can be.
func (p *prices) press(dual int64, row Span) {
	p.value = add(p.value, mul(max(dual, 0), row.Min)+mul(min(dual, 0), row.Max))
}

func (p *prices) takeCapacityCuts() {
	p.touched = make([]uint64, (len(p.Capacity)+63)/64)
	for range p.Sites {
		p.sets = append(p.sets, slices.Clone(p.touched))
	}
	for i, cut := range p.Capacity {
		set := p.setOf(cut.Set)
		require(cut.Dual >= 0, "the dual of capacity cut %d is negative", i)
		require(len(cut.Set) > 0 && cut.Routes > 0 && p.needs(set, cut.Routes), "the set of capacity cut %d does not need %d routes", i, cut.Routes)
		p.press(cut.Dual, Span{Min: cut.Routes})
		for site := range set.each {
			p.sets[site][i/64] |= 1 << (i % 64)
		}
	}
}

func (p *prices) takeRank1Cuts() {
	p.shares, p.remainders = make([][]share, len(p.Sites)), make([]int, len(p.Rank1))
	for i, cut := range p.Rank1 {
		p.setOf(slices.Concat(cut.Members, cut.Vertices, cut.Arcs))
		require(cut.Dual <= 0, "the dual of rank-1 cut %d is positive", i)
		require(within(cut.Denominator, 2, 64) && len(cut.Weights) == len(cut.Members) && len(cut.Arcs)%2 == 0, "rank-1 cut %d is malformed", i)
		total := 0
		for m, site := range cut.Members {
			require(within(cut.Weights[m], 1, cut.Denominator-1), "a weight of rank-1 cut %d is out of range", i)
			p.shares[site], total = append(p.shares[site], share{i, cut.Weights[m]}), total+cut.Weights[m]
		}
		p.press(cut.Dual, Span{Max: int64(total / cut.Denominator)})
	}
}

// vehicleDual returns what the rows of the fleet pay for a route of a type.
func (p *prices) vehicleDual(k int) int64 {
	if k == p.skip() {
		return p.Fleet[k]
	}
	return add(p.Fleet[k], p.Fleet[p.all()])
}

// reducedCost prices a route, or the start of one. It counts once in a capacity cut however often it
// enters the set, and no rank-1 cut forgets anything.
func (p *prices) reducedCost(r *route) int64 {
	paid := p.vehicleDual(r.vehicle)
	clear(p.touched)
	clear(p.remainders)
	for _, stop := range r.stops {
		paid = add(paid, p.Customers[int(stop)-p.Depots])
		for w, word := range p.sets[stop] {
			p.touched[w] |= word
		}
		for _, s := range p.shares[stop] {
			cut := &p.Rank1[s.cut]
			if p.remainders[s.cut] += s.weight; p.remainders[s.cut] >= cut.Denominator {
				p.remainders[s.cut], paid = p.remainders[s.cut]-cut.Denominator, add(paid, cut.Dual)
			}
		}
	}
	for w, word := range p.touched {
		paid = add(paid, p.capacityDuals(w, word))
	}
	for i, dual := range p.Branches {
		paid = add(paid, mul(dual, p.bounds[i].set.entries(r.stops)))
	}
	return sub(mul(r.cost, p.Scale), paid)
}

func (p *prices) capacityDuals(w int, word uint64) (sum int64) {
	for ; word != 0; word &= word - 1 {
		sum = add(sum, p.Capacity[64*w+bits.TrailingZeros64(word)].Dual)
	}
	return sum
}

// arcCost returns the part of a reduced cost that lies on an arc. The arcs of a route and its rank-1
// cuts add up to no more than reducedCost, since a capacity cut here pays for each entry.
func (p *prices) arcCost(k, from, to int) int64 {
	var paid int64
	if from == depot {
		paid = p.vehicleDual(k)
	}
	if to != depot {
		paid = add(paid, p.Customers[to-p.Depots])
	}
	for w, word := range p.sets[to] {
		paid = add(paid, p.capacityDuals(w, word&^p.sets[from][w]))
	}
	for i, dual := range p.Branches {
		if set := p.bounds[i].set; set.has(to) && !set.has(from) {
			paid = add(paid, dual)
		}
	}
	cost, _, _ := p.leg(k, from, to)
	return sub(mul(cost, p.Scale), paid)
}

// note takes the reduced cost of a route of some type and first customer.
func (p *prices) note(k, first int, cost int64) {
	if p.fleet[k].Max > 0 {
		p.lossByType[k], p.lossByFirst[first] = max(p.lossByType[k], sub(0, cost)), max(p.lossByFirst[first], -cost)
	}
}

// checkFloor follows the noting of the cheapest routes. Those below zero lower the value by at most
// the least for each vehicle, and also by at most the least for each first customer.
func (p *prices) checkFloor() {
	byType := add(greatest(p.fleet[:p.skip()], false, p.lossByType, p.fleet[p.all()].Max), mul(p.lossByType[p.skip()], p.fleet[p.skip()].Max))
	var loss int64
	for _, more := range p.lossByFirst {
		loss = min(add(loss, more), byType)
	}
	require(sub(p.value, loss) >= p.Floor, "the duals give a floor of %d, not %d", p.value-loss, p.Floor)
}
