package editorscreen

import (
	"fmt"
	"math"

	"github.com/revs-emu/revs/internal/base/axis"
	"github.com/revs-emu/revs/internal/play/ui"
	"github.com/revs-emu/revs/internal/scene/flat"
)

// profile is the scale of the graph of the lap's heights. It stands still while a height is dragged.
type profile struct {
	box ui.Box
	// length is the lap's, and low and high are the heights at the bottom and the top of the box.
	length, low, high float64
	// hover is the joint between pieces that is under the pointer, or -1. Joint i is at the start of piece i.
	hover int
}

func (f *profile) toPage(along, height float64) complex128 {
	return f.box.At(along/f.length*f.box.Width, (f.high-height)/(f.high-f.low)*f.box.Height)
}

func (f *profile) alongAt(at complex128) float64 {
	return clamp((real(at)-f.box.X)/f.box.Width, 0, 0.9999) * f.length
}

// fit sets the scale, and leaves room for a hill to be raised.
func (f *profile) fit(box ui.Box, l *lap) {
	const leastSpan, headroom = 40, 1.5
	low, high := l.heights()
	span := max(leastSpan, headroom*(high-low))
	f.box = box.Inset(8)
	f.box.TakeLeft(32, 0)
	f.length = l.Length
	f.low = low - 0.35*(span-(high-low))
	f.high = f.low + span
}

// nearestJoint returns the joint between pieces that is nearest to a place in the lap.
func (l *lap) nearestJoint(along float64) int {
	i := l.pieceAt(along)
	if along > l.middleOf(i) {
		return (i + 1) % len(l.Pieces)
	}
	return i
}

// showProfile runs the graph of the lap's heights.
func (s *Screen) showProfile(p *ui.Page, box ui.Box) {
	f, l := &s.profile, s.lap
	if s.gesture == nil || !box.Contains(p.Pointer.From) {
		f.fit(box, l)
		f.hover = -1
	}
	if s.gesture == nil && s.pointsAt(p, box) {
		s.pointAtProfile(p, box)
	}
	key := fmt.Sprint(l.serial, *f, s.place, s.looking, s.tag, s.stopped)
	p.AddDrawing("profile", key, box, ui.Drawing{Ground: well, Fill: func(list *flat.List, scale float64) {
		s.drawProfile(pen{list, box, scale})
	}})
}

func (s *Screen) pointAtProfile(p *ui.Page, box ui.Box) {
	f := &s.profile
	along := f.alongAt(p.Pointer.At)
	f.hover = s.lap.nearestJoint(along)
	s.looking = along
	s.help = "This is the lap from the side. Drag a point up to raise a hill, or down to make a dip."
	if !s.justPressed(p, box) {
		return
	}
	s.Select(along)
	from := p.Pointer.At
	s.gesture = s.heightGesture(f.hover, func(at complex128) float64 {
		return imag(from-at) / f.box.Height * (f.high - f.low)
	})
}

func (s *Screen) drawProfile(p pen) {
	f, l := &s.profile, s.lap
	low, _ := l.heights()
	step := axis.StepBelow(40 * (f.high - f.low) / f.box.Height)
	for height := math.Ceil((f.low-low)/step) * step; low+height <= f.high; height += step {
		at := f.toPage(0, low+height)
		p.fill(white.Faded(0.08), ui.Rect(real(at), imag(at), f.box.Width, 1/p.scale))
		p.label(dim, 7, at-6, flat.Right, figure(height)+" m")
	}
	selected := l.Pieces[l.pieceAt(s.place)]
	from, to := real(f.toPage(selected.Distance, 0)), real(f.toPage(selected.Distance+selected.Length, 0))
	p.fill(blue.Faded(0.18), ui.Rect(from, p.box.Y, to-from, p.box.Height))

	// A point for every few units of the page is enough.
	count := max(int(f.box.Width/3), 1)
	line := make([]complex128, count+1)
	for i := range line {
		at := l.at(l.Length * float64(i) / float64(count))
		line[i] = f.toPage(f.length*float64(i)/float64(count), at.Height)
		if i > 0 {
			floor := p.box.Bottom()
			p.polygon(speedColour(at.Speed).Faded(0.35),
				line[i-1], line[i], complex(real(line[i]), floor), complex(real(line[i-1]), floor))
		}
	}
	p.line(white, 2, line...)
	place := func(along float64) complex128 { return f.toPage(along, l.at(along).Height) }
	p.fill(white.Faded(0.4), ui.Rect(real(place(s.looking)), p.box.Y, 1, p.box.Height))
	for i, piece := range l.Pieces {
		if i == f.hover {
			p.knob(yellow, place(piece.Distance), 6)
		} else {
			p.knob(white, place(piece.Distance), 3)
		}
	}
	p.arrow(green, place(s.place)-12i, 1i, 6)
	p.label(dim, 7, p.box.At(p.box.Width-8, 10), flat.Right, "Hills")
	if s.tag != "" && f.hover >= 0 {
		p.tag(s.tagColour(), place(l.Pieces[f.hover].Distance), s.tag)
	}
}
