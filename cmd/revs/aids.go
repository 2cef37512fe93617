package main

import (
	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/game/aids"
)

// aidsFlag is the value of --aids.
type aidsFlag struct {
	set   aids.Set
	given bool
}

// register adds --aids to a command. usual says which aids are on without it.
func (f *aidsFlag) register(cmd *cobra.Command, usual string) {
	cmd.Flags().Var(f, "aids",
		"drive with `AIDS`: all, none, or a list from starter,gears,brakes,steering (default: "+usual+")")
	_ = cmd.RegisterFlagCompletionFunc("aids", cobra.FixedCompletions(
		[]string{"all", "none", "starter", "gears", "brakes", "steering"}, cobra.ShellCompDirectiveNoFileComp))
}

// Set reads the flag's text.
func (f *aidsFlag) Set(text string) (err error) {
	f.set, err = aids.Parse(text)
	f.given = true
	return err
}

// String returns the aids that were given, or nothing if the flag was not.
func (f *aidsFlag) String() string {
	if !f.given {
		return ""
	}
	return f.set.String()
}

// Type returns the name of the flag's kind of value.
func (f *aidsFlag) Type() string { return "aids" }
