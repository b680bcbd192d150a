package verifier

import "slices"

// answer keeps the plans of the node that answer a question in one way.
func (n *node) answer(q *Question, yes bool) {
	switch q.Ask {
	case AskArc, AskEdge, AskEntries:
		require(!n.enumerated, "a pool cannot be asked about arcs") // Its routes stand for others, with other arcs.
		n.answerOnArcs(q, yes)
	case AskFleet:
		require(within(q.A, 0, n.all()), "the fleet has no row %d", q.A)
		side, r := beyond(q.B, yes), n.fleet[q.A]
		n.fleet = slices.Clone(n.fleet)
		n.fleet[q.A] = Span{max(r.Min, side.Min), min(r.Max, side.Max)}
		n.narrowFleet()
	case AskType:
		n.setOf([]int{q.A})
		n.ban(func(k, _, to int) bool { return to == q.A && (k == q.B) != yes })
		n.drop(func(r *route) bool { return r.visits(q.A) && (r.vehicle == q.B) != yes })
	default:
		require(q.Ask == AskTogether, "there is no question %.40q", q.Ask)
		require(n.enumerated || n.empty, "only a pool can be asked about two customers")
		n.setOf([]int{q.A, q.B})
		n.drop(func(r *route) bool {
			return (r.visits(q.A) || r.visits(q.B)) && (r.visits(q.A) && r.visits(q.B)) != yes
		})
	}
}

func (n *node) answerOnArcs(q *Question, yes bool) {
	a, b := q.A, q.B
	switch {
	case q.Ask == AskEntries:
		n.bounds = append(slices.Clip(n.bounds), entryBound{n.setOf(q.Set), beyond(b, yes)})
	case q.Ask == AskEdge && yes:
		n.bounds = append(slices.Clip(n.bounds), entryBound{n.setOf([]int{a, b}), Span{0, 1}})
	case q.Ask == AskEdge:
		n.ban(func(_, from, to int) bool { return (from == a && to == b) || (from == b && to == a) })
	case yes:
		// A customer is left once and entered once.
		n.ban(func(_, from, to int) bool {
			return (from == a && to != b && a != depot) || (to == b && from != a && b != depot)
		})
	default:
		n.ban(func(_, from, to int) bool { return from == a && to == b })
	}
}

// beyond returns the counts above some count, or the others. No plan has one above mostCustomers.
func beyond(count int, yes bool) Span {
	require(within(count, 0, mostCustomers), "the count %d is out of range", count)
	if yes {
		return Span{int64(count) + 1, mostCustomers}
	}
	return Span{0, int64(count)}
}

func (n *node) ban(arcs func(k, from, to int) bool) { n.bans = append(slices.Clip(n.bans), arcs) }

func (n *node) drop(routes func(*route) bool) {
	n.pool = slices.DeleteFunc(slices.Clone(n.pool), routes)
}
