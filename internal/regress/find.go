package regress

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/convert"
)

const baselineExtension = ".baseline"

var errNoTrack = errors.New("this baseline's track is missing or damaged; restore it, or remove the baseline")

// Request is a run of tests as a user asks for it, by names and paths.
type Request struct {
	// Paths are files, containers, folders, or the names of installed tracks.
	Paths []string
	// Engine and OS choose the machine, as in [launch.Options]. Engine may also be [AllEngines].
	Engine, OS string
	// Update asks for baselines to be written instead of compared.
	Update bool
	Shard  Shard
	// Only has the steps to run, as in [Job].
	Only []string
}

// AllEngines asks for each track to be tested in every engine that is installed.
const AllEngines = "all"

// Shard is one machine's share of the tracks: every Count'th, starting with the Number'th, counted
// from 1. The zero value is all of them.
type Shard struct{ Number, Count int }

// ParseShard reads a shard that is written as in "2/3", and reports whether it is valid.
func ParseShard(text string) (Shard, bool) {
	numberText, countText, _ := strings.Cut(text, "/")
	number, numberErr := strconv.Atoi(numberText)
	count, countErr := strconv.Atoi(countText)
	if numberErr != nil || countErr != nil || number < 1 || number > count {
		return Shard{}, false
	}
	return Shard{Number: number, Count: count}, true
}

// includes reports whether the shard has the track at index i, counted from 0.
func (s Shard) includes(i int) bool { return s.Count == 0 || i%s.Count == s.Number-1 }

// Find returns a job for each track in the request's shard. A path that cannot be read, or a baseline
// that has lost its track, becomes a job with an error, so that it is reported and stops nothing else.
// Find itself fails only if there is no machine to run the tests.
func Find(launcher *launch.Launcher, r Request) ([]Job, error) {
	os, err := launch.ReadOS(r.OS)
	if err != nil {
		return nil, err
	}
	f := finder{launcher: launcher, owners: map[string]string{}, update: r.Update}
	for _, path := range r.Paths {
		f.addPath(path)
	}
	for _, path := range r.Paths {
		f.addLostBaselines(path)
	}
	engines, err := f.findEngines(r.Engine)
	if err != nil {
		return nil, err
	}
	var jobs []Job
	for i, job := range f.jobs {
		if r.Shard.includes(i) {
			job.OS = os
			job.Update = r.Update
			job.Only = r.Only
			jobs = append(jobs, inEach(engines, job)...)
		}
	}
	return jobs, nil
}

// findEngines returns the engine that has been asked for, or all that there are.
func (f *finder) findEngines(asked string) ([]*game.Engine, error) {
	if !strings.EqualFold(asked, AllEngines) {
		engine, err := f.launcher.FindEngine(asked, &f.beside)
		if err == nil && engine.Name == game.Scout {
			err = fmt.Errorf("cannot test: %w", game.ErrNeedsEngine)
		}
		return []*game.Engine{engine}, err
	}
	var engines []*game.Engine
	for _, found := range slices.Concat(f.launcher.Library.Engines, f.beside.Engines) {
		if !slices.ContainsFunc(engines, func(e *game.Engine) bool { return e.Name == found.Name }) {
			engines = append(engines, found.Engine)
		}
	}
	switch len(engines) {
	case 0:
		return nil, fmt.Errorf("cannot test: %w", game.ErrNeedsEngine)
	case 1:
		f.launcher.Warn("only the " + engines[0].Name + " engine is installed, so that is all that --engine all tests")
	}
	return engines, nil
}

// inEach returns a job for each engine. A baseline is of one engine, so only the first job writes it.
func inEach(engines []*game.Engine, job Job) (jobs []Job) {
	if job.Err != nil {
		engines = engines[:1]
	}
	for i, engine := range engines {
		each := job
		each.Engine = engine
		if len(engines) > 1 {
			each.Name += " on " + engine.Name
		}
		if i > 0 && job.Update {
			each.Update = false
			each.Baseline = ""
		}
		jobs = append(jobs, each)
	}
	return jobs
}

