package dispatch

import (
	"cmp"
	"maps"
	"slices"
	"time"
)

// This file decides whose turn it is. Owners share the threads evenly. Of one
// owner's jobs, those of the highest priority share that owner's threads evenly.
// Subtasks and heuristic runs only fill threads that nobody wants, and are not counted.

// share is what an owner or a job has of the workers.
type share struct {
	// held is its nodes that are out, and used the time of all such. A newcomer starts
	// level with the least served, and so is owed nothing for the past.
	held int
	used time.Duration
}

func (s *share) account() *share { return s }

type party interface{ account() *share }

type owner struct {
	share
	name string
	jobs []*job
}

func (c *Core) findOwner(name string) *owner {
	if i := slices.IndexFunc(c.owners, func(o *owner) bool { return o.name == name }); i >= 0 {
		return c.owners[i]
	}
	return nil
}

func (c *Core) ownerOf(name string) *owner {
	o := c.findOwner(name)
	if o == nil {
		o = &owner{name: name, share: share{used: max(least(c.owners), c.gone[name])}}
		c.owners = append(c.owners, o)
	}
	return o
}

func byUse[P party](a, b P) int { return cmp.Compare(a.account().used, b.account().used) }

func least[P party](parties []P) time.Duration {
	if len(parties) == 0 {
		return 0
	}
	return slices.MinFunc(parties, byUse).account().used
}

// forgetOldDebts keeps a party that could not use its share from hoarding it.
func (c *Core) forgetOldDebts() {
	catchUp(c.owners)
	maps.DeleteFunc(c.gone, func(_ string, used time.Duration) bool { return len(c.owners) == 0 || used <= least(c.owners) })
	for _, o := range c.owners {
		catchUp(o.jobs)
	}
}

func catchUp[P party](parties []P) {
	if len(parties) > 1 {
		floor := slices.MaxFunc(parties, byUse).account().used - mostLead
		for _, p := range parties {
			p.account().used = max(p.account().used, floor)
		}
	}
}

// charge counts a job's time up to now.
func (c *Core) charge(j *job) {
	span := c.now - j.clockedAt
	used := span * time.Duration(j.held)
	j.clockedAt, j.used, j.owner.used = c.now, j.used+used, j.owner.used+used
	j.status.Elapsed, j.status.WorkerTime = j.status.Elapsed+min(span, used), j.status.WorkerTime+used+span*time.Duration(j.subtasks)
}

func (j *job) hasRoom() bool { return j.ending == 0 && (j.MostTasks == 0 || j.held < j.MostTasks) }
func (j *job) waits() bool   { return j.hasRoom() && j.tree.Next() != nil }

// turn returns the owner's job that goes next, of those that are eligible.
func (o *owner) turn(eligible func(*job) bool) (first *job) {
	for _, j := range o.jobs {
		if eligible(j) && (first == nil || j.ahead(first)) {
			first = j
		}
	}
	return first
}

// ahead reports whether a job's turn comes before another's.
func (j *job) ahead(other *job) bool {
	if a, b := j.owner, other.owner; a != b {
		return cmp.Or(cmp.Compare(a.held, b.held), byUse(a, b)) < 0
	}
	if order := cmp.Or(cmp.Compare(other.status.Priority, j.status.Priority), cmp.Compare(j.held, other.held)); order != 0 {
		return order < 0
	}
	if j.served != other.served {
		return other.served
	}
	return j.served && j.used < other.used
}

// preempt has one task yield, if a job that waits has a better claim to its thread.
func (c *Core) preempt() {
	var waiting []*job
	for _, o := range c.owners {
		if j := o.turn((*job).waits); j != nil {
			waiting = append(waiting, j)
		}
	}
	var victim *assigned
	for _, w := range c.workers {
		if w.free() > 0 {
			return
		}
		for _, t := range w.tasks {
			if t.recalled && c.now-t.recalledAt < grace {
				return
			}
			yields := !t.recalled && !w.leaving && slices.ContainsFunc(waiting, func(j *job) bool { return c.displaces(j, t) })
			if yields && (victim == nil || victim.job.ahead(t.job)) {
				victim = t
			}
		}
	}
	if victim != nil {
		if c.recall(victim); victim.node != nil {
			victim.node.Data.stalls++
		}
		c.counts.Yields++
	}
}

// displaces reports whether a task should yield to a job. A job's first turn
// comes soon, and it waits longer as it proves hard. Turns grow for a node that
// gains nothing in them, since a yield loses the step that it interrupts.
func (c *Core) displaces(j *job, t *assigned) bool {
	rival, ran := t.job, c.now-t.beganAt
	if rival == j || ran < grace {
		return false
	}
	mine, theirs := &j.owner.share, &rival.owner.share
	if j.owner == rival.owner {
		if j.status.Priority != rival.status.Priority {
			return j.status.Priority > rival.status.Priority
		}
		mine, theirs = &j.share, &rival.share
	}
	stalls := 0
	if t.node != nil {
		stalls = min(t.node.Data.stalls, mostStalls)
	}
	if !j.served {
		stalls = min(stalls, firstTurnStalls)
	}
	switch more := theirs.held - mine.held; {
	case more < 1 || ran < grace<<stalls:
		return false
	case more > 1:
		return true
	case !j.served:
		return j.owner == rival.owner || mine.used < theirs.used
	default:
		lead := min(slice, max(2*grace, j.status.WorkerTime))
		return theirs.used-mine.used >= lead && (stalls == 0 || ran >= lead<<stalls)
	}
}
