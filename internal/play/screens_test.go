package play_test

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/draw"

	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play"
	"github.com/revs-emu/revs/internal/play/controls"
	"github.com/revs-emu/revs/internal/play/ui"
	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/design"
)

const rowHeight = 34

func TestTheFirstQuestionIsAskedOnce(t *testing.T) {
	t.Parallel()
	r := atFirstStart(t)
	assert.Contains(t, r.words(), "> I am new to Revs")
	assert.Contains(t, r.onAnotherDay().words(), "> I am new to Revs", "it has not been answered")
	r.tap("enter")

	again := r.onAnotherDay()
	assert.Contains(t, again.words(), "> Silverstone")
	again.tap("enter")
	assert.Contains(t, again.words(), "Hold ↑ to drive off. Steer with ← and →.")
	again.Held = []string{"up"}
	again.until("third gear", 30, func() bool { return again.Status().Car.Gear == 3 })
}

func TestAClickSelectsATrackAndHoveringDoesNot(t *testing.T) {
	t.Parallel()
	r := newRig(t, "", settings.Default())
	list, buttons := r.box("list"), r.box("buttons")
	r.click(list.At(50, 1.5*rowHeight))
	for y := list.Y; y < buttons.Y; y += 10 {
		r.Cursor = complex(list.X+50, y)
		r.wait(0.02)
	}
	assert.Equal(t, "Revs", r.out.Title)
	r.click(buttons.At(0.3*buttons.Width, 20)) // Look round
	assert.Equal(t, "Larkfield - scout (not Revs)", r.out.Title)
}

// withManyTracks returns a picker of 100 tracks, named "Circuit 1" and so on, and our own four.
func withManyTracks(t *testing.T) *rig {
	r := newRig(t, "", settings.Default())
	pinwheel := library.BuiltIn()[0].Bytes()
	for i := range 100 {
		name := fmt.Sprint("Circuit ", i+1)
		data := bytes.Replace(pinwheel, []byte("Pinwheel"), fmt.Appendf(nil, "%08d", i), 1)
		track, err := trackfile.Parse(data)
		require.NoError(t, err)
		r.Library.Tracks = append(r.Library.Tracks, library.Track{Track: track, Name: name})
	}
	r.App = play.New(t.Context(), r.Host)
	r.wait(0.02)
	return r
}

func TestThePickerScrollsAndSearches(t *testing.T) {
	t.Parallel()
	r := withManyTracks(t)
	r.tap("end")
	assert.Contains(t, r.words(), "> Corvane")
	r.tap("home", "pagedown")
	assert.Contains(t, r.words(), "> Circuit 13:")
	r.tap("mouse:wheel_down", "mouse:wheel_down", "mouse:wheel_down")
	assert.Contains(t, r.words(), "| Circuit 19:")
	r.hold(2, "down")
	assert.Regexp(t, "> Circuit [23][0-9]:", r.words(), "a held key repeats")

	r.tap("/")
	r.Typed = []rune("ala")
	r.tap("a", "l") // These are otherwise the keys that start a game.
	assert.Contains(t, r.words(), "No track has that in its name.")
	r.tap("backspace", "backspace", "backspace")
	r.Typed = []rune("7 CIRC")
	r.wait(0.02)
	r.tap("down", "down")
	assert.Regexp(t, `\| Circuit 7:.*\| Circuit 17:`, r.words())
	assert.NotContains(t, r.words(), "Circuit 18")
	r.moveTo("Circuit 71")
	r.tap("escape")
	assert.Regexp(t, `\| Circuit 70:.*> Circuit 71:`, r.words(), "the choice outlasts the search")
	r.tap("l")
	assert.Equal(t, "Circuit 71 - scout (not Revs)", r.out.Title)
}

func TestAFingerScrollsSearchesAndStarts(t *testing.T) {
	t.Parallel()
	r := withManyTracks(t)
	r.Width, r.Height, r.Density = 1170, 2250, 3
	r.touch(0.1, 1+1i)
	list := r.box("list")
	for y := 200.0; y >= 20; y -= 10 {
		r.Touches = []complex128{r.pixel(list.At(50, y))}
		r.wait(0.02)
	}
	r.Touches = nil
	r.wait(0.04)
	assert.Regexp(t, `list: 4 104 44 \| Circuit 5:`, r.words(), "it has scrolled by four rows, and selected nothing")

	r.AskText = func(string, string) (string, bool) { return "tor", true }
	r.touch(0.1, middle(r.box("search")))
	assert.Contains(t, r.words(), "> High Tor")
}

