package client

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/peer"
	"google.golang.org/grpc/status"

	colonnadev1 "github.com/colonnade-vrp/colonnade/proto/colonnade/v1"
)

const (
	retryEvery = 200 * time.Millisecond
	// retryFor is how long a single call waits for a lost coordinator.
	retryFor = time.Minute
	// pageSize is the most that a coordinator lists at once.
	pageSize = 1000
)

// Client calls one coordinator, from one goroutine. A coordinator that was never
// reached is an error at once, since the address is likely wrong. One that was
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

// Error is a failed call, in words for the user.
type Error struct {
	Code    codes.Code
	Message string
}

func (e *Error) Error() string { return e.Message }

// Code returns the gRPC code behind an error of a Client.
func Code(err error) codes.Code {
	if e, ok := errors.AsType[*Error](err); ok {
		return e.Code
	}
	return status.Code(err)
}

// Barred reports whether calls about other jobs would fail with the same error.
func Barred(err error) bool {
	return slices.Contains([]codes.Code{codes.Unavailable, codes.Unauthenticated, codes.Unimplemented}, Code(err))
}

// transportWords matches what gRPC wraps around the cause of a failed connection.
var transportWords = regexp.MustCompile(`connection error: desc = |transport: |Error while dialing: |dial tcp \S+: |connect: |\\?"`)

// explain turns the error of a call into an Error.
func (c *Client) explain(err error) error {
	s, ok := status.FromError(err)
	if err == nil || !ok {
		return err
	}
	message := s.Message()
	switch s.Code() {
	case codes.Unavailable:
		message = fmt.Sprintf("cannot reach the coordinator at %s: %s", c.address, transportWords.ReplaceAllString(message, ""))
		if strings.Contains(message, "server preface") {
			message += "; if it uses TLS, give --tls-ca or --tls"
		}
	case codes.Unauthenticated:
		message += "; give a token with --token-file or COLONNADE_TOKEN"
	case codes.Unimplemented:
		message = fmt.Sprintf("%s is no coordinator, or an older one: %s", c.address, message)
	}
	return &Error{s.Code(), message}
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
	for {
		answer, err := once(ctx, c, call, request)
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
