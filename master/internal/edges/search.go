package edges

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/labeling"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/model"
	"github.com/colonnade-vrp/colonnade/master/internal/simplex"
	"github.com/colonnade-vrp/colonnade/vrp"
)

const (
	// The LP starts with so many of the cheapest arcs at each vertex.
	firstArcs = 5
	maxPivots = 50_000
	// A round of cuts is weak if it closes less than weakShare of the gap. So many end
	// the cutting at the root, and in other nodes.
	weakShare, weakRounds, weakRoundsInTree = 0.02, 5, 1
	// cutsPerRound is the most of a family that one round adds, for each 100 customers.
	cutsPerRound = 40
	// mostNodes may be open.
	mostNodes = 1 << 17
	// mostKept is the size of their starts, in all. Further nodes go without.
	mostKept = 1 << 24
)

// Problem is the part of a node that a search covers.
type Problem struct {
	// Model has the rebates of the Fleet.
	*model.Model
	Fleet []task.Range
	// Arcs has those of each type's graph.
	Arcs [][]labeling.Arc
	// Routes are likely to be good.
	Routes []task.Route
	// Target returns the cost up to which plans are of interest. It never rises.
	Target func() vrp.Cost
	// Offer takes routes that may be a plan.
	Offer func([]task.Route)
}

// oneTour reports whether every plan is one route of several stops.
func (p *Problem) oneTour() bool {
	served := p.Customers
	if p.Skips() {
		served -= p.Fleet[p.Skip].Max
	}
	return p.Fleet[p.Total].Max == 1 && served > 1
}

// Search is a branch-and-cut that can be left and taken up again. It must be closed.
type Search struct {
	*program
	problem Problem
	// current is being solved, unless it is nil. The open nodes wait, the least bound last.
	current *node
	open    []*node
	kept    int
	// stuck is the least bound of the nodes that could be neither closed nor divided.
	stuck vrp.Cost
	// root is the best proof that rests on no decision, and fixedFor the target of the
	// latest fixing by it.
	root     *proof
	fixedFor vrp.Cost
	history  map[string]*pseudoCost
}

type node struct {
	decisions []*row
	bound     vrp.Cost
	// value is that of its latest LP, or else of its parent's.
	value float64
	weak  int
	// start is where its parent ended, unless it is nil.
	start *start
	// learn takes the gain of the node's first LP, unless it is nil.
	learn func(gain float64)
}

// New prepares a search.
func New(p Problem) *Search {
	net := newNetwork(&p)
	s := &Search{
		program: newProgram(net, net.formulation(p.Fleet)), problem: p, current: &node{},
		stuck: task.NoPlan, fixedFor: task.NoPlan, history: map[string]*pseudoCost{},
	}
	s.addColumns(s.firstVariables())
	s.work += 10 * variableWork * int64(len(net.variables))
	return s
}

// Close frees the LP.
func (s *Search) Close() { s.solver.Close() }

// firstVariables returns the visits, the vehicles, the cheapest arcs and those of the routes.
func (s *Search) firstVariables() (variables []int32) {
	for i := range s.variables {
		if !s.variables[i].isArc() {
			variables = append(variables, int32(i))
		}
	}
	for k := range s.Skip {
		for v := range s.Customers {
			for _, w := range s.Near[v][:min(firstArcs, len(s.Near[v]))] {
				variables = append(variables, s.find(k, v, w), s.find(k, w, v))
			}
		}
		for _, r := range s.problem.Routes {
			for from, to := range r.Arcs(s.Customers) {
				variables = append(variables, s.find(k, from, min(to, s.depot)))
			}
		}
	}
	return variables
}

// Bound returns a cost that no plan of interest goes below.
func (s *Search) Bound() vrp.Cost {
	bound := min(s.stuck, s.problem.Target()+s.Step)
	if s.current != nil {
		bound = min(bound, s.current.bound)
	}
	if len(s.open) > 0 {
		bound = min(bound, s.open[len(s.open)-1].bound)
	}
	return bound
}

// Over reports whether the bound can rise no further.
func (s *Search) Over() bool {
	return len(s.open) > mostNodes || s.Bound() == min(s.stuck, s.problem.Target()+s.Step)
}

// Work returns all that the search has done.
func (s *Search) Work() int64 { return s.work }

// gap returns how far the LP's value is from the target, in its units.
func (s *Search) gap() float64 {
	return max(0, float64(s.problem.Target()-s.Base)/s.Unit-s.Objective) + float64(s.Step)/s.Unit
}

