package dispatch

import (
	"slices"
	"testing"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/task"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// wide gives a job more long nodes than there are threads.
func wide(j *storedJob) {
	for key := range int64(40) {
		j.nodes[key+1] = Record{Key: key + 1}
	}
}

func priority(p int32) func(*storedJob) { return func(j *storedJob) { j.Priority = p } }

// gain has every node's bound rise, as that of a healthy one does.
func (r *rig) gain() {
	for _, w := range r.workers {
		for _, a := range r.held[w.id] {
			r.report(w.id, a, Report{Bound: vrp.Cost(r.now / time.Second)})
		}
	}
}

func TestOwnersShareWorkerTimeEvenly(t *testing.T) {
	for _, threads := range []int{1, 2, 3, 8} {
		r := newRig(t)
		r.join(threads)
		ann := []JobID{r.submit("ann", wide), r.submit("ann", wide), r.submit("ann", wide)}
		r.pass(time.Minute, r.obey, r.gain)
		spent := func(jobs ...JobID) (total time.Duration) {
			for _, id := range jobs {
				total += r.status(id).WorkerTime
			}
			return total
		}
		before, ben := spent(ann...), r.submit("ben", wide, priority(-5))
		r.pass(20*time.Minute, r.obey, r.gain, func() { clear(r.mail) })
		if a, b := spent(ann...)-before, spent(ben); (a - b).Abs() > (a+b)/20 {
			t.Errorf("%d threads: ann had %v and ben %v", threads, a, b)
		}
		if a, b := spent(ann[0]), spent(ann[2]); (a - b).Abs() > (a+b)/5 {
			t.Errorf("%d threads: two of ann's jobs had %v and %v", threads, a, b)
		}
	}
}

func TestANewJobStartsWithinSeconds(t *testing.T) {
	for _, busy := range [][]string{{"ann"}, {"ben"}, {"ben", "cy"}} {
		for _, threads := range []int{1, 4} {
			r := newRig(t)
			r.join(threads)
			for _, owner := range busy {
				r.submit(owner, wide)
			}
			r.pass(10*time.Minute, r.obey, func() { clear(r.mail) })
			job := r.submit("ann")
			if r.pass(5*time.Second, r.obey); r.status(job).State != Running {
				t.Errorf("%d threads held by %v: the new job is %+v", threads, busy, r.status(job))
			}
		}
	}
}

func TestAShortJobDoesNotWaitOutTheTurnOfALongOne(t *testing.T) {
	r := newRig(t)
	r.join(1)
	short := r.submit("ann")
	r.submit("ann")
	if r.pass(10*time.Second, r.obey, r.gain); r.status(short).WorkerTime < 4*time.Second {
		t.Errorf("got %+v", r.status(short))
	}
}

func TestOneJobAfterAnotherGetsNoMoreThanItsOwnersShare(t *testing.T) {
	r := newRig(t)
	w := r.join(1)
	long, short := r.submit("ben"), r.submit("ann")
	r.pass(10*time.Minute, r.obey, r.gain, func() {
		if clear(r.mail); r.task(w).Job == short && r.status(short).WorkerTime >= 15*time.Second {
			r.branch(w)
			short = r.submit("ann")
		}
	})
	if had := r.status(long).WorkerTime; had < 280*time.Second {
		t.Errorf("the other owner had %v of ten minutes", had)
	}
}

func TestPriorityRulesWithinOneOwner(t *testing.T) {
	r := newRig(t)
	r.join(2)
	low := r.submit("ann", wide)
	r.pass(time.Minute, r.obey)
	high := r.submit("ann", wide, priority(1))
	r.pass(time.Minute, r.obey)
	if l, h := r.status(low).Tasks, r.status(high).Tasks; l != 0 || h != 2 {
		t.Errorf("the low job has %d tasks and the high one %d", l, h)
	}
}

func TestTurnsGrowForANodeThatGainsNothingInThem(t *testing.T) {
	r := newRig(t)
	w := r.join(1)
	r.submit("ann")
	r.submit("ben")
	var longest time.Duration
	r.pass(30*time.Minute, func() { longest = max(longest, r.now-r.byID[w].tasks[0].beganAt) }, r.obey, func() { clear(r.mail) })
	if longest < 5*time.Minute {
		t.Errorf("no turn was longer than %v", longest)
	}
}

func TestHeuristicRunsOnlyFillIdleThreads(t *testing.T) {
	r := newRig(t)
	job := r.submit("ann", func(j *storedJob) { j.Searches = true })
	w := r.join(2)
	run := r.task(w)
	if run.Kind != task.HeuristicTask {
		t.Fatalf("the spare thread got %+v", run)
	}
	r.report(w, r.held[w][0], Report{Final: true, Replace: true, Settled: []int{0}, Families: familyOf(1, 1, 2)})
	if !r.got(w, Recall{run.Task}) || r.Load().Busy != 2 || r.status(job).Tasks != 2 {
		t.Errorf("the worker was told %v", r.mail[w])
	}
}

func TestAJobKeepsToItsCapOnTasks(t *testing.T) {
	r := newRig(t)
	job := r.submit("ann", wide, func(j *storedJob) { j.MostTasks, j.Searches = 3, true })
	if r.join(8); r.status(job).Tasks != 3 {
		t.Errorf("got %+v", r.status(job))
	}
}

func TestAWorkerKnowsAFewJobsAtATime(t *testing.T) {
	r := newRig(t)
	w := r.join(1)
	for range 10 {
		r.submit("ann")
	}
	r.pass(time.Minute, r.obey)
	var known []JobID
	for _, m := range r.mail[w] {
		switch m := m.(type) {
		case Brief:
			known = append(known, m.Job)
		case Forget:
			known = without(known, m.Job)
		case Assign:
			if !slices.Contains(known, m.Job) || len(known) > 1+spareBriefs {
				t.Fatalf("a task of job %d came while the worker knew %v", m.Job, known)
			}
		}
	}
}

func TestHistoryStaysShortAndKeepsItsEnds(t *testing.T) {
	var history []Sample
	for i := range 10_000 {
		history = extended(history, Sample{At: time.Duration(i), Bound: vrp.Cost(i)})
	}
	if n := len(history); n > mostSamples || n < mostSamples/4 || history[0].At != 0 || history[n-1].At != 9999 || history[n/4].At > 7000 {
		t.Errorf("got %v", history)
	}
}
