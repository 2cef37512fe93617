package play_test

import (
	"context"
	"errors"
	"image/png"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/controls"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/internal/testkit/outside"
	"github.com/revs-emu/revs/trackfile/design"
)

func TestANewcomerIsLedFromThePickerToADrivingCar(t *testing.T) {
	t.Parallel()
	disc := outside.File(t, "revs-acornsoft.ssd")
	r, failing := newRig(t, "", settings.Default()), true
	r.Download = func(context.Context) (*library.Found, error) {
		if found := new(library.Found); !failing {
			return found, found.SearchData("revs.ssd", disc)
		}
		return nil, errors.New("no network")
	}
	r.tap("enter", "enter")
	r.await("the failure", r.says("The download failed"))
	assert.Equal(t, []string{"no network"}, r.warnings)
	failing = false
	r.tap("enter")
	r.await("the game", r.says("Revs is installed"))
	r.choose("As in 1985")
	assert.Len(t, r.files("engines/*"), 1)
	r.tap("h")
	assert.Contains(t, r.words(), "Hold T until the motor starts")
	r.tap("escape", "enter")
	assert.Equal(t, "Silverstone - Revs", r.out.Title)
	assert.Contains(t, r.words(), "Hold T until the motor starts")
	r.Held = []string{"t"}
	r.until("the next hint", 30, r.says("Hold S for revs, and then tap Q"))
	r.Held = nil
	r.wait(2)
	r.tap("q")
	r.until("a stall", 10, r.says("Stalled. Tap Tab"))
	r.tap("tab")
	r.Held = []string{"up"}
	r.driveOff("t", "q")
	assert.NotContains(t, r.words(), "hint")
	assert.False(t, r.Status().Car.Joystick)
}

func TestAPadWorksTheMenusOfACompetition(t *testing.T) {
	t.Parallel()
	r := withGame(t)
	r.Pads = []controls.Pad{{Name: "Pad", Standard: true}}
	r.tap("pad:x")
	r.until("the classes", 10, func() bool { return r.Status().Question.Choices == 3 && !r.Status().Busy })
	r.tap("pad:down", "pad:down")
	assert.True(t, r.Status().Question.Chosen)
	for presses := 0; !r.Status().OnTrack; presses++ {
		require.Less(t, presses, 8, r.words())
		if r.Status().Question.Wing {
			r.tap("pad:up")
			assert.Regexp(t, "Wing: 2[12]", r.words())
		}
		r.tap("pad:a")
		r.wait(1.5)
	}
	r.tap("pad:start")
	r.moveTo("Retire")
	r.tap("pad:a")
	r.until("qualifying to end", 20, func() bool { return r.Status().InMenus })
}

func TestTypingANameGivesNoCommands(t *testing.T) {
	t.Parallel()
	r := withGame(t)
	r.tap("c")
	for !r.Status().Question.Name {
		r.wait(2)
		r.tap("enter")
		r.wait(1)
	}
	r.Typed = []rune("phm5")
	r.tap("p", "h", "m", "5")
	assert.NotRegexp(t, "Paused|help:|Sound|Saved", r.words())
}

func TestAPadDrivesALapThatIsKeptAndCanBeWatched(t *testing.T) {
	t.Parallel()
	r, track := withGame(t), gametest.Track(t, "Pinwheel")
	r.drop("ours.bin", track.Bytes())
	r.Pads = []controls.Pad{{Standard: true, Throttle: 1}}
	r.driveOff("pad:y", "pad:rb")
	assert.True(t, r.Status().Car.Joystick, "the game has been put into joystick mode")
	r.tap("pad:rb", "pad:rb")
	assert.Equal(t, 3, r.Status().Car.Gear)
	r.tap("pad:lb", "o")
	assert.Equal(t, 2, r.Status().Car.Gear, "it changes down with the throttle open")
	r.driveAt(track, 80, r.says("Your best lap here"))
	best := r.Status().Best
	assert.InDelta(t, 631*120/76*0.0936, best.Seconds(), 6, "the lap's length over the speed")
	r.sized().driveAt(track, 60, func() bool { return r.pastLine(track, 12) })
	assert.Positive(t, r.ghostVertices(), "the best lap runs ahead")
	r.Width = 0
	gap := r.Status().Gap
	slowed := r.Status().Cycles + 20*bbc.ClockRate
	r.driveAt(track, 60, func() bool { return r.Status().Cycles > slowed })
	assert.InDelta(t, 20*(1-60.0/80), (r.Status().Gap - gap).Seconds(), 1.5)
	assert.Regexp(t, `cars: .*\+\d\.\d`, r.words())

	r.hold(0.5, "l")
	assert.False(t, r.Status().Car.Joystick, "and back, as soon as a key steers")

	// On another day it is in the picker, and it replays to the same time.
	require.Len(t, r.files("laps/Pinwheel */0001.rec"), 1)
	again := r.onAnotherDay()
	again.tap("up", "up", "up", "up")
	assert.Contains(t, again.words(), "Your best lap here is "+game.LapTime(best))
	again.tap("w")
	again.Held = []string{"f"}
	again.until("the lap to end", 60, func() bool {
		require.Zero(t, again.Status().Gap)
		return again.out.Title == "Revs"
	})
	assert.Len(t, r.files("laps/*/*"), 1)

	// It is found again as a ghost.
	again.Held = nil
	again.tap("enter")
	again.Pads = []controls.Pad{{Standard: true, Throttle: 1}}
	again.driveOff("pad:y", "pad:rb")
	again.driveAt(track, 50, func() bool { return again.pastLine(track, 8) })
	again.tap("p")
	again.sized().wait(0.02)
	alone := len(again.vertices())
	for tries := 0; len(again.vertices()) == alone; tries++ { // The lap is traced in the background.
		require.Less(t, tries, 600, "waiting for the ghost")
		time.Sleep(100 * time.Millisecond)
		again.wait(0.02)
	}
	assert.Empty(t, append(r.warnings, again.warnings...))
}

