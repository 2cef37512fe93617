package editorscreen

import (
	"bytes"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/play/ui"
	"github.com/revs-emu/revs/internal/scene/flat"
	"github.com/revs-emu/revs/trackfile/design"
)

// rig is a screen in a pretend window, and is also its host.
type rig struct {
	Host
	*Screen
	t       testing.TB
	page    ui.Page
	scale   float64
	pointer ui.Pointer
	changes int
	droveAt float64
	file    File
}

func (r *rig) Changed()                              { r.changes++ }
func (r *rig) Drive(at float64)                      { r.droveAt = at }
func (r *rig) File() File                            { return r.file }
func (r *rig) Message(*ui.Page) ui.Text              { return ui.Text{} }
func (r *rig) AskText(string, string) (string, bool) { return "", false }

func newRig(t testing.TB, width, height int, source []byte) *rig {
	t.Helper()
	r := &rig{t: t, file: File{Unsaved: true}}
	r.Screen = New(r)
	r.page.Box, r.scale = ui.Fit(width, height, 1)
	if source != nil {
		require.NoError(t, r.Open("track.toml", source, design.Options{}))
	}
	r.frame(ui.Input{})
	return r
}

// frame updates the screen twice, as the app does.
func (r *rig) frame(in ui.Input) {
	in.Pointer = r.pointer
	r.pointer.Tapped = false
	for i, input := range []ui.Input{in, {Pointer: r.pointer}} {
		r.page.Repeat = i > 0
		r.page.Input, r.page.Layers = input, nil
		r.Update(&r.page)
	}
}

// hold presses at the first of some points, and moves through the rest.
func (r *rig) hold(path ...complex128) {
	for _, at := range path {
		r.pointer = ui.Pointer{At: at, From: path[0], Down: true}
		r.frame(ui.Input{})
		if r.lastDrag != nil {
			r.lastDrag.Wait()
			r.frame(ui.Input{})
		}
	}
}

func (r *rig) drag(path ...complex128) {
	r.hold(path...)
	r.pointer.Down, r.pointer.Tapped = false, len(path) == 1
	r.frame(ui.Input{})
}

func (r *rig) press(key string) { r.frame(ui.Input{Shortcuts: []string{key}}) }

func (r *rig) enter(text string) {
	r.frame(ui.Input{Typed: text})
	r.press("enter")
}

func (r *rig) layer(slot string) ui.Layer {
	for _, l := range r.page.Layers {
		if l.Slot == slot {
			return l
		}
	}
	require.Fail(r.t, "there is no "+slot)
	return ui.Layer{}
}

func (r *rig) apex(piece int) complex128 { return r.beside(r.lap.at(r.lap.middleOf(piece)), 0) }

// paint paints every layer, and keeps the picture if REVS_SCREENS names a folder.
func (r *rig) paint(name string) {
	shot := image.NewRGBA(r.page.Box.Pixels(r.scale))
	for _, l := range r.page.Layers {
		painted := l.Paint(r.scale, nil)
		draw.Draw(shot, painted.Rect, painted, painted.Rect.Min, draw.Over)
	}
	if folder := os.Getenv("REVS_SCREENS"); folder != "" {
		require.NoError(r.t, os.WriteFile(filepath.Join(folder, name+".png"), encode(r.t, shot), 0o600))
	}
}

func encode(t testing.TB, picture image.Image) []byte {
	t.Helper()
	var data bytes.Buffer
	require.NoError(t, png.Encode(&data, picture))
	return data.Bytes()
}

var example = design.Example("Misty Vale")

func TestALoopBecomesACircuitOfItsLength(t *testing.T) {
	r := newRig(t, 1280, 720, nil)
	const radius = 400
	var path []complex128
	for degrees := 0.0; degrees < 350; degrees += 5 {
		path = append(path, r.camera.toPage(cmplx.Rect(radius, degrees*math.Pi/180)))
	}
	r.drag(path[:3]...)
	assert.Nil(t, r.Source(), "a short stroke is not a loop")
	r.press("ctrl+z")
	r.drag(path...)
	require.NotNil(t, r.Source(), r.said)
	assert.InEpsilon(t, 2*math.Pi*radius, r.lap.Length, 0.05)
	assert.False(t, r.lap.Clockwise)
	assert.Equal(t, 1, r.changes)
}

