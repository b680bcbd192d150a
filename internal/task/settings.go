package task

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/pricing"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Technique is a part of the method that can be switched off, to measure it.
type Technique string

// The techniques.
const (
	HeuristicPricing Technique = "heuristic-pricing"
	Stabilization    Technique = "stabilization"
	MemoryGrowth     Technique = "ng-growth"
	LoadRelaxation   Technique = "load-relaxation"
	CapacityCuts     Technique = "capacity-cuts"
	Rank1Cuts        Technique = "rank1-cuts"
	Fixing           Technique = "fixing"
	Enumeration      Technique = "enumeration"
	StrongBranching  Technique = "strong-branching"
	CleanUp          Technique = "clean-up"
	Symmetry         Technique = "symmetry"
	DenseSimplex     Technique = "dense-simplex"
	Diving           Technique = "diving"
	PoolSearch       Technique = "pool-search"
	EdgeSearch       Technique = "edge-search"
	QRoutes          Technique = "q-routes"
	Speculation      Technique = "speculation"
	Sharing          Technique = "sharing"
)

// Techniques lists them all.
func Techniques() []Technique {
	return []Technique{
		HeuristicPricing, Stabilization, MemoryGrowth, LoadRelaxation, CapacityCuts,
		Rank1Cuts, Fixing, Enumeration, StrongBranching, CleanUp, Symmetry, DenseSimplex, Diving, PoolSearch,
		EdgeSearch, QRoutes, Speculation, Sharing,
	}
}

// Heuristic names a source of plans.
type Heuristic string

// The heuristics. The empty name means Search.
const (
	Search      Heuristic = "search"
	Savings     Heuristic = "savings"
	Greedy      Heuristic = "greedy"
	NoHeuristic Heuristic = "none"
)

// Settings are the same for all the tasks of a job.
type Settings struct {
	Labeling  pricing.Labeling
	Halfway   pricing.Halfway
	Augment   pricing.Augment
	Covering  bool
	Heuristic Heuristic
	Without   []Technique
	Seed      uint64
	// Split shares out every step that can be, even where that does not pay.
	Split bool
	// Certify has nodes hand over the steps of a certificate, and keep to those that it can express.
	Certify bool
	// Known is a plan that no step may rule out. A step that does fails the job.
	Known *vrp.Plan
	// Strain, if not zero, seeds tiny thresholds in place of the tuned ones, so
	// that small problems take every path through the solver.
	Strain uint64
}

// Uses reports whether a technique is switched on.
func (s *Settings) Uses(t Technique) bool {
	if s.Certify && (t == EdgeSearch || t == QRoutes || t == PoolSearch) {
		return false
	}
	return !slices.ContainsFunc(s.Without, func(off Technique) bool { return off.current() == t })
}

// current turns the names that releases have had for a technique into today's.
func (t Technique) current() Technique {
	if t == "dual-box" || t == "smoothing" {
		return Stabilization
	}
	return t
}
