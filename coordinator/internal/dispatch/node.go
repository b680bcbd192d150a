package dispatch

import (
	"time"

	"github.com/colonnade-vrp/colonnade/internal/tree"
	"github.com/colonnade-vrp/colonnade/vrp"
)

type node = tree.Node[place]

// place says where the store keeps a node.
type place struct {
	key      int64
	family   *family
	decision []byte
	origin   origin
	trouble
}

// origin says which task made a node, and when.
type origin struct {
	task TaskID
	at   time.Duration
}

type family struct {
	key     int64
	members int
	// body is nil once the store has it.
	body *Body
}

// Family is open nodes with their common body.
type Family struct {
	Body
	Members []Member
}

func (b *Body) bytes() int64 {
	bytes := len(b.State)
	for _, column := range b.Columns {
		bytes += len(column)
	}
	return int64(bytes)
}

func (c *Core) restore(j *job, open []Record) {
	families := map[int64]*family{}
	for _, r := range open {
		if families[r.Family] == nil {
			families[r.Family] = &family{key: r.Family}
		}
		families[r.Family].members++
		j.keys = max(j.keys, r.Key, r.Family)
		j.tree.Add(&node{Bound: r.Bound, Depth: r.Depth, Bytes: r.Bytes, Data: place{key: r.Key, family: families[r.Family], decision: r.Decision}})
	}
}

// raise takes a bound for a node that is being solved.
func (c *Core) raise(j *job, n *node, bound vrp.Cost) {
	if bound > n.Bound {
		n.Bound, n.Data.trouble = bound, trouble{}
		c.touch(j).nodes[n.Data.key] = n
	}
}

// replace closes a task's node and opens what a report says is left of it. The
// task goes on with the first of those, unless the report is final.
func (c *Core) replace(j *job, t *assigned, r *Report) {
	old := t.node
	j.tree.Remove(old)
	c.discard(j, old)
	t.node = nil
	for _, depth := range r.Settled {
		j.tree.Settle(depth)
	}
	c.counts.Nodes += int64(len(r.Settled))
	for _, s := range r.Steps {
		change, bytes := c.touch(j), int64(len(s.Body))
		change.Steps, change.bytes, c.uncommitted = append(change.Steps, s), change.bytes+bytes, c.uncommitted+bytes
	}
	for i := range r.Families {
		for k, n := range c.open(j, &r.Families[i], old.Bound) {
			if n == nil {
				continue
			}
			if n.Data.origin = (origin{t.id, c.now}); i+k > 0 {
				continue
			}
			if len(r.Settled) == 0 && n.Bound == old.Bound {
				n.Data.trouble = old.Data.trouble
			}
			if !r.Final {
				j.tree.Take(n)
				t.node = n
			}
		}
	}
}

// open returns an entry for each member, which is nil if it cannot beat the incumbent.
func (c *Core) open(j *job, f *Family, floor vrp.Cost) []*node {
	j.keys++
	kin, nodes, bytes := &family{key: j.keys, body: &f.Body}, make([]*node, len(f.Members)), f.bytes()
	for i, m := range f.Members {
		j.keys++
		n := &node{Bound: max(m.Bound, floor), Depth: m.Depth, Bytes: bytes / int64(len(nodes)), Data: place{key: j.keys, family: kin, decision: m.Decision}}
		if j.tree.Add(n) {
			kin.members++
			nodes[i], c.touch(j).nodes[j.keys] = n, n
		}
	}
	if kin.members > 0 {
		change := c.touch(j)
		change.families[kin.key] = kin
		bytes += familyOverhead + columnOverhead*int64(len(f.Columns))
		change.bytes, c.uncommitted = change.bytes+bytes, c.uncommitted+bytes
	}
	return nodes
}

// discard has the store drop a node that the tree has closed.
func (c *Core) discard(j *job, n *node) {
	change, kin := c.touch(j), n.Data.family
	change.nodes[n.Data.key] = nil
	if kin.members--; kin.members > 0 {
		return
	}
	if change.families[kin.key] == nil {
		change.Dropped = append(change.Dropped, kin.key)
	}
	delete(change.families, kin.key)
}

// release takes a task's node back, for another worker.
func (c *Core) release(j *job, t *assigned) {
	n := t.node
	t.node = nil
	if j.tree.Remove(n); !j.tree.Add(n) {
		j.tree.Settle(n.Depth)
		c.discard(j, n)
	}
}
