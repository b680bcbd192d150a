package master

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/parallel"
	"github.com/colonnade-vrp/colonnade/internal/task"
)

// branch divides the node by staged strong branching: many candidates are tried
// on the LP alone, and the best few with heuristic pricing.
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
	if err := n.rankByLP(ctx, candidates); err != nil {
		return nil, err
	}
	if n.pool == nil {
		if err := n.rankByPricing(ctx, candidates[:min(len(candidates), n.tuning.pricedCandidates)]); err != nil {
			return nil, err
		}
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

func (n *node) rankByLP(ctx context.Context, candidates []candidate) error {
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
			work[i], errs[i] = l.solve(ctx, n.tuning.trialPivots)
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

func (n *node) rankByPricing(ctx context.Context, candidates []candidate) error {
	if len(candidates) == 1 {
		return nil
	}
	for i, c := range candidates {
		values := make([]float64, 2)
		for side := range values {
			d, trial := c.Answered(side == 0), *n
			trial.lp, trial.trial, trial.center, trial.stats = n.child(&d), &d, nil, &task.Stats{}
			err := trial.generate(ctx, effort{last: quick})
			trial.lp.close()
			if err != nil {
				return err
			}
			values[side], n.pace.Work = trial.lp.Objective, trial.pace.Work
		}
		candidates[i].score = n.score(values)
	}
	slices.SortStableFunc(candidates, byScore)
	return nil
}
