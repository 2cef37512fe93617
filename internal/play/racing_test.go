package play_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/play/controls"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

func (r *rig) awaitGrid() {
	r.t.Helper()
	r.await("the grid", func() bool { return r.Status().OnTheGrid })
}

func TestAQuickRaceIsRunToItsResultsAndAgain(t *testing.T) {
	t.Parallel()
	r := withAids(t)
	r.moveTo("Pinwheel")
	r.tap("r", "down", "right", "down", "down", "left", "left")
	assert.Contains(t, r.words(), "Class: amateur | Laps: 5 > Place on the grid: 18th")
	r.choose("Start the race")
	r.awaitGrid()
	assert.Len(t, r.Status().Rivals, 19)
	assert.False(t, r.Status().Watching)
	r.tap("5", "escape")
	r.choose("Saved states")
	assert.Contains(t, r.words(), "Race, position 18")
	r.tap("escape", "escape")

	// Neither a steering key with Shift nor one slip of a finger ends the race.
	r.tap("shift+right", "shift+x")
	assert.Contains(t, r.words(), "Give up this session?")
	r.tap("enter")
	r.wait(1)
	require.True(t, r.Status().OnTrack)

	r.tap("shift+x")
	r.choose("Yes, retire")
	r.until("the results", 60, r.says("You did not finish"))
	assert.Regexp(t, `\| 19   [A-Z].*\d:\d\d\.\d > 20   You: out`, r.words())
	r.tap("enter")
	r.awaitGrid()
	assert.Equal(t, 18, r.onAnotherDay().Settings.Game.Grid)
	assert.Empty(t, r.warnings)
}

func TestTurningBackFromARaceThatIsBeingMadeReadyStartsNothing(t *testing.T) {
	t.Parallel()
	r := withAids(t)
	r.tap("r", "down", "left", "up") // It takes longest to qualify as a professional.
	r.hold(0.02, "enter")
	require.Contains(t, r.words(), "Going to the grid")
	r.hold(0.02, "escape")
	r.tap("up", "escape", "enter")
	for range 100 {
		time.Sleep(20 * time.Millisecond)
		r.wait(0.02)
	}
	assert.True(t, r.Status().OnTrack)
	assert.Empty(t, r.Status().Rivals, "it is practice")
	assert.Empty(t, r.warnings)
}

func TestEnterAloneLeadsThroughACompetitionToItsRace(t *testing.T) {
	t.Parallel()
	r := withGame(t)
	r.tap("c")
	enterUntil := func(done func() bool) (hints string) {
		for presses := 0; !done(); presses++ {
			require.Less(t, presses, 15, r.words())
			r.wait(2)
			hints += r.words()
			r.tap("enter")
			r.wait(1)
		}
		return hints
	}
	hints := enterUntil(func() bool { return r.Status().OnTrack })
	assert.Contains(t, hints, "Enter to be called Driver")
	assert.Equal(t, 2, strings.Count(hints, "Wing: 20."))
	r.tap("shift+x")
	r.choose("Yes, retire")
	r.until("qualifying to end", 200, func() bool { return r.Status().InMenus })
	hints = enterUntil(func() bool { return r.Status().OnTrack })
	assert.NotContains(t, hints, "Type a name")
	assert.True(t, r.Status().OnTheGrid)
}

func TestTheMouseAloneWorksTheGamesMenusAndOpensOurs(t *testing.T) {
	t.Parallel()
	r := withGame(t)
	buttons := r.box("buttons")
	r.click(buttons.At(0.35*buttons.Width, 20)) // Competition
	for clicks := 0; !r.Status().OnTrack; clicks++ {
		require.Less(t, clicks, 10, r.words())
		r.click(middle(r.box("touch accept")))
		r.wait(2)
	}
	r.wait(5)
	assert.NotContains(t, r.words(), "touch menu")
	r.Cursor += 5
	r.wait(0.04)
	r.click(middle(r.box("touch menu")))
	assert.Contains(t, r.words(), "> Carry on")
}

func TestAFrenchKeyboardIsNamedAndTypesDigits(t *testing.T) {
	t.Parallel()
	r := withGame(t)
	r.KeyNames = map[string]string{"q": "A", "a": "Q", "2": "É"}
	r.tap("c")
	r.until("the classes", 10, func() bool { return r.Status().Question.Choices == 3 && !r.Status().Busy })
	r.Typed = []rune("é")
	r.tap("2")
	r.wait(1)
	assert.True(t, r.Status().Question.Chosen)
	r.tap("h")
	assert.Contains(t, r.words(), "tap A for first gear")
	assert.Contains(t, r.words(), "Brake: Q")
}

func TestACrashIsUndoneWithOneKey(t *testing.T) {
	t.Parallel()
	r := withAids(t)
	r.tap("s")
	r.choose("Steering help", "Braking")
	r.tap("escape", "enter")
	r.Held = []string{"up"}
	r.until("the crash", 60, r.says("Press R to go back to before the crash."))
	r.tap("r")
	assert.Zero(t, r.Status().Car.Crashes)
	assert.Greater(t, r.Status().Car.KPH(), 100.0)
	assert.Contains(t, r.words(), "Paused. ↑ carries on.")
	r.Held = nil
	r.tap("up")
	r.tap("up")
	assert.NotContains(t, r.words(), "Paused")
}

