package master

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/parallel"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/branching"
	"github.com/colonnade-vrp/colonnade/master/internal/lp"
	"github.com/colonnade-vrp/colonnade/master/internal/model"
)

// branch divides the node.
func (n *node) branch(ctx context.Context) ([]task.Node, error) {
	n.dropSlackRows()
	n.lp.TrimColumns(n.tuning.inheritedColumns)
	if err := n.solveLP(ctx); err != nil {
		return nil, err
	}
	d, found, err := n.choose(ctx)
	// The solution of a proximal step is too rough to show a plan, or a slight fraction. And a
	// whole one may be no plan because of an overloaded route.
	for rough := !n.lp.AtVertex(); err == nil && !found && !n.closed() && (n.enforceLoads(0) || rough); rough = false {
		if _, err = n.generate(ctx, terms{prove: true}); err == nil && !n.closed() {
			d, found, err = n.choose(ctx)
		}
	}
	if err == nil {
		err = n.listen()
	}
	if poolCame := n.poolCame(); err == nil && !n.closed() {
		if err = n.adopt(ctx); poolCame && err == nil && !n.closed() {
			return n.branch(ctx)
		}
	}
	switch {
	case err != nil || n.closed():
		return nil, err
	case !found:
		return n.fallbackBranching(), nil
	}
	n.report(nil)
	return n.children(d), nil
}

// choose finds a decision by strong branching in phases. Candidates come from the
// ancestors' trials and from the solution. Each is tried on the LP as it is, and the
// best again with heuristic pricing.
func (n *node) choose(ctx context.Context) (d task.Decision, found bool, err error) {
	defer n.stats.Spent(task.Branching, time.Now())
	if !n.lp.Optimal || n.lp.UsesArtificials() {
		return d, false, nil
	}
	solution := n.support()
	candidates := branching.Candidates(solution, n.state.History, n.candidateCount())
	if n.state.Work += solution.Work; len(candidates) == 0 {
		return d, false, nil
	}
	if !n.settings.Uses(task.StrongBranching) {
		return candidates[0].Decision, true, nil
	}
	if err := n.rank(ctx, candidates, task.Trials{Pivots: n.tuning.trialPivots}); err != nil {
		return d, false, err
	}
	n.state.History = branching.Remember(n.state.History, candidates, n.tuning.history)
	if finalists := candidates[:min(len(candidates), n.tuning.finalists)]; len(finalists) > 1 {
		err = n.rank(ctx, finalists, task.Trials{Pivots: n.tuning.finalPivots, Priced: !n.lp.AtVertex()})
	}
	n.state.BranchGain = candidates[0].Score
	return candidates[0].Decision, true, err
}

// candidateCount grows with the levels that the tree below the node may have.
func (n *node) candidateCount() int {
	switch t := &n.tuning; {
	case !n.settings.Uses(task.StrongBranching):
		return 1
	case n.state.BranchGain == 0:
		return t.candidates
	default:
		return min(t.mostCandidates, max(t.fewestCandidates, t.candidatesPerLevel*int(min(n.gap()/n.state.BranchGain, 100))))
	}
}

// score is the geometric mean of what the two children gain, up to the gap.
func (n *node) score(yes, no float64) float64 {
	gap := n.gap() + 1/n.Unit
	gain := func(value float64) float64 { return min(max(value-n.lp.Objective, gap*1e-4), gap*1.5) }
	return math.Sqrt(gain(yes) * gain(no))
}

// rank sorts candidates by what their children gain in a kind of trial.
func (n *node) rank(ctx context.Context, candidates []branching.Candidate, t task.Trials) error {
	for _, c := range candidates {
		t.Decisions = append(t.Decisions, c.Answered(true), c.Answered(false))
	}
	tried, err := n.shareTrials(ctx, t)
	if err != nil {
		return err
	}
	for i := range candidates {
		yes, no := tried[2*i], tried[2*i+1]
		candidates[i].Score = n.score(yes.Value, no.Value)
		n.state.Work += yes.Work + no.Work
	}
	slices.SortStableFunc(candidates, branching.ByScore)
	return nil
}

// child returns a copy of an LP under a decision.
func (n *node) child(parent *lp.LP, d *task.Decision, enumerated bool) (*lp.LP, branching.Rule) {
	l, rule := parent.Clone(), branching.NewRule(d, n.Customers)
	rule.Constrain(l, enumerated)
	l.Ban(rule.Rejects)
	return l, rule
}

// try takes one proximal step under each decision, or else some pivots. Short of a
// pool, the simplex method leaps to duals that only the lack of columns allows.
func (n *node) try(ctx context.Context, t *task.Trials) ([]task.Tried, error) {
	if t.Priced {
		return n.tryWithPricing(ctx, t)
	}
	tried, errs := make([]task.Tried, len(t.Decisions)), make([]error, len(t.Decisions))
	n.threaded(func(threads int) {
		parallel.For(threads, len(tried), func(_, i int) {
			l, _ := n.child(n.lp, &t.Decisions[i], t.Node.Enumerated)
			defer l.Close()
			errs[i] = solveTrial(ctx, l, t, t.Pivots)
			tried[i] = task.Tried{Value: l.Objective, Work: l.Work}
		})
	})
	return tried, errors.Join(errs...)
}

func solveTrial(ctx context.Context, l *lp.LP, t *task.Trials, pivots int) error {
	if t.Reach > 0 {
		return l.Step(ctx, t.Node.Duals, t.Reach)
	}
	return l.Pivot(ctx, pivots)
}

// tryWithPricing alternates steps and heuristic pricing under each decision.
func (n *node) tryWithPricing(ctx context.Context, t *task.Trials) (tried []task.Tried, err error) {
	for i := range t.Decisions {
		trial := *n
		trial.state.Work, trial.stats = 0, &task.Stats{}
		trial.lp, trial.rule = n.child(n.lp, &t.Decisions[i], n.pool != nil)
		err := trial.explore(ctx, t.Node.Duals, t.Reach)
		tried = append(tried, task.Tried{Value: trial.lp.Objective, Work: trial.state.Work})
		if trial.lp.Close(); err != nil {
			return nil, err
		}
	}
	return tried, nil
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
