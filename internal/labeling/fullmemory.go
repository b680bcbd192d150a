package labeling

import "math/bits"

// fullMemory finds the cuts' true remainders from the set of a path's vertices.
// A search that has those sets can thus charge each cut as if it forgot nothing.
// Completion bounds stay valid, since forgetting only lowers what is charged.
//
// For joining, each cut has a bit for each remainder but zero, in so many words.
type fullMemory struct {
	// members lists, for each vertex, the cuts that it is a member of.
	members [][]membership
	cuts    []digitField
	// costs has the penalty of each bit's cut.
	costs []int64
	words int
}

type membership struct {
	cut                        int32
	word                       uint16
	shift, weight, denominator uint8
	mask                       uint64
}

// digitField is where a cut's bits are.
type digitField struct {
	word               uint16
	shift, denominator uint8
}

func (c *counters) fullMemory(vertices int) fullMemory {
	m := fullMemory{members: make([][]membership, vertices)}
	for i, p := range c.order {
		word, shift, denominator := uint16(c.spots[i]/64), uint8(c.spots[i]%64), uint8(p.Cut.Denominator)
		for k, v := range p.Cut.Members {
			mask := uint64(1<<counterWidth(p.Cut)-1) << shift
			m.members[v] = append(m.members[v], membership{int32(i), word, shift, uint8(p.Cut.Weights[k]), denominator, mask})
		}
		for len(m.costs)%64+int(denominator) > 65 {
			m.costs = append(m.costs, 0)
		}
		m.cuts = append(m.cuts, digitField{uint16(len(m.costs) / 64), uint8(len(m.costs) % 64), denominator})
		for range denominator - 1 {
			m.costs = append(m.costs, p.Cost)
		}
	}
	m.words = (len(m.costs) + 63) / 64
	return m
}

// count finds the remainder of a set in each cut, and returns the work done.
func (m *fullMemory) count(remainders []uint8, set []uint64) (work int64) {
	clear(remainders)
	for w, word := range set {
		for ; word != 0; word &= word - 1 {
			members := m.members[64*w+bits.TrailingZeros64(word)]
			for i := range members {
				sum := uint(remainders[members[i].cut] + members[i].weight)
				remainders[members[i].cut] = uint8(min(sum, sum-uint(members[i].denominator)))
			}
			work += int64(len(members))
		}
	}
	return work / 2
}

// restore puts into a state the remainders of the cuts that v is a member of.
func (m *fullMemory) restore(v int32, state []uint64, remainders []uint8) {
	for i := range m.members[v] {
		r := &m.members[v][i]
		state[r.word] = state[r.word]&^r.mask | uint64(remainders[r.cut])<<(r.shift&63)
	}
}

// digits sets the bit of each remainder but zero, without a branch that is hard to predict.
func (m *fullMemory) digits(digits []uint64, remainders []uint8) {
	for cut, remainder := range remainders {
		f := m.cuts[cut]
		digits[f.word] |= 1 << (remainder & 63) >> 1 << (f.shift & 63)
	}
}

// carries sets just the bits of the remainders that would fill a cut together with the given
// ones. It returns the work done.
func (m *fullMemory) carries(carries []uint64, remainders []uint8) int64 {
	clear(carries)
	for cut, remainder := range remainders {
		f := m.cuts[cut]
		carries[f.word] |= (1<<(remainder&63) - 1) << ((f.shift + f.denominator - 1 - remainder) & 63)
	}
	return int64(len(remainders) / 2)
}

// pays reports whether two half paths pay at least some amount when they are joined.
func (m *fullMemory) pays(carries, digits []uint64, amount int64) bool {
	for w := 0; w < len(carries) && amount > 0; w++ {
		for full := carries[w] & digits[w]; full != 0; full &= full - 1 {
			amount -= m.costs[64*w+bits.TrailingZeros64(full)]
		}
	}
	return amount <= 0
}
