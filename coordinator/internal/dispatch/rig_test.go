package dispatch

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/tree"
	"github.com/colonnade-vrp/colonnade/vrp"
)

const (
	lease = 5 * time.Second
	tick  = 100 * time.Millisecond
)

// rig drives a core by script, with plain maps for its store.
type rig struct {
	*testing.T
	*Core
	stored map[JobID]*storedJob
	// mail has the orders that each worker has not read, and held its tasks.
	mail map[WorkerID][]any
	held map[WorkerID][]Assign
	// silent workers send no heartbeats.
	silent    map[WorkerID]bool
	processes int
}

type storedJob struct {
	Spec
	Status
	nodes  map[int64]Record
	bodies map[int64]*Body
}

func newRig(t *testing.T) *rig {
	r := &rig{T: t, stored: map[JobID]*storedJob{}}
	r.restart()
	return r
}

// restart loses all that was not committed.
func (r *rig) restart() {
	r.Core = New(Config{Lease: lease, Strikes: 3, TreeBytes: 1 << 20})
	r.mail, r.held, r.silent = map[WorkerID][]any{}, map[WorkerID][]Assign{}, map[WorkerID]bool{}
	for id := JobID(1); r.stored[id] != nil; id++ {
		if !r.stored[id].State.Final() {
			r.load(id)
		}
	}
}

func (r *rig) load(id JobID) {
	j := r.stored[id]
	var open []Record
	for _, record := range j.nodes {
		open = append(open, record)
	}
	slices.SortFunc(open, func(a, b Record) int { return int(a.Key - b.Key) })
	r.Add(j.Spec, j.Status, open)
	r.deliver()
}

func (r *rig) submit(owner string, tweaks ...func(*storedJob)) JobID {
	id := JobID(len(r.stored) + 1)
	j := &storedJob{
		Spec: Spec{ID: id, Owner: owner}, Status: Status{State: Queued, Best: tree.Incumbent{Cost: task.NoPlan}, Open: []int64{1}},
		nodes: map[int64]Record{Root().Key: Root()}, bodies: map[int64]*Body{},
	}
	for _, tweak := range tweaks {
		tweak(j)
	}
	r.stored[id] = j
	r.load(id)
	return id
}

func (r *rig) resume(id JobID) {
	j := r.stored[id]
	j.State, j.Detail, j.TimeLimit = Queued, "", 0
	r.load(id)
}

func (r *rig) join(threads int) WorkerID {
	r.processes++
	return r.joinAs(fmt.Sprint("process ", r.processes), threads)
}

func (r *rig) joinAs(process string, threads int) WorkerID {
	id := r.Join(Hello{Name: process, Process: process, Threads: threads})
	r.deliver()
	return id
}

func (r *rig) deliver() {
	for _, o := range r.Orders() {
		r.mail[o.To] = append(r.mail[o.To], o.Message)
		if a, ok := o.Message.(Assign); ok {
			r.held[o.To] = append(r.held[o.To], a)
			if a.Kind == task.NodeTask && a.Body == nil && a.Family != Root().Family && r.stored[a.Job].bodies[a.Family] == nil {
				r.Fatalf("the store lacks family %d of job %d", a.Family, a.Job)
			}
		}
	}
}

// commit also checks that the store agrees with itself.
func (r *rig) commit() {
	changes := r.Changes()
	for _, c := range changes {
		j := r.stored[c.Job]
		j.Status = c.Status
		for _, record := range c.Nodes {
			j.nodes[record.Key] = record
		}
		for _, key := range c.Closed {
			delete(j.nodes, key)
		}
		for _, body := range c.Bodies {
			j.bodies[body.Key] = body.Body
		}
		for _, key := range c.Dropped {
			if j.bodies[key] == nil && key != Root().Family {
				r.Fatalf("job %d drops family %d, which the store lacks", j.ID, key)
			}
			delete(j.bodies, key)
		}
		families, bound := map[int64]bool{}, j.Best.Cost
		for _, record := range j.nodes {
			families[record.Family], bound = true, min(bound, record.Bound)
		}
		delete(families, Root().Family)
		if int64(len(j.nodes)) != tree.Total(j.Open) || len(families) != len(j.bodies) || bound != j.Bound {
			r.Fatalf("job %d has nodes %v and %d bodies, but says %+v", j.ID, j.nodes, len(j.bodies), j.Status)
		}
	}
	r.Committed(changes)
	r.deliver()
}

func (r *rig) status(id JobID) Status {
	r.commit()
	return r.stored[id].Status
}

// pass lets time go by. After each tick it calls react, if given.
func (r *rig) pass(span time.Duration, react ...func()) {
	for end := r.now + span; r.now < end; {
		r.Advance(r.now + tick)
		for _, w := range r.workers {
			if !r.silent[w.id] {
				r.Hear(w.id)
			}
		}
		r.Tick()
		r.deliver()
		for _, f := range react {
			f()
		}
	}
}

// task returns the latest task that a worker was given.
func (r *rig) task(w WorkerID) Assign {
	r.Helper()
	if len(r.held[w]) == 0 {
		r.Fatalf("worker %d has no task", w)
	}
	return r.held[w][len(r.held[w])-1]
}

func (r *rig) report(w WorkerID, a Assign, report Report) {
	if report.Task = a.Task; report.Cutoff == 0 {
		report.Cutoff = task.NoPlan
	}
	if report.Final {
		r.held[w] = slices.DeleteFunc(r.held[w], func(other Assign) bool { return other.Task == a.Task })
	}
	r.Report(w, &report)
	r.deliver()
}

// branch settles a worker's latest node, with a child of each bound.
func (r *rig) branch(w WorkerID, bounds ...vrp.Cost) {
	r.Helper()
	a := r.task(w)
	r.report(w, a, Report{Final: true, Replace: true, Settled: []int{a.Depth}, Families: familyOf(a.Depth+1, bounds...)})
}

func familyOf(depth int, bounds ...vrp.Cost) []Family {
	if len(bounds) == 0 {
		return nil
	}
	f := Family{Body: Body{State: []byte("state")}}
	for _, bound := range bounds {
		f.Members = append(f.Members, Member{Bound: bound, Depth: depth})
	}
	return []Family{f}
}

func (r *rig) offer(id JobID, cost vrp.Cost) {
	r.Offer(id, tree.Incumbent{Plan: &vrp.Plan{}, Cost: cost})
	r.deliver()
}

func (r *rig) kill(w WorkerID) {
	for _, a := range r.held[w] {
		r.Start(w, a.Task)
	}
	r.Lose(w)
	delete(r.held, w)
	r.deliver()
}

// obey hands back every task that has been recalled.
func (r *rig) obey() {
	for _, w := range r.workers {
		for _, a := range slices.Clone(r.held[w.id]) {
			if r.got(w.id, Recall{a.Task}) {
				r.report(w.id, a, Report{Final: true})
			}
		}
	}
}

func (r *rig) got(w WorkerID, message any) bool {
	return slices.ContainsFunc(r.mail[w], func(m any) bool { return fmt.Sprintf("%T%v", m, m) == fmt.Sprintf("%T%v", message, message) })
}

func (r *rig) want(id JobID, state State, bound vrp.Cost, open int64) {
	r.Helper()
	if s := r.status(id); s.State != state || s.Bound != bound || tree.Total(s.Open) != open {
		r.Fatalf("job %d is %+v, want state %d, bound %d and %d open nodes", id, s, state, bound, open)
	}
}
