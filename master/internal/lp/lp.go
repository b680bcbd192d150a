// Package lp is the restricted master problem: its rows and columns, and
// the Lagrangian bounds that its duals give. It knows no pricing and no node.
package lp

import (
	"context"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/cuts"
	"github.com/colonnade-vrp/colonnade/master/internal/model"
	"github.com/colonnade-vrp/colonnade/master/internal/simplex"
	"github.com/colonnade-vrp/colonnade/master/internal/support"
)

const (
	zero = support.Zero
	// MaxPivots ends a solve that has stalled.
	MaxPivots = 200_000
)

// LP is the restricted master problem.
//
// Its first rows are one for each customer, and then the fleet rows.
type LP struct {
	*model.Model
	simplex.Solution
	solvers solvers
	Fleet   []task.Range
	Once    []bool
	// Rows follow those, and Columns follow the artificials.
	Rows    []task.Row
	Columns []task.Route
	present map[string]bool
	// banned has the positions of the columns that await removal.
	banned  []int32
	index   *cuts.Index
	penalty float64
	// method suits the changes since the latest solve, if stale.
	method simplex.Method
	stale  bool
	// stepped is true if the solution is that of a proximal step.
	stepped bool
	// Drift is then what it leaves unmet in the customers' rows, summed with signs.
	Drift float64
}

// New returns an LP with no routes. Once marks the customers whose rows are equalities.
func New(m *model.Model, fleet []task.Range, once []bool) *LP {
	l := &LP{Model: m, solvers: newSolvers(m.Dense), Fleet: slices.Clone(fleet), Once: slices.Clone(once), present: map[string]bool{}}
	var rows simplex.Vectors
	lower, upper := make([]float64, l.FirstRow()), make([]float64, l.FirstRow())
	for i := range l.FirstRow() {
		lower[i], upper[i] = bounds(l.sides(i))
		rows.End()
	}
	l.solvers.each(func(s simplex.Model) { s.AddRows(lower, upper, &rows) })
	l.addArtificials()
	l.index = cuts.NewIndex(nil, m.Customers)
	l.changed(simplex.Primal)
	return l
}

// Close frees the solver.
func (l *LP) Close() { l.solvers.each(simplex.Model.Close) }

// Clone returns a copy for a branching trial.
func (l *LP) Clone() *LP {
	c := *l
	c.solvers, c.present = l.solvers.clone(), map[string]bool{}
	c.Fleet, c.Rows, c.Columns = slices.Clone(l.Fleet), slices.Clone(l.Rows), slices.Clip(l.Columns)
	c.index = cuts.NewIndex(c.Rows, l.Customers)
	return &c
}

// FirstRow returns the number of rows before l.Rows.
func (l *LP) FirstRow() int { return int(l.Customers) + len(l.Fleet) }

// sides returns the bounds of a row.
func (l *LP) sides(i int) task.Range {
	switch {
	case i >= l.FirstRow():
		return cuts.Sides(&l.Rows[i-l.FirstRow()])
	case i >= int(l.Customers):
		return l.Fleet[i-int(l.Customers)]
	case l.Once[i]:
		return task.Range{Min: 1, Max: 1}
	default:
		return task.Range{Min: 1, Max: task.Unbounded}
	}
}

// bounds leaves out a lower bound of zero, which the columns imply.
func bounds(r task.Range) (lower, upper float64) {
	lower, upper = float64(r.Min), float64(r.Max)
	if r.Min == 0 {
		lower = -simplex.Infinity
	}
	if r.Max == task.Unbounded {
		upper = simplex.Infinity
	}
	return lower, upper
}

// NarrowFleet keeps a fleet row within a range.
func (l *LP) NarrowFleet(row int32, sides task.Range) {
	l.Fleet[row] = task.Range{Min: max(l.Fleet[row].Min, sides.Min), Max: min(l.Fleet[row].Max, sides.Max)}
	l.updateBounds(int(l.Customers + row))
}

func (l *LP) updateBounds(i int) {
	lower, upper := bounds(l.sides(i))
	l.solvers.each(func(s simplex.Model) { s.SetRowBounds(i, lower, upper) })
	l.changed(simplex.Dual)
}

// changed notes a change that the given method mends. The primal one mends all.
func (l *LP) changed(method simplex.Method) {
	if !l.stale || method == simplex.Primal {
		l.method = method
	}
	l.stale = true
}

