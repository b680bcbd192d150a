package rank1

import (
	"cmp"
	"slices"
)

// shapes are the multipliers on four and five rows that no others dominate
// (Pecin, Pessoa, Poggi, Uchoa and Santos 2017).
var shapes = []candidate{
	{size: 4, weights: [maxMembers]int32{2, 1, 1, 1}, denominator: 3},
	{size: 5, weights: [maxMembers]int32{1, 1, 1, 1, 1}, denominator: 3},
	{size: 5, weights: [maxMembers]int32{1, 1, 1, 1, 1}, denominator: 2},
	{size: 5, weights: [maxMembers]int32{2, 2, 1, 1, 1}, denominator: 4},
	{size: 5, weights: [maxMembers]int32{3, 1, 1, 1, 1}, denominator: 4},
	{size: 5, weights: [maxMembers]int32{3, 2, 2, 1, 1}, denominator: 5},
	{size: 5, weights: [maxMembers]int32{2, 2, 2, 1, 1}, denominator: 3},
	{size: 5, weights: [maxMembers]int32{3, 3, 2, 2, 1}, denominator: 4},
}

const (
	// A customer's cuts take their other members from its nearest: this many
	// for three rows, and this many for more.
	tripleReach = 40
	climbReach  = 20
	// triplesKept is the most triples reported around one customer, and
	// triplesGrown the most that start a search for larger cuts.
	triplesKept  = 8
	triplesGrown = 3
	// minGain keeps a climb from circling on rounding errors.
	minGain = 1e-6
)

// search evaluates candidates, one member at a time.
type search struct {
	*support
	// sums has the weight that each route collects from the members placed.
	sums []uint8
	// floors[x] is x over the denominator at hand.
	floors [256]float64
	values []float64
	work   int64
}

func newSearch(s *support) *search {
	values := make([]float64, len(s.Routes))
	for k, r := range s.Routes {
		values[k] = r.Value
	}
	return &search{support: s, sums: make([]uint8, len(s.Routes)), values: values}
}

// around returns violated cuts at a customer and near it.
func (s *search) around(v int32) (found []candidate) {
	if len(s.visits[v]) == 0 {
		return nil
	}
	s.divideBy(2)
	found = append(found, candidate{members: [maxMembers]int32{v}, weights: [maxMembers]int32{1}, size: 1, denominator: 2, violation: s.gain(v, 1)})
	triples := s.triples(v)
	for _, c := range triples[:min(triplesKept, len(triples))] {
		found = append(found, c.sorted())
	}
	near := append(s.fractionalNear(v, climbReach), v)
	for _, shape := range shapes {
		if shape.size > min(s.Members, len(near)) {
			break
		}
		s.divideBy(shape.denominator)
		for _, seed := range triples[:min(triplesGrown, len(triples))] {
			shape.members = seed.members
			found = append(found, s.climb(shape, near))
		}
	}
	return slices.DeleteFunc(found, func(c candidate) bool { return c.violation < minViolation })
}

func (s *search) fractionalNear(v int32, most int) (near []int32) {
	for _, w := range s.Near[v][:min(most, len(s.Near[v]))] {
		if len(s.visits[w]) > 0 {
			near = append(near, w)
		}
	}
	return near
}

// triples returns the promising cuts on v and two others, the best first.
func (s *search) triples(v int32) (found []candidate) {
	n, near := len(s.visits), s.fractionalNear(v, tripleReach)
	withV := s.shared[int(v)*n:]
	s.place(v, 1)
	for i, a := range near {
		if withV[a] == 0 || withV[a] > integral {
			continue
		}
		withA, pair := s.shared[int(a)*n:], s.gain(a, 1)
		s.place(a, 1)
		for _, b := range near[i+1:] {
			// The three pairs' values bound the left-hand side from above.
			if withV[b] == 0 || max(withV[b], withA[b]) > integral || withV[a]+withV[b]+withA[b] < 0.9 {
				continue
			}
			found = append(found, candidate{
				members: [maxMembers]int32{v, a, b}, weights: [maxMembers]int32{1, 1, 1}, size: 3, denominator: 2,
				violation: pair + s.gain(b, 1) - 1,
			})
		}
		s.place(a, -1)
	}
	s.place(v, -1)
	alone := s.gain(v, 1)
	for i := range found {
		found[i].violation += alone
	}
	slices.SortStableFunc(found, func(a, b candidate) int { return cmp.Compare(b.violation, a.violation) })
	return found
}

// climb completes a candidate that has three members, and then exchanges one
// member at a time while the violation grows.
func (s *search) climb(c candidate, near []int32) candidate {
	c.violation = -float64(c.limit())
	for i := range c.size {
		if i >= 3 {
			c.members[i], _ = s.best(near, c.members[:i], c.weights[i])
		}
		c.violation += s.gain(c.members[i], c.weights[i])
		s.place(c.members[i], c.weights[i])
	}
	for i, settled := 0, 0; settled < c.size; i, settled = (i+1)%c.size, settled+1 {
		weight := c.weights[i]
		s.place(c.members[i], -weight)
		old := s.gain(c.members[i], weight)
		if v, gain := s.best(near, c.members[:c.size], weight); gain > old+minGain {
			c.members[i], c.violation, settled = v, c.violation+gain-old, 0
		}
		s.place(c.members[i], weight)
	}
	clear(s.sums)
	return c.sorted()
}

// best returns the customer, other than those taken, that gains most.
func (s *search) best(near, taken []int32, weight int32) (best int32, most float64) {
	most = -1
	for _, v := range near {
		if !slices.Contains(taken, v) {
			if gain := s.gain(v, weight); gain > most {
				best, most = v, gain
			}
		}
	}
	return best, most
}

// gain returns what a member would add to the left-hand side.
func (s *search) gain(v, weight int32) (gain float64) {
	for _, at := range s.visits[v] {
		sum := s.sums[at.route]
		gain += s.values[at.route] * (s.floors[sum+uint8(weight*at.times)] - s.floors[sum])
	}
	s.work += 10 + 2*int64(len(s.visits[v]))
	return gain
}

// place adds a member. Sums wrap on a route that circles very often, which
// misjudges a violation but cannot make a cut invalid.
func (s *search) place(v, weight int32) {
	for _, at := range s.visits[v] {
		s.sums[at.route] += uint8(weight * at.times)
	}
}

func (s *search) divideBy(denominator int32) {
	for x := range s.floors {
		s.floors[x] = float64(int32(x) / denominator)
	}
}
