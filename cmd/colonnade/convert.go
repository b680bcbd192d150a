package main

import (
	"errors"
	"io"
	"maps"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/colonnade-vrp/colonnade/format"
	"github.com/colonnade-vrp/colonnade/vrp"
)

type problemWriter func(io.Writer, *vrp.Problem) error

var problemWriters = map[string]problemWriter{
	"vrp": format.WriteVRPLIB, "json": format.WriteProblemJSON,
	"lp": format.WriteLP, "mps": format.WriteMPS,
}

func newConvertCommand() *cobra.Command {
	var reading format.Options
	var output string
	command := &cobra.Command{
		Use:   "convert FILE -o OUT",
		Short: "Write a problem in another format, or as an arc-flow model",
		Long: `Write a problem as .vrp or .json, or its arc-flow model as .lp or .mps, as the
name of OUT says. A MIP solver can solve that model for about ten customers,
which makes it an outside check.`,
		Example: `  colonnade convert R101.txt --customers 8 -o small.lp`,
		Args:    arguments("FILE"),
		RunE: func(_ *cobra.Command, args []string) error {
			if output == "" {
				return errors.New("-o OUT is missing")
			}
			write, err := problemWriterFor(output, args[0])
			if err != nil {
				return err
			}
			p, err := readProblem(args[0], reading)
			if err != nil {
				return err
			}
			return write.toFile(output, p)
		},
	}
	registerProblemOutput(command.Flags(), &output)
	registerReading(command.Flags(), &reading)
	return command
}

func registerProblemOutput(flags *pflag.FlagSet, path *string) {
	flags.StringVarP(path, "output", "o", "", "write to `OUT`, a .vrp, .json, .lp or .mps file")
}

// problemWriterFor goes by a file's name, and makes sure that it can be written.
func problemWriterFor(path string, inputs ...string) (problemWriter, error) {
	write, known := problemWriters[kindOf(path)]
	if !known {
		return nil, wrongEnding(path, slices.Sorted(maps.Keys(problemWriters)))
	}
	return write, checkWritable(path, inputs...)
}

func (write problemWriter) toFile(path string, p *vrp.Problem) error {
	file := interruptible{ctx: untilInterrupt()}
	var refused bool
	err := writeFile(path, func(w io.Writer) error {
		file.Writer = w
		err := write(&file, p)
		refused = err != nil && !file.used
		return err
	})
	// A writer that fails before its first byte has met a problem that its
	// format cannot express.
	if refused {
		return badInput(err)
	}
	return err
}
