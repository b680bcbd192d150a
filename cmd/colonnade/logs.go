package main

import (
	"log/slog"
	"os"

	"github.com/spf13/pflag"
)

var logLevels = map[string]slog.Level{
	"debug": slog.LevelDebug, "info": slog.LevelInfo, "warn": slog.LevelWarn, "error": slog.LevelError,
}

type logFlags struct{ format, level string }

func (f *logFlags) register(flags *pflag.FlagSet) {
	f.format, f.level = "text", "info"
	flags.Var(choiceValue(&f.format, "FORMAT", "text", "json"), "log-format", "text or json")
	flags.Var(choiceValue(&f.level, "LEVEL", "debug", "info", "warn", "error"), "log-level", "debug, info, warn or error")
}

func (f *logFlags) logger() *slog.Logger {
	options := &slog.HandlerOptions{Level: logLevels[f.level]}
	if f.format == "json" {
		return slog.New(slog.NewJSONHandler(plainText{os.Stderr}, options))
	}
	return slog.New(slog.NewTextHandler(plainText{os.Stderr}, options))
}
