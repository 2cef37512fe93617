package ui

import (
	"fmt"
	"math"
	"slices"
)

// Button is something to press. Key names its shortcut, and may be empty.
type Button struct {
	Label, Key string
	Do         func()
}

// Buttons is a group of buttons, one of which has the focus. Left and right move that, and accept
// presses it. The zero value is ready to use.
type Buttons struct{ Focus int }

const buttonGap = 6

// buttonSpan is a button's place among the others.
type buttonSpan struct {
	row      int
	x, width float64
}

// arrangeButtons fills a width with buttons, in as few rows as it can. They are all as wide as each other, unless
// they fit in one row only by each being as wide as its label.
func arrangeButtons(buttons []Button, width float64) (spans []buttonSpan, rows int) {
	const labelSize = 15
	var needs []float64
	total := -float64(buttonGap)
	for _, button := range buttons {
		need := TextWidth(button.Label, labelSize) + padding
		needs = append(needs, need)
		total += need + buttonGap
	}
	fitting := max(int((width+buttonGap)/(slices.Max(needs)+buttonGap)), 1)
	if fitting < len(buttons) && total <= width {
		extra := (width - total) / float64(len(buttons))
		x := 0.0
		for _, need := range needs {
			spans = append(spans, buttonSpan{x: x, width: need + extra})
			x += need + extra + buttonGap
		}
		return spans, 1
	}
	rows = (len(buttons) + fitting - 1) / fitting
	columns := (len(buttons) + rows - 1) / rows
	pitch := (width + buttonGap) / float64(columns)
	for i := range buttons {
		spans = append(spans, buttonSpan{row: i / columns, x: float64(i%columns) * pitch, width: pitch - buttonGap})
	}
	return spans, rows
}

// Show runs the buttons along the bottom of a box, in as many rows as they need, and takes that room from it.
func (b *Buttons) Show(p *Page, slot string, from *Box, buttons []Button) {
	spans, rows := arrangeButtons(buttons, from.Width)
	height := 46.0
	if p.Touch || p.Box.Height < 480 {
		height = math.Min(p.RowHeight()+2, 44)
	}
	area := from.TakeBottom(float64(rows)*(height+buttonGap)-buttonGap, 10)
	boxOf := func(i int) Box {
		s := spans[i]
		return Box{area.X + s.x, area.Y + float64(s.row)*(height+buttonGap), s.width, height}
	}

	b.Focus = (min(b.Focus, len(buttons)-1) + p.Right + len(buttons)) % len(buttons)
	pressed := -1
	if p.Accept {
		p.Accept = false
		pressed = b.Focus
	}
	key := fmt.Sprint(b.Focus, p.Touch)
	for i, button := range buttons {
		key += " " + button.Label + " (" + button.Key + ")"
		if p.Tapped(boxOf(i)) {
			pressed = i
		}
	}
	focus, showKeys := b.Focus, !p.Touch
	p.AddLayer(slot, key, area, func(c *Canvas) {
		for i, button := range buttons {
			paintButton(c, boxOf(i), button, i == focus, showKeys)
		}
	})
	if pressed >= 0 {
		buttons[pressed].Do()
	}
}

func paintButton(c *Canvas, box Box, button Button, focused, showKey bool) {
	colour := Panel
	if focused {
		colour = Selected
	}
	c.Box(colour, box)
	middle := box.Height / 2
	if !showKey || button.Key == "" {
		c.Text(Bright, 15, box.At(box.Width/2, middle+5), Centre, button.Label)
		return
	}
	c.Text(Bright, 15, box.At(box.Width/2, middle-2), Centre, button.Label)
	c.Text(Yellow, 12, box.At(box.Width/2, middle+13), Centre, Shorten(button.Key, 12, box.Width-6))
}

// ButtonRows returns the number of rows that some buttons need in a width.
func ButtonRows(buttons []Button, width float64) int {
	_, rows := arrangeButtons(buttons, width)
	return rows
}
