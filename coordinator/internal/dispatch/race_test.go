package dispatch

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

func TestAResultFromALapsedLeaseChangesNoTree(t *testing.T) {
	r := newRig(t)
	job, frozen := r.submit("ann"), r.join(1)
	r.silent[frozen] = true
	heir := r.join(1)
	r.pass(lease + tick)
	if !r.got(frozen, Dismiss{}) {
		t.Fatal("the silent worker was not dismissed")
	}
	r.branch(frozen)
	r.want(job, Running, 0, 1)
	r.branch(heir, 10, 20)
	r.want(job, Running, 10, 2)
}

func TestARepeatedOrStolenResultChangesNothing(t *testing.T) {
	r := newRig(t)
	job, w, other := r.submit("ann"), r.join(1), r.join(1)
	root := r.task(w)
	r.report(other, root, Report{Final: true, Replace: true})
	r.want(job, Running, 0, 1)
	r.branch(w, 10, 20)
	r.report(w, root, Report{Final: true, Replace: true, Families: familyOf(1, 5, 5)})
	r.want(job, Running, 10, 2)
}

func TestAPlanThatOvertakesAResultPrunesItsChildren(t *testing.T) {
	r := newRig(t)
	job, w := r.submit("ann"), r.join(1)
	r.offer(job, 15)
	r.branch(w, 10, 20)
	r.want(job, Running, 10, 1)
	r.branch(w)
	r.want(job, Finished, 15, 0)
}

func TestABoundMayNotRestOnAPlanThatWasLost(t *testing.T) {
	r := newRig(t)
	job, w := r.submit("ann"), r.join(1)
	r.offer(job, 100)
	r.report(w, r.task(w), Report{Final: true, Replace: true, Settled: []int{0}, Cutoff: 90})
	r.want(job, Failed, 0, 1)
}

func TestAFailureAfterAClosingBoundStillFailsTheJob(t *testing.T) {
	r := newRig(t)
	job, w := r.submit("ann"), r.join(1)
	r.offer(job, 100)
	r.report(w, r.task(w), Report{Bound: 100})
	r.report(w, r.task(w), Report{Final: true, Failure: "the bound rules out a known plan"})
	if s := r.status(job); s.State != Failed || !strings.Contains(s.Detail, "known plan") {
		t.Errorf("got %+v", s)
	}
}

func TestARestartForgetsOnlyWhatWasNotCommitted(t *testing.T) {
	r := newRig(t)
	job, w := r.submit("ann"), r.join(1)
	r.branch(w, 10, 20)
	r.commit()
	r.offer(job, 30)
	r.branch(w)
	r.restart()
	r.want(job, Queued, 10, 2)
	if best := r.status(job).Best; best.Cost != task.NoPlan {
		t.Errorf("the plan of cost %d was never committed", best.Cost)
	}
}

func TestASuccessorResumesFromTheSavedNode(t *testing.T) {
	r := newRig(t)
	job, w := r.submit("ann"), r.join(1)
	r.report(w, r.task(w), Report{Replace: true, Families: familyOf(0, 7)})
	r.kill(w)
	if a := r.task(r.join(1)); a.Bound != 7 || string(a.Body.State) != "state" {
		t.Errorf("got %+v", a)
	}
	r.want(job, Running, 7, 1)
}

func TestACancelWaitsBrieflyForNodesToBeSaved(t *testing.T) {
	r := newRig(t)
	job, prompt, slow := r.submit("ann"), r.join(1), r.join(1)
	r.branch(prompt, 10, 20)
	r.Cancel(job)
	r.report(prompt, r.task(prompt), Report{Final: true, Replace: true, Families: familyOf(1, 12)})
	r.want(job, Running, 12, 2)
	r.pass(wrapUp + tick)
	r.want(job, Cancelled, 12, 2)

	late := r.task(slow)
	r.resume(job)
	r.report(slow, late, Report{Final: true, Replace: true, Settled: []int{1}})
	r.want(job, Running, 12, 2)
}

func TestAProofThatCrossesACancelStands(t *testing.T) {
	r := newRig(t)
	job, w := r.submit("ann"), r.join(1)
	r.offer(job, 9)
	r.Cancel(job)
	r.branch(w)
	r.want(job, Finished, 9, 0)
}

func TestTheTimeLimitCountsOnlyTimeWithAWorker(t *testing.T) {
	r := newRig(t)
	job := r.submit("ann", func(j *storedJob) { j.TimeLimit = 3 * time.Second })
	r.pass(time.Minute)
	r.join(1)
	r.pass(3*time.Second-tick, r.obey)
	r.want(job, Running, 0, 1)
	r.pass(tick, r.obey)
	r.want(job, Stopped, 0, 1)
}

