package colonnade

import (
	"context"
	"errors"
	"sync"

	"github.com/colonnade-vrp/colonnade/coordinator"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
	"github.com/colonnade-vrp/colonnade/worker"
)

// The tree and the workers get these parts of the memory budget, in eighths. The
// rest is room for the garbage collector and the LP solver.
const (
	treeEighths   = 1
	workerEighths = 5
)

// local joins a job to workers in the same process.
type local struct {
	progress func(Progress)
	// stop ends the workers' tasks.
	stop func()

	mu      sync.Mutex
	changed sync.Cond
	job     *coordinator.Job
	err     error
}

func solveHere(outer context.Context, p *vrp.Problem, o *Options) (Result, error) {
	ctx, stop := context.WithCancel(outer)
	defer stop()
	l := &local{progress: o.Progress, stop: stop}
	l.changed.L = &l.mu
	l.job = coordinator.NewJob(p, coordinator.Limits{Gap: o.Gap, Memory: o.Memory / 8 * treeEighths})
	if o.Initial != nil {
		l.Offer(o.Initial)
	}
	crew := worker.NewCrew(p, o.settings(), worker.Resources{Threads: o.Threads, Memory: o.Memory / 8 * workerEighths}, l)
	crew.Start(ctx)

	var workers sync.WaitGroup
	for range o.Threads {
		workers.Go(func() { l.work(ctx, crew) })
	}
	if o.Threads > 1 {
		workers.Go(func() { crew.Assist(ctx) })
	}
	workers.Wait()
	if l.err == nil && l.job.GaveUp() {
		crew.Polish(outer)
	}

	stats, searching := l.job.Stats(), crew.Stats()
	stats.Add(&searching)
	nodes, _ := l.job.Nodes()
	return Result{l.job.Result(), newStats(nodes, &stats)}, l.err
}

// work solves nodes until the job is done or stopped.
func (l *local) work(ctx context.Context, crew *worker.Crew) {
	defer l.stop()
	for {
		lease, node, ok := l.await(ctx)
		if !ok {
			return
		}
		outcome, err := crew.Solve(ctx, &node, func(bound vrp.Cost) {
			l.update(func() error { l.job.Prove(lease, bound); return nil })
		})
		l.update(func() error { l.job.Finish(lease, &outcome); return err })
	}
}

// await returns the next node. It waits only while another worker holds one,
// whose end wakes it.
func (l *local) await(ctx context.Context) (coordinator.Lease, task.Node, bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for ctx.Err() == nil && !l.job.Done() {
		if lease, node, ok := l.job.Assign(); ok {
			return lease, node, true
		}
		l.changed.Wait()
	}
	return 0, task.Node{}, false
}

// update applies an event to the job.
func (l *local) update(event func() error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.err = errors.Join(l.err, event())
	if l.err != nil || l.job.Done() {
		l.stop()
	}
	l.changed.Broadcast()
	if l.progress != nil {
		r := l.job.Result()
		nodes, open := l.job.Nodes()
		l.progress(Progress{HasPlan: r.Plan != nil, Cost: r.Cost, Bound: r.Bound, Nodes: nodes, Open: open})
	}
}

// Offer is part of worker.Job.
func (l *local) Offer(plan *vrp.Plan) { l.update(func() error { return l.job.Offer(plan) }) }

// Incumbent is part of worker.Job.
func (l *local) Incumbent() (*vrp.Plan, vrp.Cost) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.job.Incumbent()
}
