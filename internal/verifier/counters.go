package verifier

import (
	"cmp"
	"math/bits"
	"slices"
)

// counter follows a path through a rank-1 cut. It adds up the weights of the members that the path
// visits, and charges a penalty each time the sum reaches the denominator. On an arc outside the
// cut's memory it forgets the remainder, and so it never charges more than the cut itself does.
//
// An ng memory is one more counter for each customer, of weight 1 in 2, with a penalty that forbids
// a path. It never charges a path that visits the customer only once.
type counter struct {
	Rank1Cut
	penalty int64
	index   int // that of the cut in its step, or -1 for the memory of a customer
	// A label holds the remainder as so many ones in a field of one word. The two sides fill it from opposite ends.
	word, shift int
	field       int64
}

// code returns the bits of a remainder.
func (c *counter) code(remainder int, backward bool) int64 {
	shift := c.shift
	if backward {
		shift += c.Denominator - 1 - remainder
	}
	return (1<<remainder - 1) << shift
}

// place is what the bits of a label mean at one vertex. Counters that have no vertex in common
// share bits.
type place struct {
	counters     []*counter
	visits       []visit
	taken, inner []int64 // the bits of the fields, and all but the highest of each
	penalties    [][64]int64
}

// visit is the weight of a vertex in a counter.
type visit struct {
	*counter
	weight int
}

// counters are all those of one labeling.
type counters struct {
	places []place
	words  int
	kept   []int64 // for each pair of vertices, the bits that the arc between them remembers
}

func newCounters(p *prices, memories [][]int) *counters {
	all := memoryCounters(p.Problem, memories)
	for i, cut := range p.Rank1 {
		all = append(all, &counter{Rank1Cut: cut, penalty: sub(0, cut.Dual), index: i})
	}
	// A comparison of labels ends soonest if it meets the highest penalties first.
	slices.SortStableFunc(all, func(a, b *counter) int { return cmp.Compare(b.penalty, a.penalty) })
	c := &counters{places: make([]place, len(p.Sites))}
	for _, x := range all {
		p.poll()
		c.settle(x, slices.Collect(p.setOf(slices.Concat(x.Members, x.Vertices, x.Arcs)).each))
	}
	c.kept = make([]int64, len(p.Sites)*len(p.Sites)*c.words)
	for _, x := range all {
		p.poll()
		vertices := slices.Collect(p.setOf(x.Vertices).each)
		for _, from := range vertices {
			for _, to := range vertices {
				c.keptOn(from, to)[x.word] |= x.field
			}
		}
		for ends := range slices.Chunk(x.Arcs, 2) {
			c.keptOn(ends[0], ends[1])[x.word] |= x.field
		}
	}
	return c
}

func memoryCounters(p *Problem, memories [][]int) (all []*counter) {
	require(len(memories) <= p.customers(), "there are more memories than customers")
	for site := p.Depots; site < len(p.Sites); site++ {
		cut := Rank1Cut{Members: []int{site}, Weights: []int{1}, Denominator: 2, Vertices: []int{site}}
		all = append(all, &counter{Rank1Cut: cut, penalty: forbidden, index: -1})
	}
	for i, memory := range memories {
		for site := range p.setOf(memory).each {
			c := all[site-p.Depots]
			c.Vertices = append(c.Vertices, p.Depots+i)
		}
	}
	return all
}

func (c *counters) keptOn(from, to int) []int64 {
	return c.kept[(from*len(c.places)+to)*c.words:][:c.words]
}

// settle gives a counter the first field that is free at all the vertices of its reach.
func (c *counters) settle(x *counter, reach []int) {
	for x.word = 0; !c.findField(x, reach); {
		x.word++
	}
	for _, v := range reach {
		at := &c.places[v]
		at.counters = append(at.counters, x)
		at.taken[x.word] |= x.field
		at.inner[x.word] |= x.code(x.Denominator-2, false)
		for bit := range x.Denominator - 1 {
			at.penalties[x.word][x.shift+bit] = x.penalty
		}
	}
	for i, v := range x.Members {
		c.places[v].visits = append(c.places[v].visits, visit{x, x.Weights[i]})
	}
}

// findField tries the counter's word. The sign bit stays free.
func (c *counters) findField(x *counter, reach []int) bool {
	if x.word == c.words {
		c.words++
		require(c.words <= 128, "there are too many cuts")
		for v := range c.places {
			at := &c.places[v]
			at.taken, at.inner, at.penalties = append(at.taken, 0), append(at.inner, 0), append(at.penalties, [64]int64{})
		}
	}
	var taken int64
	for _, v := range reach {
		taken |= c.places[v].taken[x.word]
	}
	for x.shift = 0; x.shift+x.Denominator <= 64; x.shift++ {
		if x.field = x.code(x.Denominator-1, false); x.field&taken == 0 {
			return true
		}
	}
	return false
}

// visit adds the vertex's weights to a state, and returns the penalties that fall due.
func (at *place) visit(state []int64, backward bool) (due int64) {
	for _, v := range at.visits {
		remainder := bits.OnesCount64(uint64(state[v.word]&v.field)) + v.weight
		if remainder >= v.Denominator {
			remainder, due = remainder-v.Denominator, due+v.penalty
		}
		state[v.word] = state[v.word]&^v.field | v.code(remainder, backward)
	}
	return due
}

// charge takes from some slack the penalty of each counter in which two states have bits in common.
// It stops once that is negative.
func (at *place) charge(a, b []int64, slack int64) int64 {
	for w, inner := range at.inner {
		common := a[w] & b[w]
		// The bits in common form one run in each field, and its highest stands for it.
		for common &^= common >> 1 & inner; common != 0; common &= common - 1 {
			if slack -= at.penalties[w][bits.TrailingZeros64(uint64(common))&63]; slack < 0 {
				return slack
			}
		}
	}
	return slack
}