// finder gathers the jobs of every shard.
type finder struct {
	update   bool // baselines are to be written, and not compared
	launcher *launch.Launcher
	jobs     []Job
	beside   library.Found     // the engines that were found with the tracks
	owners   map[string]string // the track's file for each baseline's path
}

// addPath adds a job for each track at a path.
func (f *finder) addPath(path string) {
	tracks, found, err := f.launcher.Library.FindCopies(path)
	f.launcher.Warn(found.Problems...)
	f.beside.Engines = append(f.beside.Engines, found.Engines...)
	// If some source did not build, err only repeats one of those failures.
	if err != nil && len(found.BuildFailures) == 0 {
		f.jobs = append(f.jobs, Job{Name: path, Err: err})
	}
	for _, source := range found.BuildFailures {
		f.owners[filepath.Clean(source.From+baselineExtension)] = filepath.Clean(source.From)
		f.jobs = append(f.jobs, Job{Name: source.From, Err: source.Err})
	}
	for _, track := range tracks {
		f.addTrack(track)
	}
}

// addTrack adds a track's job, unless the track has been named already.
func (f *finder) addTrack(track library.Track) {
	job := Job{
		Config:   game.Config{Track: track.Track},
		Name:     track.Name,
		From:     track.From,
		Source:   track.Source,
		Baseline: filepath.Clean(track.SidecarPath() + baselineExtension),
	}
	file := filepath.Clean(track.From)
	if owner, taken := f.owners[job.Baseline]; taken {
		if owner == file {
			return
		}
		job.Err = fmt.Errorf("its baseline, %s, would be that of %s too; rename one", job.Baseline, owner)
	}
	f.owners[job.Baseline] = file
	f.useBaselinesLap(&job)
	f.jobs = append(f.jobs, job)
}

// useBaselinesLap makes a job test the first lap of a log, if its baseline was made on that. A log of several laps
// gives their average, but older baselines of it are of its first lap.
func (f *finder) useBaselinesLap(job *Job) {
	if f.update || job.Source == nil || job.Source.Imported == nil || !job.Source.Imported.HasFirstLapRoute {
		return
	}
	old, err := readBaseline(job.Baseline)
	if err != nil || old == nil {
		return // The test itself reports a damaged baseline.
	}
	isOf := func(track *trackfile.Track) bool { return old.Track.Digest == replay.Digest(track.Bytes()) }
	if isOf(job.Track) {
		return
	}
	firstLap, _, err := f.launcher.Library.FindTrack(job.From + ":" + convert.FirstLapRoute)
	if err != nil || !isOf(firstLap.Track) {
		return
	}
	f.launcher.Warn(job.Baseline + " was made on the log's first lap, so that is tested; " +
		"--update moves on to the average of its laps")
	job.Track = firstLap.Track
	job.Source = firstLap.Source
}

// addLostBaselines adds a failing job for each baseline in a folder that belongs to no track, so that a
// track cannot drop out of the tests unnoticed. It does nothing if the path is not a folder.
func (f *finder) addLostBaselines(folder string) {
	// The final separator makes the walk follow a link to a folder.
	root := filepath.Clean(folder) + string(filepath.Separator)
	// Errors are ignored, because the search for tracks has already reported them.
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, _ error) error {
		if entry == nil {
			return nil
		}
		if entry.IsDir() {
			if path != root && strings.HasPrefix(entry.Name(), ".") {
				return fs.SkipDir
			}
			return nil
		}
		path = filepath.Clean(path)
		if _, owned := f.owners[path]; !owned && strings.HasSuffix(path, baselineExtension) {
			f.jobs = append(f.jobs, Job{Name: path, Err: errNoTrack})
		}
		return nil
	})
}
