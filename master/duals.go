package master

import (
	"math"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/labeling"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

const (
	// maxSum bounds every sum of scaled costs and duals over one plan.
	maxSum   = 1 << 57
	maxScale = 1 << 30
	// noBound stands for a Lagrangian bound too low to compute.
	noBound = -1 << 60
)

// duals are multipliers in integers, in steps of 1/scale of a cost. Their signs
// are valid, so they give a true bound however far from optimal they are.
type duals struct {
	scale int64
	// customer, fleet and row divide the multipliers as the LP's rows are divided,
	// except that each vehicle type's includes that of the total.
	customer, fleet, row []int64
	// active has the rows whose multipliers are not zero, and zero values elsewhere.
	active []task.Row
	// value is the sum of each multiplier times the bound that it presses on.
	value int64
}

// round makes duals of multipliers in the LP's units.
func (l *lp) round(y []float64) *duals {
	size := 0.0
	for i, multiplier := range y {
		if !math.IsNaN(multiplier) {
			size += math.Abs(multiplier) * l.unit * l.weight(i)
		}
	}
	_, exponent := math.Frexp(maxSum / (size + float64(l.ceiling)))
	d := &duals{scale: 1 << min(max(exponent-1, 0), math.Ilogb(maxScale)), active: make([]task.Row, len(l.rows))}
	factor := l.unit * min(float64(d.scale), maxSum/size)

	all := make([]int64, len(y))
	for i, multiplier := range y {
		sides, rounded := l.sides(i), math.Round(multiplier*factor)
		switch {
		case rounded > 0 && rounded <= maxSum && sides.Min > 0:
			all[i] = int64(rounded)
			d.value += all[i] * int64(sides.Min)
		case rounded < 0 && rounded >= -maxSum && sides.Max != task.Unbounded:
			all[i] = int64(rounded)
			d.value += all[i] * int64(sides.Max)
		}
		if all[i] != 0 && i >= l.first() {
			d.active[i-l.first()] = l.rows[i-l.first()]
		}
	}
	d.customer, d.fleet, d.row = all[:l.customers], all[l.customers:][:l.types()], all[l.first():]
	for k := range l.types() {
		if l.totalled(k) {
			d.fleet[k] += all[l.customers+l.total]
		}
	}
	return d
}

// weight bounds both the sides of a row and a plan's activity in it.
func (l *lp) weight(i int) float64 {
	if i < int(l.customers) {
		return 1
	}
	return float64(l.customers + 4)
}

// reducedCost prices a route, given an index of the active rows.
func (d *duals) reducedCost(r *task.Route, index *rowIndex) int64 {
	cost := int64(r.Cost)*d.scale - d.fleet[r.Vehicle]
	for _, v := range r.Stops {
		cost -= d.customer[v]
	}
	for _, i := range index.hits(r.Stops) {
		cost -= d.row[i]
	}
	return cost
}

func (d *duals) penalties() (penalties []labeling.Penalty) {
	for i, row := range d.active {
		if row.Cut != nil {
			penalties = append(penalties, labeling.Penalty{Cut: row.Cut, Cost: -d.row[i]})
		}
	}
	return penalties
}

// proof is a Lagrangian bound: a plan of the node costs at least the duals'
// value plus the reduced costs of its routes.
type proof struct {
	*duals
	// floor is the bound, in the steps of the duals.
	floor int64
}

// prove takes, for each vehicle type, a cost of zero or less that no route's
// reduced cost is under. The types for which that is least fill the fleet first.
func (l *lp) prove(d *duals, least []int64) *proof {
	p, left := &proof{d, d.value}, int64(l.fleet[l.total].Max)
	order := cheapest(least, len(least), 0)
	slices.SortFunc(order, byCost(least))
	for _, k := range order {
		cost, vehicles := least[k], int64(l.fleet[k].Max)
		if k != l.skip {
			vehicles = min(vehicles, left)
			left -= vehicles
		}
		if vehicles > 0 && cost < noBound/int64(len(least))/vehicles {
			return &proof{d, noBound}
		}
		p.floor += vehicles * cost
	}
	return p
}

// bound rounds the floor up to a cost that a plan can have.
func (p *proof) bound(step vrp.Cost) vrp.Cost {
	whole := vrp.Cost((max(0, p.floor) + p.scale - 1) / p.scale)
	return (whole + step - 1) / step * step
}

// limit returns the reduced cost that each route of a plan is under, if the plan
// costs no more than target.
func (p *proof) limit(target vrp.Cost) int64 { return int64(target)*p.scale - p.floor + 1 }
