package main

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/colonnade-vrp/colonnade"
)

var completionExamples = map[string]string{
	"bash":       "  source <(colonnade completion bash)",
	"zsh":        `  colonnade completion zsh >"${fpath[1]}/_colonnade"`,
	"fish":       "  colonnade completion fish >~/.config/fish/completions/colonnade.fish",
	"powershell": "  colonnade completion powershell | Out-String | Invoke-Expression",
}

// addCompletion adds cobra's own commands, and teaches them our flags.
func addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	for _, command := range root.Commands() {
		switch command.Name() {
		case "help":
			command.Example = "  colonnade help solve"
		case "completion":
			describeCompletion(command)
		default:
			completeCommand(command)
		}
	}
}

func describeCompletion(command *cobra.Command) {
	command.Short, command.Example = "Print a script that completes commands in a shell", completionExamples["bash"]
	// Cobra checks the arguments only of a command that runs.
	command.RunE = func(*cobra.Command, []string) error { return arguments("SHELL")(command, nil) }
	for _, shell := range command.Commands() {
		shell.Example = completionExamples[shell.Name()]
	}
}

func completeCommand(command *cobra.Command) {
	if !strings.Contains(command.Use, "FILE") && !strings.Contains(command.Use, "MANIFEST") {
		command.ValidArgsFunction = cobra.NoFileCompletions
	}
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		if complete := flagCompletion(flag); complete != nil {
			cobra.CheckErr(command.RegisterFlagCompletionFunc(flag.Name, complete))
		}
	})
}

// flagCompletion goes by what the help calls the flag's value. It returns nil
// for the default, which is the names of files.
func flagCompletion(flag *pflag.Flag) cobra.CompletionFunc {
	if listed, ok := flag.Value.(listedValue); ok {
		return cobra.FixedCompletions(listed.choices, cobra.ShellCompDirectiveNoFileComp)
	}
	switch kind, _ := pflag.UnquoteUsage(flag); kind {
	case "", "FILE", "OUT", "PLAN":
		return nil
	case "DIR":
		return cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)
	case "TECHNIQUES":
		return cobra.FixedCompletions(colonnade.Techniques(), cobra.ShellCompDirectiveNoFileComp)
	}
	return cobra.NoFileCompletions
}