func TestSettingsAreSavedAmongThePlayersComments(t *testing.T) {
	t.Parallel()
	home := t.TempDir()
	path := filepath.Join(home, "settings.toml")
	const before = "# Mine.\nversion = 1\n\n[steering]\nsensitivity = 1.1 # just right\n"
	require.NoError(t, os.WriteFile(path, []byte(before), 0o600))
	r := newRig(t, home, settings.Default()).onAnotherDay()
	r.tap("s")
	r.moveTo("Sensitivity: 110%")
	r.tap("right")
	r.choose("Sound", "Braking")

	after, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.True(t, strings.HasPrefix(string(after), strings.Replace(before, "1.1", "1.25", 1)), "%s", after)
	saved := r.onAnotherDay().Settings
	assert.True(t, saved.Window.Mute)
	assert.True(t, saved.Aids.Brakes)
	assert.False(t, saved.Aids.Gears)
	assert.Empty(t, r.warnings)
}

func TestAKeyIsBoundByPressingIt(t *testing.T) {
	t.Parallel()
	r := newRig(t, "", settings.Default())
	r.Pads = []controls.Pad{{Standard: true}}
	r.tap("s")
	r.choose("Keys and buttons", "Gear up")
	r.tap("t")
	assert.Contains(t, r.words(), "> Gear up: T  or  pad RB", "the pad keeps its button")
	assert.Contains(t, r.words(), `There is no key for "Starter".`)
	r.choose("Starter")
	r.tap("capslock")
	assert.Contains(t, r.words(), "That key cannot be used")
	r.tap("alt+enter") // This would otherwise change to full screen.
	r.choose("Steer harder")
	r.click(400 + 300i)
	r.choose("Gear down")
	r.tap("control")
	r.choose("Ghost")
	r.tap("pad:b") // This would otherwise go back.
	r.choose("Pause")
	r.tap("escape")

	saved := r.onAnotherDay().Settings
	assert.Equal(t, settings.Key{Modifier: "alt", Name: "enter"}, saved.Bindings[settings.Starter][0])
	assert.Equal(t, settings.Key{Name: "mouse:left"}, saved.Bindings[settings.SteerHarder][0])
	assert.Equal(t, settings.Key{Name: "control"}, saved.Bindings[settings.GearDown][0])
	assert.Equal(t, []settings.Key{{Name: "pad:b"}, {Name: "g"}}, saved.Bindings[settings.Ghost])
	assert.Equal(t, settings.Default().Bindings[settings.Pause], saved.Bindings[settings.Pause])
	assert.Empty(t, saved.Unbound())

	r.choose("Go back to the usual keys")
	assert.Equal(t, settings.Default().Bindings, r.onAnotherDay().Settings.Bindings)
}

func TestAxesAreChosenByMovingThem(t *testing.T) {
	t.Parallel()
	r := newRig(t, "", settings.Default())
	wheel, pedals := []float64{0, 0}, []float64{-1, 0, -1} // The brake reads 0 until it is touched.
	r.Pads = []controls.Pad{{Name: `Pedals "R"`, Axes: pedals}, {Name: "Wheel", Axes: wheel}}
	move := func(axis *float64, through ...float64) {
		for _, value := range through {
			*axis = value
			r.wait(0.04)
		}
	}
	r.tap("s")
	r.choose("Wheel and pedals", "Steering")
	move(&wheel[1], -0.2, -0.6, -0.3, 0)
	r.choose("Throttle")
	move(&pedals[2], -0.5, 1, 0, -1)
	r.choose("Brake")
	move(&pedals[1], 0.98, 0.2, -1, 0, 1)

	again := r.onAnotherDay()
	again.Pads = r.Pads
	again.tap("s")
	again.choose("Wheel and pedals")
	wheel[1], pedals[2], pedals[1] = 0.5, 1, 0
	again.wait(0.04)
	assert.Contains(t, again.words(), "Steering: axis 1 -50% | Throttle: axis 2 100% | Brake: axis 1 48%")
}

func TestSavedStatesAreListedWithPictures(t *testing.T) {
	t.Parallel()
	r := withAids(t)
	r.tap("enter", "5")
	r.Held = []string{"up"}
	r.wait(8)
	r.tap("5")
	r.Held = nil
	require.NoError(t, os.WriteFile(strings.Replace(r.files("states/*/*")[0], "0001", "0003", 1), []byte("x"), 0o600))

	again := r.onAnotherDay()
	again.tap("9")
	assert.Regexp(t, `State 3: It cannot be read.* State 2: Practice, .* State 1: Practice, 3\.8 km`, again.words())
	picture := again.pictures["list"]
	red, _, blue, _ := picture.At(picture.Rect.Min.X+70, picture.Rect.Min.Y+66).RGBA()
	assert.Greater(t, blue, red+0x4000, "the second row's picture has a sky")
	again.choose("State 1")
	assert.Zero(t, again.Status().Car.Speed)
	again.tap("escape")
	again.choose("Saved states", "State 2")
	assert.Greater(t, again.Status().Car.KPH(), 80.0)
}

