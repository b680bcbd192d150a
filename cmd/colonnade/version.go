package main

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"
)

// version is set by a build with -ldflags "-X main.version=...".
var version string

// buildVersion falls back on what Go recorded: a tag, or the commit and its date.
func buildVersion() string {
	var recorded string
	if info, ok := debug.ReadBuildInfo(); ok {
		recorded = info.Main.Version
	}
	return cmp.Or(version, recorded, "(devel)")
}

func addVersion(root *cobra.Command) {
	root.Version = fmt.Sprintf("%s %s %s/%s", buildVersion(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	root.SetVersionTemplate("colonnade {{.Version}}\n")
	root.AddCommand(&cobra.Command{
		Use:     "version",
		Short:   "Print the version",
		Example: "  colonnade version",
		Args:    arguments(),
		RunE:    func(*cobra.Command, []string) error { return printText("colonnade " + root.Version + "\n") },
	})
}
