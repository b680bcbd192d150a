package master

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/branching"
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

// choose finds a decision by strong branching, unless scouts have done that.
func (n *node) choose(ctx context.Context) (d task.Decision, found bool, err error) {
	defer n.stats.Spent(task.Branching, time.Now())
	if !n.lp.Optimal || n.lp.UsesArtificials() {
		return d, false, nil
	}
	if d, found = n.scouted(); found {
		return d, true, nil
	}
	candidates := n.candidates()
	switch {
	case len(candidates) == 0:
		return d, false, nil
	case !n.settings.Uses(task.StrongBranching):
		return candidates[0].Decision, true, nil
	}
	results, err := n.shareTrials(ctx, candidates)
	if err != nil {
		return d, false, err
	}
	for _, r := range results {
		n.state.Work += r.Work
	}
	return n.learn(results)[0].Decision, true, nil
}

// candidates come from the ancestors' trials and from the solution.
func (n *node) candidates() []branching.Candidate {
	solution := n.support()
	candidates := branching.Candidates(solution, n.state.History, n.candidateCount())
	n.state.Work += solution.Work
	return candidates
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

// result is a candidate that has been tried.
type result struct {
	branching.Candidate
	task.Tried
}

func resultsOf(candidates []branching.Candidate, tried []task.Tried) (results []result) {
	for i, c := range candidates {
		results = append(results, result{c, tried[i]})
	}
	return results
}

// learn takes the results of strong branching, and returns the finalists, the best first.
func (n *node) learn(results []result) (finalists []branching.Candidate) {
	slices.SortStableFunc(results, func(a, b result) int { return cmp.Compare(b.Gain, a.Gain) })
	var all []branching.Candidate
	for _, r := range results {
		r.Score = r.Gain
		if all = append(all, r.Candidate); r.FinalGain > 0 {
			r.Score = r.FinalGain
			finalists = append(finalists, r.Candidate)
		}
	}
	if slices.SortStableFunc(finalists, branching.ByScore); len(finalists) == 0 {
		finalists = all[:1]
	}
	n.state.History, n.state.BranchGain = branching.Remember(n.state.History, all, n.tuning.history), finalists[0].Score
	return finalists
}

// shareTrials tries each candidate, here or on another worker.
func (n *node) shareTrials(ctx context.Context, candidates []branching.Candidate) (results []result, err error) {
	hands := dealRound(candidates, n.parts(n.trialWork(len(candidates))))
	trials := n.trials(hands)
	awaits := make([]func() *task.Reply, len(hands))
	for i, t := range trials[1:] {
		awaits[i+1] = n.host.Peers.Send(ctx, &task.Subtask{Trials: t})
	}
	for i, hand := range hands {
		reply := replyOf(awaits[i])
		if reply == nil || len(reply.Tried) != len(hand) {
			reply = &task.Reply{}
			if reply.Tried, err = n.try(ctx, trials[i]); err != nil {
				return nil, err
			}
		}
		results = append(results, resultsOf(hand, reply.Tried)...)
	}
	return results, nil
}

// trialWork returns about that of trying so many candidates, or zero if it is not worth sending.
func (n *node) trialWork(candidates int) int64 {
	t := &n.tuning
	work := 2 * (int64(candidates)*n.lpCost + int64(t.finalists*t.trialSteps)*(n.lpCost+n.cost[thorough]))
	if !n.outweighsGraphs(work) {
		return 0
	}
	return work
}

// trials returns the request for each hand of candidates. Every hand has its own finalists, so
// that a peer loads the node only once.
func (n *node) trials(hands [][]branching.Candidate) (all []*task.Trials) {
	t := task.Trials{Copy: n.copyOf(n.lp.Snapshot()), Value: n.lp.Objective, Gap: n.gap() + 1/n.Unit}
	if !n.lp.AtVertex() {
		t.Node, t.Reach = n.snapshot(), n.tuning.trialReach*n.meanDual()
		if n.pool != nil {
			t.Node.Pool = n.pool.Shortlist()
		}
	}
	t.Node.Enumerated, t.Node.Duals = n.pool != nil, n.lp.Duals
	if len(slices.Concat(hands...)) > 1 {
		t.Finalists = (n.tuning.finalists + len(hands) - 1) / len(hands)
	}
	for _, hand := range hands {
		t.Questions = nil
		for _, c := range hand {
			t.Questions = append(t.Questions, c.Decision)
		}
		all = append(all, new(t))
	}
	return all
}

// dealRound deals items one at a time, into at most so many hands.
func dealRound[T any](items []T, count int) [][]T {
	hands := make([][]T, min(count, len(items)))
	for i, item := range items {
		hands[i%len(hands)] = append(hands[i%len(hands)], item)
	}
	return hands
}