// Partition makes equalities of the rows that the solution covers more than
// once, and reports whether there were any.
func (l *LP) Partition() (changed bool) {
	for v, once := range l.Once {
		if !once && l.Activities[v] > 1+zero {
			l.Once[v], changed = true, true
			l.updateBounds(v)
		}
	}
	return changed
}

// AddColumns adds the routes that the LP lacks, and returns their number.
func (l *LP) AddColumns(routes []task.Route) int {
	var columns simplex.Vectors
	var costs []float64
	tally := newTally(l.FirstRow() + len(l.Rows))
	for _, r := range routes {
		key := r.Key()
		if l.present[key] {
			continue
		}
		l.present[key], l.Columns = true, append(l.Columns, r)
		costs = append(costs, min(l.NetCost(r), simplex.MaxValue))
		tally.add(r.Stops, 0)
		tally.add([]int32{r.Vehicle}, int(l.Customers))
		if l.Totalled(r.Vehicle) {
			tally.add([]int32{l.Total}, int(l.Customers))
		}
		tally.add(l.index.Hits(r.Stops), l.FirstRow())
		tally.drain(columns.Put)
		columns.End()
	}
	if len(costs) > 0 {
		l.solvers.each(func(s simplex.Model) { s.AddColumns(costs, &columns) })
		l.changed(simplex.Primal)
	}
	return len(costs)
}

// AddRows adds rows.
func (l *LP) AddRows(rows []task.Row) {
	if len(rows) == 0 {
		return
	}
	type entry struct {
		column int
		value  float64
	}
	entries := make([][]entry, len(rows))
	index, tally := cuts.NewIndex(rows, l.Customers), newTally(len(rows))
	for j, r := range l.Columns {
		tally.add(index.Hits(r.Stops), 0)
		tally.drain(func(i int, value float64) { entries[i] = append(entries[i], entry{l.artificials() + j, value}) })
	}
	var vectors simplex.Vectors
	lower, upper := make([]float64, len(rows)), make([]float64, len(rows))
	for i := range rows {
		lower[i], upper[i] = bounds(cuts.Sides(&rows[i]))
		if lower[i] > 0 {
			vectors.Put(l.artificials()-1, 1)
		}
		for _, e := range entries[i] {
			vectors.Put(e.column, e.value)
		}
		vectors.End()
	}
	l.solvers.each(func(s simplex.Model) { s.AddRows(lower, upper, &vectors) })
	l.Rows = append(l.Rows, rows...)
	l.index = cuts.NewIndex(l.Rows, l.Customers)
	l.changed(simplex.Dual)
}

// AtVertex reports whether the simplex method has solved the LP as it stands.
func (l *LP) AtVertex() bool { return !l.stale && !l.stepped }

// Step moves to the duals that trade their value against their distance from a center,
// within about a reach. The objective is then their value.
func (l *LP) Step(ctx context.Context, center []float64, reach float64) error {
	l.Solution = l.solvers.step(ctx, center, reach)
	l.Objective, l.stale, l.stepped, l.method = l.Value(l.Duals), false, true, simplex.Primal
	l.Drift = 0
	for v, y := range center[:min(len(center), int(l.Customers))] {
		l.Drift += (l.Duals[v] - y) / reach
	}
	l.Purge()
	return ctx.Err()
}

// Solve brings the solution to an optimal vertex.
func (l *LP) Solve(ctx context.Context) error { return l.Pivot(ctx, MaxPivots) }

// Pivot is Solve within the given pivots.
func (l *LP) Pivot(ctx context.Context, pivots int) (err error) {
	if l.AtVertex() {
		l.Work, l.Iterations = 0, 0
		return nil
	}
	l.Solution, err = l.solvers.solve(ctx, l.method, pivots)
	if err == nil && !l.Optimal && pivots == MaxPivots {
		// The LP is always feasible and bounded, so its basis has gone bad.
		l.solvers.latest.SetBasis(nil)
		l.Solution, err = l.solvers.solve(ctx, simplex.Primal, pivots)
	}
	l.stale, l.stepped, l.Drift = false, false, 0
	return err
}

// StartDual has the next solve use the dual method, as suits a basis that is dual
// feasible: that of a parent, or one of no columns.
func (l *LP) StartDual() { l.method = simplex.Dual }
