package main

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/colonnade-vrp/colonnade/format"
	"github.com/colonnade-vrp/colonnade/vrp"
)

type problemWriter func(io.Writer, *vrp.Problem) error

var problemWriters = map[string]problemWriter{
	".vrp": format.WriteVRPLIB, ".json": format.WriteProblemJSON,
	".lp": format.WriteLP, ".mps": format.WriteMPS,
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
			write, err := byEnding(output, problemWriters, args[0])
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
	command.Flags().StringVarP(&output, "output", "o", "", "write to `OUT`, a .vrp, .json, .lp or .mps file")
	registerReading(command.Flags(), &reading)
	return command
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
