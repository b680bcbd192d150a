package colonnade

import (
	"context"
	"errors"
	"math"
	"sync"

	"github.com/colonnade-vrp/colonnade/internal/executor"
	"github.com/colonnade-vrp/colonnade/internal/goal"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/tree"
	"github.com/colonnade-vrp/colonnade/master"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// treeShare is the part of the memory budget that waiting nodes may take.
const treeShare = 1.0 / 8

type node = tree.Node[task.Node]

// local joins a tree in memory to an executor in the same process.
type local struct {
	problem  *vrp.Problem
	weight   vrp.Cost
	progress func(Progress)
	// stop ends the executor's tasks.
	stop func()

	mu      sync.Mutex
	changed sync.Cond
	tree    *tree.Tree[task.Node]
	stats   task.Stats
	// gaveUp says that a node did not fit in memory.
	gaveUp bool
	err    error
}

func solveHere(outer context.Context, p *vrp.Problem, o *Options) (Result, error) {
	settings, err := o.settings()
	if err != nil {
		return Result{}, err
	}
	ctx, stop := context.WithCancel(outer)
	defer stop()
	l := &local{problem: goal.Weighed(p), weight: goal.Weight(p), progress: o.Progress, stop: stop}
	l.changed.L = &l.mu
	l.tree = tree.New[task.Node](tree.Limits{Gap: o.Gap, Bytes: int64(treeShare * float64(o.Memory)), Weight: l.weight}, nil)
	l.tree.Add(&node{})
	if o.Initial != nil {
		l.Offer(o.Initial)
	}
	c := executor.New(l.problem, settings, executor.Options{Seed: o.Seed}, executor.NewMachine(o.Threads, o.Memory), l)
	c.Start(ctx)

	var workers sync.WaitGroup
	for range o.Threads {
		workers.Go(func() { l.work(ctx, c) })
	}
	if o.Threads > 1 {
		workers.Go(func() { c.Assist(ctx, math.MaxInt64) })
	}
	workers.Wait()
	if l.err == nil && l.gaveUp && !l.tree.Done() {
		c.Polish(outer)
	}

	searching := c.TakeStats()
	l.stats.Add(&searching)
	settled, _ := l.tree.Levels()
	return Result{l.result(), newStats(int(tree.Total(settled)), &l.stats)}, l.err
}

// work solves nodes until the search is done or stopped.
func (l *local) work(ctx context.Context, c *executor.Executor) {
	for n := l.await(ctx); n != nil; n = l.await(ctx) {
		outcome, err := c.Solve(ctx, &n.Data, master.Host{Prove: func(bound vrp.Cost) {
			l.update(func() error { n.Bound = max(n.Bound, bound); return nil })
		}})
		l.update(func() error {
			l.gaveUp = l.gaveUp || (!outcome.Settled && ctx.Err() == nil)
			l.finish(n, &outcome)
			return err
		})
	}
}

// await takes the next node. It waits only while another thread holds one,
// whose end wakes it.
func (l *local) await(ctx context.Context) *node {
	l.mu.Lock()
	defer l.mu.Unlock()
	for ctx.Err() == nil {
		if n := l.tree.Next(); n != nil {
			l.tree.Take(n)
			return n
		}
		l.changed.Wait()
	}
	return nil
}

func (l *local) finish(n *node, outcome *task.Outcome) {
	l.stats.Add(&outcome.Stats)
	if l.tree.Remove(n); !outcome.Settled && l.tree.Add(n) {
		return
	}
	l.tree.Settle(n.Depth)
	for _, child := range outcome.Children {
		child.Bound = max(child.Bound, n.Bound)
		l.tree.Add(&node{Bound: child.Bound, Depth: child.Depth, Bytes: footprint(&child), Data: child})
	}
}

// footprint returns about what a node takes. Siblings share most of it.
func footprint(n *task.Node) int64 {
	const nodeBytes, arcBytes, rowBytes, routeBytes = 512, 12, 512, 64
	bytes := nodeBytes + rowBytes*len(n.Rows) + routeBytes*(len(n.Columns)+len(n.Pool))
	for _, network := range n.Networks {
		bytes += arcBytes * len(network.Arcs)
	}
	return int64(bytes)
}

// update applies an event to the tree.
func (l *local) update(event func() error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.err = errors.Join(l.err, event())
	if l.err != nil || l.gaveUp || l.tree.Done() {
		l.stop()
	}
	l.changed.Broadcast()
	if l.progress != nil {
		r := l.result()
		settled, open := l.tree.Levels()
		p := Progress{Cost: r.Cost, Bound: r.Bound, VehicleBound: r.VehicleBound, Nodes: int(tree.Total(settled)), Open: int(tree.Total(open))}
		if p.HasPlan = r.Plan != nil; p.HasPlan {
			p.Vehicles = r.Plan.Vehicles()
		}
		l.progress(p)
	}
}

func (l *local) result() vrp.Result { return tree.Result(l.tree.Best(), l.tree.Bound(), l.weight) }

// Offer is part of executor.Job.
func (l *local) Offer(plan *vrp.Plan) {
	checked, err := tree.Verify(l.problem, plan)
	l.update(func() error { l.tree.Offer(checked); return err })
}

// Incumbent is part of executor.Job.
func (l *local) Incumbent() (*vrp.Plan, vrp.Cost) {
	l.mu.Lock()
	defer l.mu.Unlock()
	best := l.tree.Best()
	return best.Plan, best.Cost
}
