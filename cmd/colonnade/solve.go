package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colonnade-vrp/colonnade"
	"github.com/colonnade-vrp/colonnade/format"
	"github.com/colonnade-vrp/colonnade/vrp"
)

type resultWriter func(io.Writer, *vrp.Problem, vrp.Result) error

var resultWriters = map[string]resultWriter{".sol": format.WriteSol, ".json": format.WriteResultJSON}

type solveFlags struct {
	reading            format.Options
	search             searchFlags
	options            colonnade.Options
	initial, known     string
	outputs            []string
	json, quiet, stats bool
}

func newSolveCommand() *cobra.Command {
	var f solveFlags
	command := &cobra.Command{
		Use:   "solve FILE",
		Short: "Find the cheapest routes, and prove it",
		Long: `Solve a Solomon, VRPLIB or JSON problem. FILE may be - for standard input.

The result goes to standard output and progress to standard error. A time limit
or Ctrl-C stops the search, and still gives the best plan and a valid bound.`,
		Example: `  colonnade solve examples/deliveries.vrp
  colonnade solve R101.txt --customers 50 --time-limit 90s -o plan.sol -o plan.json`,
		Args: arguments("FILE"),
		RunE: func(_ *cobra.Command, args []string) error { return f.run(args[0]) },
	}
	flags := command.Flags()
	flags.StringArrayVarP(&f.outputs, "output", "o", nil, "also write the result to `OUT`, a .sol or .json file; repeatable")
	flags.BoolVar(&f.json, "json", false, "print the result as JSON")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "show no progress")
	flags.BoolVar(&f.stats, "stats", false, "show where the time went")
	registerReading(flags, &f.reading)
	flags.Var(fractionValue(&f.options.Gap), "gap", "stop once the plan is proven within this share of the optimum")
	f.search.registerLimits(flags)
	flags.StringVar(&f.initial, "initial-solution", "", "start from `PLAN`, and never return a worse one")
	f.search.registerMethods(flags)
	flags.StringVar(&f.options.Master, "master", "", "`FORM` of the master problem: partitioning (default) or covering")
	flags.StringVar(&f.options.Heuristic, "heuristic", "", "`METHOD` that finds plans: search (default), savings, greedy or none")
	flags.StringSliceVar(&f.options.Without, "without", nil,
		"switch off `TECHNIQUES`, out of "+strings.Join(colonnade.Techniques(), ", "))
	flags.StringVar(&f.known, "known-plan", "", "fail at the first step of the proof that wrongly excludes `PLAN`")
	return command
}

func (f *solveFlags) run(path string) error {
	o, s := &f.options, f.search.Options
	o.Threads, o.Seed, o.Memory = s.Threads, s.Seed, s.Memory
	o.Labeling, o.Halfway, o.Augment = s.Labeling, s.Halfway, s.Augment
	if err := errors.Join(o.Validate(), oneStandardInput(path, f.initial, f.known)); err != nil {
		return err
	}
	writers := make([]resultWriter, len(f.outputs))
	for i, output := range f.outputs {
		var err error
		// The initial plan may be replaced, since the result is no worse.
		if writers[i], err = byEnding(output, resultWriters, path, f.known); err != nil {
			return err
		}
	}
	p, err := f.read(path)
	if err != nil {
		return err
	}
	return f.search.run(func(ctx context.Context) error {
		result, err := f.solve(ctx, p)
		if err != nil && result.Plan == nil {
			return failure(err)
		}
		return errors.Join(failure(err), f.write(p, result.Result, writers), noPlanError(result.Result))
	})
}

func (f *solveFlags) read(path string) (*vrp.Problem, error) {
	p, err := readProblem(path, f.reading)
	if err != nil {
		return nil, err
	}
	if f.options.Initial, err = readFeasiblePlan(f.initial, p); err != nil {
		return nil, err
	}
	f.options.Known, err = readFeasiblePlan(f.known, p)
	return p, err
}

func (f *solveFlags) solve(ctx context.Context, p *vrp.Problem) (result colonnade.Result, err error) {
	if f.quiet {
		result, err = colonnade.Solve(ctx, p, f.options)
	} else {
		meter := startProgressMeter(p.Units)
		f.options.Progress = meter.update
		result, err = colonnade.Solve(ctx, p, f.options)
		meter.finish(result)
	}
	if f.stats {
		printStats(os.Stderr, result.Stats)
	}
	return result, err
}

// write tries every destination, whichever fail. Files come first, since a
// closed pipe on standard output ends the process.
func (f *solveFlags) write(p *vrp.Problem, r vrp.Result, writers []resultWriter) (err error) {
	for i, write := range writers {
		err = errors.Join(err, writeFile(f.outputs[i], func(w io.Writer) error { return write(w, p, r) }))
	}
	show := writeResultText
	if f.json {
		show = format.WriteResultJSON
	}
	return errors.Join(err, printResult(func(w io.Writer) error { return show(w, p, r) }))
}

// writeResultText keeps to the .sol form, so that standard output is a plan
// that check reads.
func writeResultText(w io.Writer, p *vrp.Problem, r vrp.Result) error {
	if err := format.WriteSol(w, p, r); err != nil {
		return err
	}
	_, err := fmt.Fprintln(w, "Rounding", p.Units.Rounding)
	return err
}

func noPlanError(r vrp.Result) error {
	switch {
	case r.Plan != nil:
		return nil
	case r.Status != vrp.Infeasible:
		return exitWith(exitNoPlan, errors.New("stopped before any plan was found"))
	}
	return exitWith(exitInfeasible, errors.New(strings.TrimSuffix("the problem is infeasible: "+r.Reason, ": ")))
}
