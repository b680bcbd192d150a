// Package client reaches a coordinator on behalf of the commands: it dials,
// retries what is safe to retry, and follows jobs across restarts. It prints
// nothing, and knows no solver.
package client

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/peer"

	colonnadev1 "github.com/colonnade-vrp/colonnade/proto/colonnade/v1"
)

const (
	retryEvery = 200 * time.Millisecond
	// retryFor is how long a single call waits for a lost coordinator.
	retryFor = time.Minute
	// startGrace is how long it waits for one that does not listen yet, as when
	// the command before has started it in the background.
	startGrace = 2 * time.Second
	// pageSize is the most that a coordinator lists at once.
	pageSize = 1000
)

// Client calls one coordinator, from one goroutine. A coordinator that was never
// reached is soon an error, since the address is likely wrong. One that was
// reached and then lost is likely restarting, and is waited for.
type Client struct {
	// Lost, if set, is told when such a wait begins.
	Lost func(error)

	api     colonnadev1.SolverServiceClient
	address string
	reached bool
}

// New returns a client. The address serves only in messages.
func New(conn grpc.ClientConnInterface, address string) *Client {
	return &Client{api: colonnadev1.NewSolverServiceClient(conn), address: address}
}

type rpc[Q, A any] func(context.Context, Q, ...grpc.CallOption) (A, error)

// once makes a call that is not safe to repeat.
func once[Q, A any](ctx context.Context, c *Client, call rpc[Q, A], request Q) (A, error) {
	var server peer.Peer
	answer, err := call(ctx, request, grpc.Peer(&server))
	c.reached = c.reached || server.Addr != nil
	return answer, c.explain(err)
}

// persist makes a call that is safe to repeat.
func persist[Q, A any](ctx context.Context, c *Client, call rpc[Q, A], request Q) (A, error) {
	var lostAt time.Time
	for began := time.Now(); ; {
		answer, err := once(ctx, c, call, request)
		if c.mayBeStarting(err) && time.Since(began) < startGrace && pause(ctx) {
			continue
		}
		if !c.mayReturn(err) {
			return answer, err
		}
		if lostAt.IsZero() {
			lostAt = time.Now()
			c.tellLost(err)
		}
		if time.Since(lostAt) > retryFor || !pause(ctx) {
			return answer, err
		}
	}
}

func (c *Client) mayBeStarting(err error) bool {
	return !c.reached && Code(err) == codes.Unavailable && refused.MatchString(err.Error())
}

func (c *Client) mayReturn(err error) bool { return c.reached && Code(err) == codes.Unavailable }

func (c *Client) tellLost(err error) {
	if c.Lost != nil {
		c.Lost(err)
	}
}

// pause reports whether it lasted until the time for another try.
func pause(ctx context.Context) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(retryEvery):
		return true
	}
}

// Backup copies the store to w, and returns its size. It fails on a copy that is
// not of the size that the coordinator announced.
func (c *Client) Backup(ctx context.Context, w io.Writer) (int64, error) {
	stream, err := c.api.Backup(ctx, &colonnadev1.BackupRequest{})
	var copied, size int64
	for err == nil {
		var part *colonnadev1.BackupResponse
		if part, err = stream.Recv(); err == nil {
			copied, size = copied+int64(len(part.GetChunk())), max(size, part.GetSize())
			_, err = w.Write(part.GetChunk())
		}
	}
	switch {
	case !errors.Is(err, io.EOF):
		return 0, c.explain(err)
	case copied != size || size == 0:
		return 0, fmt.Errorf("the coordinator sent %d bytes of a store of %d", copied, size)
	}
	return size, nil
}

// Certificate copies a job's certificate to w.
func (c *Client) Certificate(ctx context.Context, id string, gzipped bool, w io.Writer) error {
	stream, err := c.api.GetCertificate(ctx, &colonnadev1.GetCertificateRequest{Id: id, Gzip: gzipped})
	for err == nil {
		var part *colonnadev1.GetCertificateResponse
		if part, err = stream.Recv(); err == nil {
			if _, err := w.Write(part.GetChunk()); err != nil {
				return err
			}
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return c.explain(err)
}
