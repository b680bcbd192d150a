package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/pflag"

	"github.com/colonnade-vrp/colonnade"
	"github.com/colonnade-vrp/colonnade/format"
	"github.com/colonnade-vrp/colonnade/internal/client"
	colonnadev1 "github.com/colonnade-vrp/colonnade/proto/colonnade/v1"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// report is the outcome of a search, wherever that ran.
type report struct {
	status           vrp.Status
	hasPlan          bool
	reason, rounding string
	stats            colonnade.Stats
	elapsed          time.Duration
	// fault is why the search failed, if it did.
	fault error
	// export writes the result as one of format.ResultFormats.
	export func(w io.Writer, kind string) error
}

func localReport(p *vrp.Problem, r colonnade.Result, fault error) report {
	return report{
		status: r.Status, hasPlan: r.Plan != nil, reason: r.Reason, rounding: p.Units.Rounding,
		stats: r.Stats, elapsed: time.Since(started), fault: fault,
		export: func(w io.Writer, kind string) error { return format.WriteResult(w, kind, p, r.Result) },
	}
}

func jobReport(ctx context.Context, c *client.Client, job *colonnadev1.Job) report {
	result := job.GetResult()
	r := report{
		status: vrp.Status(result.GetStatus()), hasPlan: hasPlan(job), reason: result.GetReason(), rounding: result.GetRounding(),
		stats: colonnade.Stats{Nodes: int(job.GetNodes())}, elapsed: job.GetElapsed().AsDuration(), fault: jobFault(job),
		export: func(w io.Writer, kind string) error {
			content, err := c.Export(ctx, job.GetId(), kind)
			if err != nil {
				return callError(err)
			}
			_, err = w.Write(content)
			return err
		},
	}
	for _, p := range job.GetStats().GetPhases() {
		r.stats.Phases = append(r.stats.Phases, colonnade.Phase{Name: p.GetName(), Calls: p.GetCalls(), Time: p.GetTime().AsDuration()})
	}
	for _, c := range job.GetStats().GetCounts() {
		r.stats.Counts = append(r.stats.Counts, colonnade.Count{Name: c.GetName(), Value: c.GetValue()})
	}
	return r
}

func hasPlan(job *colonnadev1.Job) bool { return job.GetResult() != nil && job.GetResult().Cost != nil }

func jobFault(job *colonnadev1.Job) error {
	if job.GetState() != colonnadev1.JobState_JOB_STATE_FAILED {
		return nil
	}
	return fmt.Errorf("job %s failed: %s", job.GetId(), job.GetDetail())
}

// writeText keeps to the .sol form, so that standard output is a plan that
// check reads.
func (r report) writeText(w io.Writer) error {
	if err := r.export(w, "sol"); err != nil {
		return err
	}
	_, err := fmt.Fprintln(w, "Rounding", r.rounding)
	return err
}

func (r report) writeJSON(w io.Writer) error { return r.export(w, "json") }

// writeStats shows where the time went. The phases of all threads add up, so
// they can pass the time on the clock.
func (r report) writeStats(w io.Writer) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "phase\t%10s\t%9s\n", "calls", "seconds")
	for _, phase := range r.stats.Phases {
		fmt.Fprintf(table, "%s\t%10d\t%9.3f\n", phase.Name, phase.Calls, phase.Time.Seconds())
	}
	fmt.Fprintf(table, "wall clock\t\t%9.3f\n", r.elapsed.Seconds())
	fmt.Fprintf(table, "nodes\t%10d\n", r.stats.Nodes)
	for _, count := range r.stats.Counts {
		fmt.Fprintf(table, "%s\t%10d\n", count.Name, count.Value)
	}
	table.Flush()
}

func (r report) noPlanError() error {
	switch {
	case r.hasPlan:
		return nil
	case r.status != vrp.Infeasible:
		return exitWith(exitNoPlan, errors.New("stopped before any plan was found"))
	}
	return exitWith(exitInfeasible, errors.New(strings.TrimSuffix("the problem is infeasible: "+r.reason, ": ")))
}

// resultFlags say where a report goes, and what is shown on the way.
type resultFlags struct {
	outputs            []string
	json, quiet, stats bool
}

func (f *resultFlags) register(flags *pflag.FlagSet) {
	flags.StringArrayVarP(&f.outputs, "output", "o", nil,
		"also write the result to `OUT`, whose name ends in "+endings(format.ResultFormats())+"; repeatable")
	flags.BoolVar(&f.json, "json", false, "print the result as JSON")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "show no progress")
	flags.BoolVar(&f.stats, "stats", false, "show where the time went")
}

func resultKind(path string) string {
	return strings.TrimPrefix(strings.ToLower(filepath.Ext(path)), ".")
}

// checkWait is for commands that have a result only if they wait for it.
func (f *resultFlags) checkWait(wait bool) error {
	if !wait && (len(f.outputs) > 0 || f.stats) {
		return errors.New("-o and --stats need --wait")
	}
	return nil
}

// checkOutputs spares the work on a result that has nowhere to go.
func (f *resultFlags) checkOutputs(inputs ...string) error {
	for _, path := range f.outputs {
		if kinds := format.ResultFormats(); !slices.Contains(kinds, resultKind(path)) {
			return wrongEnding(path, kinds)
		}
		if err := checkWritable(path, inputs...); err != nil {
			return err
		}
	}
	return nil
}

// checkFormats refuses an output that cannot show the problem, such as a map of
// one with no coordinates.
func (f *resultFlags) checkFormats(p *vrp.Problem) error {
	for _, path := range f.outputs {
		if err := format.CheckResultFormat(resultKind(path), p); err != nil {
			return badInput(fileError("write", path, err))
		}
	}
	return nil
}

// deliver tries every destination, whichever fail, and returns the error that
// gives the exit code. Files come first, since a closed pipe on standard output
// ends the process.
func (f *resultFlags) deliver(r report) error {
	if f.stats {
		r.writeStats(plainText{os.Stderr})
	}
	err := failure(r.fault)
	if err != nil && !r.hasPlan {
		return err
	}
	for _, path := range f.outputs {
		err = errors.Join(err, writeFile(path, func(w io.Writer) error { return r.export(w, resultKind(path)) }))
	}
	show := r.writeText
	if f.json {
		show = r.writeJSON
	}
	return errors.Join(err, printResult(show), r.noPlanError())
}
