package editorscreen

import (
	"fmt"
	"image/color"
	"math"

	"github.com/revs-emu/revs/internal/play/ui"
)

// row is a line of a form. It has a value between two buttons, or is a button itself, or is some words.
type row struct {
	label, value, help string
	// step changes the value one way or the other. do is what a click on the value or on the button does.
	step func(by int)
	do   func()
	// ink, if it is set, makes the row a paragraph of that colour, with the label as its words.
	ink color.RGBA
}

// form is a column of rows that scrolls.
type form struct {
	// offset is how far it has been scrolled, and dragOffset how far it was when a drag began.
	offset, dragOffset float64
}

const (
	formTextSize = 13
	formLeading  = formTextSize * 1.3
	formMargin   = 8
)

// placedRow is a row as it is in one frame.
type placedRow struct {
	row
	box   ui.Box
	lines []string
	// over is the part that is under the pointer, or an empty box.
	over ui.Box
}

// parts returns the boxes of the row's value, and of the buttons on either side of it.
func (r *placedRow) parts() (less, value, more ui.Box) {
	value = r.box
	if r.value == "" {
		return less, value, more
	}
	value = value.TakeRight(min(0.64*value.Width, 210), 0)
	if r.step != nil {
		side := min(value.Height, 36)
		less, more = value.TakeLeft(side, 1), value.TakeRight(side, 1)
	}
	return less, value, more
}

// placeRows stacks some rows from the top of a box, and returns their whole height.
func placeRows(p *ui.Page, box ui.Box, rows []row) (placed []placedRow, total float64) {
	const between = 3
	rest := box
	for _, r := range rows {
		next := placedRow{row: r}
		height := 25.0
		if p.Touch {
			height = 36
		}
		if r.ink.A != 0 {
			next.lines, _ = ui.Wrap(ui.Printable(r.label), formTextSize, box.Width-2*formMargin)
			height = float64(len(next.lines))*formLeading + formMargin
		}
		next.box = rest.TakeTop(height, between)
		placed = append(placed, next)
	}
	return placed, rest.Y - box.Y - between
}

// scroll follows the wheel, or a drag.
func (f *form) scroll(p *ui.Page, box ui.Box, total float64) {
	const perNotch = 40
	if box.Contains(p.Pointer.At) {
		f.offset += perNotch * p.Scroll
	}
	if p.Pointer.Down && box.Contains(p.Pointer.From) {
		f.offset = f.dragOffset - imag(p.Pointer.At-p.Pointer.From)
	}
	f.offset = math.Round(clamp(f.offset, 0, max(total-box.Height, 0)))
	if !p.Pointer.Down {
		f.dragOffset = f.offset
	}
}

// showForm runs a form in a box.
func (s *Screen) showForm(p *ui.Page, box ui.Box, rows []row) {
	inner := box
	scrollBar := inner.TakeRight(4, 2)
	placed, total := placeRows(p, inner, rows)
	s.form.scroll(p, box, total)
	key := fmt.Sprint(s.form.offset, total)
	for i := range placed {
		r := &placed[i]
		r.box.Y -= s.form.offset
		if box.Contains(p.Pointer.At) {
			s.runRow(p, r)
		}
		key += fmt.Sprint(" | ", r.label, ": ", r.value, " ", r.over.X)
	}
	thumb := scrollBar
	thumb.Y += box.Height * s.form.offset / total
	thumb.Height *= box.Height / total
	p.AddLayer("form", key, box, func(c *ui.Canvas) {
		for _, r := range placed {
			if r.box.Bottom() > box.Y && r.box.Y < box.Bottom() {
				r.paint(c)
			}
		}
		if total > box.Height {
			c.Box(ui.Dim, thumb)
		}
	})
}

// runRow does what the pointer asks of a row.
func (s *Screen) runRow(p *ui.Page, r *placedRow) {
	if s.pointsAt(p, r.box) && r.help != "" {
		s.help = r.help
	}
	less, value, more := r.parts()
	for _, part := range []ui.Box{less, value, more} {
		if s.pointsAt(p, part) && (r.do != nil || r.step != nil) {
			r.over = part
		}
	}
	switch {
	case p.Tapped(less):
		s.later(func() { r.step(-1) })
	case r.do != nil && p.Tapped(value):
		s.later(r.do)
	case r.step != nil && (p.Tapped(more) || p.Tapped(value)):
		s.later(func() { r.step(1) })
	}
}

func (r *placedRow) paint(c *ui.Canvas) {
	const drop = 4.5i // from the middle of a line of text to its baseline
	less, value, more := r.parts()
	for _, part := range []ui.Box{less, value, more} {
		if part == r.over {
			c.Box(hovered, part)
		} else if r.do != nil || r.step != nil {
			c.Box(ui.Panel, part)
		}
	}
	for i, line := range r.lines {
		c.Text(r.ink, formTextSize, r.box.At(formMargin, float64(i+1)*formLeading), ui.Left, line)
	}
	switch {
	case r.lines != nil:
	case r.value == "":
		c.Text(ui.Bright, formTextSize, middle(value)+drop, ui.Centre, r.label)
	default:
		c.Text(ui.Dim, formTextSize, r.box.At(2, r.box.Height/2)+drop, ui.Left, r.label)
		c.Text(ui.Yellow, formTextSize, middle(value)+drop, ui.Centre, ui.Shorten(r.value, formTextSize, value.Width-2))
	}
	if r.step != nil {
		c.Arrow(ui.Dim, middle(less), -1, 5)
		c.Arrow(ui.Dim, middle(more), 1, 5)
	}
}
