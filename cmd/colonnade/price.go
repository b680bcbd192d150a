package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/colonnade-vrp/colonnade/format"
	"github.com/colonnade-vrp/colonnade/pricing"
)

// labelShare is the part of the memory budget that labels may take. It is below
// heapShare, so that the collector keeps room to work.
const labelShare = 0.75

type priceFlags struct {
	reading format.PricingOptions
	search  searchFlags
	duals   string
	json    bool
}

func newPriceCommand() *cobra.Command {
	var f priceFlags
	command := &cobra.Command{
		Use:   "price FILE",
		Short: "Solve one elementary shortest path problem with resources",
		Long: `Find the cheapest path that repeats no vertex and keeps every resource within
its limits. FILE is a .sppcc or Beasley file or, with --duals, any problem that
solve reads. A route has at least one customer, and its cost may be positive.`,
		Example: `  colonnade price examples/deliveries.vrp --duals examples/deliveries.duals
  colonnade price A-n54-k7-149.sppcc --labeling forward --augment hmo --json`,
		Args: arguments("FILE"),
		RunE: func(_ *cobra.Command, args []string) error { return f.run(args[0]) },
	}
	flags := command.Flags()
	flags.StringVar(&f.duals, "duals", "", "`FILE` with one dual value a line, the depot's first")
	flags.BoolVar(&f.json, "json", false, "print the result as JSON")
	registerReading(flags, &f.reading.Options)
	f.search.registerLimits(flags)
	f.search.registerMethods(flags)
	return command
}

func (f *priceFlags) run(path string) error {
	if err := oneStandardInput(path, f.duals); err != nil {
		return err
	}
	problem, err := f.read(path)
	if err != nil {
		return err
	}
	o := f.search.Options
	o.Threads = threadsOrCores(o.Threads)
	o.Memory = int64(labelShare * float64(f.search.budget()))
	return f.search.run(func(ctx context.Context) error {
		result, err := pricing.Solve(ctx, problem.Graph, o)
		if err != nil {
			return badInput(fmt.Errorf("%s: %w", path, err))
		}
		if result.Outcome == pricing.Stopped && ctx.Err() == nil {
			warn("the search stopped at its memory budget; see --memory")
		}
		report := newPathReport(problem, result)
		show := report.writeText
		if f.json {
			show = report.writeJSON
		}
		return errors.Join(printResult(show), report.noPathError())
	})
}

func (f *priceFlags) read(path string) (*format.Pricing, error) {
	in, err := load(path)
	if err != nil {
		return nil, err
	}
	if f.duals != "" {
		duals, err := load(f.duals)
		if err != nil {
			return nil, err
		}
		f.reading.Duals, f.reading.DualsName = duals.reader(), duals.name
	}
	problem, err := format.ReadPricing(in.name, in.reader(), f.reading)
	return problem, badInput(err)
}
