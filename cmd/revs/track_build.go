package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/launch"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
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
		RunE:    func(cmd *cobra.Command, args []string) error { return a.build(cmd.Context(), o, args) },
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

func (a *app) build(ctx context.Context, o buildOptions, args []string) error {
	c, err := a.chooseTrack(o.machineFlags, args)
	if err != nil {
		return err
	} else if c.Track.Source == nil {
		return fmt.Errorf(`%s is built already; "revs track source" turns it into source`, launch.Label(c.Track))
	}
	if o.path == "" {
		o.path = strings.TrimSuffix(c.Track.SidecarPath(), filepath.Ext(c.Track.SidecarPath())) + ".bin"
	}
	if o.extension() == sourceExtension || sameFile(o.path, c.Track.From) {
		return fmt.Errorf("%s would hold a binary, not source; name a .bin file with -o", o.path)
	}
	if o.tune {
		if err := tune(ctx, c); err != nil {
			return err
		}
	}
	if err := o.write(c.Track.Bytes()); err != nil {
		return err
	}
	settings := c.Track.Settings()
	result := buildResult{
		c.Track.Name, c.Track.Layout(), math.Round(c.Track.Kilometres()*1000) / 1000, c.Track.Source.Result,
		[2]string{settings.ClassTime(0), settings.ClassTime(1)}, settings.TimerAdjust, o.tune, []string{o.path},
	}
	if a.json {
		return printJSON(a, result)
	}
	a.printBuild(result)
	return a.wrote(c.Track.Name, o.path)
}

func tune(ctx context.Context, c launch.Choice) error {
	loops, seconds, err := autopilot.TimeLap(ctx, c.Config())
	fault, mishap := new(game.Fault), new(autopilot.Mishap)
	switch {
	case errors.As(err, &fault):
		return c.Explain(fault)
	case errors.As(err, &mishap):
		return launch.TrackError{Err: fmt.Errorf(`%s cannot be tuned, because %w; "revs test" says where`, launch.Label(c.Track), err)}
	case err != nil:
		return fmt.Errorf("--tune: %w", err)
	}
	design.Tune(c.Track.Track, float64(loops), game.TimerAdjustment(seconds/float64(loops)))
	return nil
}

func (a *app) printBuild(r buildResult) {
	a.printf("%s is %.2f km. It has the %s layout, because %s.\n", r.Name, r.Kilometres, r.Layout, r.Why)
	if len(r.Adjustments) > 0 {
		a.printf("\nAs written it ends %g m from its start. To close it:\n", r.Gap)
		var rows [][]string
		for _, change := range r.Adjustments {
			rows = append(rows, []string{"", fmt.Sprint("line ", change.Line), change.What, fmt.Sprintf("%g became %g", change.From, change.To)})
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
		a.printf("\nTo keep the tuning, put this at the end of the source:\n  [race]\n  class_times = [%q, %q]\n  timer_adjust = %d\n",
			r.ClassTimes[0], r.ClassTimes[1], r.TimerAdjust)
	}
	a.printf("\n")
}
