package main

import (
	"cmp"
	"context"
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"

	"github.com/colonnade-vrp/colonnade/internal/client"
	colonnadev1 "github.com/colonnade-vrp/colonnade/proto/colonnade/v1"
)

// remoteFlags say how to reach a coordinator. No flag takes a token itself, since
// other users can read a command line.
type remoteFlags struct{ given client.Target }

func (f *remoteFlags) register(flags *pflag.FlagSet) {
	t := &f.given
	flags.StringVar(&t.Address, "coordinator", "", "`ADDR` of the coordinator (default: $COLONNADE_COORDINATOR, or "+client.DefaultAddress+")")
	flags.StringVar(&t.TokenFile, "token-file", "", "`FILE` with the token (default: $COLONNADE_TOKEN_FILE, or the token in $COLONNADE_TOKEN)")
	flags.StringVar(&t.CAFile, "tls-ca", "", "use TLS, and trust the certificates in `FILE` (default: $COLONNADE_TLS_CA)")
	flags.BoolVar(&t.TLS, "tls", false, "use TLS, and trust the system's authorities")
	flags.BoolVar(&t.Insecure, "insecure", false, "allow a token to leave this machine without TLS")
}

// target fills in from the environment what the flags leave open.
func (f *remoteFlags) target() client.Target {
	t := f.given
	t.Address = cmp.Or(t.Address, os.Getenv("COLONNADE_COORDINATOR"), client.DefaultAddress)
	t.TokenFile, t.Token = cmp.Or(t.TokenFile, os.Getenv("COLONNADE_TOKEN_FILE")), os.Getenv("COLONNADE_TOKEN")
	if !t.TLS {
		t.CAFile = cmp.Or(t.CAFile, os.Getenv("COLONNADE_TLS_CA"))
	}
	return t
}

func (f *remoteFlags) dial() (*grpc.ClientConn, error) {
	conn, err := f.target().Dial()
	return conn, badInput(err)
}

// use calls the coordinator, and gives the error of a call its exit code.
func (f *remoteFlags) use(call func(*client.Client) error) error {
	conn, err := f.dial()
	if err != nil {
		return err
	}
	defer conn.Close()
	c := client.New(conn, f.target().Address)
	c.Lost = func(err error) { note("%v; trying again", err) }
	return callError(call(c))
}

type clientAction func(ctx context.Context, c *client.Client, args []string) error

// clientCommand completes a command that calls a coordinator. Its own flags come
// first in the help, so add them before.
func clientCommand(command *cobra.Command, run clientAction) *cobra.Command {
	var remote remoteFlags
	remote.register(command.Flags())
	command.RunE = func(command *cobra.Command, args []string) error {
		return remote.use(func(c *client.Client) error { return run(command.Context(), c, args) })
	}
	return command
}

// callError takes a refusal that the user can mend in the command for bad input.
// An error that has an exit code keeps it.
func callError(err error) error {
	if hasExitCode(err) {
		return err
	}
	switch client.Code(err) {
	case codes.InvalidArgument, codes.NotFound, codes.AlreadyExists, codes.FailedPrecondition:
		return badInput(err)
	}
	return failure(err)
}

// follow shows a job's changes until it ends, or until Ctrl-C.
func follow(c *client.Client, id string, see func(*colonnadev1.Job) error) (*colonnadev1.Job, error) {
	ctx := untilInterrupt()
	job, err := c.Follow(ctx, id, see)
	if err != nil && ctx.Err() != nil {
		return nil, exitWith(exitNoPlan, fmt.Errorf(
			"interrupted; job %[1]s keeps running: 'colonnade result %[1]s --wait' waits for it, and 'colonnade cancel %[1]s' stops it", id))
	}
	return job, callError(err)
}

// followOn is follow with a meter, which it finishes.
func followOn(meter *progressMeter, c *client.Client, id string) (*colonnadev1.Job, error) {
	job, err := follow(c, id, func(job *colonnadev1.Job) error {
		meter.updateJob(job)
		return nil
	})
	meter.finish(hasFigures(job))
	return job, err
}

// await delivers a job's result once it has ended.
func (f *resultFlags) await(c *client.Client, id string) error {
	job, err := followOn(f.startMeter(), c, id)
	if err != nil {
		return err
	}
	return f.deliverJob(untilInterrupt(), c, job)
}

func (f *resultFlags) deliverJob(ctx context.Context, c *client.Client, job *colonnadev1.Job) error {
	if state := job.GetState(); !f.quiet && state != colonnadev1.JobState_JOB_STATE_FINISHED && jobFault(job) == nil {
		note("%s", standing(job))
	}
	return f.deliver(jobReport(ctx, c, job))
}

// standing says in words where a job stands.
func standing(job *colonnadev1.Job) string {
	text := fmt.Sprintf("job %s is %s", job.GetId(), client.State(job))
	if detail := job.GetDetail(); detail != "" {
		text += ": " + oneLine(detail)
	}
	return text
}
