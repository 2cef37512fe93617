package play_test

import (
	"image"
	"math"
	"math/cmplx"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game/laps"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/saves"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play"
	"github.com/revs-emu/revs/internal/play/ui"
	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/internal/testkit/outside"
	"github.com/revs-emu/revs/trackfile"
)

// speaker has room for whatever it is given, and counts it.
type speaker struct{ samples int }

func (s *speaker) Play(samples []int16) { s.samples += len(samples) }
func (s *speaker) Queued() int          { return 1440 }
func (s *speaker) Working() bool        { return true }

// rig is an app with a pretend window and clock. The window has no size, and so no smooth view, until a
// test gives it one.
type rig struct {
	*play.App
	play.Input
	t        testing.TB
	home     string
	out      play.Output
	speaker  speaker
	warnings []string
	pictures map[string]*image.RGBA
}

const frame = time.Second / 50

// newRig has an empty library, unless it is given a home.
func newRig(t testing.TB, home string, s *settings.Settings) *rig {
	t.Helper()
	if home == "" {
		home = t.TempDir()
	}
	r := &rig{t: t, home: home, pictures: map[string]*image.RGBA{}}
	lib, err := library.OpenIn(home)
	require.NoError(t, err)
	r.Now = time.Unix(1, 0)
	r.App = play.New(t.Context(), play.Host{
		Library: lib, Store: saves.Dir(home), Speaker: &r.speaker, Settings: s, Install: lib.Install,
		SaveSetting: settings.FileIn(home).Save,
		Warn:        func(text ...string) { r.warnings = append(r.warnings, text...) },
	})
	r.wait(0.02)
	return r
}

// withGame has both engines and the six tracks. Its player drives as in 1985, and Silverstone is chosen.
func withGame(t testing.TB) *rig {
	t.Helper()
	r := atFirstStart(t)
	r.tap("down", "enter")
	return r
}

// withAids is like withGame, but its player is new to Revs.
func withAids(t testing.TB) *rig {
	t.Helper()
	r := atFirstStart(t)
	r.tap("enter")
	return r
}

// atFirstStart has just installed the game, and is being asked whether it is new to it.
func atFirstStart(t testing.TB) *rig {
	t.Helper()
	r := newRig(t, "", settings.Default())
	for _, disc := range []string{"revs-acornsoft.ssd", "revs-plus.ssd"} {
		r.drop(disc, outside.File(t, disc))
	}
	return r
}

// onAnotherDay starts again with the same library and settings.
func (r *rig) onAnotherDay() *rig {
	r.t.Helper()
	saved, err := settings.FileIn(r.home).Load()
	require.NoError(r.t, err)
	return newRig(r.t, r.home, saved)
}

// moveTo presses down until the list's selected row starts with a label.
func (r *rig) moveTo(label string) {
	r.t.Helper()
	for presses := 0; !r.says("> " + label)(); presses++ {
		require.Less(r.t, presses, 50, "there is no %q in %s", label, r.words())
		r.hold(frame.Seconds(), "down")
		r.wait(frame.Seconds())
	}
}

// choose moves to each row in turn, and accepts it.
func (r *rig) choose(labels ...string) {
	r.t.Helper()
	for _, label := range labels {
		r.moveTo(label)
		r.tap("enter")
	}
}

// await shows frames until work in the background has made something so. It lets almost no game time pass.
func (r *rig) await(what string, done func() bool) {
	r.t.Helper()
	for start := time.Now(); !done(); time.Sleep(5 * time.Millisecond) {
		require.Less(r.t, time.Since(start), 2*time.Minute, "waiting for %s; the screen says %q", what, r.words())
		r.pass(time.Microsecond)
	}
}

// box returns where a layer is on the page.
func (r *rig) box(slot string) ui.Box {
	r.t.Helper()
	i := slices.IndexFunc(r.out.Layers, func(l ui.Layer) bool { return l.Slot == slot })
	require.GreaterOrEqual(r.t, i, 0, "there is no %s in %s", slot, r.words())
	return r.out.Layers[i].Box
}

// pixel returns the pixel at a point of the page.
func (r *rig) pixel(at complex128) complex128 { return at * complex(r.out.Scale, 0) }

