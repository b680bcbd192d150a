package verifier

import (
	"cmp"
	"slices"
)

const (
	// No part of a route that repeats no customer costs more than most, or less than -most. A label
	// costs from -2*most to most, so nothing here overflows.
	most      = 1 << 60
	forbidden = 4 * most
	// intervals is how many the first resource is cut into.
	intervals = 256
)

// labeling searches the routes of one vehicle type whose reduced cost is under a limit, and others
// that the relaxation allows. When a side has ended, it has for each part of such a route from its
// end a label that dominates it: one with which the rest of the route is feasible too, at no more cost.
type labeling struct {
	*prices
	*counters
	vehicle           int
	resources         []int
	arcs              []arc
	below             int64 // the limit, raised to zero so that the floor can be checked too
	numbers           int   // one more than the resources that labels have
	forward, backward *side
}

func newLabeling(p *prices, k int, r *Relaxation) *labeling {
	require(within(len(r.Resources), 1, FirstLoad+p.dimensions()) && within(r.Ignored, 0, len(r.Resources)-1) &&
		slices.Min(r.Resources) >= 0 && slices.Max(r.Resources) < FirstLoad+p.dimensions(), "the resources of vehicle type %d are malformed", k)
	l := &labeling{
		prices: p, counters: newCounters(p, r.Memories), vehicle: k, resources: r.Resources, arcs: p.arcsOf(k, r.Resources),
		below: max(p.limit, 0), numbers: 1 + len(r.Resources) - r.Ignored,
	}
	costs, largest := make([]int64, len(l.arcs)), make([]int64, len(p.Sites))
	for i, a := range l.arcs {
		costs[i] = p.arcCost(k, a.from, a.to)
		largest[a.to] = max(largest[a.to], costs[i], sub(0, costs[i]))
	}
	var sum int64
	for v, cost := range largest {
		sum = add(sum, cost)
		for _, s := range p.shares[v] {
			sum = sub(sum, p.Rank1[s.cut].Dual)
		}
	}
	require(sum <= most && l.below <= 2*most, "the duals are too large")
	l.forward, l.backward = l.newSide(costs, false), l.newSide(costs, true)
	l.forward.other, l.backward.other = l.backward, l.forward
	return l
}

// run has the sides take intervals until none is left between them. The backward side then goes on
// to the end, and the forward one too if both are wanted. Past the middle, the other side has all
// that could complete a label, and so one that it does not complete is dropped.
func (l *labeling) run(both bool) {
	for l.forward.done+l.backward.done < intervals {
		if l.forward.work <= l.backward.work {
			l.forward.advance(false)
		} else {
			l.backward.advance(false)
		}
	}
	if l.backward.finish(); both {
		l.forward.finish()
	}
}

// findLeast notes the least reduced cost of the routes that start at each customer.
func (l *labeling) findLeast() {
	s := l.forward
	for _, m := range s.moves[depot] {
		for least := int64(0); s.cross(s.at[depot].labels[0], m); {
			slack := s.complete(m.to, least)
			if slack < 0 {
				break
			}
			least -= slack + 1
			l.note(l.vehicle, m.to, least)
		}
	}
}

// fixed narrows each arc to the span from the earliest path that a route under the limit can reach
// it with, to the latest from which one can go on. The route's own levels lie between.
func (l *labeling) fixed() graph {
	g := graph{l.resources[0], []arc{}}
	for _, x := range slices.Concat(l.forward.at, l.backward.at) {
		slices.SortFunc(x.labels, func(a, b label) int { return cmp.Compare(a[1], b[1]) })
	}
	for i, a := range l.arcs {
		if m := l.forward.byArc[i]; l.forward.firstOver(m) != nil {
			a.Min = l.forward.crossed[1]
			if last := l.backward.firstOver(l.backward.byArc[i]); last != nil {
				if a.Max = min(a.Max, -last[1]); a.Min <= a.Max {
					g.arcs = append(g.arcs, a)
				}
			}
		}
	}
	return g
}

// side is the search from one end. Going backward, a level is minus the most that a path may have
// reached. So less is better on both sides, and two paths join if their levels add up to at most zero.
type side struct {
	*labeling
	backward       bool
	other          *side
	byArc          []*move
	moves          [][]*move                // by the vertex that they leave
	at             []index                  // the labels, by vertex
	first, width   int64                    // where the intervals start, and their size
	done, work     int                      // the intervals and extensions that have been taken
	pending        [intervals][][]extension // by interval and vertex of arrival
	crossed, probe label                    // the result of cross, and storage
}

// move is an arc as one side takes it.
type move struct {
	from, to int
	cost     int64
	changes  []change
	kept     []int64
}

// change takes a level of at most limit to the greater of level+use and floor.
type change struct{ limit, use, floor int64 }

func (c *change) apply(level int64) int64 { return max(level+c.use, c.floor) }

// extension is a label that has yet to take a move, with its cost before any penalty.
type extension struct {
	cost  int64
	label int
	move  *move
}

