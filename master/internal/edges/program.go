package edges

import (
	"context"
	"slices"

	"github.com/colonnade-vrp/colonnade/master/internal/clp"
	"github.com/colonnade-vrp/colonnade/master/internal/simplex"
)

const (
	// A cut or a decision leaves the LP once so many solutions have not rested on it.
	mostIdle = 6
	// A pivot takes pivotWork, and more by the size of the LP. A solve starts with the work
	// of setupPivots.
	pivotWork, rowWork, setupPivots = 8000, 70, 12
	// coefficientWork is that of looking one up.
	coefficientWork = 12
)

// program is the LP: the rows at hand, on the variables that have been priced in.
//
// Its first column is artificial, and has each row's side as its coefficient. It is thus
// a solution of any node, at a cost that no plan of interest has.
type program struct {
	*network
	simplex.Solution
	solver *clp.Model
	// The first of the rows are permanent.
	rows      []*row
	permanent int
	present   map[string]*row
	// columns has the variable of each column.
	columns []int32
	work    int64
}

func newProgram(net *network, rows []*row) *program {
	p := &program{network: net, solver: clp.New(), permanent: len(rows), present: map[string]*row{}, columns: []int32{none}}
	var artificial simplex.Vectors
	artificial.End()
	p.solver.AddColumns([]float64{0}, &artificial)
	p.appendRows(rows)
	return p
}

// addRows adds the rows that the LP lacks, and returns their number.
func (p *program) addRows(rows []*row) int {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r *row) bool {
		known := p.present[r.name()] != nil
		if !known {
			p.present[r.name()] = r
		}
		return known
	})
	p.appendRows(rows)
	return len(rows)
}

func (p *program) appendRows(rows []*row) {
	var vectors simplex.Vectors
	var lower, upper []float64
	for _, r := range rows {
		p.substitute(r)
		if r.idle = 0; r.side != 0 {
			vectors.Put(0, r.inLP(r.side))
		}
		for j, variable := range p.columns[1:] {
			if c := p.coefficient(r, variable); c != 0 {
				vectors.Put(1+j, r.inLP(c))
			}
		}
		vectors.End()
		low, high := r.bounds()
		lower, upper = append(lower, low), append(upper, high)
	}
	p.solver.AddRows(lower, upper, &vectors)
	p.rows, p.work = append(p.rows, rows...), p.work+coefficientWork*int64(len(rows)*len(p.columns))
}

// substitute moves the certain visits of a row to its side.
func (p *program) substitute(r *row) {
	r.terms = slices.DeleteFunc(slices.Clone(r.terms), func(t term) bool {
		certain := p.variables[t.variable].certain
		if certain {
			r.side -= t.coefficient
		}
		return certain
	})
}

func (r *row) bounds() (lower, upper float64) {
	switch {
	case r.off:
		return -simplex.Infinity, simplex.Infinity
	case r.equal:
		return r.inLP(r.side), r.inLP(r.side)
	}
	return r.inLP(r.side), simplex.Infinity
}

// decide puts some decisions in force, and no others.
func (p *program) decide(decisions []*row) {
	p.addRows(decisions)
	for i, r := range p.rows[p.permanent:] {
		if r.decision {
			r.off = !slices.ContainsFunc(decisions, func(d *row) bool { return d.key == r.key })
			lower, upper := r.bounds()
			p.solver.SetRowBounds(p.permanent+i, lower, upper)
		}
	}
}

// addColumns adds the variables that the LP lacks.
func (p *program) addColumns(variables []int32) {
	var vectors simplex.Vectors
	var costs []float64
	first := len(p.columns)
	for _, variable := range variables {
		if variable == none || p.variables[variable].column != 0 || p.variables[variable].upper == 0 {
			continue
		}
		v := &p.variables[variable]
		for i, r := range p.rows {
			if c := p.coefficient(r, variable); c != 0 {
				vectors.Put(i, r.inLP(c))
			}
		}
		vectors.End()
		v.column, p.columns = int32(len(p.columns)), append(p.columns, variable)
		costs = append(costs, min(float64(v.cost)/p.Unit, simplex.MaxValue))
	}
	p.solver.AddColumns(costs, &vectors)
	for j, variable := range p.columns[first:] {
		p.solver.SetUpper(first+j, float64(p.variables[variable].upper))
	}
	p.work += coefficientWork * int64(len(costs)*len(p.rows))
}

// dropColumns removes the variables whose upper bound has become zero.
func (p *program) dropColumns() {
	var dropped []int32
	kept := p.columns[:1]
	for j, variable := range p.columns[1:] {
		if v := &p.variables[variable]; v.upper == 0 {
			v.column, dropped = 0, append(dropped, int32(1+j))
		} else {
			v.column, kept = int32(len(kept)), append(kept, variable)
		}
	}
	p.solver.DeleteColumns(dropped)
	p.columns = kept
}

// dropIdleRows ages the cuts and decisions by the latest solution, and removes the old.
func (p *program) dropIdleRows() {
	basis := p.solver.Basis()
	if len(basis) != len(p.columns)+len(p.rows) {
		return
	}
	p.dropRows(func(i int, r *row) bool {
		if r.idle++; !basis.Is(len(p.columns)+i, simplex.Basic) || (r.decision && !r.off) {
			r.idle = 0
		}
		return r.idle > mostIdle || (r.off && r.idle > 0)
	})
}

// dropRows removes some of the cuts and decisions.
func (p *program) dropRows(drop func(place int, r *row) bool) {
	var dropped []int32
	kept := p.rows[:p.permanent]
	for i := p.permanent; i < len(p.rows); i++ {
		if r := p.rows[i]; drop(i, r) {
			dropped = append(dropped, int32(i))
			delete(p.present, r.key)
		} else {
			kept = append(kept, r)
		}
	}
	p.solver.DeleteRows(dropped)
	p.rows = kept
}

// solve makes at most so many pivots of the dual method.
func (p *program) solve(ctx context.Context, pivots int) (simplex.Solution, error) {
	s, err := p.solver.Solve(ctx, simplex.Dual, pivots)
	p.work += int64(s.Iterations+setupPivots) * (pivotWork + rowWork*int64(len(p.rows)) + int64(p.solver.Elements()))
	return s, err
}

// value returns that of a variable in the solution.
func (p *program) value(variable int32) float64 {
	switch {
	case variable != none && p.variables[variable].certain:
		return 1
	case variable == none || p.variables[variable].column == 0:
		return 0
	}
	return p.Values[p.variables[variable].column]
}
