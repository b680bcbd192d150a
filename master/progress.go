package master

import (
	"context"
	"math"

	"github.com/colonnade-vrp/colonnade/master/internal/support"
)

// mostMembers is the size of the largest rank-1 cuts.
const mostMembers = 5

// progress decides for how long tightening a node pays.
type progress struct {
	// value is that of the LP before the latest round, and effort about the work of
	// solving the node then.
	value, effort float64
	// slowdown is the mean logarithm of the factor by which a round raises the effort.
	slowdown float64
	// members is the most members that a rank-1 cut may have: none while
	// cheaper means still raise the bound.
	members int
	// weak counts the latest rounds that did not pay.
	weak       int
	enumerated bool
	// ending says that the next round may be the last.
	ending bool
	// doubtful says that the latest round gained little, by values that no proof backs. Rank-1
	// cuts slow the labeling of long routes too much to be brought on by one such round.
	doubtful bool
}

func (n *node) newProgress() *progress {
	p := &progress{members: n.state.CutMembers, weak: n.state.WeakRounds, enumerated: n.pool != nil, slowdown: n.tuning.slowdown}
	if !n.rootLike {
		p.members = mostMembers
	}
	return p
}

// stalled judges the latest round, and reports whether it is time to branch.
func (p *progress) stalled(ctx context.Context, n *node) (bool, error) {
	t, before := &n.tuning, *p
	p.value, p.effort = n.lp.Objective, float64(1+n.cost[exact]+t.stepsPerPricing*(n.cost[thorough]+n.lpCost))
	gain := p.value - before.value
	share := gain / max(support.Zero, gain+min(n.gap(), widestGap*n.lp.Objective))
	switch {
	case before.effort == 0:
	case n.pool != nil && !p.enumerated:
		p.members, p.weak, p.enumerated, p.slowdown = mostMembers, 0, true, 0
	case p.members == 0 && n.state.LongRoutes && n.delegates() && (share >= t.escalate || !p.doubtful):
		p.doubtful = share < t.escalate
	case p.members < mostMembers && share < t.escalate:
		p.escalate()
	case p.members == mostMembers || (p.members > 0 && n.haste() > t.hasty):
		p.slowdown += (math.Log(p.effort/before.effort) - p.slowdown) / 4
		if share < t.probe*n.haste() && n.state.BranchGain == 0 && !n.scout(ctx) {
			if _, _, err := n.choose(ctx); err != nil {
				return false, err
			}
		}
		if p.weak++; share >= t.sureRound*n.haste() || p.pays(n, gain, share) {
			p.weak = 0
		}
	}
	p.ending = !n.rootLike || n.pool != nil || (before.members > 0 && share < t.scoutFrom*n.haste())
	n.state.CutMembers, n.state.WeakRounds = p.members, p.weak
	if len(n.provers.out) > 0 && !n.provers.heard {
		// The first may well enumerate the node, and else leaves fewer arcs to its children.
		return false, nil
	}
	if !n.rootLike || n.haste() > t.hasty {
		return p.weak >= t.weakRoundsInTree, nil
	}
	return p.weak >= t.weakRounds, nil
}

// pays weighs a round against branching. The tree below the node halves for each
// time that the bound gains what a branching would, but each node of it gets slower.
func (p *progress) pays(n *node, gain, share float64) bool {
	t := &n.tuning
	if n.state.BranchGain == 0 {
		return share >= t.probe
	}
	worth := t.branchWorth
	if n.pool != nil {
		worth = t.poolBranchWorth
	}
	return math.Ln2*gain/(n.haste()*worth*n.state.BranchGain) > max(p.slowdown, 0)+t.roundCost*math.Sqrt(n.idleFactor())
}

// haste returns the factor by which a branching is worth more because idle peers would take the
// children. A single peer does about as much good by helping the parent.
func (n *node) haste() float64 {
	if !n.worthCopying() {
		return 1
	}
	peers := n.idle() + len(n.provers.out) + len(n.pricers.out) + len(n.scouts.out)
	return 1 + n.tuning.idleWorth*math.Log2(float64(max(1, peers)))
}

// escalate allows larger cuts, and reports whether there were any left.
func (p *progress) escalate() bool {
	before := p.members
	p.members = min(mostMembers, before+3)
	return p.members > before
}
