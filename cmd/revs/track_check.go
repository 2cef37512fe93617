package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/trackfile"
)

func (a *app) checkCommand() *cobra.Command {
	var flags machineFlags
	cmd := &cobra.Command{
		Use:   "check TRACK...",
		Short: "Find what would crash the engine or look wrong in it",
		Long: `Find what would crash the engine or look wrong in it. The exit status is 1 if
there is an error, and 0 if there are only warnings.

A track with a hook is run in the installed engine, to find the road that the hook makes.

Several tracks are checked in turn, even if one cannot be read. With --json the result is then
one object, whose "tracks" has an entry for each.`,
		Example: "  revs track check mytrack.bin\n  revs track check *.toml\n" +
			"  revs track check revs-plus.ssd:brands --json",
		Args: arguments(cobra.MinimumNArgs(1)),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) > 1 {
				return a.checkSeveral(flags, args)
			}
			return a.checkOne(flags, args[0])
		},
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

// checkedFile is an entry in the result for several tracks. It has either a result or an error.
type checkedFile struct {
	File  string `json:"file"`
	OK    bool   `json:"ok"`
	Error string `json:"error,omitempty"`
	*checkResult
}

func (a *app) checkOne(flags machineFlags, spec string) error {
	label, result, err := a.check(flags, spec)
	if err != nil {
		return err
	}
	if a.json {
		err = printJSON(a, result)
	} else {
		a.printCheck(label, result)
	}
	if err == nil && !result.OK {
		return errReported
	}
	return err
}

// checkSeveral checks each track. The errors of those that cannot be checked are returned at the end.
func (a *app) checkSeveral(flags machineFlags, specs []string) error {
	all := struct {
		OK     bool          `json:"ok"`
		Tracks []checkedFile `json:"tracks"`
	}{OK: true}
	var unchecked []error
	for _, spec := range specs {
		entry := checkedFile{File: spec}
		label, result, err := a.check(flags, spec)
		if err != nil {
			entry.Error = err.Error()
			unchecked = append(unchecked, err)
		} else {
			entry.OK = result.OK
			entry.checkResult = &result
		}
		if err == nil && !a.json {
			a.printCheck(label, result)
		}
		all.OK = all.OK && entry.OK
		all.Tracks = append(all.Tracks, entry)
	}
	if a.json {
		if err := printJSON(a, all); err != nil {
			return err
		}
	}
	if len(unchecked) == 0 && !all.OK {
		return errReported
	}
	return errors.Join(unchecked...)
}

// check checks the track that spec names. label is what to call the track in a message.
func (a *app) check(flags machineFlags, spec string) (label string, result checkResult, err error) {
	launcher, c, err := a.chooseTrack(flags, spec)
	if err != nil {
		return "", result, err
	}
	problems, shapeChecked, err := launcher.Check(c)
	if err != nil {
		return "", result, err
	}
	result = checkResult{Name: c.Track.Name, ShapeChecked: shapeChecked, Problems: []problemInfo{}}
	for _, p := range problems {
		result.add(p)
	}
	result.OK = result.Errors == 0
	return launch.Label(c.Track), result, nil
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

func (a *app) printCheck(label string, result checkResult) {
	for _, p := range result.Problems {
		a.printf("%s %s: %s\n      Cure: %s\n", address(p.Address), p.Severity, p.Message, p.Cure)
	}
	a.printf("%s: %s, %s\n", label, words.Count(result.Errors, "error"), words.Count(result.Warnings, "warning"))
}
