package master

import (
	"cmp"
	"context"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/cuts"
	"github.com/colonnade-vrp/colonnade/master/internal/lp"
)

// tighten adds one round of cuts and larger memories. It reports false if that no
// longer pays, or it found nothing to add.
func (n *node) tighten(ctx context.Context, p *progress) (bool, error) {
	if stalled, err := p.stalled(ctx, n); stalled || err != nil {
		return err == nil && n.enforceLoads(n.tuning.overloadedVehicles), err
	}
	if n.settings.Uses(task.CleanUp) {
		n.dropSlackRows()
	}
	if p.ending {
		n.scout(ctx)
	}
	grown := n.growMemories()
	rows := n.separate(true, 0)
	// On a single route, rank-1 cuts could only meet cycles, which larger memories do for less.
	for needless := n.pool == nil && (n.cost[exact] > n.tuning.heavyPricing || n.lp.Fleet[n.Total].Max == 1); !needless; {
		if p.members > 0 {
			rows = append(rows, n.withSharedCuts(n.separate(false, p.members))...)
		}
		if grown || len(rows) > 0 || !p.escalate() {
			break
		}
	}
	if !grown && len(rows) == 0 {
		return n.enforceLoads(n.tuning.overloadedVehicles), nil
	}
	if err := n.checkRows(rows); err != nil {
		return false, err
	}

	n.state.UntriedFrom = cmp.Or(n.state.UntriedFrom, len(n.lp.Duals))
	n.addCuts(rows)
	if grown {
		n.lp.Ban(func(r task.Route) bool { return !n.graphs[r.Vehicle].Allows(r) })
	}
	return true, nil
}

// addCuts adds rows, which take over the duals of those that they supersede.
func (n *node) addCuts(rows []task.Row) {
	first := n.lp.FirstRow()
	n.center = slices.Concat(n.center, make([]float64, first+len(n.lp.Rows)+len(rows)-len(n.center)))
	var superseded []int32
	for i := range n.lp.Rows {
		if k := slices.IndexFunc(rows, func(r task.Row) bool { return cuts.Supersedes(&r, &n.lp.Rows[i]) }); k >= 0 {
			n.center[first+len(n.lp.Rows)+k] += n.center[first+i]
			superseded = append(superseded, int32(first+i))
		}
	}
	n.lp.AddRows(rows)
	if n.reach > 0 {
		n.forgetRows(n.lp.DeleteRows(superseded))
	}
}

// tryCuts solves the node under its untried cuts. If they make exact pricing too slow
// or too large, it rolls back those of rank 1 and reports false.
func (n *node) tryCuts(ctx context.Context, prove bool) (bearable bool, err error) {
	from := n.state.UntriedFrom
	bearable, err = n.generate(ctx, terms{reach: n.tuning.reach, prove: prove, work: n.bearableWork(), listens: true})
	if n.proof != nil || !bearable {
		n.state.UntriedFrom = 0
	}
	if err != nil || bearable || from == 0 {
		return bearable, err
	}
	n.stats.Counts[task.Rollbacks]++
	n.forgetRows(n.lp.RollBack(from))
	_, err = n.generate(ctx, terms{reach: n.tuning.reach, prove: true, work: 2 * n.tuning.unbearablePricing})
	return false, err
}

// bearableWork returns the most that an exact pricing may take under new cuts.
func (n *node) bearableWork() int64 {
	t := &n.tuning
	if n.cost[exact] == 0 {
		return t.unbearablePricing
	}
	return min(t.unbearablePricing, max(t.bearablePricing, t.mostSlowdown*n.cost[exact]))
}

// forgetRows follows the LP's loss of some rows.
func (n *node) forgetRows(rows []int32) {
	follow := func(position *int) {
		before, _ := slices.BinarySearch(rows, int32(*position))
		*position -= before
	}
	follow(&n.state.UntriedFrom)
	for i := range n.provers.out {
		follow(&n.provers.out[i].about)
	}
	n.center = lp.Without(n.center, rows, 0)
}

// dropSlackRows removes the cuts on which neither the solution nor the proof rests.
func (n *node) dropSlackRows() {
	n.forgetRows(n.lp.DropSlackRows(n.center, n.tuning.leastActiveDual*n.tolerance()))
}

// growMemories forbids cycles of the solution's routes, and reports whether any
// memory grew.
func (n *node) growMemories() (grown bool) {
	if n.policy.Local() && !n.settings.Uses(task.MemoryGrowth) {
		return false
	}
	for _, g := range n.graphs {
		grown = g.GrowMemories(n.policy, n.lp.ByValue(), n.tuning.mostMemory) || grown
	}
	return grown
}

// separate returns violated cuts: robust ones, or else others of at most so many members.
func (n *node) separate(robust bool, members int) (rows []task.Row) {
	round := cuts.Round{
		Solution: n.support(), Settings: &n.settings, Stats: n.stats,
		Members: members, Count: n.cutCount(), ArcMemory: n.wantsArcMemory(),
	}
	n.threaded(func(threads int) {
		round.Threads = threads
		rows = round.Separate(robust)
	})
	n.state.Work += round.Work
	return rows
}

// cutCount returns the most cuts of a round. On a small map, each of a few long routes passes
// most of them, and every one slows labeling.
func (n *node) cutCount() int {
	count := n.ForSize(n.tuning.cutsPerRound)
	if n.pool == nil && n.fewRoutes() {
		return min(count, max(n.tuning.fewestCuts, int(n.Customers*n.Customers)*n.tuning.cutsPerRound/(100*100)))
	}
	return count
}

// wantsArcMemory reports whether lighter labeling is worth more rounds of cuts.
func (n *node) wantsArcMemory() bool {
	labeling := float64(n.cost[exact]) / float64(1+n.lpCost)
	return labeling > n.tuning.heavyLabeling || (n.state.LongRoutes && labeling > n.tuning.lightLabeling)
}
