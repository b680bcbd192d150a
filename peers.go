package colonnade

import (
	"context"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

// localPeers is master.Peers among the threads of one process.
type localPeers struct{ *local }

func (p localPeers) Idle() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.free
}

func (p localPeers) Send(ctx context.Context, s *task.Subtask) func() *task.Reply {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.free == 0 {
		return func() *task.Reply { return nil }
	}
	if p.free--; s.Kind().OutlivesNode() {
		ctx = p.ctx
	}
	replies := make(chan *task.Reply, 1)
	p.running.Go(func() {
		defer close(replies)
		reply, err := p.executor.Help(ctx, s)
		if ctx.Err() != nil {
			err = nil
		} else if err == nil {
			replies <- &reply
		}
		p.update(func() error { p.free++; return err })
	})
	return func() *task.Reply { return <-replies }
}
