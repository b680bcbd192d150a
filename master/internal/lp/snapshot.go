package lp

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/model"
	"github.com/colonnade-vrp/colonnade/master/internal/simplex"
)

// Load restores the LP of a node, under the rebates of its fleet.
func Load(m *model.Model, t *task.Node) *LP {
	l := New(m.For(t.Fleet), t.Fleet, t.Once)
	l.AddRows(t.Rows)
	l.AddColumns(t.Columns)
	l.solvers.each(func(s simplex.Model) { s.SetBasis(t.Basis) })
	return l
}

// Snapshot returns a node that has just the LP.
func (l *LP) Snapshot() task.Node {
	return task.Node{
		Fleet: slices.Clone(l.Fleet), Rows: slices.Clip(l.Rows), Once: slices.Clone(l.Once),
		Columns: slices.Clip(l.Columns), Basis: l.solvers.latest.Basis(),
	}
}
