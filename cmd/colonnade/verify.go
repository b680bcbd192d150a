package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/colonnade-vrp/colonnade/format"
	"github.com/colonnade-vrp/colonnade/internal/certificate"
	"github.com/colonnade-vrp/colonnade/internal/verifier"
)

type verifyFlags struct {
	reading format.Options
	threads int
	memory  int64
	quiet   bool
}

func newVerifyCommand() *cobra.Command {
	var f verifyFlags
	command := &cobra.Command{
		Use:   "verify FILE PROOF",
		Short: "Check a certificate, and that it is of your problem",
		Long: `Check a certificate as colonnade-verify does, and also that the problem inside it
is the one in FILE. Give the flags for reading FILE that solve was given. One of
the two may be -.

The exit code is 3 if the proof fails or is of another problem.`,
		Example: `  colonnade solve examples/deliveries.vrp --certificate proof.jsonl
  colonnade verify examples/deliveries.vrp proof.jsonl`,
		Args: arguments("FILE", "PROOF"),
		RunE: func(_ *cobra.Command, args []string) error { return f.run(args[0], args[1]) },
	}
	flags := command.Flags()
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "show no progress")
	registerReading(flags, &f.reading)
	registerResources(flags, &f.threads, &f.memory)
	return command
}

func (f *verifyFlags) run(problemPath, proofPath string) error {
	if err := oneStandardInput(problemPath, proofPath); err != nil {
		return err
	}
	p, err := readProblem(problemPath, f.reading)
	if err != nil {
		return err
	}
	if err := certificate.Covers(p); err != nil {
		return badInput(err)
	}
	file, name, err := open(proofPath)
	if err != nil {
		return err
	}
	defer file.Close()
	o := verifier.Options{Threads: threadsOrCores(f.threads), Memory: memoryOrDefault(f.memory), Progress: os.Stderr, Accept: certificate.Matches(p)}
	if limitHeap(o.Memory); f.quiet {
		o.Progress = io.Discard
	}
	proven, err := verifier.Verify(file, o)
	switch {
	case errors.Is(err, verifier.ErrInvalid):
		return exitWith(exitInfeasible, fmt.Errorf("%s: %w", name, err))
	case err != nil:
		return badInput(fmt.Errorf("%s: %w", name, err))
	}
	return printText("valid: " + proven + "\n")
}
