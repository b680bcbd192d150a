package dispatch

import (
	"testing"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

func searching(j *storedJob) { j.Searches = true }

// speculate returns a root's holder and a helper that does a subtask of it, under ticket 1.
func speculate(r *rig, kind task.Kind) (holder, helper WorkerID) {
	r.submit("ann", searching)
	holder, helper = r.join(1), r.join(1)
	r.Subtask(holder, r.task(holder).Task, 1, kind, nil)
	if r.deliver(); r.task(helper).Kind != kind {
		r.Fatalf("the helper was told %v", r.mail[helper])
	}
	return holder, helper
}

func TestEveryKindOfSubtaskGivesWayToAnotherJobAtOnce(t *testing.T) {
	for kind := task.PricingTask; kind < task.HeuristicTask; kind++ {
		r := newRig(t)
		holder, helper := speculate(r, kind)
		subtask, job := r.task(helper), r.submit("ben")
		if !r.got(helper, Recall{subtask.Task}) || r.task(helper).Job != job || !r.got(holder, Answer{Ticket: 1}) {
			t.Errorf("%v: the helper was told %v, and the holder %v", kind, r.mail[helper], r.mail[holder])
		}
	}
}

func TestADiveOutlastsItsNodeAndAProofDoesNot(t *testing.T) {
	for kind, want := range map[task.Kind]task.Kind{task.DiveTask: task.DiveTask, task.ProofTask: task.NodeTask} {
		r := newRig(t)
		holder, helper := speculate(r, kind)
		if r.branch(holder, 1, 1); r.task(helper).Kind != want {
			t.Errorf("after a %v the helper has a %v", kind, r.task(helper).Kind)
		}
	}
}

func TestAWithdrawnSubtaskLeavesItsThreadToTheHeuristic(t *testing.T) {
	r := newRig(t)
	holder, helper := speculate(r, task.ProofTask)
	r.mail[holder] = nil
	r.Withdraw(holder, r.task(holder).Task, 1)
	if r.deliver(); r.task(helper).Kind != task.HeuristicTask || !r.got(holder, Idle{r.task(holder).Task, 1}) {
		t.Errorf("the helper was told %v, and the holder %v", r.mail[helper], r.mail[holder])
	}
}

func TestAJobIsToldOnlyOfTheThreadsThatItMayHave(t *testing.T) {
	r := newRig(t)
	w := r.join(8)
	r.submit("ann", searching, func(j *storedJob) { j.MostTasks = 3 })
	if len(r.held[w]) != 3 || !r.got(w, Idle{r.held[w][0].Task, 2}) {
		t.Errorf("the worker was told %v", r.mail[w])
	}
}

func TestAJobWhoseSpeculationTakesDownWorkersPausesIt(t *testing.T) {
	r := newRig(t)
	job := r.submit("ann", searching)
	r.join(1)
	for range 3 {
		r.kill(r.join(1))
	}
	w := r.join(1)
	if r.want(job, Running, 0, 1); len(r.held[w]) > 0 {
		t.Errorf("the worker was told %v", r.mail[w])
	}
	if r.pass(wary + time.Second); len(r.held[w]) == 0 {
		t.Error("the pause never ended")
	}
}

func TestJobsShareTheSpareThreadsEvenly(t *testing.T) {
	r := newRig(t)
	a, b := r.submit("ann", searching), r.submit("ben", searching)
	if r.join(6); r.jobs[a].runs != 2 || r.jobs[b].runs != 2 {
		t.Errorf("they have %d and %d runs", r.jobs[a].runs, r.jobs[b].runs)
	}
}

func TestFindingsReachEachOtherWorkerOfTheJobOnce(t *testing.T) {
	r := newRig(t)
	holder, helper := speculate(r, task.ProofTask)
	r.Share(holder, 1, []byte("cuts"))
	r.pass(time.Second)
	late := r.join(1)
	r.pass(time.Second)
	for w, want := range map[WorkerID]int{holder: 0, helper: 1, late: 1} {
		got := 0
		for _, m := range r.mail[w] {
			if news, ok := m.(News); ok && string(news.Findings) == "cuts" {
				got++
			}
		}
		if got != want {
			t.Errorf("worker %d got them %d times, want %d", w, got, want)
		}
	}
}
