package master

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/parallel"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/branching"
	"github.com/colonnade-vrp/colonnade/master/internal/lp"
	"github.com/colonnade-vrp/colonnade/master/internal/model"
)

// estimate is the value of a child's LP after a trial, and the work of that.
type estimate struct {
	value float64
	work  int64
}

// tryForPeer is try on a copy that has just been loaded.
func (n *node) tryForPeer(ctx context.Context, t *task.Trials) ([]task.Tried, error) {
	if err := solveTrial(ctx, n.lp, t, lp.MaxPivots); err != nil {
		return nil, err
	}
	if n.pool != nil {
		// A pool has no lists until it has been inspected whole.
		n.inspect(ctx, exact, n.lp.Round(n.lp.Duals))
	}
	return n.try(ctx, t)
}

// try is strong branching in phases. Each question is tried on the LP as it is, and the best
// again with heuristic pricing, or else with more pivots.
func (n *node) try(ctx context.Context, t *task.Trials) ([]task.Tried, error) {
	var decisions []task.Decision
	for _, q := range t.Questions {
		decisions = append(decisions, q.Answered(true), q.Answered(false))
	}
	estimates, err := n.tryBriefly(ctx, t, decisions, n.tuning.trialPivots)
	if err != nil {
		return nil, err
	}
	tried, order := make([]task.Tried, len(t.Questions)), make([]int, len(t.Questions))
	for i := range tried {
		tried[i].Gain, tried[i].Work = score(t, estimates[2*i], estimates[2*i+1])
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(tried[b].Gain, tried[a].Gain) })
	for _, i := range order[:min(len(order), t.Finalists)] {
		if t.Reach > 0 {
			estimates, err = n.tryWithPricing(ctx, t, decisions[2*i:][:2])
		} else {
			estimates, err = n.tryBriefly(ctx, t, decisions[2*i:][:2], n.tuning.finalPivots)
		}
		if err != nil {
			return nil, err
		}
		gain, work := score(t, estimates[0], estimates[1])
		tried[i].FinalGain, tried[i].Work = gain, tried[i].Work+work
	}
	return tried, nil
}

// score returns the geometric mean of what two children gain, up to the gap, and their work.
func score(t *task.Trials, yes, no estimate) (gain float64, work int64) {
	of := func(e estimate) float64 { return min(max(e.value-t.Value, t.Gap*1e-4), t.Gap*1.5) }
	return math.Sqrt(of(yes) * of(no)), yes.work + no.work
}

// child returns a copy of the LP under a decision.
func (n *node) child(d *task.Decision) (*lp.LP, branching.Rule) {
	l, rule := n.lp.Clone(), branching.NewRule(d, n.Customers)
	rule.Constrain(l, n.pool != nil)
	l.Ban(rule.Rejects)
	return l, rule
}

// tryBriefly takes one proximal step under each decision, or else some pivots. Short of a
// pool, the simplex method leaps to duals that only the lack of columns allows.
func (n *node) tryBriefly(ctx context.Context, t *task.Trials, decisions []task.Decision, pivots int) ([]estimate, error) {
	estimates, errs := make([]estimate, len(decisions)), make([]error, len(decisions))
	n.threaded(func(threads int) {
		parallel.For(threads, len(decisions), func(_, i int) {
			l, _ := n.child(&decisions[i])
			defer l.Close()
			errs[i] = solveTrial(ctx, l, t, pivots)
			estimates[i] = estimate{l.Objective, l.Work}
		})
	})
	return estimates, errors.Join(errs...)
}

func solveTrial(ctx context.Context, l *lp.LP, t *task.Trials, pivots int) error {
	if t.Reach > 0 {
		return l.Step(ctx, t.Node.Duals, t.Reach)
	}
	return l.Pivot(ctx, pivots)
}

// tryWithPricing alternates steps and heuristic pricing under each decision.
func (n *node) tryWithPricing(ctx context.Context, t *task.Trials, decisions []task.Decision) (estimates []estimate, err error) {
	for i := range decisions {
		trial := *n
		trial.state.Work, trial.stats = 0, &task.Stats{}
		trial.lp, trial.rule = n.child(&decisions[i])
		err := trial.explore(ctx, t.Node.Duals, t.Reach)
		estimates = append(estimates, estimate{trial.lp.Objective, trial.state.Work})
		if trial.lp.Close(); err != nil {
			return nil, err
		}
	}
	return estimates, nil
}

// explore is the start of column generation, on a copy of a node.
func (n *node) explore(ctx context.Context, center []float64, reach float64) error {
	for step := 1; ; step++ {
		if err := n.lp.Step(ctx, center, reach); err != nil {
			return err
		}
		if n.countLP(); step == n.tuning.trialSteps || !n.lp.Optimal {
			return nil
		}
		center = n.lp.Duals
		found := n.priceAt(ctx, thorough, n.lp.Round(center), 0)
		n.state.Work += found.work
		n.lp.AddColumns(model.Filtered(found.routes, n.rule.Admits))
	}
}
