package play_test

import (
	"image/png"
	"math"
	"os"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/game/laps"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/controls"
	"github.com/revs-emu/revs/internal/scene/flat"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/trackfile"
)

// sized gives the window a size, so that it can show the smooth view.
func (r *rig) sized() *rig {
	r.Width = 480
	r.Height = 270
	return r
}

// vertices returns a copy of the smooth view's vertices.
func (r *rig) vertices() []flat.Vertex {
	require.NotNil(r.t, r.out.Scene)
	return slices.Clone(r.out.Scene.Vertices)
}

// savedState saves the game, and returns the file.
func (r *rig) savedState() string {
	r.tap("5")
	files := r.files("states/*/*")
	data, err := os.ReadFile(files[len(files)-1])
	require.NoError(r.t, err)
	return string(data)
}

// lapRecording returns a recording of the autopilot on Pinwheel, with one whole lap in it.
func lapRecording(t *testing.T) *replay.Recording {
	g := gametest.Start(t, "acornsoft", "Pinwheel", nil)
	pilot := autopilot.New(t.Context(), g.Session, autopilot.NewCourse(g.Track.Road()))
	require.NoError(t, pilot.Practise())
	require.NoError(t, pilot.Race(func() bool { return g.Telemetry.BestLap() != 0 }))
	return &replay.Recording{Setup: g.Setup(), Events: pilot.Events, End: g.Cycles() + bbc.ClockRate}
}

func TestTheMachineIsTheSameInBothViews(t *testing.T) {
	t.Parallel()
	var states []string
	for _, key := range []string{"z", "v"} { // The first does nothing.
		r := withGame(t).sized()
		r.tap("enter", key)
		require.Equal(t, key == "z", r.out.Scene != nil)
		require.Equal(t, key == "v", r.out.Picture != nil)
		r.Held = []string{"s"}
		r.driveOff("t", "q")
		r.hold(0.6, "l")
		r.hold(0.4, "r")
		r.hold(12, ";") // This ends in the fence.
		require.Positive(t, r.Status().Car.Crashes)
		states = append(states, r.savedState())
	}
	assert.Equal(t, states[0], states[1])
}

func TestTheViewAndCameraAreRemembered(t *testing.T) {
	t.Parallel()
	r := newRig(t, "", settings.Default()).sized()
	r.tap("l")
	cockpit := r.vertices()
	r.tap("n")
	assert.NotEqual(t, cockpit, r.vertices())
	r.tap("c")
	shot, err := os.Open(r.files("screenshots/*")[0])
	require.NoError(t, err)
	size, err := png.DecodeConfig(shot)
	require.NoError(t, err)
	require.NoError(t, shot.Close())
	assert.Equal(t, [2]int{480, 270}, [2]int{size.Width, size.Height})
	r.tap("v")

	again := r.onAnotherDay().sized()
	again.tap("l")
	assert.Nil(t, again.out.Scene)
	again.tap("n") // Asking for a camera goes back to the smooth view.
	assert.NotNil(t, again.out.Scene)
	assert.Equal(t, "chase", again.Settings.Picture.Camera)
	assert.Empty(t, append(r.warnings, again.warnings...))
}

func TestTheGamesTextScreensStayAsTheyAre(t *testing.T) {
	t.Parallel()
	r := withGame(t).sized()
	r.tap("c")
	r.wait(2)
	require.True(t, r.Status().InMenus)
	assert.Nil(t, r.out.Scene)
	assert.NotNil(t, r.out.Picture)
}

func TestEveryFrameIsNewWhileDrivingAndRewinding(t *testing.T) {
	t.Parallel()
	r := withGame(t).sized()
	r.tap("a")
	r.wait(12)
	for _, held := range [][]string{nil, {"r"}, nil, {"down"}} {
		r.Held = held
		r.wait(0.04)
		for range 50 {
			before := r.vertices()
			r.wait(frame.Seconds())
			require.False(t, slices.Equal(before, r.vertices()), "holding %v", held)
		}
	}
	r.Held = nil
	r.tap("p")
	paused := r.vertices()
	r.wait(1)
	assert.True(t, slices.Equal(paused, r.vertices()))
}

