package worker

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/pb/workerpb"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/verifier"
	"github.com/colonnade-vrp/colonnade/internal/wire"
	"github.com/colonnade-vrp/colonnade/master"
	"github.com/colonnade-vrp/colonnade/vrp"
)

const (
	// A worker goes on to a child by itself after a node shorter than shortNode,
	// for up to newsEvery. That is also how often it tells of a better bound.
	shortNode = 60 * time.Millisecond
	newsEvery = 250 * time.Millisecond
	// A long node is saved each leastSave, or as much more seldom as it takes to
	// keep to saveRate bytes a second, but at least each mostSave.
	leastSave = 2 * time.Second
	mostSave  = 30 * time.Second
	saveRate  = 256 << 10
)

// descent is the task of a node: the node itself, and any of its descendants
// that the worker dives into.
type descent struct {
	job   *job
	peers peers

	mu sync.Mutex
	// node is the latest state of the node in hand, if any, and bound its bound.
	node  *task.Node
	bound vrp.Cost
	// backlog has the open families that the coordinator does not know of, and
	// settled the depths of the nodes that it takes for open.
	backlog [][]task.Node
	settled []int32
	stats   task.Stats
	// unsaved says that node is newer than the coordinator's, and told is the
	// bound that the coordinator has.
	unsaved bool
	told    vrp.Cost
	saveAt  time.Time
	// For a certificate, sealed has the steps that lead from the coordinator's node to the open ones
	// here, and loose those since the node in hand was saved.
	sealed, loose []task.Step
}

func (j *job) descend(ctx context.Context, p peers, node *task.Node) error {
	d := &descent{job: j, peers: p, node: node, bound: node.Bound, told: node.Bound, saveAt: time.Now().Add(leastSave)}
	stop := every(newsEvery, func() { d.report(&workerpb.Report{}) })
	tooLarge, err := d.dive(ctx, node)
	if stop(); err != nil {
		return err
	}
	if tooLarge {
		j.executor.Polish(ctx)
	}
	d.report(&workerpb.Report{Final: true, TooLarge: tooLarge})
	return nil
}

func (d *descent) dive(ctx context.Context, node *task.Node) (tooLarge bool, err error) {
	host := master.Host{Prove: d.prove, Save: d.save, Peers: d.peers}
	if d.job.certify {
		// A bound counts only together with its steps, and those go with the node that they lead to.
		host.Prove, host.Certify = func(vrp.Cost) {}, d.certify
	}
	for first := time.Now(); node != nil; {
		began := time.Now()
		outcome, err := d.job.executor.Solve(ctx, node, host)
		if !outcome.Settled {
			d.locked(func() { d.stats.Add(&outcome.Stats) })
			return ctx.Err() == nil, err
		}
		wanted := d.peers.Idle() > 0
		node = d.settle(&outcome, time.Since(began) < shortNode && time.Since(first) < newsEvery && !wanted)
	}
	return false, nil
}

func (d *descent) locked(f func()) {
	d.mu.Lock()
	defer d.mu.Unlock()
	f()
}

func (d *descent) prove(bound vrp.Cost) { d.locked(func() { d.bound = max(d.bound, bound) }) }
func (d *descent) certify(s task.Step)  { d.locked(func() { d.loose = append(d.loose, s) }) }

func (d *descent) save(node *task.Node) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.node, d.bound, d.unsaved = node, max(d.bound, node.Bound), true
	d.seal()
}

// seal keeps only the latest of a node's bounds.
func (d *descent) seal() {
	for _, s := range d.loose {
		if s.Kind == verifier.Close {
			d.sealed = slices.DeleteFunc(d.sealed, func(old task.Step) bool { return old.Kind == s.Kind && old.Node == s.Node })
		}
		d.sealed = append(d.sealed, s)
	}
	d.loose = nil
}

// settle ends the node in hand, and returns the next if the dive goes on.
func (d *descent) settle(outcome *task.Outcome, goOn bool) *task.Node {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.stats.Add(&outcome.Stats)
	d.seal()
	d.settled, d.node = append(d.settled, int32(d.node.Depth)), nil
	if len(outcome.Children) > 0 {
		d.backlog = append(d.backlog, outcome.Children)
	}
	if last := len(d.backlog) - 1; goOn && last >= 0 {
		d.node, d.bound = &d.backlog[last][0], d.backlog[last][0].Bound
		if d.backlog[last] = d.backlog[last][1:]; len(d.backlog[last]) == 0 {
			d.backlog = d.backlog[:last]
		}
	}
	return d.node
}

// report tells the coordinator what it does not know yet.
func (d *descent) report(r *workerpb.Report) {
	d.mu.Lock()
	defer d.mu.Unlock()
	switch {
	case d.node == nil && !r.Final:
		return
	case len(d.settled) > 0 || (d.unsaved && (r.Final || time.Now().After(d.saveAt))):
		d.replace(r)
	case len(d.sealed) == 0 && (d.bound > d.told || r.Final):
		r.Bound = int64(d.bound)
	default:
		return
	}
	r.Task, d.told = d.peers.task, d.bound
	d.job.report(r, d.stats)
	d.stats = task.Stats{}
}

// replace hands over all that is open, with the node in hand first.
func (d *descent) replace(r *workerpb.Report) {
	if d.node != nil {
		node := *d.node
		node.Bound = d.bound
		r.Families = append(r.Families, wire.FromFamily([]task.Node{node}))
		d.saveAt = time.Now().Add(min(max(leastSave, time.Duration(len(r.Families[0].State)/saveRate)*time.Second), mostSave))
	}
	for _, family := range d.backlog {
		r.Families = append(r.Families, wire.FromFamily(family))
	}
	for _, s := range d.sealed {
		r.Steps = append(r.Steps, wire.FromStep(s))
	}
	r.Replace, r.Settled = true, d.settled
	d.backlog, d.settled, d.sealed, d.unsaved = nil, nil, nil, false
}

// every calls f once a period, until stop has returned.
func every(period time.Duration, f func()) (stop func()) {
	done := make(chan struct{})
	go func() {
		ticker := time.NewTicker(period)
		defer ticker.Stop()
		for {
			select {
			case <-done:
				return
			case <-ticker.C:
				f()
			}
		}
	}()
	return func() { done <- struct{}{} }
}
