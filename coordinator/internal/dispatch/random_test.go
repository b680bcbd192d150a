package dispatch

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// leaves is a full binary tree of plans, whose least is the optimum. A node's
// decision is its position in the tree, from 1.
type leaves []vrp.Cost

func (l leaves) under(position int) leaves {
	first, last := position, position
	for first < len(l) {
		first, last = 2*first, 2*last+1
	}
	return l[first-len(l) : last-len(l)+1]
}

func positionOf(a Assign) int {
	if len(a.Decision) == 0 {
		return 1
	}
	return int(a.Decision[0])
}

// step has a worker do something sound with a node.
func (l leaves) step(r *rig, rng *rand.Rand, w WorkerID, a Assign) {
	at := positionOf(a)
	member := func(position, depth int) Member {
		return Member{Bound: slices.Min(l.under(position)) - vrp.Cost(rng.IntN(30)), Depth: depth, Decision: []byte{byte(position)}}
	}
	report := Report{Replace: true, Final: rng.IntN(3) > 0, Families: []Family{{Members: []Member{member(at, a.Depth)}}}}
	switch choice := rng.IntN(5); {
	case choice == 0:
		report = Report{Bound: report.Families[0].Members[0].Bound, Final: report.Final}
	case choice == 1:
	case at >= len(l):
		r.offer(a.Job, l[at-len(l)])
		report = Report{Replace: true, Final: true, Settled: []int{a.Depth}}
	default:
		report.Settled, report.Families[0].Members = []int{a.Depth}, []Member{member(2*at, a.Depth+1), member(2*at+1, a.Depth+1)}
	}
	if report.Replace && !report.Final {
		r.held[w][slices.IndexFunc(r.held[w], func(held Assign) bool { return held.Task == a.Task })].Member = report.Families[0].Members[0]
	}
	r.report(w, a, report)
}

func TestNoOrderOfEventsLosesTheOptimum(t *testing.T) {
	for seed := range uint64(200) {
		rng, r := rand.New(rand.NewPCG(seed, 0)), newRig(t)
		trees := map[JobID]leaves{}
		for _, owner := range []string{"ann", "ann", "ben"} {
			l := make(leaves, 32)
			for i := range l {
				l[i] = 100 + vrp.Cost(rng.IntN(60))
			}
			trees[r.submit(owner, func(j *storedJob) { j.Searches = true })] = l
		}
		var workers []WorkerID
		for proven, events := 0, 0; proven < len(trees); events++ {
			if events > 100_000 {
				t.Fatalf("seed %d: the jobs never end", seed)
			}
			workers = randomEvent(r, rng, trees, workers)
			proven = 0
			for id, l := range trees {
				switch j := r.stored[id]; {
				case j.Bound > slices.Min(l) || j.Bound == task.NoPlan:
					t.Fatalf("seed %d: job %d claims the bound %d, with the optimum %d", seed, id, j.Bound, slices.Min(l))
				case j.State == Finished && j.Best.Cost != slices.Min(l):
					t.Fatalf("seed %d: job %d finished at %d, with the optimum %d", seed, id, j.Best.Cost, slices.Min(l))
				case j.State == Finished:
					proven++
				}
			}
		}
	}
}

// randomEvent keeps lost workers in its list, so that they go on reporting.
func randomEvent(r *rig, rng *rand.Rand, trees map[JobID]leaves, workers []WorkerID) []WorkerID {
	if len(r.workers) < 3 {
		workers = slices.DeleteFunc(workers, func(w WorkerID) bool { return r.byID[w] == nil && len(r.held[w]) == 0 })
		return append(workers, r.join(1+rng.IntN(3)))
	}
	w, id := workers[rng.IntN(len(workers))], JobID(1+rng.IntN(len(trees)))
	switch choice := rng.IntN(100); {
	case choice < 1:
		r.restart()
		return nil
	case choice < 3:
		r.Lose(r.workers[rng.IntN(len(r.workers))].id)
	case choice < 5:
		r.kill(w)
	case choice < 6:
		r.Cancel(id)
	case choice < 12:
		if state := r.stored[id].State; state.Final() && state != Finished {
			r.resume(id)
		}
	case choice < 16:
		r.pass(time.Duration(rng.IntN(15)) * tick)
	case choice < 30:
		r.commit()
	case len(r.held[w]) > 0:
		switch a := r.held[w][rng.IntN(len(r.held[w]))]; {
		case a.Kind != task.NodeTask:
			r.report(w, a, Report{Final: true})
		case choice < 40:
			r.Subtask(w, a.Task, 1, task.PricingTask+task.Kind(rng.IntN(4)), nil)
		case choice < 42:
			r.Withdraw(w, a.Task, 1)
			r.Share(w, a.Job, nil)
		default:
			trees[a.Job].step(r, rng, w, a)
		}
	}
	r.deliver()
	return workers
}