func TestAReplayIsSlowedAndScrubbedAndStillEndsTheSame(t *testing.T) {
	t.Parallel()
	recording := lapRecording(t)
	r := withGame(t).sized()
	r.drop("lap.rec", recording.Text())
	seconds := func() float64 { return float64(r.Status().Cycles) / bbc.ClockRate }
	length := float64(recording.End) / bbc.ClockRate
	dragTo := func(share float64) {
		bar := r.box("replay").Inset(12)
		r.Cursor = r.pixel(bar.At(share*bar.Width, 18))
		r.hold(2.5, "mouse:left")
		r.wait(0.02)
	}
	r.wait(10)
	dragTo(0.75)
	assert.InDelta(t, 0.75*length, seconds(), 0.3)
	dragTo(0.25)
	assert.InDelta(t, 0.25*length, seconds(), 0.3)
	assert.NotNil(t, r.out.Scene)

	r.tap("down", "down")
	assert.Contains(t, r.words(), "1/4 speed")
	from := seconds()
	r.wait(4)
	assert.InDelta(t, 1, seconds()-from, 0.02)
	r.tap("up", "up", "p")
	from = seconds()
	r.hold(1, "left")
	r.wait(1)
	assert.InDelta(t, -3, seconds()-from, 0.2)
	r.hold(1, "right")
	r.wait(1)
	assert.InDelta(t, 2, seconds()-from, 0.3)

	dragTo(1)
	plain := gametest.Start(t, "acornsoft", "Pinwheel", nil)
	plain.Inputs.Replay(recording.Source())
	plain.Run(r.Status().Cycles)
	assert.Equal(t, plain.Telemetry.Car(), r.Status().Car)
	assert.True(t, r.Status().Watching, "the recording has the controls after its last input too")
	assert.Empty(t, r.files("laps/*"), "somebody else's lap is not the player's best")
}

// pastLine reports whether the car has just gone some segments past the start line.
func (r *rig) pastLine(track *trackfile.Track, segments int) bool {
	past := laps.Index(track, r.Status().Car.Place) - track.StartSegment()
	return past >= segments && past < segments+5
}

// ghostVertices counts the vertices that the ghost adds to the picture.
func (r *rig) ghostVertices() int {
	r.tap("p")
	with := len(r.vertices())
	r.tap("g")
	without := len(r.vertices())
	r.tap("g", "p")
	return with - without
}

func TestARecordingCanBeRacedAgainst(t *testing.T) {
	t.Parallel()
	r := withGame(t).sized()
	r.drop("friend.rec", lapRecording(t).Text())
	r.tap("enter")
	for r.Status().Watching {
		runtime.Gosched()
		r.tap("p")
		require.Empty(t, r.warnings)
	}
	assert.Contains(t, r.words(), "will run beside you")
	r.tap("escape", "escape") // This ends any pause.
	assert.Zero(t, r.ghostVertices())

	track := gametest.Track(t, "Pinwheel")
	r.Pads = []controls.Pad{{Standard: true, Throttle: 1}}
	r.driveOff("pad:y", "pad:rb")
	r.driveAt(track, 50, func() bool { return r.pastLine(track, 5) })
	assert.Positive(t, r.ghostVertices())
}

// BenchmarkKeyToPicture measures, on a pretend clock, the time from pressing a steering key to the first
// frame that shows it. The car is standing, so nothing else moves. A change in the smooth view counts
// once something has moved by a whole pixel at 960×540. The host's own display adds to both alike.
func BenchmarkKeyToPicture(b *testing.B) {
	for _, view := range []string{settings.OriginalView, settings.SmoothView} {
		b.Run(view, func(b *testing.B) {
			r := withGame(b)
			r.Width, r.Height = 960, 540
			r.tap("enter")
			if view == settings.OriginalView {
				r.tap("v")
			}
			var delays []time.Duration
			for b.Loop() {
				for n := range 40 {
					r.tap("escape")
					r.choose("Start practice again")
					for range 3 * n { // Each press comes at another point in the engine's loop.
						r.pass(time.Millisecond)
					}
					delays = append(delays, r.timeKey("l"))
				}
			}
			slices.Sort(delays)
			b.ReportMetric(float64(delays[len(delays)/2].Milliseconds()), "median-ms")
			b.ReportMetric(float64(delays[len(delays)-1].Milliseconds()), "worst-ms")
		})
	}
}

// timeKey holds a key until the picture changes, with a frame in each millisecond.
func (r *rig) timeKey(key string) time.Duration {
	var changed func() bool
	if r.out.Scene == nil {
		before := slices.Clone(r.out.Picture.Pix)
		changed = func() bool { return !slices.Equal(before, r.out.Picture.Pix) }
	} else {
		before := r.vertices()
		changed = func() bool {
			now := r.out.Scene.Vertices
			// The steering wheel's mark is drawn last of all but the board, so the lists are compared from the end.
			for i := 1; i < 2000; i++ {
				from, to := before[len(before)-i], now[len(now)-i]
				if math.Hypot(float64(to.X-from.X), float64(to.Y-from.Y)) >= 1 {
					return true
				}
			}
			return false
		}
	}
	start := r.Now
	r.Held = []string{key}
	for !changed() {
		r.pass(time.Millisecond)
	}
	r.Held = nil
	return r.Now.Sub(start)
}
