package cuts

import (
	"cmp"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/support"
)

const (
	// minExcess is the least violation for which another node's cut is taken.
	minExcess = 0.1
	// hitWork is that of counting a route in a row.
	hitWork = 20
)

// Global reports whether a row holds in every node.
func Global(r *task.Row) bool { return familyOf(r).traits().global }

// Related reports whether a row differs from one of some others at most in its memory.
func Related(r *task.Row, others []task.Row) bool {
	return slices.ContainsFunc(others, func(other task.Row) bool { return Supersedes(r, &other) })
}

// Violated returns up to so many of some global cuts, the most violated first, in the form that
// suits a solution's node. It leaves out the relatives of that node's rows.
func Violated(s *support.Solution, offered []task.Row, most int) (rows []task.Row) {
	var suitable []task.Row
	for _, r := range offered {
		if s.Enumerated {
			suitable = append(suitable, Lift(r))
		} else if !r.Cut.Full {
			suitable = append(suitable, r)
		}
	}
	index, excess, order := NewIndex(suitable, s.Customers), make([]float64, len(suitable)), make([]int, len(suitable))
	for route, value := range s.Used {
		for _, i := range index.Hits(route.Stops) {
			excess[i], s.Work = excess[i]+value, s.Work+hitWork
		}
	}
	for i := range suitable {
		excess[i], order[i] = excess[i]-float64(Sides(&suitable[i]).Max), i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(excess[b], excess[a]) })
	for _, i := range order {
		if excess[i] < minExcess || len(rows) >= most {
			break
		}
		if !Related(&suitable[i], rows) && !Related(&suitable[i], s.Rows) {
			rows = append(rows, suitable[i])
		}
	}
	return rows
}
