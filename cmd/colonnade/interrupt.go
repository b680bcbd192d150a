package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"
)

// repeatGrace is how long after a first signal further ones are absorbed.
// timeout(1) signals twice, and the second must not cost the user the plan.
const repeatGrace = 2 * time.Second

// untilInterrupt returns a context that Ctrl-C or SIGTERM ends. Call it only
// after reading the input: a read that waits on a pipe heeds no context.
var untilInterrupt = sync.OnceValue(func() context.Context {
	ctx, restoreSignals := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() { time.AfterFunc(repeatGrace, restoreSignals) })
	return ctx
})

// interruptible fails once its context ends, so that a long write is given up
// in good order and leaves no partial file.
type interruptible struct {
	ctx context.Context
	io.Writer
	used bool
}

func (w *interruptible) Write(data []byte) (int, error) {
	w.used = true
	if w.ctx.Err() != nil {
		return 0, errors.New("interrupted")
	}
	return w.Writer.Write(data)
}