func TestTheMouseAndAWheelSteer(t *testing.T) {
	t.Parallel()
	r := withGame(t)
	r.tap("enter", "shift+m")
	wheels := func() float64 { r.wait(0.6); return r.Status().Car.Wheel }
	const pageWidth = 850
	r.Cursor = pageWidth * 0.75
	half := wheels()
	r.Cursor = pageWidth
	assert.InDelta(t, 100*100/65536.0, wheels(), 0.003)
	assert.InDelta(t, wheels()/4, half, 0.003, "the game squares it")
	r.Cursor = pageWidth * 0.505
	assert.Zero(t, wheels(), "within the dead zone")
	r.Held = []string{"mouse:left"}
	r.driveOff("mouse:middle", "mouse:wheel_up")
	r.Held = nil
	r.tap("shift+m", "escape")
	r.choose("Start practice again")

	r.Pads = []controls.Pad{{Axes: []float64{0, 0, 0}}} // whose pedals have not yet been touched
	r.wait(0.02)
	r.Pads[0].Axes[0] = -0.5
	assert.InDelta(t, -50*50/65536.0, wheels(), 0.003)
	r.Held = []string{"button:3"}
	r.until("the motor", 30, func() bool { return r.Status().Car.Running })
	r.wait(3)
	idle := r.Status().Car.Revs
	r.Pads[0].Axes = []float64{0, 1, 1}
	r.wait(1)
	assert.InDelta(t, idle, r.Status().Car.Revs, 12)
	r.Pads[0].Axes[1] = -1
	r.wait(2)
	assert.Greater(t, r.Status().Car.Revs, idle+40)
}

func TestTimeStopsHurriesAndGoesBack(t *testing.T) {
	t.Parallel()
	r := newRig(t, "", settings.Default())
	r.tap("l")
	passes := func(seconds float64, keys ...string) float64 {
		from := r.Status().Cycles
		r.hold(seconds, keys...)
		return (float64(r.Status().Cycles) - float64(from)) / bbc.ClockRate
	}
	assert.InDelta(t, 1, passes(1), 0.03)
	heard := r.speaker.samples
	assert.Greater(t, heard, bbc.SampleRate)
	r.tap("m")
	heard = r.speaker.samples
	r.wait(1)
	assert.Equal(t, heard, r.speaker.samples, "it is mute")
	r.tap("p")
	assert.Zero(t, passes(1))
	r.tap("p", "escape")
	assert.Zero(t, passes(1))
	r.tap("escape")
	assert.InDelta(t, 350, passes(70, "f"), 0.5)
	r.wait(0.1)
	assert.Less(t, passes(25, "r"), -300.0, "five minutes")
	r.wait(0.1)
	assert.InDelta(t, 1, passes(1), 0.03)

	r.tap("c")
	shot, err := os.Open(r.files("screenshots/0001.png")[0])
	require.NoError(t, err)
	size, err := png.DecodeConfig(shot)
	require.NoError(t, errors.Join(err, shot.Close()))
	assert.InDelta(t, 640.0/512*bbc.PixelAspect, float64(size.Width)/float64(size.Height), 0.002, "the window's shape")
	r.hold(0.02, "alt", "enter")
	assert.True(t, r.out.ToggleFullScreen)
}

func TestAfterRewindingThePlayerHasTheCar(t *testing.T) {
	t.Parallel()
	r := withGame(t)
	r.tap("enter")
	r.Held = []string{"s"}
	r.driveOff("t", "q")
	r.wait(1)
	r.hold(1, "l")
	r.hold(0.5, "r")
	r.Held = nil
	speed := r.Status().Car.Forward
	r.wait(1.5)
	assert.InDelta(t, 0, r.Status().Car.Wheel, 0.002, "the steering is not done again")
	assert.Less(t, r.Status().Car.Forward, speed+3, "and the throttle has not stuck")
}

