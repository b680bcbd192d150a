package heuristic

import (
	"context"
	"math"
	"slices"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// The volume algorithm.
const (
	maxSteps   = 600
	firstPace  = 0.1  // of the step that would reach the best plan's cost
	paceGrowth = 1.1  // after a step that raises the bound
	paceDecay  = 0.97 // after one that does not
	freshShare = 0.1  // of the newest subgradient in the direction
	// Steps look only at the coreSize columns that were best at the last full
	// pricing, and there is one every coreSteps.
	coreSize  = 800
	coreSteps = 40
)

// relaxation is the Lagrangian relaxation of choosing a plan from the pool.
// Its vectors have an entry for each site and then for each vehicle type.
type relaxation struct {
	net    *network
	limits []float64 // the right-hand sides
	// The multipliers at centre have the best bound so far.
	centre, trial, gradient, direction []float64
	core                               []*column
	work                               int64
}

// relax gives the pooled columns reduced costs, from multipliers found by the
// volume algorithm (Barahona and Anbil 2000). It returns the amount that a
// plan costs at least beyond its columns' reduced costs.
func (s *Search) relax(ctx context.Context, end int64) float64 {
	x := newRelaxation(s.net)
	for _, r := range s.best.routes {
		x.share(r)
	}
	x.work = s.work
	pace, bound := firstPace, 0.0
	for step := 0; step < maxSteps && x.work < end && ctx.Err() == nil; step++ {
		if step%coreSteps == 0 {
			x.pickCore(s.pool.columns)
			bound = x.evaluate(x.centre)
		}
		gap := float64(s.best.cost) - bound
		if gap < 1 && step%coreSteps == 0 || !x.step(pace*max(gap, 1)) {
			break
		}
		if value := x.evaluate(x.trial); value > bound {
			bound, pace = value, pace*paceGrowth
			x.centre, x.trial = x.trial, x.centre
		} else {
			pace *= paceDecay
		}
	}
	x.priceAll(s.pool.columns)
	s.work = x.work
	return x.base(x.centre)
}

func newRelaxation(net *network) *relaxation {
	vector := func() []float64 { return make([]float64, len(net.sites)+len(net.vehicles)) }
	x := &relaxation{net: net, limits: vector(), centre: vector(), trial: vector(), gradient: vector(), direction: vector()}
	for c := net.depots; c < len(net.sites); c++ {
		x.limits[c] = 1
	}
	for k, v := range net.vehicles {
		x.limits[len(net.sites)+k] = float64(min(v.Count, net.customers()))
	}
	return x
}

// share makes a first guess at multipliers: a route's customers pay equally.
func (x *relaxation) share(r vrp.Route) {
	v := &x.net.vehicles[r.Vehicle]
	at, length := v.Start, x.net.arc(r.Stops[len(r.Stops)-1], v.End).distance
	for _, c := range r.Stops {
		at, length = c, length+x.net.arc(at, c).distance
	}
	for _, c := range r.Stops {
		x.centre[c] = float64(v.cost(length)) / float64(len(r.Stops))
	}
}

func (x *relaxation) price(col *column, multipliers []float64) float64 {
	reduced := float64(col.cost) - multipliers[len(x.net.sites)+col.vehicle]
	for _, site := range col.stops {
		reduced -= multipliers[site]
	}
	x.work += workPerColumn + int64(len(col.stops))
	return reduced
}

func (x *relaxation) priceAll(columns []column) {
	for at := range columns {
		columns[at].reduced = x.price(&columns[at], x.centre)
	}
}

// pickCore takes about coreSize columns of least reduced cost. A sample gives
// the threshold, which spares sorting them all.
func (x *relaxation) pickCore(columns []column) {
	const stride = 16
	x.priceAll(columns)
	threshold := math.Inf(1)
	if len(columns) > coreSize+stride {
		var sample []float64
		for at := 0; at < len(columns); at += stride {
			sample = append(sample, columns[at].reduced)
		}
		slices.Sort(sample)
		threshold = max(sample[coreSize/stride], 0)
	}
	x.core = x.core[:0]
	for at := range columns {
		if columns[at].reduced <= threshold {
			x.core = append(x.core, &columns[at])
		}
	}
}

func (x *relaxation) base(multipliers []float64) (sum float64) {
	for row, limit := range x.limits {
		sum += limit * multipliers[row]
	}
	return sum
}

// evaluate returns the core's bound at some multipliers, and sets the gradient.
func (x *relaxation) evaluate(multipliers []float64) float64 {
	value := x.base(multipliers)
	copy(x.gradient, x.limits)
	for _, col := range x.core {
		if reduced := x.price(col, multipliers); reduced < 0 {
			value += reduced
			x.gradient[len(x.net.sites)+col.vehicle]--
			for _, site := range col.stops {
				x.gradient[site]--
			}
		}
	}
	return value
}

// step sets the trial to a point that promises the given rise of the bound,
// and reports whether there is one.
func (x *relaxation) step(rise float64) bool {
	var norm float64
	for row := range x.direction {
		x.direction[row] += freshShare * (x.gradient[row] - x.direction[row])
		if row >= len(x.net.sites) && x.centre[row] == 0 {
			x.direction[row] = min(x.direction[row], 0) // vehicles may stay at home
		}
		norm += x.direction[row] * x.direction[row]
	}
	if norm == 0 {
		return false
	}
	for row := range x.trial {
		x.trial[row] = x.centre[row] + rise/norm*x.direction[row]
		if row >= len(x.net.sites) {
			x.trial[row] = min(x.trial[row], 0)
		}
	}
	x.work += workPerRow * int64(len(x.trial))
	return true
}