// click clicks on a point of the page.
func (r *rig) click(at complex128) {
	r.Cursor = r.pixel(at)
	r.tap("mouse:left")
}

// touch puts a finger on a point of the page for a while.
func (r *rig) touch(seconds float64, at complex128) {
	r.Touches = append(r.Touches, r.pixel(at))
	r.wait(seconds)
	r.Touches = r.Touches[:len(r.Touches)-1]
	r.wait(2 * frame.Seconds())
}

func middle(b ui.Box) complex128 { return b.At(b.Width/2, b.Height/2) }

func (r *rig) wait(seconds float64) {
	for range int(math.Round(seconds / frame.Seconds())) {
		r.pass(frame)
	}
}

// pass lets some time go by, and shows one frame.
func (r *rig) pass(elapsed time.Duration) {
	r.Now = r.Now.Add(elapsed)
	r.Advance(r.Now)
	r.out = r.Update(r.Input)
	r.Typed = nil
	r.Dropped = nil
}

func (r *rig) until(what string, seconds int, done func() bool) {
	r.t.Helper()
	for i := 0; !done(); i++ {
		require.Less(r.t, i, seconds*50, "waiting for %s; the screen says %q", what, r.words())
		r.wait(frame.Seconds())
	}
}

// hold holds some keys for a while.
func (r *rig) hold(seconds float64, keys ...string) {
	was := r.Held
	r.Held = slices.Concat(keys, was)
	r.wait(seconds)
	r.Held = was
}

// tap presses each key in turn, for a frame.
func (r *rig) tap(keys ...string) {
	for _, key := range keys {
		r.hold(frame.Seconds(), strings.Split(key, "+")...)
		r.wait(0.3)
	}
}

func (r *rig) drop(name string, data []byte) {
	r.Dropped = []launch.File{{Name: name, Data: data}}
	r.wait(0.04)
}

// words gives what the layers are showing, and makes sure that they can be painted.
func (r *rig) words() (text string) {
	for _, l := range r.out.Layers {
		r.pictures[l.Slot] = l.Paint(0.7, r.pictures[l.Slot])
		text += l.Slot + ": " + l.Key + "\n"
	}
	return text
}

func (r *rig) says(words string) func() bool {
	return func() bool {
		for _, l := range r.out.Layers {
			if strings.Contains(l.Key, words) {
				return true
			}
		}
		return false
	}
}

func (r *rig) files(pattern string) []string {
	names, err := filepath.Glob(filepath.Join(r.home, pattern))
	require.NoError(r.t, err)
	return names
}

// driveOff does as the hints say, with some keys for the starter and a gear up, while the throttle is held.
func (r *rig) driveOff(starter, gearUp string) {
	r.t.Helper()
	was := r.Held
	r.Held = append([]string{starter}, was...)
	r.until("the motor", 30, func() bool { return r.Status().Car.Running })
	r.Held = was
	r.wait(1)
	r.tap(gearUp)
	r.until("the car to move", 10, func() bool { return r.Status().Car.Speed > 8 })
}

// driveAt follows the middle of the road with a pad, at a speed in units a loop, until done.
func (r *rig) driveAt(track *trackfile.Track, speed float64, done func() bool) {
	_, _, centre := racing.Verges(track.Road())
	r.until("the drive to end", 400, func() bool {
		r.Pads[0].Stick = r.steering(track, centre)
		r.Pads[0].Throttle = max(0, min((speed-r.Status().Car.Forward)/10, 1))
		return done()
	})
}

// steering returns the stick's travel that follows the middle of the road.
func (r *rig) steering(track *trackfile.Track, centre racing.Ring) float64 {
	const lookAhead, wheelbase = 6, 64
	car := r.Status().Car
	way := (centre.At(laps.Index(track, car.Place)+lookAhead) - racing.Plan(car.Position)) * cmplx.Rect(1, -car.Heading)
	wheels := 2 * imag(way) / real(way*cmplx.Conj(way)) * wheelbase
	return math.Copysign(0.08+math.Sqrt(math.Abs(wheels))*256/100*0.92, wheels)
}
