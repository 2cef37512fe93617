package main

import (
	"context"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/design"
)

type buildOptions struct {
	machineFlags
	outputFlags
	tune bool
}

func (a *app) buildCommand() *cobra.Command {
	var o buildOptions
	cmd := &cobra.Command{
		Use:   "build SOURCE [-o FILE]",
		Short: "Build a track from its source",
		Long: `Build a track from its source. The lap is closed by the smallest adjustment, and
the layout is chosen for you. Every other command takes source as it is, so a
build is needed only to see this report, or to share the track as a binary.`,
		Example: "  revs track build mine.toml\n  revs track build mine.toml --tune -o mine.bin --force",
		Args:    arguments(cobra.ExactArgs(1)),
		RunE:    func(cmd *cobra.Command, args []string) error { return a.build(cmd.Context(), o, args[0]) },
	}
	o.machineFlags.register(cmd)
	o.outputFlags.register(cmd, "write the track to `FILE` (default: beside the source, ending in .bin)")
	cmd.Flags().BoolVar(&o.tune, "tune", false, "lap it in the engine, to set the class times and the timer adjustment")
	a.jsonFlag(cmd)
	return cmd
}

type buildResult struct {
	Name       string           `json:"name"`
	Layout     trackfile.Layout `json:"layout"`
	Kilometres float64          `json:"kilometres"`
	*design.Result
	ClassTimes  [2]string `json:"class_times"`
	TimerAdjust byte      `json:"timer_adjust"`
	Tuned       bool      `json:"tuned"`
	Files       []string  `json:"files"`
}

func (a *app) build(ctx context.Context, o buildOptions, spec string) error {
	_, c, err := a.chooseTrack(o.machineFlags, spec)
	if err != nil {
		return err
	}
	track := c.Track
	if track.Source == nil {
		return fmt.Errorf(`%s is built already; "revs track source" turns it into source`, launch.Label(track))
	}
	if o.path == "" {
		o.path = withoutExtension(track.SidecarPath()) + binaryExtension
	}
	if extension(o.path) == sourceExtension || sameFile(o.path, track.From) {
		return fmt.Errorf("%s would hold a binary, not source; name a .bin file with -o", o.path)
	}
	if o.tune {
		if err := c.Tune(ctx); err != nil {
			return err
		}
	}
	if err := o.write(track.Bytes()); err != nil {
		return err
	}
	settings := track.Settings()
	result := buildResult{
		Name:        track.Name,
		Layout:      track.Layout(),
		Kilometres:  kilometres(track),
		Result:      track.Source.Result,
		ClassTimes:  [2]string{settings.ClassTime(0), settings.ClassTime(1)},
		TimerAdjust: settings.TimerAdjust,
		Tuned:       o.tune,
		Files:       []string{o.path},
	}
	if a.json {
		return printJSON(a, result)
	}
	a.printBuild(result)
	return a.wrote(track.Name, o.path)
}

func (a *app) printBuild(r buildResult) {
	if r.Hook != nil {
		for _, line := range r.Hook.Printed {
			a.printf("%s\n", line)
		}
	}
	a.printf("%s is %.2f km. It has the %s layout, because %s.\n", r.Name, r.Kilometres, r.Layout, r.Why)
	if len(r.Adjustments) > 0 {
		a.printf("\nAs written it ends %g m from its start. To close it:\n", r.Gap)
		var rows [][]string
		for _, change := range r.Adjustments {
			how := fmt.Sprintf("%g became %g", change.From, change.To)
			rows = append(rows, []string{"", fmt.Sprint("line ", change.Line), change.What, how})
		}
		a.printTable(rows)
	}
	if r.Tilt != 0 {
		a.printf("\nTo end at the height where it starts, %+g%% was added to the gradients.\n", r.Tilt)
	}
	if len(r.Budgets) > 0 {
		rows := [][]string{{"Budget", "Used", "Limit"}}
		for _, b := range r.Budgets {
			rows = append(rows, []string{b.Name, strconv.Itoa(b.Used), strconv.Itoa(b.Limit)})
		}
		a.printf("\n")
		a.printTable(rows)
	}
	if r.Tuned {
		a.printf("\nTo keep the tuning, put this at the end of the source:\n")
		a.printf("  [race]\n")
		a.printf("  class_times = [%q, %q]\n", r.ClassTimes[0], r.ClassTimes[1])
		a.printf("  timer_adjust = %d\n", r.TimerAdjust)
	}
	a.printf("\n")
}
