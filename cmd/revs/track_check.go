package main

import (
	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/launch"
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
		RunE:    func(_ *cobra.Command, args []string) error { return a.check(flags, args[0]) },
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

func (a *app) check(flags machineFlags, spec string) error {
	launcher, c, err := a.chooseTrack(flags, spec)
	if err != nil {
		return err
	}
	problems, shapeChecked, err := launcher.Check(c)
	if err != nil {
		return err
	}
	result := checkResult{Name: c.Track.Name, ShapeChecked: shapeChecked, Problems: []problemInfo{}}
	for _, p := range problems {
		result.add(p)
	}
	result.OK = result.Errors == 0
	if err := a.printCheck(launch.Label(c.Track), result); err != nil {
		return err
	}
	if !result.OK {
		return errReported
	}
	return nil
}

// add lists a problem, and counts it.
func (r *checkResult) add(p trackfile.Problem) {
	r.Problems = append(r.Problems, problemInfo{
		Severity: p.Severity,
		Kind:     p.Kind,
		Address:  p.Address,
		Message:  p.Message,
		Cure:     p.Cure,
	})
	if p.Severity == trackfile.Error {
		r.Errors++
	} else {
		r.Warnings++
	}
}

func (a *app) printCheck(label string, result checkResult) error {
	if a.json {
		return printJSON(a, result)
	}
	for _, p := range result.Problems {
		a.printf("%s %s: %s\n      Cure: %s\n", address(p.Address), p.Severity, p.Message, p.Cure)
	}
	a.printf("%s: %s, %s\n", label, words.Count(result.Errors, "error"), words.Count(result.Warnings, "warning"))
	return nil
}
