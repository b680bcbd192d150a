package master

import (
	"context"
	"slices"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/labeling"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/edges"
	"github.com/colonnade-vrp/colonnade/master/internal/model"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Where routes are few and long, branch-and-cut on edges races column generation for a
// node. The one with the better bound gets most of the work.

// race is a node's search on edges.
type race struct {
	search *edges.Search
	// credit is the work that the search may yet do, as of the node's work at creditedAt.
	credit     float64
	creditedAt int64
	// rival is the best bound of column generation.
	rival vrp.Cost
}

// suitsEdges reports whether the LP's solution is of few, long routes.
func (n *node) suitsEdges() bool {
	t, vehicles := &n.tuning, max(1, n.lp.Vehicles())
	if !n.rootLike || n.pool != nil || !n.settings.Uses(task.EdgeSearch) || vehicles > t.fewVehicles || n.lp.Served() < t.manyStops*vehicles {
		return false
	}
	_, open := n.openVehicles()
	_, costly := n.openFixedCost()
	used := model.Filtered(n.lp.Fleet[:n.Skip], func(r task.Range) bool { return r.Max > 0 })
	return !open && !costly && len(used) <= t.fewTypes
}

// raceEdges gives the search its turn.
func (n *node) raceEdges(ctx context.Context) error {
	if n.race == nil || n.dives.running || n.closed() {
		return nil
	}
	r := n.race
	if r.search == nil {
		if n.state.Work-r.creditedAt < n.tuning.headStart || !n.suitsEdges() {
			return nil
		}
		n.startRace()
	}
	r.credit += n.edgeShare() * float64(n.state.Work-r.creditedAt)
	defer func() { r.creditedAt = n.state.Work }()
	for r.credit > 0 && !r.search.Over() && !n.closed() {
		began, before := time.Now(), r.search.Work()
		if err := r.search.Advance(ctx); err != nil {
			return err
		}
		n.stats.Spent(task.SearchingEdges, began)
		r.credit -= float64(r.search.Work() - before)
		n.host.Worked(r.search.Work()-before, nil)
		if err := n.raise(r.search.Bound()); err != nil {
			return err
		}
	}
	return n.raise(r.search.Bound())
}

func (n *node) startRace() {
	arcs := make([][]labeling.Arc, len(n.graphs))
	for k, g := range n.graphs {
		arcs[k] = g.Arcs()
	}
	n.race.search = edges.New(edges.Problem{
		Model: n.Model, Fleet: slices.Clone(n.lp.Fleet), Arcs: arcs, Routes: n.lp.ByValue(), Target: n.target, Offer: n.offer,
	})
}

// edgeShare returns the work that the search earns for each unit of the node's.
func (n *node) edgeShare() float64 {
	t, own, rival := &n.tuning, n.cutoff()-n.race.search.Bound(), n.cutoff()-n.race.rival
	switch {
	case own <= rival:
		return t.leadingShare
	case own <= 2*rival:
		return t.closeShare
	}
	return t.trailingShare
}

// finishRace keeps a node from branching for as long as the search leads by far.
func (n *node) finishRace(ctx context.Context) error {
	for r := n.race; r != nil && r.search != nil && !n.closed() && !r.search.Over() && r.search.Bound() > r.rival; {
		if r.credit += float64(n.state.Work); r.search.Work() > n.tuning.lastShare*n.state.Work {
			break
		}
		if err := n.raceEdges(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (r *race) close() {
	if r != nil && r.search != nil {
		r.search.Close()
	}
}