func TestADragIsOneStepAndCanBeGivenUp(t *testing.T) {
	r := newRig(t, 1280, 720, example)
	from := r.apex(3)
	r.hold(from, from+10, from+20)
	assert.Equal(t, example, r.Source(), "half a drag is not the document")
	r.frame(ui.Input{Back: true})
	r.drag(from + 20)
	assert.Equal(t, example, r.Source())
	assert.False(t, r.Asking())

	r.drag(from, from+10, from+20)
	assert.InDelta(t, 0, cmplx.Abs(r.apex(3)-from-20), 6, "the corner follows the pointer")
	assert.Equal(t, 1, r.changes)
	dragged := r.Source()
	r.press("ctrl+z")
	assert.Equal(t, example, r.Source())
	r.press("ctrl+y")
	assert.Equal(t, dragged, r.Source())
	r.press("d")
	assert.Equal(t, 3, r.lap.pieceAt(r.droveAt))
}

func TestTheProfileFollowsTheLapsLengthInADrag(t *testing.T) {
	r := newRig(t, 1280, 720, example)
	before := r.lap.Length
	r.hold(r.apex(3), r.apex(3)+30)
	assert.Greater(t, r.lap.Length, before)
	assert.InDelta(t, r.lap.Length, r.profile.length, 0)
}

func TestARadiusIsDraggedAndTyped(t *testing.T) {
	r := newRig(t, 1280, 720, example)
	r.drag(r.apex(1))
	h := r.handles()[1]
	require.Equal(t, radiusTarget, h.kind)
	r.drag(h.at, h.at+(h.at-h.anchor)/2)
	assert.Greater(t, r.lap.Pieces[1].Radius, 75.0)

	form := r.layer("form").Box
	r.drag(form.At(0.66*form.Width, 40))
	r.enter("1,5")
	assert.Contains(t, r.layer("dialog words").Key, "not a number")
	r.enter("55 m")
	assert.False(t, r.Asking())
	assert.InDelta(t, 55, r.lap.Pieces[1].Radius, 0.1)
}

func TestAHillStopsAtItsLimitAndSaysWhy(t *testing.T) {
	r := newRig(t, 1280, 720, example)
	joint := r.lap.Pieces[4].Distance
	before := r.lap.At(joint).Height
	from := r.profile.toPage(joint, before)
	r.hold(from, from-500i)
	assert.Greater(t, r.lap.At(joint).Height, before+3)
	assert.Contains(t, r.layer("help").Key, "no further")
}

func TestZoomingKeepsTheGroundUnderThePointer(t *testing.T) {
	r := newRig(t, 1280, 720, example)
	at := r.camera.box.At(100, 100)
	ground, zoom := r.camera.toGround(at), r.camera.zoom
	r.pointer.At = at
	r.frame(ui.Input{Scroll: -2})
	assert.Greater(t, r.camera.zoom, zoom)
	assert.InDelta(t, 0, cmplx.Abs(r.camera.toGround(at)-ground), 1e-6)

	r.press("f")
	for _, apart := range []complex128{20, 40} {
		r.pointer = ui.Pointer{Down: true, Pinching: true, From: at, At: at - apart, Second: at + apart}
		r.frame(ui.Input{})
	}
	assert.InEpsilon(t, 2*zoom, r.camera.zoom, 1e-6)
	assert.InDelta(t, 0, cmplx.Abs(r.camera.toGround(at)-ground), 1e-6)
}

