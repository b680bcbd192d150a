package worker

import (
	"context"
	"sync/atomic"

	"github.com/colonnade-vrp/colonnade/internal/pb/workerpb"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/wire"
)

// peers is master.Peers for one node task.
type peers struct {
	*session
	task int64
	idle *atomic.Int32
}

func (p peers) Idle() int { return max(0, int(p.idle.Load())) }

func (p peers) Send(ctx context.Context, e *task.Subtask) func() *task.Reply {
	offer, answer := &workerpb.Offer{Task: p.task, Kind: int32(e.Kind()), Subtask: wire.EncodeSubtask(e)}, make(chan []byte, 1)
	p.mu.Lock()
	p.tickets++
	offer.Ticket, p.answers[p.tickets] = p.tickets, answer
	p.mu.Unlock()
	// The coordinator will say what is left, but another offer may come before that.
	p.idle.Add(-1)
	p.outbox.Put(&workerpb.WorkRequest{Kind: &workerpb.WorkRequest_Offer{Offer: offer}})
	keep := context.AfterFunc(ctx, func() {
		if p.answer(&workerpb.Answer{Ticket: offer.Ticket}); !e.Kind().OutlivesNode() {
			p.outbox.Put(&workerpb.WorkRequest{Kind: &workerpb.WorkRequest_Withdrawn{Withdrawn: &workerpb.Offer{Task: p.task, Ticket: offer.Ticket}}})
		}
	})
	return func() *task.Reply {
		defer keep()
		if encoded := <-answer; len(encoded) > 0 {
			if reply, err := wire.DecodeReply(encoded); err == nil {
				return reply
			}
		}
		return nil
	}
}

func (s *session) answer(a *workerpb.Answer) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if answer := s.answers[a.Ticket]; answer != nil {
		answer <- a.Reply
		delete(s.answers, a.Ticket)
	}
}