func TestTheAutopilotIsLabelledAndCanBeTakenOver(t *testing.T) {
	t.Parallel()
	r := withAids(t)
	r.tap("a")
	r.wait(10)
	assert.Contains(t, r.words(), "Autopilot. T takes over.")
	r.tap("t")
	assert.Contains(t, r.words(), "The car is yours.")
	r.Held = []string{"down"}
	r.until("the car to stop", 10, func() bool { return r.Status().Car.Speed == 0 })
	r.tap("8")
	assert.Contains(t, r.words(), "Only the Superior engine has that")
}

func TestALapWithAidsIsKeptApart(t *testing.T) {
	t.Parallel()
	r, track := withAids(t), gametest.Track(t, "Pinwheel")
	r.tap("s")
	r.choose("Steering help")
	r.tap("escape")
	r.drop("ours.bin", track.Bytes())
	r.Pads = []controls.Pad{{Standard: true, Throttle: 1}}
	r.driveAt(track, 80, r.says("Your best lap here with aids"))
	assert.Len(t, r.files("aided-laps/*/*"), 1)
	assert.Empty(t, r.files("laps/*/*"))
	best := r.Status().Best

	again := r.onAnotherDay()
	again.moveTo("Pinwheel")
	assert.Contains(t, again.words(), game.LapTime(best)+", with aids")
	again.tap("9")
	again.choose("Best lap with aids")
	again.Held = []string{"f"}
	again.until("the lap to end", 60, func() bool {
		require.Zero(t, again.Status().Car.Crashes)
		return again.out.Title == "Revs"
	})
}

func TestTheGamePausesWhileThePlayerIsAway(t *testing.T) {
	t.Parallel()
	r := withAids(t)
	r.tap("enter")
	stands := func() bool {
		r.wait(0.04)
		from := r.Status().Cycles
		r.wait(1)
		return r.Status().Cycles == from
	}
	r.Unfocused = true
	assert.True(t, stands())
	r.Unfocused = false
	assert.False(t, stands(), "a standing car needs no warning")

	r.hold(6, "up")
	r.Unfocused = true
	assert.True(t, stands())
	r.Unfocused = false
	assert.True(t, stands(), "a moving car waits for its driver")
	r.tap("up")
	assert.False(t, stands())

	// A hidden tab has no frames, but its timers still run.
	from := r.Status().Cycles
	for range 500 {
		r.Now = r.Now.Add(frame)
		r.Advance(r.Now)
	}
	assert.True(t, stands())
	assert.Less(t, r.Status().Cycles-from, uint64(bbc.ClockRate))
}

func TestFingersDriveAndOpenTheMenu(t *testing.T) {
	t.Parallel()
	r := withGame(t)
	r.Width, r.Height = 390, 750
	r.touch(0.1, 0)
	r.touch(0.1, r.box("buttons").At(20, 20))
	assert.Contains(t, r.words(), "Hold Start until the motor starts.")
	r.Touches = []complex128{middle(r.box("touch throttle")), middle(r.box("touch starter"))}
	r.until("the motor", 30, func() bool { return r.Status().Car.Running })
	r.Touches = r.Touches[:1]
	r.wait(1)
	r.touch(0.1, middle(r.box("touch gear_up")))
	r.until("the car to move", 10, func() bool { return r.Status().Car.Speed > 8 })
	r.touch(0.4, middle(r.box("touch steer_left")))
	assert.Negative(t, r.Status().Car.Wheel)
	r.Touches = nil
	r.wait(0.02)
	r.touch(0.1, middle(r.box("touch menu")))
	assert.Contains(t, r.words(), "> Carry on", "lifting the finger chooses nothing")
}

func TestARebuiltTrackHasTheCarWhereItWas(t *testing.T) {
	t.Parallel()
	r := withAids(t)
	ours := library.BuiltIn()
	before, after := ours[0], ours[1]
	r.drop("ours.bin", before.Bytes())
	r.hold(7, "up")
	r.tap("p")
	metres := game.MetresFromLine(before.Track, r.Status().Car.Place)
	r.Rebuilt(after, nil)
	r.await("the new track", r.says("Rebuilt Larkfield"))
	r.wait(1)
	assert.InDelta(t, metres, game.MetresFromLine(after.Track, r.Status().Car.Place), 15)
	assert.True(t, r.Status().Car.Running)
}

func TestADroppedRecordingFromAnotherMachineIsWarnedOf(t *testing.T) {
	t.Parallel()
	r := withGame(t)
	recording := lapRecording(t)
	recording.OS.Digest = strings.Repeat("0", len(recording.OS.Digest))
	r.drop("lap.rec", recording.Text())
	r.wait(0.1)
	assert.Regexp(t, "message: lap.rec .*operating system.*may go differently", r.words())
}
