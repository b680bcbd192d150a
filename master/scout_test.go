package master

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/testing/vrptest"
	"github.com/colonnade-vrp/colonnade/master/internal/branching"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// willing is one peer who does whatever it is sent.
type willing struct{ *plainTree }

func (willing) Idle() int { return 1 }

func (w willing) Send(ctx context.Context, s *task.Subtask) func() *task.Reply {
	reply, err := NewSolver(w.problem, w.settings).Help(ctx, s, w.host())
	if err != nil {
		w.t.Fatal(err)
	}
	return func() *task.Reply { return &reply }
}

// eachFractionalRoot calls f on roots that are about to branch, short of a pool and in one. Their
// LPs have only the columns of the basis, so that a trial gains by pricing.
func eachFractionalRoot(t *testing.T, f func(seed uint64, n *node)) {
	var seen [2]int
	for seed := range uint64(400) {
		p := vrptest.Random(rand.New(rand.NewPCG(seed, 0)), 8)
		optimum := vrptest.Optimum(p)
		if optimum == nil {
			continue
		}
		tree := &plainTree{t: t, problem: p, best: p.PlanCost(optimum) * 3 / 2}
		tree.settings = task.Settings{Split: true, Without: []task.Technique{task.PoolSearch}}
		host := tree.host()
		host.Peers, host.Offer = nil, func(*vrp.Plan) {}
		n := NewSolver(p, tree.settings).newNode(&task.Node{}, host)
		n.tuning.simplexRows, n.tuning.fewestScouts = 0, 1
		err := n.load(t.Context(), &task.Node{})
		if err == nil {
			_, err = n.open(t.Context())
		}
		if err == nil && seed%2 == 1 {
			err = n.reduce(t.Context())
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if !n.closed() && !n.lp.AtVertex() && !n.lp.UsesArtificials() && len(n.candidates()) > 1 && (n.pool != nil) == (seed%2 == 1) {
			n.lp.TrimColumns(0)
			n.host.Peers = willing{tree}
			f(seed, n)
			seen[seed%2]++
		}
		n.lp.Close()
	}
	if min(seen[0], seen[1]) < 10 {
		t.Errorf("only %v roots were fractional", seen)
	}
}

func TestAPeerPricesItsTrialsInAPoolAsTheNodeWould(t *testing.T) {
	eachFractionalRoot(t, func(seed uint64, n *node) {
		if n.pool == nil {
			return
		}
		trials := n.trials(dealRound(n.candidates(), 1))[0]
		trials.Finalists = len(trials.Questions)
		got := n.host.Peers.Send(t.Context(), &task.Subtask{Trials: trials})().Tried
		want, err := n.try(t.Context(), trials)
		if err != nil || len(got) != len(want) {
			t.Fatalf("seed %d: got %d estimates for %d, %v", seed, len(got), len(want), err)
		}
		for i := range want {
			if math.Abs(got[i].FinalGain-want[i].FinalGain) > 1e-3*trials.Gap {
				t.Errorf("seed %d: the peer expects %g of %+v, and the node %g", seed, got[i].FinalGain, trials.Questions[i], want[i].FinalGain)
			}
		}
	})
}

func TestANodeBranchesAsItsScoutsSayUnlessThatIsStale(t *testing.T) {
	eachFractionalRoot(t, func(seed uint64, n *node) {
		if !n.scout(t.Context()) {
			t.Fatalf("seed %d: no scout was sent", seed)
		}
		d, found := n.scouted()
		best := func(c branching.Candidate) bool {
			return reflect.DeepEqual(c.Decision, d) && c.Score > 0.999*n.state.BranchGain
		}
		if !found || n.state.BranchGain == 0 || !slices.ContainsFunc(n.scouts.finalists, best) {
			t.Errorf("seed %d: chose %+v, %v of %+v", seed, d, found, n.scouts.finalists)
		}
		// No solution leaves such a question open.
		for i := range n.scouts.finalists {
			n.scouts.finalists[i].A = -1
		}
		if d, found := n.scouted(); found {
			t.Errorf("seed %d: chose %+v, which no scout tried", seed, d)
		}
	})
}