func TestAStateIsSavedAndADamagedOneLeftAlone(t *testing.T) {
	t.Parallel()
	r := withGame(t)
	r.tap("e", "enter", "9")
	assert.Contains(t, r.words(), "No state has been saved on Silverstone.")
	r.Held = []string{"s"}
	r.driveOff("t", "q")
	r.hold(0.02, "5")
	saved := r.Status()

	again := r.onAnotherDay()
	again.tap("e", "enter")
	again.hold(0.02, "9")
	assert.Equal(t, saved.Car, again.Status().Car, "in its own engine")
	again.wait(2)
	assert.Less(t, again.Status().Car.Forward, saved.Car.Forward+3, "the throttle has been let go")
	assert.Empty(t, again.warnings)

	path := r.files("states/*/*")[0]
	whole, err := os.ReadFile(path)
	require.NoError(t, err)
	lines := strings.SplitAfter(string(whole), "\n")
	cutShort, lineMissing := string(whole[:len(whole)/2]), strings.Join(append(lines[:20:20], lines[21:]...), "")
	for _, damaged := range []string{cutShort, lineMissing, "", "revs recording 2\n"} {
		require.NoError(t, os.WriteFile(path, []byte(damaged), 0o600))
		again.warnings = nil
		again.tap("9")
		require.Len(t, again.warnings, 1)
		assert.Regexp(t, `0001\.state.*it has been left alone`, again.warnings[0])
		left, _ := os.ReadFile(path)
		assert.Equal(t, damaged, string(left))
	}
	again.tap("5", "9")
	assert.Len(t, r.files("states/*/*"), 2)
	assert.Contains(t, again.words(), "State 2 is loaded.")
}

func TestVersion1OfAStateAndOfSettingsOpen(t *testing.T) {
	t.Parallel()
	text, err := os.ReadFile("../../testdata/settings-v1/settings.toml")
	require.NoError(t, err)
	s, err := settings.Parse("settings.toml", text)
	require.NoError(t, err)
	r := newRig(t, "", s)
	r.Dropped = []launch.File{{Name: "../../testdata/state-v1/scout.state"}}
	r.wait(1)
	assert.Equal(t, "Pinwheel - scout (not Revs)", r.out.Title)
	assert.Equal(t, 512, r.out.Picture.Rect.Dy())
	before := string(r.out.Picture.Pix)
	r.hold(1, "s")
	assert.Equal(t, before, string(r.out.Picture.Pix), "S has been taken from the throttle")
	r.hold(1, "w")
	assert.NotEqual(t, before, string(r.out.Picture.Pix))
	assert.Empty(t, r.warnings)
}

func TestWhateverIsDroppedIsPlayedOrExplained(t *testing.T) {
	t.Parallel()
	r := newRig(t, "", settings.Default())
	r.drop("mine.toml", design.Example("Mine"))
	assert.Equal(t, "Mine - scout (not Revs)", r.out.Title)
	r.drop("square.csv", []byte("0,0\n500,0\n500,500\n0,500\n"))
	assert.Equal(t, "square - scout (not Revs)", r.out.Title)
	assert.Contains(t, r.words(), "opened 4 tight corners")
	r.drop("bad.toml", []byte("version = 1\nname = \"x\"\nroad = [ { straight = 1 } ]"))
	assert.Contains(t, r.words(), "bad.toml:3: straight is 1")
	r.drop("\x1B[2J.txt", []byte(strings.Repeat("hello", 5000)))
	assert.Contains(t, r.words(), "it is a text file")
	assert.Equal(t, "square - scout (not Revs)", r.out.Title)

	r.Rebuilt(library.Track{}, errors.New("x.toml:7: oops"))
	r.wait(30)
	assert.Contains(t, r.words(), "x.toml:7: oops\nThis is still the last good track")
	r.Rebuilt(library.BuiltIn()[1], nil)
	r.wait(0.1)
	assert.NotContains(t, r.words(), "oops")
	assert.Equal(t, "Larkfield - scout (not Revs)", r.out.Title)

	warned := library.BuiltIn()[1]
	warned.Source = &library.Source{Result: &design.Result{Warnings: []string{"x.toml:9: it is steep"}}}
	r.Rebuilt(warned, nil)
	r.wait(0.1)
	assert.Contains(t, r.words(), "Rebuilt, with a warning. x.toml:9: it is steep.")

	// The mouse works the menu and the picker.
	r.tap("escape")
	r.click(r.box("list").At(50, 3.5*rowHeight))
	r.click(r.box("list").At(50, 1.5*rowHeight))
	r.click(r.box("buttons").At(250, 20)) // Look round
	assert.Equal(t, "Mine - scout (not Revs)", r.out.Title)
}

// BenchmarkAnHour has the autopilot drive at speed, with the map on. The history for rewinding fills in
// the first six minutes.
func BenchmarkAnHour(b *testing.B) {
	for b.Loop() {
		r := withGame(b)
		r.tap("a", "o")
		r.Held = []string{"f"}
		for _, mark := range []struct {
			minutes uint64
			unit    string
		}{{10, "MB-at-10-min"}, {30, "MB-at-30-min"}, {60, "MB-at-60-min"}} {
			for r.Status().Cycles < mark.minutes*60*bbc.ClockRate {
				r.wait(0.1)
				r.words()
			}
			var memory runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.HeapAlloc)/1e6, mark.unit)
		}
		require.True(b, r.Status().Busy, "the autopilot is still driving")
	}
}
