package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/colonnade-vrp/colonnade/cmd/colonnade/internal/client"
	colonnadev1 "github.com/colonnade-vrp/colonnade/proto/colonnade/v1"
)

func newJobsCommand() *cobra.Command {
	var owner string
	var active, asJSON bool
	command := &cobra.Command{
		Use:   "jobs",
		Short: "List the jobs",
		Long:  "List the jobs, the newest first. Those of other owners show only their place in the queue.",
		Example: `  colonnade jobs
  colonnade jobs --active --owner ada --json`,
		Args: arguments(),
	}
	command.Flags().StringVar(&owner, "owner", "", "list only the jobs of the owner `NAME`")
	command.Flags().BoolVar(&active, "active", false, "list only the jobs that are queued or running")
	command.Flags().BoolVar(&asJSON, "json", false, "print the list as JSON")
	return clientCommand(command, func(ctx context.Context, c *client.Client, _ []string) error {
		jobs, err := c.Jobs(ctx, owner, active)
		switch {
		case err != nil:
			return err
		case asJSON:
			return printMessage(&colonnadev1.ListJobsResponse{Jobs: jobs})
		}
		return printTable("ID OWNER STATE STATUS COST BOUND GAP NODES TASKS TIME PRIORITY NAME", jobs, jobRow)
	})
}

func jobRow(job *colonnadev1.Job) []any {
	var cost, bound, gap, nodes string
	if hasFigures(job) {
		cost, bound, gap = jobFigures(job).texts()
		nodes = fmt.Sprint(job.GetNodes())
	}
	return []any{
		job.GetId(), job.GetOwner(), client.State(job), job.GetResult().GetStatus(), cost, bound, gap, nodes,
		job.GetRunningTasks(), roughly(job.GetElapsed().AsDuration()), job.GetOptions().GetPriority(), job.GetName(),
	}
}

func newWorkersCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use:     "workers",
		Short:   "List the workers, and what each is doing",
		Example: "  colonnade workers",
		Args:    arguments(),
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print the list as JSON")
	return clientCommand(command, func(ctx context.Context, c *client.Client, _ []string) error {
		workers, err := c.Workers(ctx)
		switch {
		case err != nil:
			return err
		case asJSON:
			return printMessage(&colonnadev1.ListWorkersResponse{Workers: workers})
		}
		return printTable("ID NAME THREADS UP DONE DOING", workers, workerRow)
	})
}

func workerRow(w *colonnadev1.Worker) []any {
	var done int64
	for _, count := range w.GetCompleted() {
		done += count
	}
	return []any{w.GetId(), w.GetName(), w.GetThreads(), roughly(time.Since(w.GetJoinTime().AsTime())), done, doing(w.GetTasks())}
}

// doing counts the tasks of each job, kind and depth.
func doing(tasks []*colonnadev1.Task) string {
	counts := map[string]int{}
	for _, task := range tasks {
		what := task.GetKind() + " of job " + task.GetJobId()
		if task.GetDepth() > 0 {
			what += fmt.Sprint(" at depth ", task.GetDepth())
		}
		counts[what]++
	}
	var parts []string
	for what, count := range counts {
		if count > 1 {
			what += fmt.Sprintf(" (%d)", count)
		}
		parts = append(parts, what)
	}
	slices.Sort(parts)
	return cmp.Or(strings.Join(parts, ", "), "idle")
}

func roughly(d time.Duration) time.Duration {
	if d < time.Minute {
		return max(0, d).Round(100 * time.Millisecond)
	}
	return d.Round(time.Second)
}
