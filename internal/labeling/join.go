package labeling

import (
	"cmp"
	"slices"
)

// meeting is a forward label and a backward label with a step between them.
type meeting struct {
	cost              int64
	forward, backward int32
	step              int32
}

// joiner is one thread's share of the join.
type joiner struct {
	engine *Engine
	probe  probe
	// here has the best meetings at the vertex at hand, and all those before it.
	here, all ranking
	work      int64
	_         [64]byte
}

// ranking keeps the cheapest meetings.
type ranking struct {
	meetings []meeting
	wanted   int
	// limit is the cost that a meeting must beat to be among them.
	limit int64
}

func (r *ranking) add(meetings ...meeting) {
	if r.meetings = append(r.meetings, meetings...); len(r.meetings) > r.wanted+r.wanted/2 {
		r.trim()
	}
}

func (r *ranking) trim() {
	slices.SortFunc(r.meetings, func(a, b meeting) int { return cmp.Compare(a.cost, b.cost) })
	if len(r.meetings) >= r.wanted {
		r.meetings = r.meetings[:r.wanted]
		r.limit = r.meetings[r.wanted-1].cost
	}
}

// gather ranks the meetings that f finds at one vertex.
func (j *joiner) gather(wanted int, f func()) {
	j.here = ranking{j.here.meetings[:0], wanted, j.all.limit}
	f()
	j.here.trim()
	j.all.add(j.here.meetings...)
}

// join returns the cheapest paths. A path is joined at the one arc where its
// forward half passes halfway or reaches the sink, so none is made twice. Each
// forward label gives only its best path over an arc, which varies the paths.
func (e *Engine) join() []Path {
	forward := &e.sides[0]
	e.catalogs[1].build(&e.sides[1])
	joiners := make([]joiner, max(1, e.query.Threads))
	for i := range joiners {
		joiners[i] = joiner{engine: e, all: ranking{wanted: e.query.Paths, limit: e.query.Below}, probe: probe{rest: make([]uint64, e.stride)}}
	}
	if e.query.ByArcs {
		e.share(len(forward.batches), func(thread, id int) {
			joiners[thread].gather(e.query.Paths, func() { joiners[thread].joinByArcs(int32(id)) })
		})
	} else {
		e.share(e.vertices, func(thread, v int) {
			wanted := e.query.PerVertex
			if wanted == 0 || int32(v) == forward.goal {
				wanted = e.query.Paths
			}
			joiners[thread].gather(wanted, func() { joiners[thread].joinAt(int32(v)) })
		})
	}

	all := &joiners[0].all
	for _, j := range joiners[1:] {
		all.add(j.all.meetings...)
	}
	all.trim()
	paths := make([]Path, len(all.meetings))
	for i, m := range all.meetings {
		st := &forward.steps[m.step]
		vertices := forward.trace(nil, st.from, m.forward)
		slices.Reverse(vertices)
		paths[i] = Path{e.sides[1].trace(vertices, st.to, m.backward), m.cost}
	}
	return paths
}

// joinAt joins the jobs that the forward side left undone at a vertex.
func (j *joiner) joinAt(v int32) {
	e := j.engine
	for slab := range e.slabs {
		opens := int64(slab) * e.width
		for _, undone := range e.sides[0].jobs[slab*e.vertices+int(v)] {
			j.joinBatch(undone, slab, func(p *probe) bool { return p.time >= opens && p.time < opens+e.width })
		}
	}
}

func (j *joiner) joinByArcs(id int32) {
	forward := &j.engine.sides[0]
	b := &forward.batches[id]
	for _, at := range forward.stepsFrom(b.vertex) {
		atSink := forward.steps[at].to == forward.goal
		j.joinBatch(job{id, at}, int(b.slab), func(p *probe) bool { return atSink || forward.pastHalfway(p) })
	}
}

// joinBatch joins those labels of a job that cross halfway. None of them
// arrives before the given slab.
func (j *joiner) joinBatch(over job, slab int, crosses func(*probe) bool) {
	e, forward, backward := j.engine, &j.engine.sides[0], &j.engine.catalogs[1]
	b, st := &forward.batches[over.batch], &forward.steps[over.step]
	least := backward.least(st.to, slab)
	if b.cost+st.cost >= j.here.limit-least || e.halted.Load() {
		return
	}
	j.work = jobWork
	for i := b.start; i < b.end && forward.kept.labels[i].cost+st.cost < j.here.limit-least; i++ {
		j.work += crossWork
		if !forward.cross(&forward.kept.labels[i], forward.kept.restOf(int(i), e.stride), over.step, &j.probe) || !crosses(&j.probe) {
			continue
		}
		if other, cost := backward.match(st.to, &j.probe, j.here.limit, false, &j.work); other != noParent {
			j.here.add(meeting{cost, i, other, over.step})
		}
	}
	e.spend(j.work, 0)
}

// trace appends the vertices from a kept label at v back to the side's root.
func (s *side) trace(path []int32, v, i int32) []int32 {
	for ; i != noParent; v, i = s.kept.labels[i].previous, s.kept.labels[i].parent {
		path = append(path, v)
	}
	return path
}
