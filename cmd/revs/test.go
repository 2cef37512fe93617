package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/regress/report"
)

const maxJobs = 256

type testOptions struct {
	machineFlags
	reportFlags
	update, verbose bool
	jobs            int
	shard           string
	only            []string
}

func (a *app) testCommand() *cobra.Command {
	var o testOptions
	cmd := &cobra.Command{
		Use:   "test PATH...",
		Short: "Test tracks in the real engine, and against their baselines",
		Long: `Test tracks in the real engine. An autopilot drives a timed lap, a lap the wrong
way, a pit stop, a crash, some reversing and a race in each class, and the picture
is checked. A track with a baseline beside it is also compared with that.

PATH is a file, a container, a folder, or the name of an installed track.`,
		Example: `  revs test mytrack.bin
  revs test mytrack.bin --update
  revs test mytrack.toml --only race --engine all
  revs test tracks --html report.html --junit report.xml --shard 1/3`,
		Args: arguments(cobra.MinimumNArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			request, err := o.request(args)
			if err != nil {
				return usageError(cmd, err)
			}
			return a.test(cmd.Context(), o, request)
		},
	}
	o.machineFlags.register(cmd)
	o.reportFlags.register(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&o.update, "update", false, "write the baseline beside each track that passes")
	flags.BoolVarP(&o.verbose, "verbose", "v", false, "list every failure, and all that each hook did not do")
	flags.IntVarP(&o.jobs, "jobs", "j", min(runtime.GOMAXPROCS(0), maxJobs), "test `N` tracks at once")
	flags.StringVar(&o.shard, "shard", "1/1", "test only part `I/N` of the tracks")
	flags.StringSliceVar(&o.only, "only", nil,
		"run only `STEP` and the steps that it needs: "+strings.Join(regress.StepNames(), ", "))
	_ = cmd.RegisterFlagCompletionFunc("only",
		cobra.FixedCompletions(regress.StepNames(), cobra.ShellCompDirectiveNoFileComp))
	flags.Lookup("engine").Usage =
		"test in `ENGINE`: acornsoft, superior, all or a file (default: the first that is installed)"
	a.jsonFlag(cmd)
	return cmd
}

// request checks the flags, and returns the tests that they ask for.
func (o *testOptions) request(paths []string) (regress.Request, error) {
	shard, ok := regress.ParseShard(o.shard)
	if !ok {
		return regress.Request{}, errors.New("--shard takes I/N with I from 1 to N, as in 2/3")
	}
	if o.jobs < 1 || o.jobs > maxJobs {
		return regress.Request{}, fmt.Errorf("--jobs must be from 1 to %d", maxJobs)
	}
	if len(o.only) > 0 && o.update {
		return regress.Request{}, errors.New("--update needs the whole test, so it does not go with --only")
	}
	only, err := regress.ParseSteps(o.only)
	return regress.Request{Paths: paths, Engine: o.Engine, OS: o.OS, Update: o.update, Shard: shard, Only: only}, err
}

func (a *app) test(ctx context.Context, o testOptions, request regress.Request) error {
	launcher, err := a.launcher()
	if err != nil {
		return err
	}
	jobs, err := regress.Find(launcher, request)
	if err != nil {
		return err
	}
	summary := regress.NewSummary()
	var reports reports
	defer reports.discard()
	if err := reports.open(o.reportFlags, summary); err != nil {
		return err
	}

	start := time.Now()
	a.notef("Testing %s, %d at a time\n", words.Count(len(jobs), "track"), max(min(o.jobs, len(jobs)), 1))
	err = regress.RunAll(ctx, jobs, o.jobs, func(r *regress.Result) error {
		if err := r.SaveEvidence(o.evidence); err != nil {
			a.warn("cannot keep the evidence: " + err.Error())
		}
		summary.Add(r)
		progress := fmt.Sprintf("[%d/%d]", len(summary.Tracks), len(jobs))
		if a.json {
			a.notef("%s %s %s\n", report.Verdict(r), progress, r.Name)
		} else {
			a.printf("%s", report.Text(r, progress, o.verbose))
		}
		return reports.add(r)
	})
	if err != nil {
		return err
	}
	if err := reports.finish(); err != nil {
		return err
	}
	if err := a.printSummary(summary, time.Since(start)); err != nil {
		return err
	}
	switch {
	case summary.OK:
		return nil
	case summary.Errors > 0:
		return fmt.Errorf("%s could not be tested", words.Count(summary.Errors, "track"))
	default:
		return errReported
	}
}

func (a *app) printSummary(summary *regress.Summary, took time.Duration) error {
	if a.json {
		return printJSON(a, summary)
	}
	a.printf("%v, in %.1f s\n", summary, took.Seconds())
	return nil
}
