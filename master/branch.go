package master

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/parallel"
	"github.com/colonnade-vrp/colonnade/internal/task"
)

// branch divides the node by staged strong branching: many candidates get a few
// pivots, and the best get more. Pricing in the trials costs more than it saves.
func (n *node) branch(ctx context.Context) ([]task.Node, error) {
	defer n.stats.Spent(task.Branching, time.Now())
	if err := n.solveLP(ctx); err != nil {
		return nil, err
	}
	n.dropSlackRows()
	var candidates []candidate
	if n.lp.Optimal && !n.lp.usesArtificials() {
		candidates = n.candidates(n.candidateCount())
	}
	if len(candidates) == 0 {
		return n.branchBlindly(), nil
	}
	n.lp.trimColumns(n.tuning.inheritedColumns)
	if err := n.rank(ctx, candidates, n.tuning.trialPivots); err != nil {
		return nil, err
	}
	if err := n.rank(ctx, candidates[:min(len(candidates), n.tuning.finalists)], n.tuning.finalPivots); err != nil {
		return nil, err
	}
	n.report(nil)
	return n.children(candidates[0].Decision), nil
}

func (n *node) candidateCount() int {
	switch {
	case !n.settings.Uses(task.StrongBranching):
		return 1
	case n.pool != nil:
		return n.tuning.poolCandidates
	default:
		return n.tuning.candidates
	}
}

// child returns a copy of the LP under a decision.
func (n *node) child(d *task.Decision) *lp {
	l := n.lp.clone()
	l.constrain(d, n.pool != nil)
	l.ban(func(r task.Route) bool { return !d.Admits(r, n.customers) })
	return l
}

// score is the product of what the two children gain, up to the gap.
func (n *node) score(values []float64) float64 {
	gap := n.gap() + 1/n.unit
	gain := func(value float64) float64 { return min(max(value-n.lp.Objective, gap*1e-4), gap*1.5) }
	return gain(values[0]) * gain(values[1])
}

// rank sorts candidates by what the LPs of their children gain in some pivots.
func (n *node) rank(ctx context.Context, candidates []candidate, pivots int) error {
	if len(candidates) == 1 {
		return nil
	}
	trials := 2 * len(candidates)
	values, work, errs := make([]float64, trials), make([]int64, trials), make([]error, trials)
	n.threaded(func(threads int) {
		parallel.For(threads, trials, func(_, i int) {
			d := candidates[i/2].Answered(i%2 == 0)
			l := n.child(&d)
			defer l.close()
			work[i], errs[i] = l.solve(ctx, pivots)
			values[i] = l.Objective
		})
	})
	for i := range candidates {
		candidates[i].score = n.score(values[2*i:])
		n.pace.Work += work[2*i] + work[2*i+1]
	}
	slices.SortStableFunc(candidates, byScore)
	return errors.Join(errs...)
}
