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
	if err := n.rank(ctx, candidates, (*node).tryLP); err != nil {
		return nil, err
	}
	if n.pool == nil {
		if err := n.rank(ctx, candidates[:min(len(candidates), n.tuning.pricedCandidates)], (*node).tryPricing); err != nil {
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

// newTrial returns a copy of the node under a decision, with an LP of its own.
func (n *node) newTrial(d task.Decision, graphs []*graph) *node {
	t := *n
	t.trial, t.graphs, t.center, t.stats, t.pace.Work = &d, graphs, slices.Clone(n.center), &task.Stats{}, 0
	t.lp = n.lp.clone()
	t.lp.constrain(&d, n.pool != nil)
	t.lp.ban(func(r task.Route) bool { return !d.Admits(r, n.customers) })
	return &t
}

// score is the product of what the two children gain, up to the gap.
func (n *node) score(values []float64) float64 {
	gap := n.gap() + 1/n.unit
	gain := func(value float64) float64 { return min(max(value-n.lp.Objective, gap*1e-4), gap*1.5) }
	return gain(values[0]) * gain(values[1])
}

// rank sorts candidates by a trial of both their children. Each thread makes its
// trials on a copy of the node.
func (n *node) rank(ctx context.Context, candidates []candidate, try func(*node, context.Context) error) error {
	if len(candidates) == 1 {
		return nil
	}
	trials := 2 * len(candidates)
	values, work, errs := make([]float64, trials), make([]int64, trials), make([]error, trials)
	n.threaded(func(threads int) {
		graphs := [][]*graph{n.graphs}
		for range min(threads, trials) - 1 {
			graphs = append(graphs, forks(n.graphs))
		}
		parallel.For(threads, trials, func(thread, i int) {
			trial := n.newTrial(candidates[i/2].Answered(i%2 == 0), graphs[thread])
			defer trial.lp.close()
			errs[i] = try(trial, ctx)
			values[i], work[i] = trial.lp.Objective, trial.pace.Work
		})
	})
	for i := range candidates {
		candidates[i].score = n.score(values[2*i:])
		n.pace.Work += work[2*i] + work[2*i+1]
	}
	slices.SortStableFunc(candidates, byScore)
	return errors.Join(errs...)
}

func (n *node) tryLP(ctx context.Context) (err error) {
	n.pace.Work, err = n.lp.solve(ctx, n.tuning.trialPivots)
	return err
}

func (n *node) tryPricing(ctx context.Context) error {
	return n.generate(ctx, effort{last: quick, box: n.roundBox()})
}
