package ui

import (
	"fmt"
	"image/color"
)

// Frame starts a screen: it fills the page, and shows a title. If back is not nil it adds a button for
// that, which the back key also presses. It returns the room that is left, no wider than some width, and
// what is left of the title's row.
func (p *Page) Frame(title string, width float64, back func()) (room, beside Box) {
	const backWidth, boldness = 74, 1.1 // The heading's typeface is wider than the one that is measured.
	margin, size := 22.0, 26.0
	if p.Small() {
		margin, size = 10, 21
	}
	whole, overGame := p.Box, p.OverGame
	p.AddLayer("background", fmt.Sprint(overGame), whole, func(c *Canvas) {
		if overGame {
			c.Box(Shade, whole)
			whole = whole.Narrowed(width + 2*margin)
		}
		c.Box(Background, whole)
	})
	room = p.Box.Inset(margin).Narrowed(width)
	beside = room.TakeTop(p.RowHeight(), margin/2)
	if back != nil {
		button := beside.TakeRight(backWidth, 8)
		p.AddLayer("back", "", button, func(c *Canvas) { paintButton(c, button, Button{Label: "Back"}, false, false) })
		if p.Back || p.Tapped(button) {
			p.Input = Input{}
			back()
		}
	}
	title = Shorten(title, boldness*size, beside.Width-padding)
	bar := beside.TakeLeft(TextWidth(title, boldness*size)+padding, 8)
	baseline := bar.At(2, bar.Height/2+0.36*size)
	p.AddLayer("title", title, bar, func(c *Canvas) { c.Heading(Yellow, size, baseline, title) })
	return room, beside
}

// Small reports whether the page is that of a phone or a small window.
func (p *Page) Small() bool { return min(p.Box.Width, p.Box.Height) < 480 }

// Text is some words, and how they are shown.
type Text struct {
	Words  string
	Size   float64
	Colour color.RGBA
	// Behind is the colour of a panel behind the words. With none, they have no margin.
	Behind color.RGBA
}

func (t Text) margin() float64 {
	if t.Behind.A == 0 {
		return 2
	}
	return padding
}

// lines wraps the words to fit in a width. Past some length they are cut short.
func (t Text) lines(width float64) (lines []string, widest float64) {
	const mostLines, mostBytes = 10, 1500
	lines, widest = Wrap(Printable(t.Words[:min(len(t.Words), mostBytes)]), t.Size, width-2*t.margin())
	return lines[:min(len(lines), mostLines)], widest
}

// Measure returns the size of the box that the words need, if they may be no wider than some width.
func (t Text) Measure(most float64) (width, height float64) {
	lines, widest := t.lines(most)
	return min(widest+2*t.margin()+1, most), float64(len(lines))*t.Size*Leading + t.margin()
}

// Show shows the words in a box.
func (t Text) Show(p *Page, slot string, box Box) {
	p.AddLayer(slot, t.Words, box, func(c *Canvas) {
		c.Box(t.Behind, box)
		lines, _ := t.lines(box.Width)
		top := max(box.Height-float64(len(lines))*t.Size*Leading, 0) / 2
		for i, line := range lines {
			c.Text(t.Colour, t.Size, box.At(t.margin(), top+t.Size*(float64(i)*Leading+1.05)), Left, line)
		}
	})
}

// Paragraph shows plain words at the top of a box, and takes that room from it.
func (p *Page) Paragraph(slot string, from *Box, words string) {
	text := Text{Words: words, Size: 17, Colour: Bright}
	if p.Small() {
		text.Size = 15
	}
	_, height := text.Measure(from.Width)
	text.Show(p, slot, from.TakeTop(height, 10))
}
