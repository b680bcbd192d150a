package master

import (
	"context"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

// pending is a subtask that a node does not wait for, with what it must know to use the reply.
type pending[T any] struct {
	replies chan *task.Reply
	recall  func()
	about   T
}

func send[T any](ctx context.Context, peers Peers, s *task.Subtask, about T) pending[T] {
	ctx, recall := context.WithCancel(ctx)
	await, p := peers.Send(ctx, s), pending[T]{make(chan *task.Reply, 1), recall, about}
	go func() {
		defer recall()
		p.replies <- await()
	}()
	return p
}

// collect hands over the replies that have come, and returns the subtasks that are still out.
func collect[T any](out []pending[T], wait bool, take func(*task.Reply, T) error) (left []pending[T], err error) {
	left = slices.DeleteFunc(out, func(p pending[T]) bool {
		if err != nil || (len(p.replies) == 0 && !wait) {
			return false
		}
		err = take(<-p.replies, p.about)
		return true
	})
	return left, err
}

// listen takes what the node's peers have found.
func (n *node) listen() (err error) {
	n.hearScouts(n.tuning.waits)
	if n.pricers.out, err = collect(n.pricers.out, n.tuning.waits, n.takePriced); err == nil {
		n.provers.out, err = collect(n.provers.out, n.tuning.waits, n.takeProved)
	}
	return err
}

// recallPeers gives up what is out.
func (n *node) recallPeers() {
	recallAll(n.pricers.out)
	recallAll(n.provers.out)
	recallAll(n.scouts.out)
	n.pricers.out, n.provers.out, n.provers.reduced, n.scouts = nil, nil, nil, scouts{}
}

func recallAll[T any](out []pending[T]) {
	for _, p := range out {
		p.recall()
	}
}
