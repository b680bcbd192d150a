package coordinator

import (
	"testing"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Two customers cost 40 apart and 25 together.
var (
	apart    = &vrp.Plan{Routes: []vrp.Route{{Stops: []int{1}}, {Stops: []int{2}}}}
	together = &vrp.Plan{Routes: []vrp.Route{{Stops: []int{1, 2}}}}
)

// script drives a job that starts with the root leased.
type script struct {
	*Job
	t    *testing.T
	root Lease
}

func newScript(t *testing.T, limits Limits) *script {
	site := vrp.Site{Window: vrp.Always()}
	p := &vrp.Problem{
		Sites: []vrp.Site{site, site, site}, Depots: 1,
		Distance: [][]vrp.Distance{{0, 10, 10}, {10, 0, 5}, {10, 5, 0}},
		Travel:   [][]vrp.Time{{0, 0, 0}, {0, 0, 0}, {0, 0, 0}},
		Vehicles: []vrp.VehicleType{{Count: 2, PerDistance: 1, Shift: vrp.Always()}},
		Units:    vrp.Units{Cost: 1, Distance: 1, Time: 1, Load: 1},
	}
	s := &script{Job: NewJob(p, limits), t: t}
	s.root, _ = s.next()
	return s
}

func (s *script) next() (Lease, task.Node) {
	s.t.Helper()
	lease, node, ok := s.Assign()
	if !ok {
		s.t.Fatal("no node is open")
	}
	return lease, node
}

func (s *script) settle(lease Lease, children ...task.Node) {
	s.Finish(lease, &task.Outcome{Settled: true, Children: children})
}

func (s *script) offer(plan *vrp.Plan) {
	s.t.Helper()
	if err := s.Offer(plan); err != nil {
		s.t.Fatal(err)
	}
}

func (s *script) expect(status vrp.Status, bound vrp.Cost, done bool) {
	s.t.Helper()
	if r := s.Result(); r.Status != status || r.Bound != bound || s.Done() != done {
		s.t.Fatalf("%s with bound %d, done %v; want %s, %d, %v", r.Status, r.Bound, s.Done(), status, bound, done)
	}
}

var roomy = Limits{Memory: 1 << 30}

func TestTheBoundIsThatOfTheWorstNodeLeft(t *testing.T) {
	s := newScript(t, roomy)
	s.Prove(s.root, 15)
	s.expect(vrp.Unknown, 15, false)
	s.offer(apart)
	s.settle(s.root, task.Node{Bound: 30, Depth: 1}, task.Node{Depth: 1})
	s.expect(vrp.Feasible, 15, false)

	low, node := s.next()
	if node.Bound != 15 {
		t.Fatalf("got the node with bound %d first", node.Bound)
	}
	s.Prove(low, 35)
	s.expect(vrp.Feasible, 30, false)
	s.offer(together)
	s.expect(vrp.Optimal, 25, true)
}

func TestAnEmptyTreeWithNoPlanIsInfeasible(t *testing.T) {
	s := newScript(t, roomy)
	s.settle(s.root)
	s.expect(vrp.Infeasible, 0, true)
}

func TestANodeGivenUpProvesNothing(t *testing.T) {
	s := newScript(t, roomy)
	s.Prove(s.root, 20)
	s.Finish(s.root, &task.Outcome{})
	s.expect(vrp.Unknown, 20, true)
	s.offer(together)
	s.expect(vrp.Feasible, 20, true)
}

func TestAnEndedLeaseChangesNothing(t *testing.T) {
	s := newScript(t, roomy)
	s.settle(s.root, task.Node{Bound: 10, Depth: 1})
	s.Prove(s.root, 99)
	s.settle(s.root, task.Node{Bound: 5, Depth: 1})
	s.expect(vrp.Unknown, 10, false)
}

func TestABrokenPlanIsRefused(t *testing.T) {
	s := newScript(t, roomy)
	if s.Offer(&vrp.Plan{Routes: apart.Routes[:1]}) == nil {
		t.Error("a plan that skips a customer was taken")
	}
	s.expect(vrp.Unknown, 0, false)
}

func TestAGapEndsTheJobWithoutAProof(t *testing.T) {
	s := newScript(t, Limits{Gap: 0.2})
	s.offer(together)
	s.Prove(s.root, 19)
	s.expect(vrp.Feasible, 19, false)
	s.Prove(s.root, 20)
	s.expect(vrp.Feasible, 20, true)
}

func TestAFullTreeGoesDepthFirst(t *testing.T) {
	s := newScript(t, Limits{Memory: 1})
	s.settle(s.root, task.Node{Bound: 10, Depth: 1}, task.Node{Bound: 20, Depth: 5})
	if _, node := s.next(); node.Depth != 5 {
		t.Errorf("got the node at depth %d", node.Depth)
	}
}

func TestThePoolHoldsEachColumnOnceAndOnlyWhileNeeded(t *testing.T) {
	s := newScript(t, roomy)
	shared, own := task.Route{Stops: []int32{0, 1}}, task.Route{Stops: []int32{1, 0}}
	s.settle(s.root, task.Node{Bound: 10, Depth: 1, Columns: []task.Route{shared}}, task.Node{Bound: 30, Depth: 1, Columns: []task.Route{own, shared}})
	if len(s.columns.byKey) != 2 {
		t.Fatalf("the pool holds %d columns", len(s.columns.byKey))
	}
	s.offer(together)
	if _, node := s.next(); len(node.Columns) != 1 || node.Columns[0].Key() != shared.Key() || s.columns.bytes != 0 {
		t.Errorf("got the columns %v, and %d bytes are left", node.Columns, s.columns.bytes)
	}
}
