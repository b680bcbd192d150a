package master

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/labeling"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/edges"
	"github.com/colonnade-vrp/colonnade/master/internal/model"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Where routes are few and long, branch-and-cut on edges races column generation for a
// node. The search gets the more work, the sooner it looks like ending.

// race is a node's search on edges.
type race struct {
	search *edges.Search
	// credit is the work that the search may yet do, as of the node's work at creditedAt.
	credit     float64
	creditedAt int64
	// rival is the best bound of column generation.
	rival vrp.Cost
	marks []mark
}

// mark is the search's bound after some work.
type mark struct {
	work  int64
	bound vrp.Cost
}

// suitsEdges reports whether the LP's solution is of few, long routes.
func (n *node) suitsEdges() bool {
	if n.pool != nil || !n.settings.Uses(task.EdgeSearch) || !n.fewRoutes() {
		return false
	}
	_, open := n.openVehicles()
	_, costly := n.openFixedCost()
	used := model.Filtered(n.lp.Fleet[:n.Skip], func(r task.Range) bool { return r.Max > 0 })
	return !open && !costly && len(used) <= n.tuning.fewTypes
}

// raceEdges gives the search its turn.
func (n *node) raceEdges(ctx context.Context) error {
	if n.race == nil || n.dives.running || n.closed() {
		return nil
	}
	r := n.race
	if r.search == nil {
		if n.state.Work-r.creditedAt < n.headStart() || !n.suitsEdges() {
			return nil
		}
		n.startRace()
		r.credit, r.creditedAt = float64(n.tuning.headStart), n.state.Work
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
		r.note()
		n.host.Worked(r.search.Work()-before, nil)
		if err := n.raise(r.search.Bound(), nil); err != nil {
			return err
		}
	}
	return n.raise(r.search.Bound(), nil)
}

// headStart returns the work of the node before the search begins. Windows help labeling, and
// the LP on edges hardly sees them.
func (n *node) headStart() int64 {
	if n.Windowed {
		return int64(n.Customers) * n.tuning.windowedStart
	}
	return n.tuning.headStart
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

// note records how far the search has come.
func (r *race) note() {
	if last := len(r.marks) - 1; last < 0 || r.search.Work() > r.marks[last].work*9/8 {
		r.marks = append(r.marks, mark{r.search.Work(), r.search.Bound()})
	}
}

// doublings returns how often the search's work must yet double to close a node, if each time
// gains as much as the latest did.
func (r *race) doublings(cutoff vrp.Cost) float64 {
	var before mark
	for _, m := range r.marks {
		if 2*m.work <= r.search.Work() {
			before = m
		}
	}
	return float64(cutoff-r.search.Bound()) / float64(1+r.search.Bound()-before.bound)
}

// edgeShare returns the work that the search earns for each unit of the node's.
func (n *node) edgeShare() float64 {
	t, r := &n.tuning, n.race
	share := t.mostShare * math.Pow(t.fewDoublings/max(t.fewDoublings, r.doublings(n.cutoff())), 2)
	switch {
	case n.oneTour():
		return t.tourShare
	case r.search.Bound() > r.rival:
		return max(share, t.leadingShare)
	}
	return max(share/2, t.leastShare)
}

// oneTour reports whether the node is a travelling salesman problem, but for limits on the
// whole route.
func (n *node) oneTour() bool { return n.lp.Fleet[n.Total].Max == 1 && !n.Windowed }

// finishRace keeps a node from branching while the search is likely to close it, up to a few
// times the search's share.
func (n *node) finishRace(ctx context.Context) error {
	for r := n.race; r.started() && !n.closed() && !r.search.Over(); {
		if share := n.edgeShare(); share < 1 || float64(r.search.Work()) > n.tuning.overtime*share*float64(n.state.Work) {
			break
		}
		r.credit = float64(r.search.Work()) / 4
		if err := n.raceEdges(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (r *race) started() bool { return r != nil && r.search != nil }

func (r *race) close() {
	if r.started() {
		r.search.Close()
	}
}
