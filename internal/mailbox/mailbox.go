// Package mailbox is a queue that never makes a sender wait. It lets many
// goroutines, some of them under a lock, feed the one sender of a stream.
package mailbox

import (
	"context"
	"sync"
)

// Box holds letters in the order in which they were put.
type Box[T any] struct {
	mu      sync.Mutex
	letters []T
	closed  bool
	ready   chan struct{}
}

// New returns an empty box.
func New[T any]() *Box[T] { return &Box[T]{ready: make(chan struct{}, 1)} }

// Put adds a letter.
func (b *Box[T]) Put(letter T) { b.change(func() { b.letters = append(b.letters, letter) }) }

// Close lets Deliver return once the box is empty.
func (b *Box[T]) Close() { b.change(func() { b.closed = true }) }

func (b *Box[T]) change(f func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	f()
	select {
	case b.ready <- struct{}{}:
	default:
	}
}

// Deliver passes each letter to send, until that fails, the context ends or the
// box is closed. One goroutine may call it.
func (b *Box[T]) Deliver(ctx context.Context, send func(T) error) error {
	for closed := false; !closed; {
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-b.ready:
		}
		b.mu.Lock()
		letters := b.letters
		b.letters, closed = nil, b.closed
		b.mu.Unlock()
		for _, letter := range letters {
			if err := send(letter); err != nil {
				return err
			}
		}
	}
	return nil
}
