package heuristic_test

import (
	"context"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/colonnade-vrp/colonnade/heuristic"
	"github.com/colonnade-vrp/colonnade/internal/vrptest"
	"github.com/colonnade-vrp/colonnade/vrp"
)

func TestSearchAgreesWithExhaustiveSearch(t *testing.T) {
	feasible, missed, worse := 0, 0, 0
	for seed := range uint64(600) {
		p := random(seed, int(seed%10))
		optimum := vrptest.Optimum(p)
		plan := heuristic.NewSearch(p, seed).Improve(t.Context(), heuristic.Run{Work: 2e6, Heat: 1})
		if plan != nil {
			mustPass(t, seed, p, plan)
		}
		if optimum == nil {
			continue
		}
		feasible++
		switch {
		case plan == nil:
			missed++
		case p.PlanCost(plan) < p.PlanCost(optimum):
			t.Fatalf("seed %d: %v beats the optimum", seed, plan)
		case p.PlanCost(plan) > p.PlanCost(optimum):
			worse++
		}
	}
	if missed > feasible/50 || worse > feasible/100 {
		t.Errorf("of %d feasible problems, %d got no plan and %d a dearer one", feasible, missed, worse)
	}
}

func TestSearchRepairsAnyStart(t *testing.T) {
	const draws = 200
	found := 0
	for seed := range uint64(draws) {
		p, rng := random(seed, 1+int(seed)), rand.New(rand.NewPCG(seed, 1))
		search := heuristic.NewSearch(p, seed)
		for range 2 {
			start := make([]vrp.Route, rng.IntN(p.Customers()+1))
			for i := range start {
				start[i].Vehicle = rng.IntN(len(p.Vehicles)+2) - 1
				for range rng.IntN(8) {
					start[i].Stops = append(start[i].Stops, rng.IntN(len(p.Sites)+2)-1)
				}
			}
			if plan := search.Improve(t.Context(), heuristic.Run{Start: start, Work: 1e6, Heat: rng.Float64()}); plan != nil {
				mustPass(t, seed, p, plan)
				found++
			}
		}
	}
	if found < draws {
		t.Errorf("found %d plans in %d runs", found, 2*draws)
	}
}

func TestSearchNeverLosesAFeasibleStart(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for seed := range uint64(200) {
		p := random(seed, 7)
		optimum := vrptest.Optimum(p)
		if optimum == nil {
			continue
		}
		for ctx, work := range map[context.Context]int64{t.Context(): 1e5, ended: 1e18} {
			plan := heuristic.NewSearch(p, seed).Improve(ctx, heuristic.Run{Start: optimum.Routes, Work: work, Heat: 1})
			if plan == nil || p.PlanCost(plan) != p.PlanCost(optimum) {
				t.Fatalf("seed %d: started from %v and returned %v", seed, optimum, plan)
			}
		}
	}
}

func TestSearchRepeatsForASeed(t *testing.T) {
	for seed := range uint64(20) {
		p := random(seed, 60)
		runs := func() (plans []*vrp.Plan) {
			search := heuristic.NewSearch(p, seed)
			for range 3 {
				plans = append(plans, search.Improve(t.Context(), heuristic.Run{Work: 5e5, Heat: 1}))
			}
			return plans
		}
		first := runs()
		if again := runs(); !reflect.DeepEqual(first, again) {
			t.Fatalf("seed %d: %v, then %v", seed, first, again)
		}
		if first[0] != nil {
			mustPass(t, seed, p, first[0]) // later runs must not write over it
		}
	}
}
