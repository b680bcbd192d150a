package worker

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"google.golang.org/protobuf/proto"

	"github.com/colonnade-vrp/colonnade/internal/pb/workerpb"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/wire"
)

// do ends every task with one final report.
func (s *session) do(ctx context.Context, j *job, a *workerpb.Assignment, p peers) {
	s.outbox.Put(&workerpb.WorkRequest{Kind: &workerpb.WorkRequest_Started{Started: a.Task}})
	err := errors.New("the worker has no brief for the job")
	if j != nil {
		err = j.do(ctx, a, p)
	}
	if err != nil {
		s.Logger.Error("task failed", "job", a.Job, "error", err)
		s.report(&workerpb.Report{Task: a.Task, Final: true, Failure: strings.ToValidUTF8(err.Error(), "?")})
	}
}

// report fails a task whose message would only end the stream, again and again.
func (s *session) report(r *workerpb.Report) {
	if size := proto.Size(r); size >= wire.MaxMessage {
		r = &workerpb.Report{Task: r.Task, Final: r.Final, Failure: fmt.Sprintf("a node of %d MiB is too large to send", size>>20)}
	}
	s.outbox.Put(&workerpb.WorkRequest{Kind: &workerpb.WorkRequest_Report{Report: r}})
}

// do makes the final report, unless it fails.
func (j *job) do(ctx context.Context, a *workerpb.Assignment, p peers) error {
	if err := j.prepare(); err != nil {
		return err
	}
	final := &workerpb.Report{Task: a.Task, Final: true}
	switch kind := a.Kind.(type) {
	case *workerpb.Assignment_Node:
		node, err := wire.ToNode(kind.Node)
		if err != nil {
			return err
		}
		return j.descend(ctx, p, &node)
	case *workerpb.Assignment_Subtask:
		subtask, err := wire.DecodeSubtask(kind.Subtask)
		if err != nil {
			return err
		}
		if reply, err := j.executor.Help(ctx, subtask); err == nil {
			final.Reply = wire.EncodeReply(&reply)
		} else if ctx.Err() == nil {
			return err
		}
	case *workerpb.Assignment_Heuristic:
		j.executor.Assist(ctx, kind.Heuristic)
	}
	j.report(final, task.Stats{})
	return nil
}
