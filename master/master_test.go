package master

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/colonnade-vrp/colonnade/internal/certificate"
	"github.com/colonnade-vrp/colonnade/internal/goal"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/testing/vrptest"
	"github.com/colonnade-vrp/colonnade/master/internal/graph"
	"github.com/colonnade-vrp/colonnade/master/internal/lp"
	"github.com/colonnade-vrp/colonnade/vrp"
)

var seeds = flag.Uint64("seeds", 500, "number of seeds in the property test")

// plainTree searches depth first. It shares out every step that it can, loses some, and
// often stops a node midway to go on from what was saved.
type plainTree struct {
	t        *testing.T
	rng      *rand.Rand
	problem  *vrp.Problem
	settings task.Settings
	// best is the cost of the incumbent.
	best     vrp.Cost
	subtasks [task.Kinds]int
	resumed  int
	findings []*task.Findings
	stats    task.Stats
	steps    certificate.Spool
}

func (p *plainTree) host() Host {
	return Host{
		Incumbent: func() vrp.Cost { return p.best },
		Offer:     func(plan *vrp.Plan) { p.best = min(p.best, p.problem.PlanCost(plan)) },
		Prove:     func(vrp.Cost) {},
		Worked:    func(int64, *vrp.Plan) {},
		Borrow:    func() (int, func()) { return 1, func() {} },
		Memory:    func() int64 { return 1 << 30 },
		Peers:     p,
		Exchange: func(f *task.Findings) []*task.Findings {
			p.findings = append(p.findings, f)
			return p.findings
		},
	}
}

func (p *plainTree) Idle() int { return p.rng.IntN(4) }

func (p *plainTree) Send(ctx context.Context, e *task.Subtask) func() *task.Reply {
	if p.subtasks[e.Kind()]++; p.rng.IntN(8) == 0 {
		return func() *task.Reply { return nil }
	}
	reply, err := NewSolver(p.problem, p.settings).Help(ctx, e, p.host())
	if err != nil && ctx.Err() == nil {
		p.t.Fatal(err)
	} else if err != nil {
		return func() *task.Reply { return nil }
	}
	return func() *task.Reply { return &reply }
}

func (p *plainTree) search(t task.Node) error {
	if t.Depth > 200 {
		return fmt.Errorf("the tree has no end: %+v is asked again", t.Decision)
	}
	ctx, stop := context.WithCancel(p.t.Context())
	defer stop()
	var saved *task.Node
	host := p.host()
	host.Save = func(state *task.Node) {
		if saved == nil && p.rng.IntN(30) == 0 {
			saved = state
			stop()
		}
	}
	if p.settings.Certify {
		// What comes after the node was saved is lost with it.
		host.Certify = func(s task.Step) {
			if saved == nil {
				p.steps.Add(s)
			}
		}
	}
	outcome, err := NewSolver(p.problem, p.settings).Solve(ctx, &t, host)
	if p.stats.Add(&outcome.Stats); saved != nil {
		p.resumed++
		outcome.Children = []task.Node{*saved}
	}
	for i := 0; i < len(outcome.Children) && err == nil; i++ {
		err = p.search(outcome.Children[i])
	}
	return err
}

func TestSharedAndResumedNodesKeepTheOptimum(t *testing.T) {
	subtasks, resumed, sharedCuts := [task.Kinds]int{}, 0, int64(0)
	for seed := range *seeds {
		rng := rand.New(rand.NewPCG(seed, 0))
		p := vrptest.Rich(rng, 3+rng.IntN(6))
		optimum, want := vrptest.Optimum(p), task.NoPlan
		tree := plainTree{t: t, rng: rng, problem: goal.Weighed(p), best: task.NoPlan}
		tree.settings = task.Settings{Split: true, Strain: rng.Uint64(), Covering: rng.IntN(2) == 0, Known: optimum}
		if optimum != nil {
			want = tree.problem.PlanCost(optimum)
		}
		if err := tree.search(task.Node{}); err != nil || tree.best != want {
			t.Fatalf("seed %d: got %d, %v; want %d", seed, tree.best, err, want)
		}
		for kind, count := range tree.subtasks {
			subtasks[kind] += count
		}
		resumed, sharedCuts = resumed+tree.resumed, sharedCuts+tree.stats.Counts[task.SharedCuts]
	}
	if slices.Contains(subtasks[task.PricingTask:task.HeuristicTask], 0) || resumed == 0 || sharedCuts == 0 {
		t.Errorf("%v subtasks were sent, %d nodes resumed and %d cuts shared", subtasks, resumed, sharedCuts)
	}
}

// A pricing that finds no route is taken to prove that none is below zero.
func TestPricingLooksUpToZeroWhateverTheValueOfTheLP(t *testing.T) {
	s := NewSolver(vrptest.Random(rand.New(rand.NewPCG(1, 0)), 3), task.Settings{})
	n := &node{Solver: s, Model: s.model, host: (&plainTree{}).host(), lp: &lp.LP{}, graphs: make([]*graph.Graph, 1)}
	for _, n.lp.Objective = range []float64{-1e30, -1, 0, 1e30} {
		if below := n.query(exact, &lp.Duals{Scale: 1 << 30}).Below; below < 0 {
			t.Errorf("at the value %g, pricing looks only below %d", n.lp.Objective, below)
		}
	}
}

// Fixing and branching trials both leave the graphs with other costs than the proof's.
func TestEnumerationGoesByTheProofWhateverCameBetween(t *testing.T) {
	compared := 0
	for seed := range uint64(60) {
		p := vrptest.Random(rand.New(rand.NewPCG(seed, 0)), 8)
		optimum := vrptest.Optimum(p)
		if optimum == nil {
			continue
		}
		tree := plainTree{t: t, problem: p, best: p.PlanCost(optimum) * 11 / 10}
		s, host := NewSolver(p, task.Settings{}), tree.host()
		host.Peers, host.Offer = nil, func(*vrp.Plan) {}
		n := &node{Solver: s, Model: s.model, host: host, stats: &task.Stats{}}
		err := n.load(t.Context(), &task.Node{})
		if _, opened := n.open(t.Context()); err != nil || opened != nil || n.proof == nil || n.closed() {
			continue
		}
		list := func() []task.Route {
			limit := n.proof.Limit(n.target())
			n.complete(t.Context(), limit)
			routes, _ := n.enumerate(t.Context(), limit, 1<<20, 0)
			return slices.SortedFunc(slices.Values(routes), func(a, b task.Route) int { return strings.Compare(a.Key(), b.Key()) })
		}
		want := list()
		for name, step := range map[string]func(){
			"fixing":  func() { _ = n.fixArcs(t.Context()) },
			"pricing": func() { n.priceAt(t.Context(), thorough, n.lp.Round(make([]float64, len(n.lp.Duals))), 0) },
		} {
			step()
			if got := list(); !slices.EqualFunc(got, want, func(a, b task.Route) bool { return a.Key() == b.Key() }) {
				t.Fatalf("seed %d: after %s there are %d routes, not %d", seed, name, len(got), len(want))
			}
		}
		compared++
		n.lp.Close()
	}
	if compared < 10 {
		t.Errorf("only %d problems were compared", compared)
	}
}
