// Package clp keeps a linear program warm inside COIN-OR Clp, whose sparse
// factorization suits one of many rows.
package clp

// #cgo pkg-config: clp
// #cgo CXXFLAGS: -std=c++17 -O2
// #include "shim.h"
import "C"

import (
	"context"
	"errors"
	"fmt"
	"math"
	"unsafe"

	"github.com/colonnade-vrp/colonnade/master/internal/simplex"
)

// A pivot takes pivotWork, and more by the size of the LP. Starting a solve takes
// as long as setupPivots.
const (
	pivotWork   = 10000
	elementWork = 2
	rowPairWork = 1
	setupPivots = 20
)

var errBroken = errors.New("clp: the solver threw an exception")

// Model is a simplex.Model. The first fault sticks: later changes do nothing, and
// Solve returns it.
type Model struct {
	shim *C.shim
	err  error
}

// New returns an empty model.
func New() *Model { return adopt(C.shim_new(), nil) }

// Clone is part of simplex.Model.
func (m *Model) Clone() simplex.Model {
	if m.err != nil {
		return adopt(nil, m.err)
	}
	return adopt(C.shim_clone(m.shim), nil)
}

func adopt(shim *C.shim, err error) *Model {
	if shim == nil && err == nil {
		err = errBroken
	}
	return &Model{shim, err}
}

// Close is part of simplex.Model.
func (m *Model) Close() {
	C.shim_free(m.shim)
	m.shim, m.err = nil, errors.New("clp: the model is closed")
}

func starts(v *simplex.Vectors) *C.int { return ints(append([]int32{0}, v.Ends...)) }

// AddRows is part of simplex.Model.
func (m *Model) AddRows(lower, upper []float64, rows *simplex.Vectors) {
	if m.acceptsBounds(lower...) && m.acceptsBounds(upper...) && m.accepts(rows.Values...) && len(lower) > 0 {
		C.shim_add_rows(m.shim, C.int(len(lower)), doubles(lower), doubles(upper), starts(rows), ints(rows.Indexes), doubles(rows.Values))
	}
}

// AddColumns is part of simplex.Model.
func (m *Model) AddColumns(costs []float64, columns *simplex.Vectors) {
	if m.accepts(costs...) && m.accepts(columns.Values...) && len(costs) > 0 {
		C.shim_add_columns(m.shim, C.int(len(costs)), doubles(costs), starts(columns), ints(columns.Indexes), doubles(columns.Values))
	}
}

// DeleteRows is part of simplex.Model.
func (m *Model) DeleteRows(rows []int32) {
	if m.err == nil && len(rows) > 0 {
		C.shim_delete_rows(m.shim, C.int(len(rows)), ints(rows))
	}
}

// DeleteColumns is part of simplex.Model.
func (m *Model) DeleteColumns(columns []int32) {
	if m.err == nil && len(columns) > 0 {
		C.shim_delete_columns(m.shim, C.int(len(columns)), ints(columns))
	}
}

// SetRowBounds is part of simplex.Model.
func (m *Model) SetRowBounds(row int, lower, upper float64) {
	if m.acceptsBounds(lower, upper) {
		C.shim_set_row_bounds(m.shim, C.int(row), C.double(lower), C.double(upper))
	}
}

// SetCost is part of simplex.Model.
func (m *Model) SetCost(column int, cost float64) {
	if m.accepts(cost) {
		C.shim_set_cost(m.shim, C.int(column), C.double(cost))
	}
}

// Ban is part of simplex.Model.
func (m *Model) Ban(columns []int32) {
	for _, j := range columns {
		m.SetUpper(int(j), 0)
	}
}

// SetUpper gives a column an upper bound.
func (m *Model) SetUpper(column int, upper float64) {
	if m.accepts(upper) {
		C.shim_set_upper(m.shim, C.int(column), C.double(upper))
	}
}

// Elements returns the number of coefficients.
func (m *Model) Elements() int {
	if m.err != nil {
		return 0
	}
	return int(C.shim_look(m.shim).elements)
}

// Basis is part of simplex.Model.
func (m *Model) Basis() simplex.Basis {
	if m.err != nil {
		return nil
	}
	view := C.shim_look(m.shim)
	return copied[byte](view.basis, view.columns+view.rows)
}

// SetBasis is part of simplex.Model.
func (m *Model) SetBasis(b simplex.Basis) {
	if m.err != nil {
		return
	}
	C.shim_slack_basis(m.shim)
	if view := C.shim_look(m.shim); view.broken == 0 && len(b) == int(view.columns+view.rows) {
		copy(unsafe.Slice((*byte)(view.basis), len(b)), b)
	}
}

// Solve is part of simplex.Model.
func (m *Model) Solve(ctx context.Context, method simplex.Method, iterations int) (simplex.Solution, error) {
	if err := errors.Join(m.err, ctx.Err()); err != nil {
		return simplex.Solution{}, err
	}
	interrupted := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		C.shim_interrupt(m.shim, 1)
		close(interrupted)
	})
	C.shim_solve(m.shim, C.int(method), C.int(iterations))
	if !stop() {
		<-interrupted
		C.shim_interrupt(m.shim, 0)
		return simplex.Solution{}, ctx.Err()
	}
	view := C.shim_look(m.shim)
	if view.broken != 0 {
		m.err = errBroken
		return simplex.Solution{}, m.err
	}
	return simplex.Solution{
		Optimal: view.status == 0, Objective: float64(view.objective),
		Values: copied[float64](view.values, view.columns), ReducedCosts: copied[float64](view.reduced_costs, view.columns),
		Activities: copied[float64](view.activities, view.rows), Duals: copied[float64](view.duals, view.rows),
		Iterations: int(view.iterations), Work: (int64(view.iterations) + setupPivots) * (int64(view.elements)*elementWork + int64(view.rows)*int64(view.rows)*rowPairWork + pivotWork),
	}, nil
}

// accepts reports whether the model is sound and the numbers are safe to pass. Clp
// misjudges larger ones, or aborts the process.
func (m *Model) accepts(values ...float64) bool {
	for _, x := range values {
		if (math.IsNaN(x) || math.Abs(x) > simplex.MaxValue) && m.err == nil {
			m.err = fmt.Errorf("clp: the number %g is out of range", x)
		}
	}
	return m.err == nil
}

func (m *Model) acceptsBounds(bounds ...float64) bool {
	for _, x := range bounds {
		if math.Abs(x) != simplex.Infinity {
			m.accepts(x)
		}
	}
	return m.err == nil
}

func ints(s []int32) *C.int         { return (*C.int)(unsafe.SliceData(s)) }
func doubles(s []float64) *C.double { return (*C.double)(unsafe.SliceData(s)) }

// copied returns n values of a C array, or zeros if there is none.
func copied[T, CT any](array *CT, n C.int) []T {
	values := make([]T, n)
	if array != nil {
		copy(values, unsafe.Slice((*T)(unsafe.Pointer(array)), n))
	}
	return values
}
