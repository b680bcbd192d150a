// Package rank1 holds the limited-memory rank-1 cuts of a set-partitioning
// problem (Jepsen et al. 2008; Pecin et al. 2017), and finds violated ones. It
// knows routes only as lists of customers.
package rank1

import (
	"slices"
	"sync"
)

// Arc is a directed pair of customers.
type Arc struct{ From, To int32 }

// Cut is the sum of a few customers' rows, each times Weight/Denominator, with
// both sides rounded down.
//
// A route adds up the weights of the members that it visits, and its coefficient
// gains one each time the sum passes the denominator. The remainder is forgotten
// on any arc outside the cut's memory. That only lowers coefficients, so the cut
// stays valid, and it keeps labeling fast.
//
// A cut does not change once it is in use.
type Cut struct {
	// Members is sorted, and Weights is in step with it.
	Members     []int32
	Weights     []int32
	Denominator int32
	// The memory is every arc between two of Vertices, which include the
	// members, and Arcs besides.
	Vertices []int32
	Arcs     []Arc
	// Full marks a cut that forgets nothing, which labeling cannot take.
	Full bool

	once  sync.Once
	reach []int32
	// place maps a customer to one more than its index in reach, and remembers
	// is a square table over those indexes.
	place     []int16
	remembers []bool
}

// Limit returns the right-hand side.
func (c *Cut) Limit() int32 {
	total := int32(0)
	for _, w := range c.Weights {
		total += w
	}
	return total / c.Denominator
}

// Reach lists the customers at which a route may hold a remainder.
func (c *Cut) Reach() []int32 {
	c.once.Do(c.index)
	return c.reach
}

func (c *Cut) index() {
	c.reach = slices.Clone(c.Vertices)
	for _, arc := range c.Arcs {
		c.reach = append(c.reach, arc.From, arc.To)
	}
	slices.Sort(c.reach)
	c.reach = slices.Compact(c.reach)
	c.place = make([]int16, c.reach[len(c.reach)-1]+1)
	for i, v := range c.reach {
		c.place[v] = int16(i + 1)
	}
	c.remembers = make([]bool, (len(c.reach)+1)*(len(c.reach)+1))
	for _, from := range c.Vertices {
		for _, to := range c.Vertices {
			c.remembers[c.cell(from, to)] = true
		}
	}
	for _, arc := range c.Arcs {
		c.remembers[c.cell(arc.From, arc.To)] = true
	}
}

func (c *Cut) cell(from, to int32) int {
	if int(max(from, to)) >= len(c.place) {
		return 0
	}
	return int(c.place[from])*(len(c.reach)+1) + int(c.place[to])
}

// Remembers reports whether the remainder survives all the arcs of a stretch.
func (c *Cut) Remembers(stretch []int32) bool {
	if c.Full {
		return true
	}
	c.once.Do(c.index)
	for i := 1; i < len(stretch); i++ {
		if !c.remembers[c.cell(stretch[i-1], stretch[i])] {
			return false
		}
	}
	return true
}

// Coefficient returns the coefficient of a route.
func (c *Cut) Coefficient(route []int32) int32 {
	var coefficient, remainder int32
	last := 0
	for at, v := range route {
		member := slices.Index(c.Members, v)
		if member < 0 {
			continue
		}
		if remainder > 0 && !c.Remembers(route[last:at+1]) {
			remainder = 0
		}
		remainder += c.Weights[member]
		coefficient += remainder / c.Denominator
		remainder, last = remainder%c.Denominator, at
	}
	return coefficient
}

// SameRows reports whether two cuts differ at most in their memories.
func (c *Cut) SameRows(other *Cut) bool {
	return c.Denominator == other.Denominator && slices.Equal(c.Members, other.Members) && slices.Equal(c.Weights, other.Weights)
}

// WithFullMemory returns the cut at its strongest.
func (c *Cut) WithFullMemory() *Cut {
	return &Cut{Members: c.Members, Weights: c.Weights, Denominator: c.Denominator, Full: true}
}
