package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"github.com/revs-emu/revs/internal/base/words"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/regress/report"
	"github.com/revs-emu/revs/internal/spool"
)

const maxJobs = 256

type testOptions struct {
	machineFlags
	reportFlags
	update, verbose bool
	jobs            int
	shard           string
	part, parts     int
}

func (a *app) testCommand() *cobra.Command {
	var o testOptions
	cmd := &cobra.Command{
		Use:   "test PATH...",
		Short: "Test tracks in the real engine, and against their baselines",
		Long: `Test tracks in the real engine. An autopilot drives a timed lap, a lap the wrong
way, a pit stop, a crash, some reversing and a race. A track with a baseline
beside it is also compared with that.

PATH is a file, a container, a folder, or the name of an installed track.`,
		Example: `  revs test mytrack.bin
  revs test mytrack.bin --update
  revs test tracks --html report.html --junit report.xml --shard 1/3`,
		Args: arguments(cobra.MinimumNArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := o.check(); err != nil {
				return usageError(cmd, err)
			}
			return a.test(cmd.Context(), o, args)
		},
	}
	o.machineFlags.register(cmd)
	o.reportFlags.register(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&o.update, "update", false, "write the baseline beside each track that passes")
	flags.BoolVarP(&o.verbose, "verbose", "v", false, "list every failure, and all that each hook did not do")
	flags.IntVarP(&o.jobs, "jobs", "j", min(runtime.GOMAXPROCS(0), maxJobs), "test `N` tracks at once")
	flags.StringVar(&o.shard, "shard", "1/1", "test only part `I/N` of the tracks")
	a.jsonFlag(cmd)
	return cmd
}

func (o *testOptions) check() error {
	part, parts, _ := strings.Cut(o.shard, "/")
	o.part, _ = strconv.Atoi(part)
	o.parts, _ = strconv.Atoi(parts)
	switch {
	case o.part < 1 || o.part > o.parts:
		return errors.New("--shard takes I/N with I from 1 to N, as in 2/3")
	case o.jobs < 1 || o.jobs > maxJobs:
		return fmt.Errorf("--jobs must be from 1 to %d", maxJobs)
	}
	return nil
}

// testResult is the JSON. The tracks' results follow the counts, from a file.
type testResult struct {
	OK     bool `json:"ok"`
	Passed int  `json:"passed"`
	Failed int  `json:"failed"`
	Errors int  `json:"errors"`
	tracks *spool.List[*regress.Result]
}

func (t *testResult) add(r *regress.Result) {
	switch t.tracks.Add(r); {
	case r.OK:
		t.Passed++
	case r.Error != "":
		t.Errors++
	default:
		t.Failed++
	}
	t.OK = t.Passed == t.tracks.Len()
}

func (t *testResult) summary() string {
	text := fmt.Sprintf("%s: %d passed, %d failed", words.Count(t.tracks.Len(), "track"), t.Passed, t.Failed)
	if t.Errors > 0 {
		text += fmt.Sprintf(", %d could not be tested", t.Errors)
	}
	return text
}

// budgetMemory has the collector keep to what some jobs need, unless the user has set
// GOMEMLIMIT. Nothing is kept from track to track, so the peak then stays level.
func budgetMemory(jobs int) (undo func()) {
	const gcPercent, base, perJob = 20, 8 << 20, 3 << 20
	percent, limit := debug.SetGCPercent(gcPercent), debug.SetMemoryLimit(-1)
	if limit == math.MaxInt64 {
		debug.SetMemoryLimit(base + perJob*int64(jobs))
	}
	return func() {
		debug.SetGCPercent(percent)
		debug.SetMemoryLimit(limit)
	}
}

func (a *app) test(ctx context.Context, o testOptions, args []string) error {
	jobs := jobList{List: spool.New[storedJob]()}
	defer jobs.Close()
	if err := a.findJobs(&jobs, o, args); err != nil {
		return err
	}
	reports, err := o.open()
	defer reports.discard()
	if err != nil {
		return err
	}
	defer budgetMemory(o.jobs)()
	start, all := time.Now(), testResult{OK: true, tracks: spool.New[*regress.Result]()}
	defer all.tracks.Close()
	a.notef("Testing %s, %d at a time\n", words.Count(jobs.Len(), "track"), max(min(o.jobs, jobs.Len()), 1))
	err = regress.RunAll(ctx, jobs.all, o.jobs, func(r *regress.Result) error {
		if err := o.saveEvidence(r); err != nil {
			a.warn("cannot keep the evidence: " + err.Error())
		}
		all.add(r)
		debug.FreeOSMemory() // so that each track starts from the same level
		if progress := fmt.Sprintf("[%d/%d]", all.tracks.Len(), jobs.Len()); a.json {
			a.notef("%s %s %s\n", report.Verdict(r), progress, r.Name)
		} else {
			a.printf("%s", report.Text(r, progress, o.verbose))
		}
		return cmp.Or(all.tracks.Err(), reports.add(r))
	})
	if err = cmp.Or(err, jobs.Err()); err == nil {
		err = reports.finish(&all)
	}
	if err == nil && a.json {
		err = cmp.Or(printJSONWithList(a, all, "tracks", all.tracks.All), all.tracks.Err())
	} else if err == nil {
		a.printf("%s, in %.1f s\n", all.summary(), time.Since(start).Seconds())
	}
	switch {
	case err != nil || all.OK:
		return err
	case all.Errors > 0:
		return fmt.Errorf("%s could not be tested", words.Count(all.Errors, "track"))
	}
	return errReported
}
