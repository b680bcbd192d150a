package master

import (
	"context"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/branching"
)

// Strong branching takes about as long as a round of cuts. So idle peers try the candidates while
// the node cuts, and it then branches at once on the best that its solution still leaves open.

// scouts is a node's account of those trials.
type scouts struct {
	out []pending[[]branching.Candidate]
	// results are those that have come while others are out.
	results []result
	// finalists are those of the latest trials that all came back.
	finalists []branching.Candidate
}

func (s *scouts) sent() bool { return len(s.out)+len(s.finalists) > 0 }

// scout has idle peers try the present candidates, and reports whether any are at it. Short of a
// pool it leaves one for proofs.
func (n *node) scout(ctx context.Context) bool {
	s, peers := &n.scouts, min(n.idle(), mostParts)
	if n.pool == nil && !n.settings.Split {
		peers--
	}
	if len(s.out) > 0 || peers < n.tuning.fewestScouts || !n.worthCopying() || !n.settings.Uses(task.StrongBranching) ||
		!n.lp.Optimal || n.lp.UsesArtificials() || n.trialWork(n.candidateCount()) == 0 {
		return len(s.out) > 0
	}
	hands := dealRound(n.candidates(), peers)
	if len(hands) == 0 {
		return false
	}
	for i, t := range n.trials(hands) {
		s.out = append(s.out, send(ctx, n.host.Peers, &task.Subtask{Trials: t}, hands[i]))
	}
	return true
}

// hearScouts takes what they have found.
func (n *node) hearScouts(wait bool) {
	s := &n.scouts
	s.out, _ = collect(s.out, wait, func(reply *task.Reply, hand []branching.Candidate) error {
		if reply != nil && len(reply.Tried) == len(hand) {
			s.results = append(s.results, resultsOf(hand, reply.Tried)...)
		}
		return nil
	})
	if len(s.out) == 0 && len(s.results) > 0 {
		s.finalists, s.results = n.learn(s.results), nil
	}
}

// scouted returns the best finalist that is still worth branching on. If there is none, it waits
// for the scouts that are out.
func (n *node) scouted() (d task.Decision, found bool) {
	for s, wait := &n.scouts, false; !wait || len(s.out) > 0; wait = true {
		if n.hearScouts(wait); len(s.finalists) == 0 {
			continue
		}
		solution := n.support()
		open := branching.StillOpen(solution, s.finalists)
		if n.state.Work += solution.Work; len(open) > 0 && open[0].Score >= n.tuning.staleGain*s.finalists[0].Score {
			return open[0].Decision, true
		}
	}
	return d, false
}
