package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/words"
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
		RunE:    func(_ *cobra.Command, args []string) error { return a.hooks(flags, args[0]) },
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

func (a *app) hooks(flags machineFlags, spec string) error {
	launcher, c, err := a.chooseTrack(flags, spec)
	if err != nil {
		return err
	}
	run, err := launcher.RunHook(c)
	if err != nil {
		return err
	}
	result := hooksResult{
		Name:         c.Track.Name,
		Instructions: run.Instructions,
		Cycles:       run.Cycles,
		Writes:       run.Writes,
		Explanation:  hooks.Explain(c.Config(), run),
	}
	if a.json {
		return printJSON(a, result)
	}
	a.printHooks(c.Engine, result)
	return nil
}

func (a *app) printHooks(engine *game.Engine, r hooksResult) {
	a.printf("%s: the hook runs %s in %d cycles, and writes %s.\n",
		r.Name, words.Count(r.Instructions, "instruction"), r.Cycles, words.Count(len(r.Writes), "byte"))
	rows := [][]string{{"Address", "In", "Before", "After", "Calls"}}
	for _, p := range r.Patches {
		var calls []string
		for _, call := range p.Calls {
			calls = append(calls, engine.Symbol(call))
		}
		before := strings.Join(p.Before, " : ")
		after := strings.Join(p.After, " : ")
		rows = append(rows, []string{address(p.Address), p.Routine, before, after, strings.Join(calls, ", ")})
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
}
