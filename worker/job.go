package worker

import (
	"sync"

	"github.com/colonnade-vrp/colonnade/internal/executor"
	"github.com/colonnade-vrp/colonnade/internal/goal"
	"github.com/colonnade-vrp/colonnade/internal/pb/workerpb"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/wire"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// job is what a session knows of a job.
type job struct {
	id      int64
	session *session
	// prepare decodes the brief, on the thread of the first task.
	prepare func() error
	problem *vrp.Problem
	certify bool
	tasks   sync.WaitGroup

	mu       sync.Mutex
	executor *executor.Executor
	plan     *vrp.Plan
	cost     vrp.Cost
}

func newJob(s *session, brief *workerpb.Brief) *job {
	j := &job{id: brief.Job, session: s, certify: brief.Settings.GetCertify(), cost: task.NoPlan}
	j.prepare = sync.OnceValue(func() error {
		p, err := wire.DecodeProblem(brief.Problem)
		if err != nil {
			return err
		}
		j.problem = goal.Weighed(p)
		terms := executor.Options{Seed: brief.Seed, Threads: int(brief.Settings.GetThreads()), Memory: brief.Settings.GetMemory()}
		j.mu.Lock()
		defer j.mu.Unlock()
		j.executor = executor.New(j.problem, wire.ToSettings(brief.Settings), terms, s.machine, j)
		return nil
	})
	return j
}

// enter counts a task, if there is such a job.
func (j *job) enter() (done func()) {
	if j == nil {
		return func() {}
	}
	j.tasks.Add(1)
	return j.tasks.Done
}

// dismiss frees what the job has, once its tasks have ended.
func (j *job) dismiss() {
	go func() {
		if j.tasks.Wait(); j.prepared() != nil {
			j.executor.Release()
		}
	}()
}

// prepared returns the executor, or nil if there is none yet.
func (j *job) prepared() *executor.Executor {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.executor
}

// hear takes findings from the coordinator's pool. They only ever save time.
func (j *job) hear(encoded []byte) {
	if f, err := wire.DecodeFindings(encoded); err == nil && j.prepared() != nil {
		j.executor.Learn(f)
	}
}

// Share is part of executor.Job.
func (j *job) Share(f *task.Findings) {
	news := &workerpb.News{Job: j.id, Findings: wire.EncodeFindings(f)}
	j.session.outbox.Put(&workerpb.WorkRequest{Kind: &workerpb.WorkRequest_News{News: news}})
}

// learn takes a plan from the coordinator.
func (j *job) learn(plan *vrp.Plan, cost int64) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if vrp.Cost(cost) < j.cost {
		j.plan, j.cost = plan, vrp.Cost(cost)
	}
}

// Offer is part of executor.Job. It posts the plan under the lock, so that the plan
// is ahead of every report that rests on it.
func (j *job) Offer(plan *vrp.Plan) {
	cost := j.problem.PlanCost(plan)
	j.mu.Lock()
	defer j.mu.Unlock()
	if cost < j.cost {
		j.plan, j.cost = plan, cost
		found := &workerpb.Incumbent{Job: j.id, Plan: wire.FromPlan(plan)}
		j.session.outbox.Put(&workerpb.WorkRequest{Kind: &workerpb.WorkRequest_Found{Found: found}})
	}
}

// Incumbent is part of executor.Job.
func (j *job) Incumbent() (*vrp.Plan, vrp.Cost) {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.plan, j.cost
}

// report posts news of a task, with the given effort and that of the heuristic.
func (j *job) report(r *workerpb.Report, effort task.Stats) {
	effort.Add(new(j.executor.TakeStats()))
	_, cutoff := j.Incumbent()
	r.Cutoff, r.Stats = int64(cutoff), wire.FromStats(&effort)
	j.session.report(r)
}
