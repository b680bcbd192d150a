package coordinator

import (
	"context"
	"errors"
	"io"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/colonnade-vrp/colonnade/coordinator/internal/access"
	"github.com/colonnade-vrp/colonnade/coordinator/internal/dispatch"
	"github.com/colonnade-vrp/colonnade/internal/mailbox"
	"github.com/colonnade-vrp/colonnade/internal/pb/workerpb"
	"github.com/colonnade-vrp/colonnade/internal/wire"
)

// mostThreads is the most that a worker may claim.
const mostThreads = 4096

var (
	errClosing = status.Error(codes.Unavailable, "the coordinator is shutting down")
	errLapsed  = status.Error(codes.Aborted, "the worker's lease has lapsed")
)

type workerService struct {
	workerpb.UnimplementedWorkerServiceServer
	hub *hub
}

// session is the stream of one worker.
type session struct {
	*hub
	id     dispatch.WorkerID
	name   string
	stream workerpb.WorkerService_WorkServer
	// outbox has the messages of the core's orders.
	outbox *mailbox.Box[any]
	end    context.CancelCauseFunc
}

// Work returns as soon as the worker is lost, even if a send is stuck on it.
func (w *workerService) Work(stream workerpb.WorkerService_WorkServer) error {
	h := w.hub
	hello, err := h.greet(stream)
	if err != nil {
		return err
	}
	ctx, end := context.WithCancelCause(stream.Context())
	s := &session{hub: h, name: hello.Name, stream: stream, outbox: mailbox.New[any](), end: end}
	h.do(func(c *dispatch.Core) {
		s.id = c.Join(dispatch.Hello{Name: hello.Name, Process: hello.Process, Threads: int(hello.Threads)})
		h.sessions[s.id] = s
	})
	h.Logger.Info("worker joined", "worker", s.name, "threads", hello.Threads)
	go func() { end(s.outbox.Deliver(ctx, s.send)) }()
	go func() { end(s.receive()) }()
	<-ctx.Done()
	h.do(func(c *dispatch.Core) {
		delete(h.sessions, s.id)
		c.Lose(s.id)
	})
	if err = context.Cause(ctx); errors.Is(err, io.EOF) || h.closing.Load() {
		h.Logger.Info("worker left", "worker", s.name)
		return nil
	}
	h.Logger.Warn("worker lost", "worker", s.name, "reason", status.Convert(err).Message())
	return err
}

func (h *hub) greet(stream workerpb.WorkerService_WorkServer) (*workerpb.Hello, error) {
	first, err := stream.Recv()
	if err != nil {
		return nil, err
	}
	hello := first.GetHello()
	switch err := access.CheckName("worker's name", hello.GetName()); {
	case hello.GetVersion() != wire.Version:
		return nil, status.Errorf(codes.FailedPrecondition,
			"the worker speaks protocol version %d and the coordinator %d: run the same release on both", hello.GetVersion(), wire.Version)
	case err != nil:
		return nil, invalid(err)
	case hello.Process == "" || hello.Threads < 1 || hello.Threads > mostThreads:
		return nil, status.Errorf(codes.InvalidArgument, "a worker must name its process, and have from 1 to %d threads", mostThreads)
	case h.closing.Load():
		return nil, errClosing
	}
	welcome := &workerpb.Welcome{Lease: durationpb.New(h.Lease)}
	return hello, stream.Send(&workerpb.WorkResponse{Kind: &workerpb.WorkResponse_Welcome{Welcome: welcome}})
}

// post never waits.
func (s *session) post(message any) {
	if _, dismissed := message.(dispatch.Dismiss); dismissed {
		s.end(errLapsed)
	} else {
		s.outbox.Put(message)
	}
}
