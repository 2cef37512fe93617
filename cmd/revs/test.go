package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/report"
)

const (
	baselineExtension = ".baseline"
	maxJobs           = 256
)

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

type testResult struct {
	OK     bool              `json:"ok"`
	Passed int               `json:"passed"`
	Failed int               `json:"failed"`
	Errors int               `json:"errors"`
	Tracks []*regress.Result `json:"tracks"`
}

func (t *testResult) add(r *regress.Result) {
	switch t.Tracks = append(t.Tracks, r); {
	case r.OK:
		t.Passed++
	case r.Error != "":
		t.Errors++
	default:
		t.Failed++
	}
	t.OK = t.Passed == len(t.Tracks)
}

func (t *testResult) summary() string {
	text := fmt.Sprintf("%s: %d passed, %d failed", count(len(t.Tracks), "track"), t.Passed, t.Failed)
	if t.Errors > 0 {
		text += fmt.Sprintf(", %d could not be tested", t.Errors)
	}
	return text
}

func (a *app) test(ctx context.Context, o testOptions, args []string) error {
	jobs, err := a.findJobs(o, args)
	if err != nil {
		return err
	}
	reports, err := o.open()
	defer reports.discard()
	if err != nil {
		return err
	}
	// Little is kept from track to track, so collecting often is cheap, and keeps the peak level.
	const gcPercent = 20
	defer debug.SetGCPercent(debug.SetGCPercent(gcPercent))
	start, all := time.Now(), testResult{OK: true, Tracks: []*regress.Result{}}
	a.notef("Testing %s, %d at a time\n", count(len(jobs), "track"), max(min(o.jobs, len(jobs)), 1))
	err = regress.RunAll(ctx, jobs, o.jobs, func(r *regress.Result) error {
		if err := o.saveEvidence(r); err != nil {
			a.warn("cannot keep the evidence: " + err.Error())
		}
		all.add(r)
		if progress := fmt.Sprintf("[%d/%d]", len(all.Tracks), len(jobs)); a.json {
			a.notef("%s %s %s\n", report.Verdict(r), progress, r.Name)
		} else {
			a.printf("%s", report.Text(r, progress, o.verbose))
		}
		defer r.Shed()
		return reports.add(r)
	})
	if err == nil {
		err = reports.finish(&all)
	}
	if err == nil && a.json {
		err = printJSON(a, all)
	} else if err == nil {
		a.printf("%s, in %.1f s\n", all.summary(), time.Since(start).Seconds())
	}
	switch {
	case err != nil || all.OK:
		return err
	case all.Errors > 0:
		return fmt.Errorf("%s could not be tested", count(all.Errors, "track"))
	}
	return errReported
}

// findJobs gives this shard's tracks. A path that cannot be read is a job that
// fails, so that it stops none of the others.
func (a *app) findJobs(o testOptions, args []string) (jobs []regress.Job, err error) {
	lib, err := a.openLibrary()
	if err != nil {
		return nil, err
	}
	os, err := o.readOS()
	if err != nil {
		return nil, err
	}
	var all []regress.Job
	beside, owners := new(library.Found), map[string]string{}
	for _, arg := range args {
		tracks, found, err := lib.FindCopies(arg)
		a.warn(found.Problems...)
		if beside.Engines = append(beside.Engines, found.Engines...); err != nil {
			all = append(all, regress.Job{Name: arg, Err: err})
		}
		for _, t := range tracks {
			job := regress.Job{Config: game.Config{Track: t.Track, OS: os}, Name: t.Name, From: t.From, Update: o.update}
			job.Baseline = filepath.Clean(t.Beside() + baselineExtension)
			if owner, taken := owners[job.Baseline]; taken && owner == filepath.Clean(t.From) {
				continue // named twice
			} else if taken {
				job.Err = fmt.Errorf("its baseline, %s, would be that of %s too; rename one", job.Baseline, owner)
			}
			owners[job.Baseline], all = filepath.Clean(t.From), append(all, job)
		}
	}
	for _, path := range baselinesIn(args) {
		if _, owned := owners[path]; !owned {
			all = append(all, regress.Job{Name: path, Err: errors.New("this baseline's track is missing or damaged; restore it, or remove the baseline")})
		}
	}
	engine, err := a.findEngine(lib, beside, o.engine)
	if err != nil {
		return nil, err
	} else if engine.Name == game.Scout {
		return nil, fmt.Errorf("cannot test: %w", game.ErrNeedsEngine)
	}
	for i, job := range all {
		if job.Engine = engine; i%o.parts == o.part-1 {
			jobs = append(jobs, job)
		}
	}
	return jobs, nil
}

// baselinesIn lists those in any folders, so that a track cannot drop out of the tests unnoticed.
func baselinesIn(args []string) (paths []string) {
	for _, arg := range args {
		root := filepath.Clean(arg) + string(filepath.Separator)
		_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, _ error) error { // the search for tracks has reported any error
			switch {
			case entry == nil:
			case entry.IsDir() && path != root && strings.HasPrefix(entry.Name(), "."):
				return fs.SkipDir
			case !entry.IsDir() && strings.HasSuffix(path, baselineExtension):
				paths = append(paths, filepath.Clean(path))
			}
			return nil
		})
	}
	return paths
}