// visitEveryScreen calls look on each screen in turn.
func visitEveryScreen(r *rig, look func(name string)) {
	look("the question")
	r.tap("enter")
	look("the picker")
	r.drop("bad.toml", []byte("version = 1\nname = \"x\"\nroad = [ { straight = 1 } ]"))
	look("an error")
	r.Server = "http://127.0.0.1" // Nothing is downloaded.
	r.tap("left", "left", "left", "enter")
	look("more tracks")
	r.tap("escape", "right", "right", "right")
	r.tap("s")
	look("the settings")
	r.choose("Wheel and pedals")
	look("the wheel")
	r.tap("escape")
	r.choose("Keys and buttons")
	look("the keys")
	r.tap("enter")
	look("a key being bound")
	r.tap("escape", "escape", "escape", "h")
	look("help")
	r.tap("escape", "c")
	r.wait(2)
	look("the game's own menu")
	r.tap("escape")
	r.choose("Choose a track")
	r.tap("r")
	look("a race's choices")
	r.tap("enter")
	r.await("the grid", func() bool { return r.Status().OnTheGrid })
	r.wait(0.5)
	r.tap("o", "5")
	look("the grid")
	r.tap("v")
	look("the original picture")
	r.tap("escape")
	look("the menu")
	r.choose("Saved states")
	look("the saved states")
	r.tap("escape", "escape", "v", "shift+x")
	look("a question")
	r.choose("Yes, retire")
	r.until("the results", 200, r.says("You did not finish"))
	look("the results")
	r.drop("mine.toml", design.Example("A name as long as any"))
	look("practice")
}

func overlap(a, b ui.Box) bool {
	a = a.Inset(0.01)
	return a.X < b.Right() && b.X < a.Right() && a.Y < b.Bottom() && b.Y < a.Bottom()
}

// The sizes of windows, in pixels, and whether they are touched.
var windowSizes = map[string]struct {
	width, height int
	density       float64
	touched       bool
}{
	"small":          {360, 300, 1, false},
	"large":          {1920, 1080, 1, false},
	"tall":           {500, 1000, 1, false},
	"phone":          {780, 1500, 2, true},
	"phone sideways": {1500, 700, 2, true},
}

// With REVS_SCREENS set to a folder, this also leaves a picture of each screen there.
func TestNothingOverlapsAtAnySize(t *testing.T) {
	t.Parallel()
	for sizeName, size := range windowSizes {
		t.Run(sizeName, func(t *testing.T) {
			t.Parallel()
			r := atFirstStart(t)
			r.Width, r.Height, r.Density = size.width, size.height, size.density
			page, _ := ui.Fit(size.width, size.height, size.density)
			count := 0
			visitEveryScreen(r, func(name string) {
				if size.touched {
					r.touch(0.02, 0)
				}
				r.wait(0.02)
				count++
				r.keepPicture(fmt.Sprintf("%s %02d %s", sizeName, count, name))
				for i, a := range r.out.Layers {
					fits := a.Box.Bottom() < page.Height+0.01 && a.Box.Right() < page.Width+0.01
					assert.True(t, fits && a.Box.Height >= 20, "%s of %s has no room: %v", a.Slot, name, a.Box)
					for _, b := range r.out.Layers[:i] {
						isBeneath := b.Slot == "background" || b.Slot == "map" && a.Slot == "cars"
						assert.False(t, !isBeneath && overlap(a.Box, b.Box), "%s covers %s in %s", a.Slot, b.Slot, name)
					}
				}
			})
		})
	}
}

// keepPicture draws the frame as a window would, if pictures have been asked for.
func (r *rig) keepPicture(name string) {
	folder := os.Getenv("REVS_SCREENS")
	if folder == "" {
		return
	}
	shot := image.NewRGBA(image.Rect(0, 0, r.Width, r.Height))
	draw.Draw(shot, shot.Rect, image.Black, image.Point{}, draw.Src)
	if r.out.Scene != nil {
		draw.Draw(shot, r.out.View, r.out.Scene.Paint(), image.Point{}, draw.Src)
	} else if still := r.out.Picture; still != nil {
		draw.NearestNeighbor.Scale(shot, r.out.View, &still.Paletted, still.Rect, draw.Src, nil)
	}
	for _, layer := range r.out.Layers {
		painted := layer.Paint(r.out.Scale, nil)
		draw.Draw(shot, painted.Rect, painted, painted.Rect.Min, draw.Over)
	}
	var encoded bytes.Buffer
	require.NoError(r.t, png.Encode(&encoded, shot))
	require.NoError(r.t, os.WriteFile(filepath.Join(folder, name+".png"), encoded.Bytes(), 0o600))
}
