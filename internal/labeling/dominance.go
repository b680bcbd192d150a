package labeling

import "math"

// dominated reports whether labels on a shelf, which is sorted by cost, make a
// label at the current bucket needless.
//
// One label dominates another if it can take every completion of the other at
// no more cost: it has used no more of any resource, remembers nothing more that
// is still in reach, and is cheaper by the cut penalties that it is nearer to.
func (s *side) dominated(by *shelf, l *label, rest []uint64) bool {
	e := s.engine
	cost, time, load, allowed := l.cost, l.time, l.load, l.memory|s.expired[0]
	if e.query.Load == LoadUnranked {
		load = math.MaxInt64
	}
	const nobody = -2
	barred := int32(nobody)
	labels := by.labels
	for i := range labels {
		other := &labels[i]
		if other.cost > cost {
			s.work += int64(i)
			return false
		}
		// One branch for three tests: a difference is negative where other is worse.
		if other.memory&^allowed|uint64((time-other.time)|(load-other.load))>>63 != 0 {
			continue
		}
		if e.stride > 0 {
			s.work += restWork
			otherRest := by.restOf(i, e.stride)
			if !s.tally.within(otherRest, rest, cost-other.cost) || (e.wide() && !s.coversWide(otherRest, rest)) {
				continue
			}
		}
		// Where 2-cycles are barred, other cannot go back to where it came from.
		// So l must share that loss, or be dominated from two different vertices.
		if e.query.NoTwoCycles && other.previous != l.previous && (barred == nobody || barred == other.previous) {
			barred = other.previous
			continue
		}
		s.work += int64(i)
		return true
	}
	s.work += int64(len(labels))
	return false
}

func (s *side) coversWide(a, b []uint64) bool {
	e := s.engine
	for w := e.memoryAt; w < e.extraAt; w++ {
		if a[w]&^(b[w]|s.expired[w-e.memoryAt+1]) != 0 {
			return false
		}
	}
	for w := e.extraAt; w < e.stride; w++ {
		if a[w] > b[w] {
			return false
		}
	}
	return true
}
