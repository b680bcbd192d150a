// Package steps puts a node's proofs and questions in the terms of a certificate. It knows no node.
package steps

import (
	"encoding/json"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/verifier"
	"github.com/colonnade-vrp/colonnade/master/internal/graph"
	"github.com/colonnade-vrp/colonnade/master/internal/lp"
	"github.com/colonnade-vrp/colonnade/master/internal/model"
)

// Duals returns the body of a step that rests on a proof, at a node with some rows of branching.
// The graphs may have become tighter since.
func Duals(m *model.Model, p *lp.Proof, decided []task.Row, graphs []*graph.Graph) []byte {
	d := verifier.Duals{
		Scale: p.Scale, Floor: p.Floor, Customers: p.Customer, Fleet: make([]int64, m.Skip+2), Branches: make([]int64, len(decided)),
	}
	for k, dual := range p.Fleet {
		if d.Fleet[k] = dual; m.Totalled(int32(k)) {
			d.Fleet[k], d.Fleet[m.Skip+1] = dual-p.Total, p.Total
		}
	}
	for i, row := range p.Active {
		switch dual := p.Row[i]; {
		case dual == 0:
		case row.Decided:
			d.Branches[slices.IndexFunc(decided, func(r task.Row) bool { return r.Entries == row.Entries && slices.Equal(r.Set, row.Set) })] += dual
		case row.Cut != nil:
			d.Rank1 = append(d.Rank1, rank1Cut(m, row, dual))
		default:
			d.Capacity = append(d.Capacity, verifier.CapacityCut{Set: sites(m, row.Set...), Routes: int64(row.Entries.Min), Dual: dual})
		}
	}
	for _, g := range graphs[:min(len(graphs), int(m.Skip))] {
		r := verifier.Relaxation{}
		r.Resources, r.Ignored = g.CertifiedResources()
		for _, memory := range g.Snapshot().Memories[:m.Customers] {
			r.Memories = append(r.Memories, sites(m, model.Filtered(memory, func(v int32) bool { return v < m.Customers })...))
		}
		d.Relaxations = append(d.Relaxations, r)
	}
	return encode(d)
}

func rank1Cut(m *model.Model, row task.Row, dual int64) verifier.Rank1Cut {
	c := verifier.Rank1Cut{Members: sites(m, row.Cut.Members...), Denominator: int(row.Cut.Denominator), Dual: dual, Vertices: sites(m, row.Cut.Vertices...)}
	for _, weight := range row.Cut.Weights {
		c.Weights = append(c.Weights, int(weight))
	}
	for _, arc := range row.Cut.Arcs {
		c.Arcs = append(c.Arcs, site(m, arc.From), site(m, arc.To))
	}
	return c
}

// Question returns the body of a branching.
func Question(m *model.Model, d *task.Decision) []byte {
	q := verifier.Question{A: site(m, d.A), B: site(m, d.B)}
	switch d.Question {
	case task.UsesArc:
		q.Ask = verifier.AskArc
	case task.UsesEdge:
		q.Ask = verifier.AskEdge
	case task.Together:
		q.Ask = verifier.AskTogether
	case task.ServedBy:
		q.Ask, q.B = verifier.AskType, int(d.B)
	case task.EntriesOver:
		q = verifier.Question{Ask: verifier.AskEntries, B: int(d.B), Set: sites(m, d.Set...)}
	case task.FleetOver:
		if q = (verifier.Question{Ask: verifier.AskFleet, A: int(d.A), B: int(d.B)}); d.A == m.Total {
			q.A = int(m.Skip) + 1
		}
	}
	return encode(q)
}

// site returns zero for either depot.
func site(m *model.Model, v int32) int {
	if v >= m.Customers {
		return 0
	}
	return m.Problem.Depots + int(v)
}

func sites(m *model.Model, vertices ...int32) []int {
	all := make([]int, len(vertices))
	for i, v := range vertices {
		all[i] = site(m, v)
	}
	return all
}

// encode serves values of integers and strings, which cannot fail.
func encode(value any) []byte {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return text
}
