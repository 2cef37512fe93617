//go:build linux

package main

import (
	"image"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	model "github.com/revs-emu/revs/internal/editor"
	"github.com/revs-emu/revs/internal/testkit/outside"
	"github.com/revs-emu/revs/trackfile/design"
)

// These are colours of the editor's screen.
const (
	planGround, profileGround = 0x132A21, 0x121B2C
	ready                     = 0x1C6E3C // the Drive button
)

// stroke presses the mouse at the first of some points, and drags it through the rest.
func (d *desktop) stroke(path ...image.Point) {
	var steps []string
	for i, p := range path {
		steps = append(steps, "mousemove", strconv.Itoa(p.X), strconv.Itoa(p.Y), "sleep", "0.06")
		if i == 0 {
			steps = append(steps, "sleep", "0.4", "mousedown", "1", "sleep", "0.6")
		}
	}
	d.xdotool(append(steps, "sleep", "0.4", "mouseup", "1", "sleep", "0.4")...)
}

func TestACircuitIsDrawnShapedDrivenAndSavedInTheWindow(t *testing.T) {
	disc := filepath.Join(t.TempDir(), "revs.ssd")
	require.NoError(t, os.WriteFile(disc, outside.File(t, "revs-acornsoft.ssd"), 0o600))
	d := newDesktop(t)
	out, err := d.command("revs", "setup", disc).CombinedOutput()
	require.NoError(t, err, "%s", out)
	file := filepath.Join(t.TempDir(), "drawn.toml")
	quit := d.play("Revs editor", "edit", file)
	d.see("the empty plan", planGround, whole)

	var saved []byte
	save := func(what string) *model.Plan {
		before := string(saved)
		d.waitFor(what+" to be saved", func() bool {
			d.press("ctrl+s")
			saved, _ = os.ReadFile(file) // It is not there until the first save.
			return string(saved) != before
		})
		doc, err := model.Open(file, saved, design.Options{})
		require.NoError(t, err)
		return doc.Plan()
	}

	// The loop is a rounded oblong, which starts in the middle of its lower side.
	var loop []image.Point
	for degrees := 90.0; degrees <= 450; degrees += 6 {
		y, x := math.Sincos(degrees * math.Pi / 180)
		reach := math.Pow(math.Pow(x, 4)+math.Pow(y, 4), -0.25)
		loop = append(loop, image.Pt(157+int(110*x*reach), 205+int(70*y*reach)))
	}
	d.stroke(loop...)
	d.see("the circuit", ready, whole)
	drawn := save("the loop")

	const handleColour = 0xF2F4F8
	var corner image.Point
	for y := 100; y < 205 && corner.X == 0; y++ { // This finds a corner's handle in the upper left of the plan.
		if row := d.find(handleColour, image.Rect(10, y, 110, y+1)); row.Dx() >= 6 && row.Dx() <= 10 {
			corner = row.Min.Add(image.Pt(3, 2))
		}
	}
	require.NotZero(t, corner, "there is no corner")
	d.stroke(corner, corner.Sub(image.Pt(3, 10)), corner.Sub(image.Pt(6, 20)))
	dragged := save("the corner")
	assert.Greater(t, dragged.Length, drawn.Length+10, "the corner was dragged outwards")

	d.stroke(image.Pt(503, 95)) // This is the tab for the hills.
	d.see("the profile", profileGround, whole)
	d.stroke(image.Pt(470, 260), image.Pt(470, 250), image.Pt(470, 230))

	d.press("d")
	d.waitFor("the question", func() bool { return d.find(planGround, whole).Empty() })
	d.press("Return") // A newcomer gets the aids, so that one key drives.
	d.waitFor("the game's title", func() bool {
		title := d.xdotool("getwindowname", d.window)
		return strings.Contains(title, "My Circuit") && !strings.Contains(title, "editor")
	})
	d.waitFor("the smooth view", d.showsSmoothView)
	const figureColour = 0xF6F6F2
	speed := image.Rect(210, 378, 254, 402)
	d.see("the speed", figureColour, speed)
	oneFigure := d.find(figureColour, speed).Dx()
	d.xdotool("keydown", "Up")
	d.waitFor("a speed of two figures", func() bool { return d.find(figureColour, speed).Dx() > oneFigure*3/2 })
	d.xdotool("keyup", "Up")
	d.press("e")
	d.see("the editor again", ready, whole)

	low, high := math.Inf(1), math.Inf(-1)
	for _, sample := range save("the hill").Samples {
		low, high = min(low, sample.Height), max(high, sample.Height)
	}
	assert.Greater(t, high-low, 2.0, "a hill was raised")
	quit(0)

	test := d.command("revs", "test", file)
	test.Dir = t.TempDir()
	out, err = test.CombinedOutput()
	require.NoError(t, err, "%s\n%s", out, saved)
}
