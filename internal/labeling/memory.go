package labeling

import (
	"math/bits"
	"slices"
)

// Memories holds the ng memory of each vertex: the other vertices whose visits
// a path still remembers on passing it (Baldacci, Mingozzi and Roberti 2011). A
// path may not return to a vertex that it remembers.
type Memories [][]int32

// Add makes vertex v remember w, and reports whether that is new.
func (m Memories) Add(v, w int32) bool {
	if v == w || slices.Contains(m[v], w) {
		return false
	}
	// Copies of m may share the slice, so it is never written in place.
	m[v] = append(slices.Clip(m[v]), w)
	return true
}

// Join makes the members of each group remember one another.
func (m Memories) Join(groups [][]int32) {
	for _, group := range groups {
		for _, v := range group {
			all := slices.Concat(m[v], group)
			slices.Sort(all)
			m[v] = slices.DeleteFunc(slices.Compact(all), func(w int32) bool { return w == v })
		}
	}
}

// Cycles calls yield with each stretch of a path that leads from a vertex back
// to it, leaving out the return.
func Cycles(path []int32) func(yield func(cycle []int32) bool) {
	return func(yield func([]int32) bool) {
		for i, v := range path {
			if k := slices.Index(path[i+1:], v); k >= 0 && !yield(path[i:i+1+k]) {
				return
			}
		}
	}
}

// Elementary reports whether a path repeats no vertex.
func Elementary(path []int32) bool {
	for range Cycles(path) {
		return false
	}
	return true
}

// Forbid makes the vertices of a cycle remember its first, and reports whether
// any memory grew.
func (m Memories) Forbid(cycle []int32) bool {
	grew := false
	for _, v := range cycle[1:] {
		grew = m.Add(v, cycle[0]) || grew
	}
	return grew
}

// Allows reports whether a path returns only to vertices that it has forgotten.
func (m Memories) Allows(path []int32) bool {
	for cycle := range Cycles(path) {
		forgets := func(v int32) bool { return !slices.Contains(m[v], cycle[0]) }
		if !slices.ContainsFunc(cycle[1:], forgets) {
			return false
		}
	}
	return true
}

// memoryBits packs memories as a compiler packs variables into registers: two
// vertices share a bit if no memory holds both. One word is then nearly always
// enough, and crossing an arc is one AND.
type memoryBits struct {
	sets  Memories
	words int
	// bit is the position of each vertex.
	bit []int32
	// keep has, for each arc, the bits of the vertices that both its ends know.
	keep []uint64
}

func newMemoryBits(n *Network, sets Memories) *memoryBits {
	m := &memoryBits{sets: sets, words: 1, bit: assignBits(sets)}
	for _, bit := range m.bit {
		m.words = max(m.words, int(bit)/64+1)
	}
	vertices := len(sets)
	knows := make([]bool, vertices*vertices)
	for v, set := range sets {
		knows[v*vertices+v] = true
		for _, w := range set {
			knows[v*vertices+int(w)] = true
		}
	}
	m.keep = make([]uint64, len(n.Arcs)*m.words)
	for a, arc := range n.Arcs {
		head, keep := knows[int(arc.To)*vertices:], m.keep[a*m.words:]
		if head[arc.From] {
			m.set(keep, arc.From)
		}
		for _, w := range sets[arc.From] {
			if head[w] {
				m.set(keep, w)
			}
		}
	}
	return m
}

func (m *memoryBits) set(words []uint64, v int32) {
	words[m.bit[v]/64] |= 1 << (m.bit[v] % 64)
}

// assignBits gives each vertex the lowest bit that is free wherever it is
// remembered.
func assignBits(sets Memories) []int32 {
	holders := make([][]int32, len(sets))
	for v, set := range sets {
		holders[v] = append(holders[v], int32(v))
		for _, w := range set {
			holders[w] = append(holders[w], int32(v))
		}
	}
	bit := make([]int32, len(sets))
	var taken [][]uint64 // by word, then by vertex
	for v := range sets {
		for word := 0; ; word++ {
			if word == len(taken) {
				taken = append(taken, make([]uint64, len(sets)))
			}
			if at, ok := claim(taken[word], holders[v], 1); ok {
				bit[v] = int32(word*64 + at)
				break
			}
		}
	}
	return bit
}

// claim takes the lowest run of bits that is free at all the given vertices,
// and returns its start.
func claim(taken []uint64, vertices []int32, width int) (at int, ok bool) {
	var busy uint64
	for _, v := range vertices {
		busy |= taken[v]
	}
	starts := ^busy
	for i := 1; i < width; i++ {
		starts &= ^busy >> i
	}
	if starts == 0 {
		return 0, false
	}
	at = bits.TrailingZeros64(starts)
	for _, v := range vertices {
		taken[v] |= (1<<width - 1) << at
	}
	return at, true
}

// expiry says that after a time, a remembered vertex is out of reach. Having
// visited it is then no drawback (Feillet et al. 2004).
type expiry struct {
	after int64
	bit   int32
}

// expiries lists them for each vertex. A detour may be quicker than the direct
// step, so the time to a vertex is bounded below by both.
func (m *memoryBits) expiries(d *direction, resources int) [][]expiry {
	const unreachable = 1 << 61
	lists := make([][]expiry, len(m.sets))
	direct := make([]int64, len(m.sets))
	for v, set := range m.sets {
		for _, w := range set {
			direct[w] = unreachable
		}
		leastOut := int64(unreachable)
		for i := d.first[v]; i < d.first[v+1]; i++ {
			st := &d.steps[i]
			direct[st.to] = min(direct[st.to], st.time.use)
			leastOut = min(leastOut, st.time.use)
		}
		for _, w := range set {
			soonest := min(direct[w], leastOut+d.leastIn[w])
			lists[v] = append(lists[v], expiry{d.windows[int(w)*resources].Max - soonest, m.bit[w]})
		}
	}
	return lists
}