func (l *labeling) newSide(costs []int64, backward bool) *side {
	s := &side{labeling: l, backward: backward, moves: make([][]*move, len(l.Sites))}
	for i, a := range l.arcs {
		l.poll()
		m := &move{from: a.from, to: a.to, cost: costs[i], kept: l.keptOn(a.from, a.to)}
		for r, resource := range l.resources {
			tail, head, use := l.window(l.vehicle, resource, a.from), a.Span, l.use(l.vehicle, resource, a.from, a.to)
			if r > 0 {
				head = l.window(l.vehicle, resource, a.to)
			}
			c := change{head.Max - use, use, head.Min}
			if backward {
				m.from, m.to, c = a.to, a.from, change{-max(head.Min, tail.Min+use), use, -min(head.Max-use, tail.Max)}
			}
			m.changes = append(m.changes, c)
		}
		s.byArc, s.moves[m.from] = append(s.byArc, m), append(s.moves[m.from], m)
	}
	for v := range l.Sites {
		s.at = append(s.at, index{place: &l.places[v], numbers: l.numbers})
	}
	root := make(label, l.numbers+l.words)
	for r, resource := range l.resources[:l.numbers-1] {
		w := l.window(l.vehicle, resource, depot)
		if root[1+r] = w.Min; backward {
			root[1+r] = -w.Max
		}
	}
	span := l.window(l.vehicle, l.resources[0], depot)
	s.first, s.width, s.crossed, s.probe = root[1], max(0, span.Max-span.Min)/intervals+1, slices.Clone(root), slices.Clone(root)
	s.keep(depot, root)
	return s
}

// keep stores a label, and queues its extensions. A path that has reached the far end needs none.
func (s *side) keep(v int, l label) {
	s.at[v].add(l)
	for _, m := range s.moves[v] {
		if c := &m.changes[0]; l[1] <= c.limit && m.to != depot {
			queues := &s.pending[(c.apply(l[1])-s.first)/s.width]
			if *queues == nil {
				*queues = make([][]extension, len(s.at))
			}
			(*queues)[m.to] = append((*queues)[m.to], extension{l[0] + m.cost, len(s.at[v].labels) - 1, m})
		}
	}
}

func (s *side) finish() {
	for s.done < intervals {
		s.advance(true)
	}
	for v := range s.at {
		s.at[v].plant(true)
	}
}

// advance makes the labels of the next interval, the cheapest first. A short arc leads back into it.
func (s *side) advance(pastMiddle bool) {
	for round := 0; s.pending[s.done] != nil; round++ {
		// The solver allows no cycle so short that a path could come to this many arcs.
		require(round <= 64*s.numbers*len(s.at)*len(s.at), "a path circles without end")
		queues := s.pending[s.done]
		s.pending[s.done] = nil
		for v, queue := range queues {
			slices.SortFunc(queue, func(a, b extension) int { return cmp.Compare(a.cost, b.cost) })
			for _, e := range queue {
				s.poll()
				if s.cross(s.at[e.move.from].labels[e.label], e.move) && (!pastMiddle || s.complete(v, s.below) >= 0) {
					s.arrive(v)
				}
			}
			s.work += len(queue)
		}
	}
	s.done++
}

// cross takes a label over a move, up to its arrival, and reports whether its levels allow that.
func (s *side) cross(l label, m *move) bool {
	s.crossed[0] = l[0] + m.cost
	for i := 1; i < s.numbers; i++ {
		c := &m.changes[i-1]
		if s.crossed[i] = c.apply(l[i]); l[i] > c.limit {
			return false
		}
	}
	for w, kept := range m.kept {
		s.crossed[s.numbers+w] = l[s.numbers+w] & kept
	}
	return true
}

// arrive has the crossed label visit its vertex, and keeps it unless another dominates it. That
// other may yet pay once more in each counter where its remainder is greater.
func (s *side) arrive(v int) {
	l := s.crossed
	if l[0] += s.places[v].visit(l[s.numbers:], s.backward); l[0] > most {
		return
	}
	require(l[0] >= -2*most, "the cost of a path that circles overflows")
	for i := copy(s.probe, l[:s.numbers]); i < len(l); i++ {
		s.probe[i] = ^l[i]
	}
	if s.at[v].find(s.probe) < 0 {
		s.keep(v, slices.Clone(l))
	}
}

// complete looks for a label of the other side that makes the crossed one a route under some cost.
// Their bits meet in each counter where their remainders fill it. It returns what find does.
func (s *side) complete(v int, below int64) int64 {
	copy(s.probe, s.crossed)
	for i := range s.numbers {
		s.probe[i] = -s.probe[i]
	}
	s.probe[0] += below - 1
	return s.other.at[v].find(s.probe)
}

// firstOver returns the first label that can be completed over a move, and leaves it crossed.
func (s *side) firstOver(m *move) label {
	s.poll()
	for _, l := range s.at[m.from].labels {
		if l[1] > m.changes[0].limit {
			break
		}
		if s.cross(l, m) && s.complete(m.to, s.below) >= 0 {
			return l
		}
	}
	return nil
}
