package main

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/revs-emu/revs/internal/launch"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/spool"
	"github.com/revs-emu/revs/trackfile"
)

const baselineExtension = ".baseline"

// jobList holds the tracks that are waiting in a file, and not in memory.
type jobList struct {
	*spool.List[storedJob]
	shared regress.Job
}

type storedJob struct {
	Name, From, Err string
	Track, Baseline []byte // a path need not be UTF-8
}

func (l *jobList) add(job regress.Job) {
	stored := storedJob{Name: job.Name, From: job.From, Baseline: []byte(job.Baseline)}
	if job.Err != nil {
		stored.Err = job.Err.Error()
	} else {
		stored.Track = job.Track.Bytes()
	}
	l.Add(stored)
}

func (l *jobList) all(yield func(regress.Job) bool) {
	l.All(func(stored storedJob) bool {
		job := l.shared
		job.Name, job.From, job.Baseline = stored.Name, stored.From, string(stored.Baseline)
		if job.Track, job.Err = trackfile.Parse(stored.Track); stored.Err != "" {
			job.Err = errors.New(stored.Err)
		}
		return yield(job)
	})
}

// findJobs adds this shard's tracks. A path that cannot be read is a job that
// fails, so that it stops none of the others.
func (a *app) findJobs(jobs *jobList, o testOptions, args []string) error {
	launcher, err := a.launcher()
	if err != nil {
		return err
	}
	os, err := launch.ReadOS(o.OS)
	if err != nil {
		return err
	}
	var all []regress.Job
	beside, owners := new(library.Found), map[string]string{}
	for _, arg := range args {
		tracks, found, err := launcher.Library.FindCopies(arg)
		a.warn(found.Problems...)
		if beside.Engines = append(beside.Engines, found.Engines...); err != nil && len(found.BuildFailures) == 0 {
			all = append(all, regress.Job{Name: arg, Err: err})
		}
		for _, u := range found.BuildFailures {
			owners[filepath.Clean(u.From+baselineExtension)] = filepath.Clean(u.From)
			all = append(all, regress.Job{Name: u.From, Err: u.Err})
		}
		for _, t := range tracks {
			job := regress.Job{Config: game.Config{Track: t.Track}, Name: t.Name, From: t.From}
			job.Baseline = filepath.Clean(t.SidecarPath() + baselineExtension)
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
	engine, err := launcher.FindEngine(o.Engine, beside)
	if err != nil {
		return err
	} else if engine.Name == game.Scout {
		return fmt.Errorf("cannot test: %w", game.ErrNeedsEngine)
	}
	jobs.shared = regress.Job{Config: game.Config{Engine: engine, OS: os}, Update: o.update}
	for i, job := range all {
		if i%o.parts == o.part-1 {
			jobs.add(job)
		}
	}
	return jobs.Err()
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
