// Package regress tests a track in the real engine, and compares it with its
// baseline. docs/testing.md is the manual.
package regress

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/trackfile"
)

// Job is a track to test, in one of the game's engines.
type Job struct {
	game.Config
	Name, From string
	// Baseline is the path of its baseline, which need not exist.
	Baseline string
	// Update asks for that to be written if the track passes, and not compared.
	Update bool
	// Err, if set, is why there is no track to test.
	Err error
}

// test is a job under way.
type test struct {
	Job
	*Result
	ctx      context.Context
	coverage *game.Coverage

	session *game.Session
	monitor *game.Monitor
	pilot   *autopilot.Pilot

	hook      *game.HookRun
	entries   []uint16           // into the track's code
	lap       []autopilot.Sample // from the start of practice to the end of the flying lap
	lapEvents []replay.Event
	marks     []boundary
}

func seconds(cycles uint64) float64 { return float64(cycles) / bbc.ClockRate }

// Run tests a track. Whatever goes wrong is in the result, unless ctx ends.
func Run(ctx context.Context, job Job) (*Result, error) {
	t := &test{Job: job, Result: NewResult(job.Name, job.From), ctx: ctx}
	if err := t.run(); ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		t.Error = err.Error()
	}
	t.OK = t.Error == "" && len(t.Failures) == 0
	return t.Result, nil
}

func (t *test) run() error {
	if t.Err != nil {
		return t.Err
	}
	t.Engine, t.coverage = t.Job.Engine.Name, game.NewCoverage(t.Track)
	old, err := t.readBaseline()
	if err != nil {
		return err
	}
	// What stops a survey will stop the steps too, where it can be placed.
	road, surveyErr := game.FindRoad(t.Config)
	if t.Road = road; surveyErr != nil {
		t.Road = t.Track.Road()
	}
	t.check()
	stopped := false
	for _, step := range []struct {
		name string
		run  func() error
	}{
		{StepStartUp, func() error { return t.startUp(surveyErr) }}, {StepLap, t.flyingLap},
		{StepWrongWay, t.wrongWay}, {StepPits, t.pitStop}, {StepCrash, t.crash}, {StepReverse, t.reverse}, {StepRace, t.race},
	} {
		if stopped {
			t.Steps = append(t.Steps, Step{step.name, Skipped})
			continue
		}
		if err := step.run(); err != nil {
			if err := t.fail(step.name, err); err != nil {
				return err
			}
			stopped = true
		}
		t.finish(step.name)
	}
	if t.Track.HasHook() {
		t.Coverage = new(t.coverage.Report(t.entries))
	}
	return t.useBaseline(old)
}

// finish gives a step its status.
func (t *test) finish(step string) {
	status := Passed
	if slices.ContainsFunc(t.Failures, func(f *Failure) bool { return f.Step == step }) {
		status = Failed
	}
	t.Steps = append(t.Steps, Step{step, status})
}

// check runs the static checks.
func (t *test) check() {
	for _, p := range t.Track.Check(t.Road) {
		if p.Severity == trackfile.Warning {
			t.Notes = append(t.Notes, fmt.Sprintf("&%04X: %s", p.Address, p.Message))
			continue
		}
		f := &Failure{Step: StepChecks, Kind: p.Kind, Blame: BlameTrack, Message: p.Message, Cure: p.Cure, Address: &p.Address}
		if p.Section >= 0 {
			f.Place = &game.Place{Section: p.Section, Segment: p.Segment}
		}
		t.Failures = append(t.Failures, f)
	}
	t.finish(StepChecks)
}

// finding is a failure that the test itself has noticed while driving.
type finding struct {
	kind, message string
	place         game.Place
}

func (f *finding) Error() string { return f.message }

// fail records the error that has ended a step, or gives it back if it is not the track's.
func (t *test) fail(step string, err error) error {
	f := &Failure{Step: step, Blame: BlameTrack, Message: err.Error(), Cycle: t.session.Cycles()}
	if t.session.Loops() > 0 {
		f.Place = new(t.session.Telemetry.Car().Place)
	}
	var (
		fault  *game.Fault
		found  *finding
		mishap *autopilot.Mishap
	)
	switch {
	case errors.As(err, &fault) && fault.Kind != game.FaultOSStart:
		f.Kind, f.PC = string(fault.Kind), &fault.Address
		if t.monitor.Overflowed() && fault.Kind != game.FaultStack {
			f.Kind, f.Message = string(game.FaultStack), "the stack overflowed, and then the game "+f.Message
		}
	case errors.As(err, &found):
		f.Kind, f.Place = found.kind, &found.place
	case errors.As(err, &mishap):
		t.explainMishap(f, mishap)
	default:
		return err
	}
	if step == StepLap {
		t.keepLap()
		t.Trace = t.lap
	}
	t.gatherEvidence(f, t.pilot.Events)
	for _, earlier := range t.Failures { // whose only evidence may be what they led to
		if earlier.Recording == nil {
			earlier.Picture, earlier.Recording = f.Picture, f.Recording
		}
	}
	t.Failures = append(t.Failures, f)
	return nil
}

// explainMishap tells a broken track from a corner that the driver could not take.
func (t *test) explainMishap(f *Failure, mishap *autopilot.Mishap) {
	f.Kind = "undriven"
	switch {
	case len(t.Failures) > 0:
		f.Cure = "mend the errors that the checks found"
	case mishap.What == autopilot.RoadLost:
		f.Kind, f.Cure = "road-lost", "the engine can lose the road just before a corner that doubles back sharply; open out the corner ahead"
	case mishap.What == autopilot.Stuck:
		f.Kind, f.Cure = "stuck", "look at the gears' ratios and powers, and at what the hook does here"
	default:
		f.Blame = BlameDriver
		f.Message += fmt.Sprintf("; no fault was found in the track, whose tightest radius near here is %.0f m",
			t.Course.Radius(t.Course.Index(*cmp.Or(f.Place, new(game.Place)))))
		f.Cure = "drive it yourself; if it is too hard, open the corner out or flatten the crest before it"
	}
}
