package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/backend"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/tracks"
)

// cobraExamples are examples for the commands that cobra adds by itself, by the commands' names.
var cobraExamples = map[string]string{
	"help":       "  revs help track import",
	"completion": "  source <(revs completion bash)",
	"bash":       "  source <(revs completion bash)",
	"zsh":        "  source <(revs completion zsh)",
	"fish":       "  revs completion fish | source",
	"powershell": "  revs completion powershell | Out-String | Invoke-Expression",
}

// addCompletion makes shells offer the names of tracks and engines, and gives examples to cobra's own
// commands.
func addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	addCompletionBeneath(root)
}

// addCompletionBeneath does that for a command and all its subcommands.
func addCompletionBeneath(cmd *cobra.Command) {
	if cmd.Example == "" {
		cmd.Example = cobraExamples[cmd.Name()]
	}
	if strings.Contains(cmd.Use, "TRACK") || cmd.Name() == "test" {
		cmd.ValidArgsFunction = completeTrack
	}
	if cmd.Flags().Lookup("engine") != nil {
		_ = cmd.RegisterFlagCompletionFunc("engine", completeEngine) // The flag exists, so this cannot fail.
	}
	if cmd.Flags().Lookup("cpu") != nil {
		backends := []string{backend.Native, backend.Interpreter}
		_ = cmd.RegisterFlagCompletionFunc("cpu", cobra.FixedCompletions(backends, cobra.ShellCompDirectiveNoFileComp))
	}
	for _, child := range cmd.Commands() {
		addCompletionBeneath(child)
	}
}

func completeEngine(_ *cobra.Command, _ []string, start string) ([]string, cobra.ShellCompDirective) {
	return completeName(start, []string{game.Acornsoft, game.Superior, game.Scout})
}

func completeTrack(_ *cobra.Command, _ []string, start string) ([]string, cobra.ShellCompDirective) {
	names := tracks.Names()
	if lib, err := library.Open(); err == nil {
		for _, t := range lib.Tracks {
			names = append(names, t.Name)
		}
	}
	return completeName(start, names)
}

// completeName returns the names that begin with start, each as one word in lower case. If there are
// none, the shell offers files.
func completeName(start string, names []string) ([]string, cobra.ShellCompDirective) {
	var matches []string
	for _, name := range names {
		word := strings.ReplaceAll(strings.ToLower(plain(name)), " ", "-")
		if strings.HasPrefix(word, strings.ToLower(start)) {
			matches = append(matches, word)
		}
	}
	return matches, cobra.ShellCompDirectiveDefault
}
