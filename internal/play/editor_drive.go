package play

// This file drives and tests the circuit that is being edited.

import (
	"context"
	"math/cmplx"
	"slices"
	"time"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/aids"
	"github.com/revs-emu/revs/internal/game/laps"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/editorscreen"
	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/trackfile"
)

// distances returns how far each of a road's segments starts from the first, in metres along the middle of
// the road. That is how the editor measures places.
func distances(road trackfile.Road) []float64 {
	_, _, centre := racing.Verges(road)
	metres := make([]float64, len(road))
	for i := 1; i < len(road); i++ {
		metres[i] = metres[i-1] + cmplx.Abs(centre.At(i)-centre.At(i-1))*trackfile.MetresPerUnit
	}
	return metres
}

// Drive starts practice at a place, in metres from the start of the first piece. A player who came
// straight to the editor is first asked whether they are new to Revs.
func (e *editing) Drive(at float64) {
	a := e.app
	if a.Settings.Aids.Asked || a.aids() != aids.None || len(a.Library.Engines) == 0 {
		e.startDrive(at)
		return
	}
	a.show(&welcomeScreen{app: a, next: func() {
		e.comeBack() // Any error is then shown in the editor.
		e.startDrive(at)
	}})
}

func (e *editing) startDrive(at float64) {
	a := e.app
	t, err := e.doc.Build()
	if err != nil {
		a.Complain(err)
		return
	}
	segment, _ := slices.BinarySearch(distances(t.Road()), at)
	from := float64(segment-t.StartSegment()) * game.SegmentMetres
	if err := a.starter.start(launch.Plan{Choice: a.starter.choice(t), Practice: true, From: &from}); err != nil {
		a.Complain(err)
		return
	}
	way := a.controls.Name(settings.Edit) + " goes back to the editor."
	if a.controls.Touch {
		way = "The menu goes back to the editor."
	}
	if a.game.Engine.Name == game.Scout {
		way = "Scout always starts from the first piece. " + way
	}
	a.notices.say(way)
}

// comeBack brings the editor to the front, and ends any drive that it started.
func (e *editing) comeBack() {
	a := e.app
	if a.game != nil {
		a.game.end(e)
	} else if a.front != e {
		a.show(e)
	}
}

// isTrial reports whether the editor started the game. Its track is then a throwaway, so nothing of it is kept.
func (g *gameScreen) isTrial() bool { return g.From != nil }

// trialCommands returns the commands that only a drive from the editor has.
func trialCommands(g *gameScreen) []command {
	a := g.app
	notKept := func() { a.notices.say("A drive from the editor has no saved states.") }
	return []command{
		{"Back to the editor", settings.Edit, a.editing.comeBack},
		{"Start from the same place again", "", a.attempt(func() error { return a.starter.start(g.Plan) })},
		{"", settings.SaveState, notKept},
		{"", settings.LoadState, notKept},
	}
}

// Test runs "revs test" on the circuit in the background.
func (e *editing) Test() {
	a := e.app
	e.endTest()
	t, err := e.doc.Build()
	if err != nil {
		a.Complain(err)
		return
	}
	job := regress.Job{Config: a.starter.choice(t).Config(), Name: t.Name, From: t.From, Source: t.Source}
	if job.Engine.Name == game.Scout {
		a.notices.say("A test needs the game. Drop a disc image here, or choose Get the game in the picker.")
		return
	}
	ctx, stop := context.WithCancel(a.starter.ctx)
	e.stopTest = stop
	job.Pause = a.yieldToPlayer(ctx)
	e.screen.SetTest(editorscreen.Test{Running: true, Summary: "Driving it on " + job.Engine.Name + "…"})
	go func() {
		result, err := regress.Run(ctx, job)
		a.Post(func() {
			if err == nil && ctx.Err() == nil {
				e.screen.SetTest(describeTest(result, t.Track))
			}
		})
	}()
}

// yieldToPlayer returns what a test must call often. On a host with one thread, it leaves time for the window,
// and holds the test for as long as the circuit is being driven.
func (a *App) yieldToPlayer(ctx context.Context) func() {
	const wait = 100 * time.Millisecond
	share := shareThread()
	if share == nil {
		return nil
	}
	return func() {
		share()
		for a.running.Load() != nil && ctx.Err() == nil {
			time.Sleep(wait)
		}
	}
}

// endTest ends any test, and takes its results off the plan.
func (e *editing) endTest() {
	if e.stopTest != nil {
		e.stopTest()
		e.stopTest = nil
		e.screen.SetTest(editorscreen.Test{})
	}
}

// describeTest returns a test's result as the editor shows it.
func describeTest(r *regress.Result, track *trackfile.Track) editorscreen.Test {
	const nowhere = -1
	test := editorscreen.Test{Summary: "Passed", Failed: !r.OK}
	switch {
	case r.Error != "":
		test.Summary = "The test could not run"
		test.Pins = append(test.Pins, editorscreen.Pin{At: nowhere, Words: r.Error, Error: true})
	case !r.OK:
		test.Summary = "Failed, with " + words.Count(len(r.Failures), "problem")
	case r.Lap != nil:
		test.Summary = "Passed, with a lap of " + r.Lap.Time
	}
	metres := distances(track.Road())
	for _, f := range r.Failures {
		pin := editorscreen.Pin{At: nowhere, Words: f.Step + ": " + f.Message, Cure: f.Cure, Error: true}
		if f.Place != nil && len(metres) > 0 {
			pin.At = metres[laps.Index(track, *f.Place)%len(metres)]
		}
		test.Pins = append(test.Pins, pin)
	}
	// The first notes are the builder's warnings, which the editor shows already.
	for _, note := range r.Notes[min(len(r.Warnings), len(r.Notes)):] {
		test.Pins = append(test.Pins, editorscreen.Pin{At: nowhere, Words: note})
	}
	return test
}
