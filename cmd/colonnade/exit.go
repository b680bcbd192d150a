package main

import "errors"

// The exit codes other than success.
const (
	exitFailure    = 1
	exitBadInput   = 2
	exitInfeasible = 3
	exitNoPlan     = 4
)

// exitError is an error with the exit code that it calls for. Every error that
// a command returns is one, except those about its flags and arguments.
type exitError struct {
	code int
	error
}

func (e exitError) Unwrap() error { return e.error }

func exitWith(code int, err error) error {
	if err == nil {
		return nil
	}
	return exitError{code, err}
}

func badInput(err error) error { return exitWith(exitBadInput, err) }

// failure is the code of an error that has no other.
func failure(err error) error {
	if hasExitCode(err) {
		return err
	}
	return exitWith(exitFailure, err)
}

func hasExitCode(err error) bool { return errors.As(err, new(exitError)) }

// exitCode also reports whether the error is about usage, so that help would help.
func exitCode(err error) (code int, usage bool) {
	if exit, ok := errors.AsType[exitError](err); ok {
		return exit.code, false
	}
	return exitBadInput, true
}