func TestAPictureIsScaledByAKnownDistance(t *testing.T) {
	r := newRig(t, 1280, 720, nil)
	data := encode(t, image.NewGray(image.Rect(0, 0, 400, 300)))
	assert.True(t, IsPicture(data))
	assert.False(t, IsPicture(example))
	require.ErrorContains(t, r.Trace("cut.png", data[:60]), "cut.png: the picture cannot be read")
	require.ErrorContains(t, r.Trace("huge.gif", []byte("GIF89a\xff\xff\xff\xff\x00\x00\x00")), "shrink it")
	require.NoError(t, r.Trace("map.png", data))
	r.frame(ui.Input{})
	box := r.backdrop.box(&r.camera)
	r.drag(box.At(0, 200), box.At(box.Width/4, 200))
	r.enter("250")
	assert.InEpsilon(t, 2.5, r.backdrop.pitch, 1e-6, "100 pixels are 250 m")
	r.paint("picture")
}

func TestNothingOverlapsAtAnySize(t *testing.T) {
	for _, size := range []image.Point{{360, 640}, {640, 340}, {360, 340}, {590, 416}, {850, 600}, {1280, 720}} {
		r := newRig(t, size.X, size.Y, nil)
		r.page.Touch = size.X == 360 || size.Y == 340
		check := func(name string) {
			r.frame(ui.Input{})
			r.paint(fmt.Sprint(size.X, "x", size.Y, "-", name))
			for i, a := range r.page.Layers {
				pixels := a.Box.Pixels(1)
				fits := pixels.In(r.page.Box.Pixels(1)) && a.Box.Height >= 20
				assert.True(t, fits, "%s of %s has no room at %v: %v", a.Slot, name, size, a.Box)
				for _, b := range r.page.Layers[:i] {
					apart := b.Slot == "background" || b.Slot == "dialog" || !pixels.Overlaps(b.Box.Pixels(1)) ||
						strings.HasPrefix(a.Slot, "dialog") && !strings.HasPrefix(b.Slot, "dialog")
					assert.True(t, apart, "%s covers %s in %s at %v", a.Slot, b.Slot, name, size)
				}
			}
		}
		check("start")
		require.NoError(t, r.Open("", example, design.Options{}))
		r.SetTest(Test{Summary: "Failed", Failed: true, Pins: []Pin{{At: 600, Words: "it crashed", Cure: "ease it"}}})
		for tab := range viewTab + 1 {
			r.showTab(tab)
			check(fmt.Sprint("tab", tab))
		}
		r.showMenu()
		check("menu")
	}
}

// BenchmarkDragFrame measures all that the processor does for a move of a drag on Corvane. frame-ms is the
// part that holds up the window: the triangles of the plan, the profile and the view, and the painting of every
// other layer that has changed. The rest is the edit, which runs in a goroutine between frames.
func BenchmarkDragFrame(b *testing.B) {
	source, err := os.ReadFile("../../../tracks/corvane.toml")
	require.NoError(b, err)
	for name, offset := range map[string]complex128{"near": 0, "at a limit": 600} {
		b.Run(name, func(b *testing.B) {
			r := newRig(b, 1280, 720, source)
			from := r.apex(13)
			r.hold(from, from+offset+10)
			keys, pictures := map[string]string{}, map[string]*image.RGBA{}
			var list flat.List
			var inFrames time.Duration
			for i := 0.0; b.Loop(); i++ {
				began := time.Now()
				r.pointer.At = from + offset + cmplx.Rect(10, i/7)
				r.frame(ui.Input{})
				for _, l := range r.page.Layers {
					switch {
					case keys[l.Slot] == l.Key:
					case l.Drawing != nil:
						l.Triangles(r.scale, &list)
					default:
						pictures[l.Slot] = l.Paint(r.scale, pictures[l.Slot])
					}
					keys[l.Slot] = l.Key
				}
				inFrames += time.Since(began)
				r.lastDrag.Wait()
			}
			require.NotEqual(b, source, r.doc.Text())
			require.Equal(b, offset != 0, r.stopped != "")
			b.ReportMetric(inFrames.Seconds()*1000/float64(b.N), "frame-ms")
		})
	}
}
