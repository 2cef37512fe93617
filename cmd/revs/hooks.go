package main

import (
	"errors"
	"strings"

	"github.com/revs-emu/revs/internal/base/words"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/hooks"
)

func (a *app) hooksCommand() *cobra.Command {
	var flags machineFlags
	cmd := &cobra.Command{
		Use:   "hooks TRACK",
		Short: "Show what a track's hook does to the engine",
		Long: `Show what a track's hook does to the engine, and warn of any jump or branch in the
code that it leaves to be called that lands inside an instruction, in data or on a BRK.

` + trackHelp,
		Example: "  revs hooks brands\n  revs hooks mytrack.bin --json",
		Args:    arguments(cobra.ExactArgs(1)),
		RunE:    func(_ *cobra.Command, args []string) error { return a.hooks(flags, args) },
	}
	flags.register(cmd)
	flags.registerFix(cmd)
	a.jsonFlag(cmd)
	return cmd
}

type hooksResult struct {
	Name         string       `json:"name"`
	Instructions int          `json:"instructions"`
	Cycles       int          `json:"cycles"`
	Writes       []game.Write `json:"writes"`
	hooks.Explanation
}

func (a *app) hooks(flags machineFlags, args []string) error {
	launcher, err := a.launcher()
	if err != nil {
		return err
	}
	c, err := launcher.Choose(args[0], flags.Options)
	if err != nil {
		return err
	}
	launcher.NoteScout(c)
	session, err := game.Start(c.Config())
	if err != nil {
		return err
	}
	run, err := game.RunHook(session)
	if fault := new(game.Fault); errors.As(err, &fault) {
		return c.Explain(fault)
	}
	r := hooksResult{c.Track.Name, run.Instructions, run.Cycles, run.Writes, hooks.Explain(c.Config(), run)}
	if a.json {
		return printJSON(a, r)
	}
	a.printf("%s: the hook runs %s in %d cycles, and writes %s.\n", r.Name, words.Count(r.Instructions, "instruction"), r.Cycles, words.Count(len(r.Writes), "byte"))
	rows := [][]string{{"Address", "In", "Before", "After", "Calls"}}
	for _, p := range r.Patches {
		var calls []string
		for _, call := range p.Calls {
			calls = append(calls, c.Engine.Symbol(call))
		}
		rows = append(rows, []string{address(p.Address), p.Routine, strings.Join(p.Before, " : "), strings.Join(p.After, " : "), strings.Join(calls, ", ")})
	}
	if len(r.Patches) > 0 {
		a.printf("\n")
		a.printTable(rows)
		a.printf("\n")
	}
	for _, w := range r.Warnings {
		a.printf("Warning: %v\n", w)
	}
	a.printf("%s to the engine, %s\n", words.Count(len(r.Patches), "change"), words.Count(len(r.Warnings), "warning"))
	return nil
}