// Advance solves one LP, and then adds to it, or closes or divides its node.
func (s *Search) Advance(ctx context.Context) (err error) {
	if s.current == nil {
		s.pop()
	}
	n, target := s.current, s.problem.Target()
	if s.root != nil && target < s.fixedFor {
		s.fixedFor = target
		s.fix(s.root, target)
	}
	s.decide(n.decisions)
	s.solver.SetCost(0, min(simplex.MaxValue, 2*float64(max(0, target-s.Base)+s.Step)/s.Unit+1))
	if s.Solution, err = s.solve(ctx, maxPivots); err != nil {
		return err
	}
	if n.learn != nil {
		n.learn(min(s.Objective, float64(target-s.Base)/s.Unit) - n.value)
		n.learn = nil
	}
	switch entering := s.takeBound(n); {
	case n.bound > target:
		s.current = nil
	case len(entering) > 0:
		s.addColumns(entering)
	case !s.cut(n):
		return s.branch(ctx, n)
	}
	return nil
}

// takeBound raises that of a node, and returns the variables that the LP lacks.
func (s *Search) takeBound(n *node) []int32 {
	f := s.prove()
	if bound := s.bound(f); bound > n.bound {
		if n.bound = bound; len(n.decisions) == 0 {
			s.root, s.fixedFor = f, task.NoPlan
		}
	}
	return s.entering(f)
}

// cut adds violated cuts while that pays, and always against a solution that is whole.
func (s *Search) cut(n *node) bool {
	if n.weak++; s.Objective-n.value > weakShare*s.gap() {
		n.weak = 0
	}
	n.value = s.Objective
	s.problem.Offer(s.routes())
	patience := weakRoundsInTree
	if len(n.decisions) == 0 {
		patience = weakRounds
	}
	if n.weak > patience && !s.whole() {
		return false
	}
	var cuts []*row
	take := func(family []*row) {
		cuts = append(cuts, family[:min(len(family), cutsPerRound*(1+int(s.Customers)/100))]...)
	}
	for k := range s.Skip {
		take(s.subtourCuts(k))
	}
	if s.problem.Fleet[s.Total].Max > 1 {
		take(s.capacityCuts(s.problem.Fleet))
	}
	if len(cuts) < int(s.Customers)/10 || len(cuts) == 0 {
		take(s.blossomCuts(s.problem.oneTour()))
		take(s.parityCuts())
		for k := range s.Skip {
			take(s.pathCuts(k))
		}
	}
	if !slices.ContainsFunc(cuts, func(r *row) bool { return s.present[r.name()] == nil }) {
		return false
	}
	s.dropIdleRows()
	return s.addRows(cuts) > 0
}

func (s *Search) whole() bool {
	return !slices.ContainsFunc(s.Values[1:], func(x float64) bool { return math.Abs(x-math.Round(x)) > minFraction })
}

// branch divides a node, and goes on with the child that is likely to gain less, unless
// other nodes are far more promising.
func (s *Search) branch(ctx context.Context, n *node) error {
	s.current = nil
	if n.bound > s.problem.Target() {
		return nil
	}
	q, err := s.choose(ctx, n.decisions)
	if err != nil || q == nil || len(n.decisions) > len(s.variables) {
		s.stuck = min(s.stuck, n.bound)
		return err
	}
	s.dropIdleRows()
	history, distances := s.history[q.sum.name()], q.distances()
	var children [2]*node
	for answer, r := range q.answers() {
		children[answer] = &node{
			decisions: append(slices.Clip(n.decisions), r), bound: n.bound, value: n.value,
			learn: func(gain float64) { history.record(answer, gain/distances[answer]) },
		}
	}
	if history.gain[1]*distances[1] < history.gain[0]*distances[0] {
		children[0], children[1] = children[1], children[0]
	}
	s.push(children[1])
	if least := s.Bound(); 2*(n.bound-least) <= s.problem.Target()-least {
		s.current = children[0]
	} else {
		s.push(children[0])
	}
	return nil
}

// pop takes up the open node of the least bound.
func (s *Search) pop() {
	s.current = s.open[len(s.open)-1]
	if s.open = slices.Delete(s.open, len(s.open)-1, len(s.open)); s.current.start != nil {
		s.kept -= s.current.start.size
		s.resume(s.current.start)
	}
}

// push has a child of the LP's solution wait.
func (s *Search) push(n *node) {
	if s.kept < mostKept {
		n.start = s.start()
		s.kept += n.start.size
	}
	at, _ := slices.BinarySearchFunc(s.open, n.bound, func(other *node, bound vrp.Cost) int { return cmp.Or(cmp.Compare(bound, other.bound), -1) })
	s.open = slices.Insert(s.open, at, n)
}
