package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/tracks"
)

// addCompletion has shells offer tracks' and engines' names, and gives cobra's own commands examples.
func addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	examples := map[string]string{
		"help": "  revs help track import", "completion": "  source <(revs completion bash)", "bash": "  source <(revs completion bash)",
		"zsh": "  source <(revs completion zsh)", "fish": "  revs completion fish | source", "powershell": "  revs completion powershell | Out-String | Invoke-Expression",
	}
	var visit func(cmd *cobra.Command)
	visit = func(cmd *cobra.Command) {
		if cmd.Example == "" {
			cmd.Example = examples[cmd.Name()]
		}
		if strings.Contains(cmd.Use, "TRACK") || cmd.Name() == "test" {
			cmd.ValidArgsFunction = completeTrack
		}
		if cmd.Flags().Lookup("engine") != nil {
			_ = cmd.RegisterFlagCompletionFunc("engine", func(_ *cobra.Command, _ []string, start string) ([]string, cobra.ShellCompDirective) {
				return startingWith(start, []string{game.Acornsoft, game.Superior, game.Scout})
			})
		}
		for _, child := range cmd.Commands() {
			visit(child)
		}
	}
	visit(root)
}

func completeTrack(_ *cobra.Command, _ []string, start string) ([]string, cobra.ShellCompDirective) {
	names := tracks.Names()
	if lib, err := library.Open(); err == nil {
		for _, t := range lib.Tracks {
			names = append(names, t.Name)
		}
	}
	return startingWith(start, names)
}

// startingWith gives names as single words. When none fits, the shell offers files.
func startingWith(start string, names []string) (words []string, _ cobra.ShellCompDirective) {
	for _, name := range names {
		if word := strings.ReplaceAll(strings.ToLower(plain(name)), " ", "-"); strings.HasPrefix(word, strings.ToLower(start)) {
			words = append(words, word)
		}
	}
	return words, cobra.ShellCompDirectiveDefault
}
