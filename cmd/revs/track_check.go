package main

import (
	"errors"
	"slices"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/launch"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/trackfile"
)

func (a *app) checkCommand() *cobra.Command {
	var flags machineFlags
	cmd := &cobra.Command{
		Use:   "check TRACK",
		Short: "Find what would crash the engine or look wrong in it",
		Long: `Find what would crash the engine or look wrong in it. The exit status is 1 if
there is an error, and 0 if there are only warnings.

A track with a hook is run in the installed engine, to find the road that the hook makes.`,
		Example: "  revs track check mytrack.bin\n  revs track check revs-plus.ssd:brands --json",
		Args:    arguments(cobra.ExactArgs(1)),
		RunE:    func(_ *cobra.Command, args []string) error { return a.check(flags, args) },
	}
	flags.register(cmd)
	a.jsonFlag(cmd)
	return cmd
}

type checkResult struct {
	Name         string        `json:"name"`
	OK           bool          `json:"ok"`
	Errors       int           `json:"errors"`
	Warnings     int           `json:"warnings"`
	ShapeChecked bool          `json:"shape_checked"`
	Problems     []problemInfo `json:"problems"`
}

type problemInfo struct {
	Severity trackfile.Severity `json:"severity"`
	Kind     string             `json:"kind"`
	Address  uint16             `json:"address"`
	Message  string             `json:"message"`
	Cure     string             `json:"cure"`
}

// findProblems checks a track with its road, and says whether that could be had.
func (a *app) findProblems(c launch.Choice) (problems []trackfile.Problem, shapeChecked bool, err error) {
	road, err := game.FindRoad(c.Config())
	fault := new(game.Fault)
	switch {
	case errors.Is(err, game.ErrNeedsEngine):
		a.warn("the road's shape was not checked, because the track's hook makes it: " + err.Error())
	case errors.As(err, &fault) && fault.Kind != game.FaultOSStart:
		road = c.Track.Road()
		problems = []trackfile.Problem{{
			Severity: trackfile.Error, Kind: string(fault.Kind), Address: fault.Address, Message: "when run, the game " + fault.Message,
			Cure: "mend any other error first; then look at the hook's code, and at what it writes",
		}}
	case err != nil:
		return nil, false, err
	}
	problems = append(c.Track.Check(road), problems...)
	trackfile.SortProblems(problems)
	return problems, road != nil, nil
}

func (a *app) check(flags machineFlags, args []string) error {
	c, err := a.chooseTrack(flags, args)
	if err != nil {
		return err
	}
	problems, shapeChecked, err := a.findProblems(c)
	if err != nil {
		return err
	}
	result := checkResult{Name: c.Track.Name, ShapeChecked: shapeChecked, Problems: []problemInfo{}}
	for _, p := range problems {
		if p.Kind == "checksum" {
			p.Cure = launch.ChecksumCure(c.Track)
		}
		result.Problems = append(result.Problems, problemInfo{p.Severity, p.Kind, p.Address, p.Message, p.Cure})
	}
	result.Warnings = len(slices.DeleteFunc(problems, func(p trackfile.Problem) bool { return p.Severity == trackfile.Error }))
	result.Errors = len(result.Problems) - result.Warnings
	result.OK = result.Errors == 0
	if a.json {
		err = printJSON(a, result)
	} else {
		for _, p := range result.Problems {
			a.printf("%s %s: %s\n      Cure: %s\n", address(p.Address), p.Severity, p.Message, p.Cure)
		}
		a.printf("%s: %s, %s\n", launch.Label(c.Track), words.Count(result.Errors, "error"), words.Count(result.Warnings, "warning"))
	}
	if err == nil && !result.OK {
		err = errReported
	}
	return err
}
