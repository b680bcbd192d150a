package dispatch

import (
	"cmp"
	"slices"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// mostSamples bounds a job's history.
const mostSamples = 256

// Record is an open node as the store keeps it.
type Record struct {
	Key, Family int64
	Member
	Bytes int64
}

// Root is the one node of a new job. Its family has no body.
func Root() Record { return Record{Key: 1} }

// Change is what has become of a job since its last Change. The store must take
// each whole, and in order.
type Change struct {
	Job    JobID
	Status Status
	// Nodes are new or have a higher bound, and Closed has the keys of those that
	// are gone, some of which the store may never have had.
	Nodes  []Record
	Closed []int64
	// Bodies are those of new families, and Dropped has the keys of those that
	// have no member left.
	Bodies  []KeyedBody
	Dropped []int64
	// Steps are those of its certificate.
	Steps []task.Step

	// nodes has nil for a node that is closed.
	nodes    map[int64]*node
	families map[int64]*family
	bytes    int64
}

// KeyedBody is the body of the family with some key.
type KeyedBody struct {
	Key int64
	*Body
}

// Sample is a job's cost and bound at some elapsed time.
type Sample struct {
	At          time.Duration
	Cost, Bound vrp.Cost
}

// Pressing reports whether the changes should not wait to be grouped with later
// ones: a job has ended, or they take much memory.
func (c *Core) Pressing() bool {
	return c.ended || (len(c.changed) > 0 && c.uncommitted > mostUncommitted/2)
}

// Changes returns what the store lacks. Pass them to Committed once it has them.
func (c *Core) Changes() []*Change {
	changes := make([]*Change, len(c.changed))
	for i, j := range c.changed {
		changes[i], j.change = j.change, nil
		changes[i].Status = c.statusOf(j)
		changes[i].list()
	}
	c.changed, c.ended = nil, false
	return changes
}

// Committed frees what the store can now supply.
func (c *Core) Committed(changes []*Change) {
	for _, change := range changes {
		c.uncommitted -= change.bytes
		for _, f := range change.families {
			f.body = nil
		}
	}
}

func (c *Core) touch(j *job) *Change {
	if j.change == nil {
		j.change = &Change{Job: j.ID, nodes: map[int64]*node{}, families: map[int64]*family{}}
		j.changedAt, c.changed = c.now, append(c.changed, j)
	}
	return j.change
}

// list sorts by key, since a store appends most cheaply.
func (change *Change) list() {
	for key, n := range change.nodes {
		if n == nil {
			change.Closed = append(change.Closed, key)
		} else {
			change.Nodes = append(change.Nodes, Record{key, n.Data.family.key, Member{n.Bound, n.Depth, n.Data.decision}, n.Bytes})
		}
	}
	for key, f := range change.families {
		change.Bodies = append(change.Bodies, KeyedBody{key, f.body})
	}
	slices.Sort(change.Closed)
	slices.SortFunc(change.Nodes, func(a, b Record) int { return cmp.Compare(a.Key, b.Key) })
	slices.SortFunc(change.Bodies, func(a, b KeyedBody) int { return cmp.Compare(a.Key, b.Key) })
}

func (c *Core) statusOf(j *job) Status {
	s := &j.status
	if s.Tasks = 0; !j.gone {
		c.charge(j)
		if s.State, s.Tasks = Queued, len(j.tasks); s.Tasks > 0 {
			s.State = Running
		}
	}
	s.Best, s.Bound = j.tree.Best(), j.tree.Bound()
	s.Settled, s.Open = j.tree.Levels()
	s.History = extended(s.History, Sample{s.Elapsed, s.Best.Cost, s.Bound})
	return *s
}

// extended returns a history with a sample added, if it is news. A full history
// first loses the samples that lie closest together.
func extended(history []Sample, s Sample) []Sample {
	if last := len(history) - 1; last >= 0 && history[last].Cost == s.Cost && history[last].Bound == s.Bound {
		return history
	}
	if len(history) < mostSamples {
		return append(slices.Clip(history), s)
	}
	thinned := []Sample{history[0]}
	for _, old := range history[1:] {
		if old.At-thinned[len(thinned)-1].At > s.At/(mostSamples/2) {
			thinned = append(thinned, old)
		}
	}
	return append(thinned, s)
}