func TestANodeThatTakesDownThreeWorkersFailsItsJob(t *testing.T) {
	r := newRig(t)
	job, w := r.submit("ann"), r.join(1)
	r.offer(job, 50)
	r.report(w, r.task(w), Report{Bound: 40})
	r.kill(w)
	w = r.join(1)
	r.report(w, r.task(w), Report{Replace: true, Families: familyOf(0, 40)})
	r.kill(w)
	r.want(job, Queued, 40, 1)
	r.kill(r.join(1))
	r.want(job, Failed, 40, 1)
	if s := r.status(job); s.Best.Cost != 50 || !strings.Contains(s.Detail, "strike 3 of 3") {
		t.Errorf("got %+v", s)
	}
}

func TestLossesThatAreNotTheNodesFaultAreNotHeldAgainstIt(t *testing.T) {
	for name, lose := range map[string]func(*rig){
		"the bound rises": func(r *rig) {
			w := r.join(1)
			r.report(w, r.task(w), Report{Bound: 1 + r.task(w).Bound})
			r.kill(w)
		},
		"the process comes back": func(r *rig) { r.kill(r.joinAs("steady", 1)) },
		"its old stream lingers": func(r *rig) { w := r.joinAs("steady", 1); r.Start(w, r.task(w).Task) },
		"it says goodbye":        func(r *rig) { w := r.join(1); r.Leave(w); r.kill(w) },
		"it was dead already":    func(r *rig) { w := r.join(1); r.pass(grace); r.Lose(w) },
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			job := r.submit("ann")
			for range 10 {
				lose(r)
			}
			if s := r.status(job); s.State.Final() {
				t.Errorf("got %+v", s)
			}
		})
	}
}

func TestAProcessThatCameBackStaysPardonedAfterItHasLeft(t *testing.T) {
	r := newRig(t)
	job := r.submit("ann")
	frozen, heir := r.joinAs("frozen", 1), r.join(1)
	r.kill(frozen)
	r.Lose(r.joinAs("frozen", 1))
	r.kill(heir)
	r.kill(r.join(1))
	r.want(job, Queued, 0, 1)
}

func TestAKillerNodeDoesNotFailTheJobBesideIt(t *testing.T) {
	r := newRig(t)
	killer, bystander, second := r.submit("ann"), r.submit("ben"), r.submit("ann")
	for range 8 {
		w := r.join(2)
		if slices.ContainsFunc(r.held[w], func(a Assign) bool { return a.Job != bystander }) {
			r.kill(w)
		}
	}
	r.want(killer, Failed, 0, 1)
	r.want(second, Failed, 0, 1)
	r.want(bystander, Running, 0, 1)
}

func TestANodeThatKillsBeforeItsWorkerCanSpeakStillFailsItsJob(t *testing.T) {
	r := newRig(t)
	job := r.submit("ann")
	for range 3 {
		r.Lose(r.join(1))
	}
	r.want(job, Failed, 0, 1)
}

func TestAWorkerThatSitsOnARecallIsDismissed(t *testing.T) {
	r := newRig(t)
	job, w := r.submit("ann"), r.join(1)
	r.Remove(job)
	r.pass(slice + time.Second)
	if !r.got(w, Forget{job}) || !r.got(w, Dismiss{}) {
		t.Errorf("the worker was told %v", r.mail[w])
	}
}

func TestEverySubtaskGetsOneAnswer(t *testing.T) {
	r := newRig(t)
	r.submit("ann", func(j *storedJob) { j.Searches = true })
	holder, quick, doomed := r.join(1), r.join(1), r.join(1)
	if !r.got(holder, Idle{r.task(holder).Task, 2}) {
		t.Errorf("the holder was told %v", r.mail[holder])
	}
	for ticket := range int64(3) {
		r.Subtask(holder, r.held[holder][0].Task, ticket, task.PricingTask, []byte("share"))
	}
	r.deliver()
	r.report(quick, r.task(quick), Report{Final: true, Reply: []byte("routes")})
	r.kill(doomed)
	var replies []string
	for _, m := range r.mail[holder] {
		if a, ok := m.(Answer); ok {
			replies = append(replies, string(a.Reply))
		}
	}
	if got := strings.Join(replies, ","); got != ",routes," {
		t.Errorf("the replies were %q", got)
	}
}

func TestASubtaskEndsWithItsNode(t *testing.T) {
	r := newRig(t)
	r.submit("ann")
	holder, helper := r.join(1), r.join(1)
	r.Subtask(holder, r.task(holder).Task, 1, task.TrialsTask, nil)
	r.deliver()
	subtask := r.task(helper)
	if r.kill(holder); subtask.Kind != task.TrialsTask || !r.got(helper, Recall{subtask.Task}) {
		t.Errorf("the helper was told %v", r.mail[helper])
	}
}

func TestNoNodeGoesOutWhileTooMuchAwaitsItsCommit(t *testing.T) {
	r := newRig(t)
	r.submit("ann")
	w := r.join(1)
	large := familyOf(1, 1, 1)
	large[0].State = make([]byte, mostUncommitted)
	r.report(w, r.task(w), Report{Final: true, Replace: true, Settled: []int{0}, Families: large})
	if len(r.held[w]) > 0 {
		t.Error("a node went out")
	}
	if r.commit(); r.task(w).Body != nil {
		t.Error("the core still holds a body that the store has")
	}
}
