package main

import (
	"errors"
	"io"
	"os"
	"slices"

	"github.com/spf13/pflag"

	"github.com/colonnade-vrp/colonnade/format"
	"github.com/colonnade-vrp/colonnade/vrp"
)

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
		if kinds := format.ResultFormats(); !slices.Contains(kinds, kindOf(path)) {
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
		if err := format.CheckResultFormat(kindOf(path), p); err != nil {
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
		err = errors.Join(err, writeFile(path, func(w io.Writer) error { return r.export(w, kindOf(path)) }))
	}
	show := r.writeText
	if f.json {
		show = r.writeJSON
	}
	return errors.Join(err, printResult(show), r.noPlanError())
}
