package master

import (
	"bytes"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/colonnade-vrp/colonnade/internal/certificate"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/testing/vrptest"
	"github.com/colonnade-vrp/colonnade/internal/verifier"
	"github.com/colonnade-vrp/colonnade/vrp"
)

func certifyingTree(t *testing.T, seed uint64, customers int) *plainTree {
	rng := rand.New(rand.NewPCG(seed, 3))
	p := vrptest.Rich(rng, customers)
	p.Objective = vrp.LeastCost
	return &plainTree{t: t, rng: rng, problem: p, best: task.NoPlan, settings: task.Settings{Certify: true, Split: true, Strain: rng.Uint64()}}
}

// wantCertified requires the optimum of a tree that has been searched, and a valid proof of it.
func (p *plainTree) wantCertified(seed uint64) {
	p.t.Helper()
	r, want := vrp.Result{Status: vrp.Infeasible}, task.NoPlan
	if plan := vrptest.Optimum(p.problem); plan != nil {
		want = p.problem.PlanCost(plan)
		r = vrp.Result{Status: vrp.Optimal, Plan: plan, Cost: want, Bound: want}
	}
	var proof bytes.Buffer
	err := certificate.Write(&proof, p.problem, r, p.steps.Steps)
	if err == nil {
		_, err = verifier.Verify(&proof, verifier.Options{Memory: 1 << 30, Progress: io.Discard})
	}
	if err != nil || p.best != want {
		p.t.Fatalf("seed %d: got %d, %v; want %d", seed, p.best, err, want)
	}
}

func TestSharedAndResumedNodesGiveCertificates(t *testing.T) {
	proofs := 0
	for seed := range *seeds {
		tree := certifyingTree(t, seed, 4+int(seed%6))
		if err := tree.search(task.Node{}); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		tree.wantCertified(seed)
		proofs += tree.subtasks[task.ProofTask]
	}
	if proofs == 0 {
		t.Error("no peer made a proof")
	}
}

// fallBack searches with no bound but those of counting, and counts the nodes that have no choice left.
func (p *plainTree) fallBack(t *task.Node, enumerates bool) (deadEnds int) {
	ctx, host := p.t.Context(), p.host()
	host.Peers, host.Certify = nil, p.steps.Add
	n := NewSolver(p.problem, p.settings).newNode(t, host)
	n.path = t.Path()
	if err := n.load(ctx, t); err != nil {
		p.t.Fatal(err)
	}
	defer func() { n.lp.Close() }()
	if n.certifyBound(); n.closed() {
		return 0
	}
	if err := n.solveLP(ctx); err != nil {
		p.t.Fatal(err)
	}
	if enumerates {
		n.enumerateEverything(p.t)
	}
	children := n.fallbackBranching()
	if len(children) == 0 {
		return 1
	}
	n.certifyBranching(&children[0].Decision)
	return p.fallBack(&children[0], false) + p.fallBack(&children[1], false)
}

func (n *node) enumerateEverything(t *testing.T) {
	d := n.lp.Round(make([]float64, len(n.lp.Duals)))
	n.proof = n.lp.Prove(d, make([]int64, n.Types()))
	limit := n.proof.Limit(n.target())
	if !n.complete(t.Context(), limit) {
		t.Fatal("the labeling did not finish")
	}
	routes, ok := n.enumerate(t.Context(), limit, 1e6, 0)
	if !ok {
		t.Fatal("the enumeration did not finish")
	}
	defer n.lp.Close()
	n.certifyReduction(verifier.Enumerate, n.proof)
	n.usePool(t.Context(), routes, d)
}

func TestFallbackBranchingAloneFindsAndCertifiesTheOptimum(t *testing.T) {
	var deadEnds [2]int
	for seed := range *seeds {
		tree := certifyingTree(t, seed, 2+int(seed%3))
		deadEnds[seed%2] += tree.fallBack(&task.Node{}, seed%2 == 1)
		tree.wantCertified(seed)
	}
	if t.Log(deadEnds); min(deadEnds[0], deadEnds[1]) == 0 {
		t.Error("no graph or no pool came to a dead end")
	}
}
