package coordinator_test

import (
	"crypto/rand"
	"testing"

	"google.golang.org/grpc"

	"github.com/colonnade-vrp/colonnade/internal/pb/workerpb"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/wire"
)

// puppet is a worker that says what a test has it say.
type puppet struct {
	t testing.TB
	workerpb.WorkerService_WorkClient
	brief *workerpb.Brief
}

func hello() *workerpb.Hello {
	return &workerpb.Hello{Version: wire.Version, Name: "puppet", Process: rand.Text(), Threads: 1}
}

// tryPuppet returns the coordinator's refusal, if any.
func tryPuppet(t testing.TB, conn grpc.ClientConnInterface, hello *workerpb.Hello) (*puppet, error) {
	stream, err := workerpb.NewWorkerServiceClient(conn).Work(t.Context(), grpc.WaitForReady(true), grpc.MaxCallRecvMsgSize(wire.MaxMessage))
	if err != nil {
		return nil, err
	}
	p := &puppet{t: t, WorkerService_WorkClient: stream}
	p.say(&workerpb.WorkRequest{Kind: &workerpb.WorkRequest_Hello{Hello: hello}})
	_, err = stream.Recv()
	return p, err
}

func newPuppet(t testing.TB, conn grpc.ClientConnInterface) *puppet {
	t.Helper()
	p, err := tryPuppet(t, conn, hello())
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// say leaves any error for Recv to tell.
func (p *puppet) say(m *workerpb.WorkRequest) { _ = p.Send(m) }

func (p *puppet) report(r *workerpb.Report) {
	r.Cutoff = int64(task.NoPlan)
	p.say(&workerpb.WorkRequest{Kind: &workerpb.WorkRequest_Report{Report: r}})
}

// hear returns the next message of some kind.
func hear[T comparable](p *puppet, kind func(*workerpb.WorkResponse) T) (found T) {
	p.t.Helper()
	for none := found; found == none; {
		m, err := p.Recv()
		if err != nil {
			p.t.Fatal(err)
		}
		if found = kind(m); m.GetBrief() != nil {
			p.brief = m.GetBrief()
		}
	}
	return found
}

func (p *puppet) assignment() *workerpb.Assignment {
	return hear(p, (*workerpb.WorkResponse).GetAssignment)
}
