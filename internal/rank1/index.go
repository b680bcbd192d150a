package rank1

// Index finds a route's coefficients in many cuts at once, touching only the
// cuts that have a member on the route. It serves one goroutine at a time.
type Index struct {
	cuts []*Cut
	// shares lists, for each customer, the cuts that it is a member of.
	shares [][]share
	states []state
	// routes counts the calls, so that states need no clearing.
	routes uint32
	hits   []int32
}

type share struct{ cut, weight int32 }

type state struct {
	route                        uint32
	remainder, last, denominator int32
	full                         bool
}

// NewIndex indexes cuts over the given number of customers. Nil cuts are skipped.
func NewIndex(cuts []*Cut, customers int) *Index {
	x := &Index{cuts: cuts, shares: make([][]share, customers), states: make([]state, len(cuts))}
	for k, c := range cuts {
		if c == nil {
			continue
		}
		x.states[k] = state{denominator: c.Denominator, full: c.Full}
		for i, v := range c.Members {
			x.shares[v] = append(x.shares[v], share{int32(k), c.Weights[i]})
		}
	}
	return x
}

// Hits lists the position of each cut once for each unit of the route's
// coefficient in it. The list is valid until the next call.
func (x *Index) Hits(route []int32) []int32 {
	x.routes++
	hits := x.hits[:0]
	for at, v := range route {
		for _, sh := range x.shares[v] {
			s := &x.states[sh.cut]
			if s.route != x.routes || (!s.full && s.remainder > 0 && !x.cuts[sh.cut].Remembers(route[s.last:at+1])) {
				s.route, s.remainder = x.routes, 0
			}
			s.last = int32(at)
			if s.remainder += sh.weight; s.remainder >= s.denominator {
				s.remainder -= s.denominator
				hits = append(hits, sh.cut)
			}
		}
	}
	x.hits = hits
	return hits
}
