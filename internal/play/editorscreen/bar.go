package editorscreen

import (
	"fmt"
	"image/color"
	"slices"

	"github.com/revs-emu/revs/internal/play/ui"
)

// The colours of a button under the pointer, and of the one that drives.
var (
	hovered  = color.RGBA{0x2C, 0x3B, 0x5A, 0xFF}
	inviting = color.RGBA{0x1C, 0x6E, 0x3C, 0xFF}
	faint    = color.RGBA{0x58, 0x64, 0x7A, 0xFF}
)

// command is a button in a bar.
type command struct {
	label, help string
	// keys are the shortcuts that press it.
	keys []string
	do   func()
	// off greys it out, and lit shows it as the one that is chosen.
	off, lit, inviting bool
}

const barTextSize = 14

// barWidth returns the width in which some commands have room to spare.
func barWidth(commands []command) (width float64) {
	for _, c := range commands {
		width += ui.TextWidth(c.label, barTextSize) + 30
	}
	return width
}

// showBar runs a row of buttons that fills a box.
func (s *Screen) showBar(p *ui.Page, slot string, box ui.Box, commands []command) {
	const between = 4
	spare := (box.Width + between - barWidth(commands)) / float64(len(commands))
	boxes := make([]ui.Box, len(commands))
	colours := make([]color.RGBA, len(commands))
	key := ""
	rest := box
	for i, c := range commands {
		boxes[i] = rest.TakeLeft(barWidth(commands[i:i+1])+spare-between, between)
		over := s.pointsAt(p, boxes[i])
		if over {
			s.help = c.help
		}
		switch {
		case c.lit:
			colours[i] = ui.Selected
		case over && !c.off:
			colours[i] = hovered
		case c.inviting && !c.off:
			colours[i] = inviting
		default:
			colours[i] = ui.Panel
		}
		key += fmt.Sprint(c.label, " ", c.off, colours[i], " ")
		if (p.Tapped(boxes[i]) || s.pressed(p, c.keys...)) && !c.off {
			s.later(c.do)
		}
	}
	p.AddLayer(slot, key, box, func(canvas *ui.Canvas) {
		for i, c := range commands {
			ink := ui.Bright
			if c.off {
				ink = faint
			}
			canvas.Box(colours[i], boxes[i])
			canvas.Text(ink, barTextSize, middle(boxes[i])+5i, ui.Centre, c.label)
		}
	})
}

// pointsAt reports whether the mouse is resting over a box, or a finger is pressing there.
func (s *Screen) pointsAt(p *ui.Page, box ui.Box) bool {
	if p.Pointer.Down {
		return box.Contains(p.Pointer.From) && box.Contains(p.Pointer.At)
	}
	return !p.Touch && box.Contains(p.Pointer.At)
}

// pressed reports whether any of some shortcuts has just been pressed. None counts in the middle of a drag.
func (s *Screen) pressed(p *ui.Page, keys ...string) bool {
	isPressed := func(key string) bool { return slices.Contains(p.Shortcuts, key) }
	return s.gesture == nil && slices.ContainsFunc(keys, isPressed)
}
