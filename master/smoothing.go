package master

import (
	"math"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

const (
	firstPull = 0.5
	maxPull   = 0.95
	pullStep  = 0.1
)

// smoother prices between the LP's duals and the best ones so far (Wentges
// 1997), with a pull that adjusts itself (Pessoa, Sadykov, Uchoa and Vanderbeck
// 2018). It judges duals by heuristic pricing, and so proves nothing.
type smoother struct {
	*node
	// best is the estimate of the Lagrangian bound at the node's center.
	best float64
	pull float64
}

func newSmoother(n *node) *smoother {
	s := &smoother{node: n, best: math.Inf(-1), pull: firstPull}
	if n.center != nil {
		// Rows added since then start at zero.
		n.center = append(n.center, make([]float64, n.lp.first()+len(n.lp.rows)-len(n.center))...)
		s.best = n.lp.value(n.center)
	}
	return s
}

// point returns the duals to price at after some misses, and whether they differ
// from the LP's. An exact pricing is too dear to miss with.
func (s *smoother) point(miss int, at stage) (y []float64, smoothed bool) {
	pull := s.pull
	if miss > 0 {
		pull = max(0, pull-float64(miss)*max(1-pull, 0.3))
	}
	if pull < pullStep || s.center == nil || at == exact || s.pool != nil || !s.settings.Uses(task.Smoothing) {
		return s.lp.Duals, false
	}
	y = slices.Clone(s.lp.Duals)
	for i := range y {
		y[i] += pull * (s.center[i] - y[i])
	}
	return y, true
}

// observe takes the routes that were found at y.
func (s *smoother) observe(y []float64, routes []task.Route, miss int) {
	l := s.lp
	estimate := func(y []float64) float64 {
		if len(routes) == 0 {
			return l.value(y)
		}
		return l.value(y) + max(1, l.vehicles())*l.reducedCost(routes[0], y)
	}
	if miss == 0 && s.center != nil {
		// The best route's own estimate is a subgradient at y.
		if estimate(l.Duals) > estimate(s.center) {
			s.pull = max(0, s.pull-pullStep)
		} else {
			s.pull = min(maxPull, s.pull+(1-s.pull)*pullStep)
		}
	}
	if here := estimate(y); here > s.best {
		s.best, s.center = here, slices.Clone(y)
	}
}

// value returns the dual objective of multipliers.
func (l *lp) value(y []float64) (value float64) {
	for i, multiplier := range y {
		if sides := l.sides(i); multiplier > 0 {
			value += multiplier * float64(sides.Min)
		} else if sides.Max != task.Unbounded {
			value += multiplier * float64(sides.Max)
		}
	}
	return value
}

// reducedCost prices a route in the LP's units.
func (l *lp) reducedCost(r task.Route, y []float64) float64 {
	cost := float64(r.Cost)/l.unit - y[l.customers+r.Vehicle]
	for _, v := range r.Stops {
		cost -= y[v]
	}
	for _, i := range l.index.hits(r.Stops) {
		cost -= y[l.first()+int(i)]
	}
	return cost
}
