package regress

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/game/hooks"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/trackfile"
)

// Job is a track to test, in one of the game's engines.
type Job struct {
	game.Config
	// Name and From are the track's name and file, for reports.
	Name, From string
	// Source is what the track was built from, or nil.
	Source *library.Source
	// Baseline is the path of the track's baseline, which need not exist.
	Baseline string
	// Update asks for the baseline to be written if the track passes, instead of being compared.
	Update bool
	// Only has the steps to run, as [ParseSteps] returns them. If it is empty, all are run.
	Only []string
	// Err, if set, is why there is no track to test.
	Err error
}

// test is a job under way. It fills in its result as it goes.
type test struct {
	*Result
	job      Job
	ctx      context.Context
	coverage *game.Coverage // gathered over all the test's sessions

	// These belong to the latest session. switchOn replaces them.
	session   *game.Session
	monitor   *game.Monitor
	pilot     *autopilot.Pilot
	hook      *game.HookRun
	afterHook *game.Snapshot // nil unless the hook has returned

	stepBegan    time.Time       // the real time at which the present step began
	hookWarnings []hooks.Warning // from reading the hook's code
	hookEntries  []uint16        // the addresses at which the engine calls the track's code
	// practice and practiceEvents run from the start of practice to the end of the flying lap.
	practice       []autopilot.Sample
	practiceEvents []replay.Event
	boundaries     []boundary
	sightings      []sighting // of the pictures that were drawn in practice
}

// seconds converts the machine's cycles to seconds.
func seconds(cycles uint64) float64 { return float64(cycles) / bbc.ClockRate }

// Run tests a track. It returns an error only if ctx ends. Whatever else goes wrong is in the result.
func Run(ctx context.Context, job Job) (*Result, error) {
	t := &test{Result: NewResult(job.Name, job.From), job: job, ctx: ctx}
	began := time.Now()
	t.stepBegan = began
	err := t.run()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		t.Error = err.Error()
	}
	t.addOrigins()
	t.Elapsed = time.Since(began)
	t.OK = t.Error == "" && len(t.Failures) == 0
	return t.Result, nil
}

// run returns an error if the track could not be tested. A track that fails is not an error.
func (t *test) run() error {
	if t.job.Err != nil {
		return t.job.Err
	}
	t.Engine = t.job.Engine.Name
	t.coverage = game.NewCoverage(t.job.Track)
	old, err := readBaseline(t.job.Baseline)
	if err != nil {
		return err
	}
	// A fault that stops the survey is left for the start-up step, which can find its place.
	road, surveyErr := game.FindRoad(t.job.Config)
	if surveyErr != nil {
		road = t.job.Track.Road()
	}
	t.Road = road
	t.check()
	if err := t.drive(surveyErr); err != nil {
		return err
	}
	if t.job.Track.HasHook() && t.session != nil {
		t.Coverage = new(t.coverage.Report(t.hookEntries))
	}
	if !t.job.wants(StepBaseline) {
		t.skip(StepBaseline)
		return nil
	}
	return t.useBaseline(old)
}

// check runs the static checks.
func (t *test) check() {
	for _, p := range t.job.Track.Check(t.Road) {
		if p.Severity == trackfile.Warning {
			t.noteProblem(p)
			continue
		}
		f := &Failure{
			Step:    StepChecks,
			Kind:    p.Kind,
			Blame:   BlameTrack,
			Message: p.Message,
			Cure:    p.Cure,
			Address: &p.Address,
		}
		if p.Section >= 0 {
			f.Place = &game.Place{Section: p.Section, Segment: p.Segment}
		}
		t.Failures = append(t.Failures, f)
	}
	t.finish(StepChecks)
}

// drive runs the driving steps in order. Once one has returned an error, it skips the rest.
func (t *test) drive(surveyErr error) error {
	steps := []struct {
		name string
		run  func() error
	}{
		{StepStartUp, func() error { return t.startUp(surveyErr) }},
		{StepLap, t.watchedLap},
		{StepPicture, t.checkPicture},
		{StepWrongWay, t.watchedWrongWay},
		{StepPits, t.pitStop},
		{StepCrash, t.crash},
		{StepReverse, t.reverse},
		{StepRace, t.race},
	}
	failed := false
	for _, step := range steps {
		if failed || !t.job.wants(step.name) {
			t.skip(step.name)
			continue
		}
		if cause := step.run(); cause != nil {
			if err := t.fail(step.name, cause); err != nil {
				return err
			}
			failed = true
		}
		t.finish(step.name)
	}
	return nil
}

// finish records that a step has passed or, if it has any failure, that it has failed.
func (t *test) finish(step string) {
	status := Passed
	if slices.ContainsFunc(t.Failures, func(f *Failure) bool { return f.Step == step }) {
		status = Failed
	}
	t.Steps = append(t.Steps, Step{step, status})
	t.StepTimes[step] += time.Since(t.stepBegan)
	t.stepBegan = time.Now()
}

func (t *test) skip(step string) { t.Steps = append(t.Steps, Step{step, Skipped}) }

func (t *test) note(text string) { t.Notes = append(t.Notes, text) }

// finding is a failure that the test itself has noticed while driving.
type finding struct {
	kind    string
	message string
	place   game.Place
	cure    string  // optional
	address *uint16 // of the byte to blame, or nil
}

func (f *finding) Error() string { return f.message }

// fail records the error that has ended a step as a failure, with its evidence. If the error has nothing
// to do with the track, fail records nothing and returns it.
func (t *test) fail(step string, cause error) error {
	f := &Failure{Step: step, Blame: BlameTrack, Message: cause.Error(), Cycle: t.session.Cycles()}
	if t.session.Loops() > 0 {
		f.Place = new(t.session.Telemetry.Car().Place)
	}
	var (
		fault  *game.Fault
		found  *finding
		mishap *autopilot.Mishap
	)
	switch {
	case errors.As(cause, &fault) && fault.Kind != game.FaultOSStart:
		t.explainFault(f, fault)
	case errors.As(cause, &found):
		f.Kind = found.kind
		f.Place = &found.place
		f.Cure = found.cure
		f.Address = found.address
	case errors.As(cause, &mishap):
		t.explainMishap(f, mishap)
	default:
		return cause
	}
	if step == StepLap {
		t.keepPractice()
		t.Trace = t.practice
	}
	t.gatherEvidence(f, t.pilot.Events)
	// An earlier failure that has no evidence of its own may have led to this one, so it shares this one's.
	for _, earlier := range t.Failures {
		if earlier.Recording == nil {
			earlier.Picture = f.Picture
			earlier.Recording = f.Recording
		}
	}
	t.Failures = append(t.Failures, f)
	return nil
}
