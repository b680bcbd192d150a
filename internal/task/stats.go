package task

import "time"

// Phase is a kind of step on which time is spent.
type Phase int

// The phases.
const (
	Searching Phase = iota
	SolvingLP
	PricingHeuristically
	PricingExactly
	Inspecting
	Separating
	FixingArcs
	Enumerating
	Branching
	SearchingEdges
	Ascending
	phases
)

func (p Phase) String() string {
	return [phases]string{
		"heuristic", "lp", "heuristic pricing", "exact pricing", "inspection",
		"separation", "fixing", "enumeration", "branching", "edge search", "q-routes",
	}[p]
}

// Counter is a kind of thing that is counted.
type Counter int

// The counters.
const (
	Columns Counter = iota
	Pivots
	Labels
	CapacityCutsAdded
	Rank1CutsAdded
	Rollbacks
	RoutesEnumerated
	SharedColumns
	SharedCuts
	counters
)

func (c Counter) String() string {
	return [counters]string{
		"columns", "pivots", "labels", "capacity cuts", "rank-1 cuts", "rollbacks", "enumerated routes",
		"shared columns", "shared cuts",
	}[c]
}

// Stats say where the effort went. No decision depends on them.
type Stats struct {
	Calls  [phases]int64
	Time   [phases]time.Duration
	Counts [counters]int64
}

// Spent records a step that began at the given time and has just ended.
func (s *Stats) Spent(p Phase, began time.Time) {
	s.Calls[p]++
	s.Time[p] += time.Since(began)
}

// Add adds other to s.
func (s *Stats) Add(other *Stats) {
	for p := range phases {
		s.Calls[p] += other.Calls[p]
		s.Time[p] += other.Time[p]
	}
	for c := range counters {
		s.Counts[c] += other.Counts[c]
	}
}

// Report converts each phase and each counter, by name, for a user.
func Report[P, C any](s *Stats, phase func(name string, calls int64, spent time.Duration) P, count func(name string, value int64) C) (ps []P, cs []C) {
	for p := range phases {
		ps = append(ps, phase(p.String(), s.Calls[p], s.Time[p]))
	}
	for c := range counters {
		cs = append(cs, count(c.String(), s.Counts[c]))
	}
	return ps, cs
}
