package coordinator

import (
	"cmp"
	"fmt"
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/colonnade-vrp/colonnade/coordinator/internal/dispatch"
	"github.com/colonnade-vrp/colonnade/internal/pb/workerpb"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/tree"
	"github.com/colonnade-vrp/colonnade/internal/wire"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// mostDepth is far beyond that of any tree.
const mostDepth = 1 << 20

// receive turns a worker's messages into events, until its stream ends or its
// token is withdrawn.
func (s *session) receive() error {
	for renew := passOf(s.stream.Context()).renew; ; {
		m, err := s.stream.Recv()
		if err == nil {
			err = renew()
		}
		var event func(*dispatch.Core)
		if err == nil {
			event, err = s.eventOf(m)
		}
		if err != nil {
			return err
		}
		s.do(func(c *dispatch.Core) {
			c.Hear(s.id)
			event(c)
		})
	}
}

// eventOf does what is slow, such as checking a plan, outside the lock.
func (s *session) eventOf(m *workerpb.WorkRequest) (func(*dispatch.Core), error) {
	switch m := m.Kind.(type) {
	case *workerpb.WorkRequest_Started:
		return func(c *dispatch.Core) { c.Start(s.id, dispatch.TaskID(m.Started)) }, nil
	case *workerpb.WorkRequest_Found:
		return s.found(dispatch.JobID(m.Found.Job), wire.ToPlan(cmp.Or(m.Found.Plan, &workerpb.Plan{}))), nil
	case *workerpb.WorkRequest_Report:
		r, err := toReport(m.Report)
		return func(c *dispatch.Core) { c.Report(s.id, r) }, err
	case *workerpb.WorkRequest_Offer:
		kind := task.Kind(m.Offer.Kind)
		if kind <= task.NodeTask || kind >= task.HeuristicTask {
			return nil, status.Error(codes.Aborted, "an offer is of no kind of subtask")
		}
		return func(c *dispatch.Core) {
			c.Subtask(s.id, dispatch.TaskID(m.Offer.Task), m.Offer.Ticket, kind, m.Offer.Subtask)
		}, nil
	case *workerpb.WorkRequest_Withdrawn:
		return func(c *dispatch.Core) { c.Withdraw(s.id, dispatch.TaskID(m.Withdrawn.Task), m.Withdrawn.Ticket) }, nil
	case *workerpb.WorkRequest_News:
		return func(c *dispatch.Core) { c.Share(s.id, dispatch.JobID(m.News.Job), m.News.Findings) }, nil
	case *workerpb.WorkRequest_Leaving:
		return func(c *dispatch.Core) { c.Leave(s.id) }, nil
	default:
		return func(*dispatch.Core) {}, nil
	}
}

func (s *session) found(id dispatch.JobID, plan *vrp.Plan) func(*dispatch.Core) {
	p, err := s.problems.get(id)
	var checked tree.Incumbent
	if err == nil {
		checked, err = tree.Verify(p.weighed, plan)
	}
	if err != nil {
		return func(c *dispatch.Core) { c.Fail(id, fmt.Sprintf("cannot take a plan from worker %s: %v", s.name, err)) }
	}
	return func(c *dispatch.Core) { c.Offer(id, checked) }
}

func toReport(m *workerpb.Report) (*dispatch.Report, error) {
	r := &dispatch.Report{
		Task: dispatch.TaskID(m.Task), Final: m.Final, Cutoff: vrp.Cost(m.Cutoff), Bound: vrp.Cost(m.Bound), Replace: m.Replace,
		Stats: wire.ToStats(m.Stats), Reply: m.Reply, TooLarge: m.TooLarge, Failure: m.Failure,
	}
	sound := true
	depth := func(d int32) int {
		sound = sound && d >= 0 && d < mostDepth
		return int(d)
	}
	for _, d := range m.Settled {
		r.Settled = append(r.Settled, depth(d))
	}
	for _, s := range m.Steps {
		r.Steps = append(r.Steps, wire.ToStep(s))
	}
	for _, f := range m.Families {
		family := dispatch.Family{Body: dispatch.Body{State: f.State, Columns: f.Columns}}
		for _, member := range f.Members {
			family.Members = append(family.Members, dispatch.Member{Bound: vrp.Cost(member.Bound), Depth: depth(member.Depth), Decision: member.Decision})
		}
		r.Families = append(r.Families, family)
	}
	if !sound || slices.ContainsFunc(r.Families, func(f dispatch.Family) bool { return len(f.Members) == 0 }) {
		return nil, status.Error(codes.Aborted, "a report has an empty family, or a depth out of range")
	}
	return r, nil
}
