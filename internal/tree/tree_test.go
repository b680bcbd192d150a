package tree

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

func planOf(cost vrp.Cost) Incumbent { return Incumbent{&vrp.Plan{}, cost} }

func TestTheTreeAgreesWithPlainLists(t *testing.T) {
	const room = 12
	for seed := range uint64(100) {
		rng, tree := rand.New(rand.NewPCG(seed, 0)), New[int](Limits{Bytes: room}, nil)
		var waiting, taken []*Node[int]
		cost := task.NoPlan
		for range 200 {
			switch n, choice := tree.Next(), rng.IntN(10); {
			case choice < 5:
				n = &Node[int]{Bound: vrp.Cost(rng.IntN(1000)), Depth: rng.IntN(6), Bytes: 1}
				if tree.Add(n) != (n.Bound < cost) {
					t.Fatalf("seed %d: wrong verdict on the bound %d under %d", seed, n.Bound, cost)
				} else if n.Bound < cost {
					waiting = append(waiting, n)
				}
			case choice < 8 && n != nil:
				better := func(other *Node[int]) bool { return other.Bound < n.Bound }
				if len(waiting) > room {
					better = func(other *Node[int]) bool { return other.Depth > n.Depth }
				}
				if slices.ContainsFunc(waiting, better) {
					t.Fatalf("seed %d: %+v is not the best of %d", seed, n, len(waiting))
				}
				tree.Take(n)
				waiting, taken = slices.DeleteFunc(waiting, func(other *Node[int]) bool { return other == n }), append(taken, n)
			case choice < 9 && len(taken) > 0:
				tree.Remove(taken[0])
				taken = taken[1:]
			default:
				offer := vrp.Cost(500 + rng.IntN(2000))
				tree.Offer(planOf(offer))
				cost = min(cost, offer)
				waiting = slices.DeleteFunc(waiting, func(n *Node[int]) bool { return n.Bound >= cost })
			}
			bound := cost
			for _, n := range slices.Concat(waiting, taken) {
				bound = min(bound, n.Bound)
			}
			if _, open := tree.Levels(); tree.Bound() != bound || tree.Done() != (bound == cost) || Total(open) != int64(len(waiting)+len(taken)) {
				t.Fatalf("seed %d: bound %d with %v open, want %d with %d", seed, tree.Bound(), open, bound, len(waiting)+len(taken))
			}
		}
	}
}

func TestTheGapIsAShareOfTheCostThatUsersSee(t *testing.T) {
	for _, c := range []struct {
		weight, cost, bound vrp.Cost
		done                bool
	}{{0, 100, 90, true}, {0, 100, 89, false}, {1000, 3100, 3090, true}, {1000, 3100, 3089, false}, {1000, 3000, 2999, false}} {
		tree := New[int](Limits{Gap: 0.1, Weight: c.weight}, nil)
		tree.Add(&Node[int]{Bound: c.bound})
		if tree.Offer(planOf(c.cost)); tree.Done() != c.done {
			t.Errorf("%+v: done is %v", c, tree.Done())
		}
	}
}

func TestAResultClaimsWhatItsBoundShows(t *testing.T) {
	none := Incumbent{Cost: task.NoPlan}
	for want, r := range map[vrp.Status]vrp.Result{
		vrp.Infeasible: Result(none, task.NoPlan, 0), vrp.Unknown: Result(none, 5, 0),
		vrp.Feasible: Result(planOf(6), 5, 0), vrp.Optimal: Result(planOf(5), 5, 0),
	} {
		if r.Status != want {
			t.Errorf("got %+v, want %s", r, want)
		}
	}
}

func TestUnderAWeightVehiclesAndCostAreBoundedApart(t *testing.T) {
	const weight = 1024
	tree := New[int](Limits{Weight: weight, Bytes: 10}, nil)
	tree.Offer(planOf(5*weight + 700))
	tree.Add(&Node[int]{Bound: 4*weight + 900})
	tree.Add(&Node[int]{Bound: 5*weight + 650})
	for _, want := range []vrp.Result{
		{Status: vrp.Feasible, Bound: 650, VehicleBound: 4},
		{Status: vrp.Feasible, Bound: 650, VehicleBound: 5},
		{Status: vrp.Optimal, Bound: 700, VehicleBound: 5},
	} {
		want.Plan, want.Cost = tree.Best().Plan, 700
		if got := Result(tree.Best(), tree.Bound(), weight); got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
		if n := tree.Next(); n != nil {
			tree.Take(n)
			tree.Remove(n)
		}
	}
}
