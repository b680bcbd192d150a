package main

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"
	"google.golang.org/grpc"

	"github.com/colonnade-vrp/colonnade/cmd/colonnade/internal/client"
	"github.com/colonnade-vrp/colonnade/cmd/colonnade/internal/health"
	"github.com/colonnade-vrp/colonnade/cmd/colonnade/internal/supervise"
	"github.com/colonnade-vrp/colonnade/worker"
)

type workerFlags struct {
	options worker.Options
	remote  remoteFlags
	logs    logFlags
	http    string
	child   bool
}

func newWorkerCommand() *cobra.Command {
	var f workerFlags
	command := &cobra.Command{
		Use:   "worker",
		Short: "Work on a coordinator's jobs",
		Long: `Take tasks from a coordinator. A worker keeps nothing, needs no open port, and
reconnects for ever. SIGTERM or Ctrl-C makes it hand its work back and leave.`,
		Example: `  colonnade worker --threads 4
  colonnade worker --coordinator solver.example.org:7400 --tls-ca ca.crt --token-file worker.token`,
		Args: arguments(),
		RunE: func(*cobra.Command, []string) error { return f.run() },
	}
	flags := command.Flags()
	registerResources(flags, &f.options.Threads, &f.options.Memory)
	flags.StringVar(&f.options.Name, "name", "", "`NAME` in the list of workers (default: the host's name and the process id)")
	flags.StringVar(&f.http, "http", "", "serve /healthz and /readyz at `ADDR`")
	f.remote.register(flags)
	f.logs.register(flags)
	flags.BoolVar(&f.child, "child", false, "work for the parent process, on the socket that it passed")
	flags.Lookup("child").Hidden = true
	return command
}

func (f *workerFlags) run() error {
	ctx, o := untilInterrupt(), f.options
	o.Threads, o.Memory = threadsOrCores(o.Threads), memoryOrDefault(o.Memory)
	if o.Logger = f.logs.logger(); f.child {
		// The log is shared with the parent and the siblings.
		o.Logger = o.Logger.With("child", o.Name)
	}
	limitHeap(o.Memory)
	// A message must not wait for a task to be preempted, even on one core.
	runtime.GOMAXPROCS(max(runtime.GOMAXPROCS(0), o.Threads+1))

	orphaned := make(chan struct{})
	conn, address, err := f.connect(func() { close(orphaned) })
	if err != nil {
		return err
	}
	defer conn.Close()
	o.Logger.Info("starting", "version", buildVersion(), "coordinator", address, "threads", o.Threads, "memory", o.Memory)
	if f.http != "" {
		probes, err := health.Listen(f.http)
		if err != nil {
			return failure(fmt.Errorf("--http: %w", err))
		}
		defer probes.Close()
		o.Connected = probes.SetReady
		o.Logger.Info("listening", "http", probes.Addr())
	}

	ended := make(chan error, 1)
	go func() { ended <- worker.Run(ctx, conn, o) }()
	select {
	case err := <-ended:
		return failure(err)
	case <-orphaned:
		// There is nobody to hand work back to, and a call into Clp may be long.
		o.Logger.Warn("the parent has hung up")
		return nil
	}
}

func (f *workerFlags) connect(orphaned func()) (conn *grpc.ClientConn, address string, err error) {
	if !f.child {
		conn, err = f.remote.dial()
		return conn, f.remote.target().Address, err
	}
	socket, err := supervise.Parent()
	if err != nil {
		return nil, "", badInput(err)
	}
	conn, err = client.Over(socket, orphaned)
	return conn, "parent", failure(err)
}
