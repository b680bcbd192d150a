package master

import (
	"context"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/clp"
	"github.com/colonnade-vrp/colonnade/internal/task"
)

// ban holds at zero the columns of some routes, and returns their positions.
func (l *lp) ban(unwanted func(task.Route) bool) (banned []int32) {
	basis := l.simplex.Basis()
	for j, r := range l.columns {
		if unwanted(r) {
			banned = append(banned, int32(l.first()+j))
			if basis != nil && basis.Basic(l.first()+j) {
				l.stale, l.method = true, clp.Dual
			}
		}
	}
	l.simplex.Ban(banned)
	return banned
}

// dropColumns removes some routes from the LP. They first leave the basis by
// dual pivots, which keeps the rest of it.
func (n *node) dropColumns(ctx context.Context, unwanted func(task.Route) bool) error {
	banned := n.lp.ban(unwanted)
	if err := n.solveLP(ctx); err != nil {
		return err
	}
	n.lp.deleteColumns(banned)
	return nil
}

// trimColumns keeps the basis and the given number of the next best columns.
func (l *lp) trimColumns(keep int) {
	basis := l.simplex.Basis()
	if l.stale || basis == nil {
		return
	}
	var costs []float64
	for j := l.first(); j < len(l.Values); j++ {
		if !basis.Basic(j) {
			costs = append(costs, l.ReducedCosts[j])
		}
	}
	if len(costs) <= keep {
		return
	}
	slices.Sort(costs)
	var worst []int32
	for j := l.first(); j < len(l.Values); j++ {
		if !basis.Basic(j) && l.ReducedCosts[j] >= costs[keep] && l.ReducedCosts[j] > zero {
			worst = append(worst, int32(j))
		}
	}
	l.deleteColumns(worst)
}

// deleteColumns removes unused columns from a solved LP.
func (l *lp) deleteColumns(which []int32) {
	for _, j := range which {
		delete(l.present, l.columns[int(j)-l.first()].Key())
	}
	l.simplex.DeleteColumns(which)
	l.columns = without(l.columns, which, l.first())
	l.Values, l.ReducedCosts = without(l.Values, which, 0), without(l.ReducedCosts, which, 0)
}

// dropSlackRows removes the cuts on which the solution does not rest.
func (l *lp) dropSlackRows() {
	basis := l.simplex.Basis()
	if l.stale || basis == nil {
		return
	}
	l.deleteRows(func(i int) bool { return basis.Basic(len(l.Values) + i) })
}

// deleteRows removes the cuts at some positions in the LP.
func (l *lp) deleteRows(unwanted func(i int) bool) {
	var which []int32
	for k, row := range l.rows {
		if i := l.first() + k; !row.Decided && unwanted(i) {
			which = append(which, int32(i))
		}
	}
	l.simplex.DeleteRows(which)
	l.rows = without(l.rows, which, l.first())
	l.Duals, l.Activities = without(l.Duals, which, 0), without(l.Activities, which, 0)
	l.index = newRowIndex(l.rows, l.customers)
}

// without returns a copy of items that lacks those at some sorted positions.
// The first item is at position first.
func without[T any](items []T, positions []int32, first int) []T {
	kept := make([]T, 0, len(items))
	for i, item := range items {
		if len(positions) > 0 && int(positions[0]) == first+i {
			positions = positions[1:]
		} else {
			kept = append(kept, item)
		}
	}
	return kept
}
