package executor

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// The heuristic earns a share of the proof's work.
const (
	// The share falls as runs find nothing: to half, once all the work is patience times
	// that up to the latest gain.
	firstShare = 0.6
	leastShare = 0.06
	patience   = 3
	// On a large problem it rises while the plan's side of the gap is the one that moves: up
	// to the square of the customers over evenCustomers, and at most to mostShare.
	evenCustomers, mostShare = 200.0, 8
	// A gain in the plan counts for planWorth times one in the bound, and a gain under
	// leastGain of the cost as none.
	planWorth, leastGain = 10, 2e-4
	// Gains are those since the heuristic had done one part in window of its work.
	window = 5
)

// split divides the work between the two sides of the gap.
type split struct {
	customers int
	// gainedAt is the heuristic's work at its latest gain, and bound the best of any node.
	gainedAt int64
	bound    vrp.Cost
	marks    []mark
}

// mark is the gap after a run.
type mark struct {
	spent       int64
	cost, bound vrp.Cost
}

// note takes the heuristic's work so far, and the incumbent's cost.
func (s *split) note(spent int64, cost vrp.Cost) {
	if later := slices.IndexFunc(s.marks, func(m mark) bool { return window*m.spent > spent }); later > 1 {
		s.marks = s.marks[later-1:]
	}
	s.marks = append(s.marks, mark{spent, cost, s.bound})
}

// share returns the work that the heuristic earns for each unit of the proof's.
func (s *split) share(spent int64) float64 {
	share := max(leastShare, firstShare/(1+float64(spent)/float64(patience*s.gainedAt+1)))
	if s.customers <= largeCustomers || len(s.marks) == 0 {
		return share
	}
	first, last := s.marks[0], s.marks[len(s.marks)-1]
	least := leastGain*float64(last.cost) + 1
	moving := (planWorth*float64(first.cost-last.cost) + least) / (float64(s.bound-last.bound) + least)
	size := float64(s.customers) / evenCustomers
	return max(share, min(moving, 1)*min(size*size, mostShare))
}
