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

// firstQuestion returns one that comes before any cut, because it concerns costs
// that dwarf those of routing.
func (n *node) firstQuestion() (task.Decision, bool) {
	if d, open := n.openVehicles(); open || !n.skips() || n.lp.usesArtificials() {
		return d, open
	}
	var skipped, penalties float64
	for r, value := range n.lp.used {
		if r.Vehicle == n.skip {
			skipped, penalties = skipped+value, penalties+value*float64(r.Cost)/n.unit
		}
	}
	sides := n.lp.fleet[n.skip]
	open := fraction(skipped) > minFraction && skipped > float64(sides.Min) && skipped < float64(sides.Max)
	return task.Decision{Question: task.FleetOver, A: n.skip, B: int32(skipped)}, open && penalties > skipped*n.tuning.dearSkip
}

// asksFirst reports whether a decision is of a kind that firstQuestion returns.
func (m *model) asksFirst(d *task.Decision) bool {
	return d.Question == task.FleetOver && ((m.weight > 0 && d.A == m.total) || (m.skips() && d.A == m.skip))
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

// score is the product of what the two children gain, up to the gap.
func (n *node) score(yes, no float64) float64 {
	gap := n.gap() + 1/n.unit
	gain := func(value float64) float64 { return min(max(value-n.lp.Objective, gap*1e-4), gap*1.5) }
	return gain(yes) * gain(no)
}

// rank sorts candidates by what the LPs of their children gain in some pivots.
func (n *node) rank(ctx context.Context, candidates []candidate, pivots int) error {
	if len(candidates) == 1 {
		return nil
	}
	var decisions []task.Decision
	for _, c := range candidates {
		decisions = append(decisions, c.Answered(true), c.Answered(false))
	}
	tried, err := n.shareTrials(ctx, decisions, pivots)
	if err != nil {
		return err
	}
	for i := range candidates {
		yes, no := tried[2*i], tried[2*i+1]
		candidates[i].score = n.score(yes.Value, no.Value)
		n.pace.Work += yes.Work + no.Work
	}
	slices.SortStableFunc(candidates, byScore)
	return nil
}

// try solves a copy of an LP under each decision, for some pivots.
func (n *node) try(ctx context.Context, parent *lp, enumerated bool, decisions []task.Decision, pivots int) ([]task.Tried, error) {
	tried, errs := make([]task.Tried, len(decisions)), make([]error, len(decisions))
	n.threaded(func(threads int) {
		parallel.For(threads, len(decisions), func(_, i int) {
			l, d := parent.clone(), &decisions[i]
			defer l.close()
			l.constrain(d, enumerated)
			l.ban(func(r task.Route) bool { return !d.Admits(r, n.customers) })
			tried[i].Work, errs[i] = l.solve(ctx, pivots)
			tried[i].Value = l.Objective
		})
	})
	return tried, errors.Join(errs...)
}
