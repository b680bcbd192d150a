package lp

import (
	"cmp"
	"math"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/cuts"
	"github.com/colonnade-vrp/colonnade/vrp"
)

const (
	// MaxSum bounds half of every sum of scaled costs and duals over one plan.
	MaxSum   = 1 << 57
	maxScale = 1 << 30
	// NoBound stands for a Lagrangian bound too low to compute.
	NoBound = -1 << 60
)

// Duals are multipliers in integers, in steps of 1/scale of a cost. Their signs
// are valid, so they give a true bound however far from optimal they are. They and
// the scale are even, so that two arcs can share a cost.
type Duals struct {
	Scale int64
	// Customer, Fleet and Row divide the multipliers as the LP's rows are divided,
	// except that each vehicle type's includes that of the Total.
	Customer, Fleet, Row []int64
	Total                int64
	// Active has the rows whose multipliers are not zero, and zero values elsewhere.
	Active []task.Row
	// value is the sum of each multiplier times the bound that it presses on.
	value int64
}

// Round makes duals of multipliers in the LP's units. They are for true costs, so the
// rebates come back as multipliers of their rows.
func (l *LP) Round(y []float64) *Duals {
	size := 0.0
	for i, multiplier := range y {
		if !math.IsNaN(multiplier) {
			size += math.Abs(multiplier) * l.Unit * l.rowWeight(i)
		}
	}
	_, exponent := math.Frexp(MaxSum / (size + float64(l.Ceiling)))
	d := &Duals{Scale: 2 << min(max(exponent-1, 0), math.Ilogb(maxScale)), Active: make([]task.Row, len(l.Rows))}
	factor := l.Unit * min(float64(d.Scale/2), MaxSum/size)

	all := make([]int64, len(y))
	for i, multiplier := range y {
		sides, rounded := l.sides(i), math.Round(multiplier*factor)
		switch {
		case rounded > 0 && rounded <= MaxSum && sides.Min > 0:
			all[i] = 2 * int64(rounded)
			d.value += all[i] * int64(sides.Min)
		case rounded < 0 && rounded >= -MaxSum && sides.Max != task.Unbounded:
			all[i] = 2 * int64(rounded)
			d.value += all[i] * int64(sides.Max)
		}
		if all[i] != 0 && i >= l.FirstRow() {
			d.Active[i-l.FirstRow()] = l.Rows[i-l.FirstRow()]
		}
	}
	for row, rebate := range l.Rebates {
		all[int(l.Customers)+row] += int64(rebate) * d.Scale
	}
	d.value += int64(l.Base) * d.Scale
	d.Customer, d.Fleet, d.Row = all[:l.Customers], all[l.Customers:][:l.Types()], all[l.FirstRow():]
	d.Total = all[l.Customers+l.Total]
	for k := range l.Types() {
		if l.Totalled(k) {
			d.Fleet[k] += d.Total
		}
	}
	return d
}

// rowWeight bounds both the sides of a row and a plan's activity in it.
func (l *LP) rowWeight(i int) float64 {
	if i < int(l.Customers) {
		return 1
	}
	return float64(l.Customers + 4)
}

// Index returns an index of the active rows.
func (d *Duals) Index() *cuts.Index { return cuts.NewIndex(d.Active, int32(len(d.Customer))) }

// Charges returns the multipliers of the rows as labeling takes them.
func (d *Duals) Charges() *cuts.Charges { return cuts.Charge(d.Active, d.Row, int32(len(d.Customer))) }

// ReducedCost prices a route, given the Index.
func (d *Duals) ReducedCost(r *task.Route, index *cuts.Index) int64 {
	cost := int64(r.Cost)*d.Scale - d.Fleet[r.Vehicle]
	for _, v := range r.Stops {
		cost -= d.Customer[v]
	}
	for _, i := range index.Hits(r.Stops) {
		cost -= d.Row[i]
	}
	return cost
}

// Proof is a Lagrangian bound: a plan of the node costs at least the duals'
// value plus the reduced costs of its routes.
type Proof struct {
	*Duals
	// Floor is the bound, in the steps of the duals.
	Floor int64
}

// Prove takes, for each vehicle type, a cost of zero or less that no route's
// reduced cost is under. The types for which that is least fill the fleet first.
func (l *LP) Prove(d *Duals, least []int64) *Proof {
	p, left := &Proof{d, d.value}, int64(l.Fleet[l.Total].Max)
	var order []int32
	for k, cost := range least {
		if cost < 0 {
			order = append(order, int32(k))
		}
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(least[a], least[b]) })
	for _, k := range order {
		cost, vehicles := least[k], int64(l.Fleet[k].Max)
		if k != l.Skip {
			vehicles = min(vehicles, left)
			left -= vehicles
		}
		if vehicles > 0 && cost < NoBound/int64(len(least))/vehicles {
			return &Proof{d, NoBound}
		}
		p.Floor += vehicles * cost
	}
	return p
}

// Refine takes, for each customer, a cost of zero or less that no route which starts with
// it is under. No two routes of a plan start alike, and few customers start a negative one.
func (p *Proof) Refine(least []int64) {
	floor := p.value
	for _, cost := range least {
		if floor += max(cost, NoBound); floor < NoBound {
			return
		}
	}
	p.Floor = max(p.Floor, floor)
}

// Assuming returns the proof as it would be if the routes below zero cost it so much.
func (p *Proof) Assuming(loss float64) *Proof {
	return &Proof{p.Duals, p.value - int64(min(loss*float64(p.Scale), MaxSum))}
}

// Bound rounds the floor up to a cost that a plan can have.
func (p *Proof) Bound(step vrp.Cost) vrp.Cost {
	whole := vrp.Cost((max(0, p.Floor) + p.Scale - 1) / p.Scale)
	return (whole + step - 1) / step * step
}

// Limit returns the reduced cost that each route of a plan is under, if the plan
// costs no more than target.
func (p *Proof) Limit(target vrp.Cost) int64 { return int64(target)*p.Scale - p.Floor + 1 }
