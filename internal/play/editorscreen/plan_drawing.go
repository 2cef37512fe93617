package editorscreen

import (
	"fmt"
	"math/cmplx"

	"github.com/revs-emu/revs/internal/editor"
	"github.com/revs-emu/revs/internal/scene/flat"
)

// roadWidth returns the width at which the road is drawn. From far away that is wider than it really is.
func (s *Screen) roadWidth() float64 { return max(s.lap.Width*s.camera.zoom, 7) }

// onPage returns the line that some of the lap's points make on the page.
func (s *Screen) onPage(points []point) []complex128 {
	line := make([]complex128, len(points))
	for i, p := range points {
		line[i] = s.camera.toPage(p.place)
	}
	return line
}

// beside returns the point on the page that is some way to the right of a point of the road.
func (s *Screen) beside(p point, right float64) complex128 {
	return s.camera.toPage(p.place) + times(cmplx.Conj(p.ahead)*1i, right)
}

func (s *Screen) drawPlan(p pen) {
	l, width := s.lap, s.roadWidth()
	if s.ghost != nil {
		p.line(white.Faded(0.2), 2, s.onPage(s.ghost.points)...)
	}
	selected := l.pieceAt(s.place)
	if s.hover.kind == pieceTarget && s.hover.piece != selected {
		p.line(white.Faded(0.35), width+11, s.onPage(l.pointsOf(s.hover.piece))...)
	}
	p.line(blue.Faded(0.75), width+11, s.onPage(l.pointsOf(selected))...)
	s.drawRoad(p)
	s.drawStartLine(p)
	s.drawSigns(p)
	s.drawCar(p)
	s.drawHandles(p)
	s.drawNotes(p)
	drawLegend(p)
	if s.tag != "" && s.camera.box.Contains(s.before.From) {
		p.tag(s.tagColour(), s.before.At, s.tag)
	}
}

func (s *Screen) tagColour() flat.Colour {
	if s.stopped != "" {
		return orange
	}
	return white
}

// drawRoad draws the road in the colours of its speeds.
func (s *Screen) drawRoad(p pen) {
	points, width := s.lap.points, s.roadWidth()
	line := s.onPage(points)
	p.line(dark, width+3.5, line...)
	// One line is drawn, and then tinted. It has the same number of vertices at each of its points.
	corners := make([]flat.Point, len(line))
	for i, at := range line {
		corners[i] = p.point(at)
	}
	first := len(p.list.Vertices)
	p.list.Line(white, width*p.scale, corners...)
	vertices := p.list.Vertices[first:]
	for i := range vertices {
		colour := speedColour(points[i*len(points)/len(vertices)].Speed)
		vertices[i].Colour = colour.Faded(float64(vertices[i].A))
	}
}

// drawStartLine draws a chequered line across the road, and an arrow for the direction.
func (s *Screen) drawStartLine(p pen) {
	const square, squares = 4.0, 6
	at := s.lap.at(s.lap.Start)
	ahead := cmplx.Conj(at.ahead)
	size := max(square, (s.roadWidth()+6)/squares)
	along, across := times(ahead, size), times(ahead*1i, size)
	for i := range 2 * squares {
		corner := s.beside(at, size*float64(i/2-squares/2)) - times(along, float64(i%2))
		colour := white
		if (i/2+i)%2 == 0 {
			colour = dark
		}
		p.polygon(colour, corner, corner+along, corner+along+across, corner+across)
	}
	tail := s.beside(at, -size*squares/2-9)
	p.line(white, 1.5, tail-ahead*10, tail+ahead*10)
	p.arrow(white, tail+ahead*12, ahead, 5)
}

// signPlace returns where a sign is drawn on the page.
func (s *Screen) signPlace(g editor.Sign) complex128 {
	aside := s.roadWidth()/2 + max(g.FromVerge*s.camera.zoom, 11)
	if g.Side != "right" {
		aside = -aside
	}
	return s.beside(s.lap.at(g.Distance), aside)
}

func (s *Screen) drawSigns(p pen) {
	marks := map[string]string{"left": "L", "right": "R", "chicane": "S", "straight": "I", "start": "F"}
	for i, g := range s.lap.Signs {
		at := s.signPlace(g)
		if i == s.sign || s.hover.target == (target{signTarget, i}) {
			p.knob(yellow, at, 7)
		} else {
			p.knob(dim.Mix(dark, 0.35), at, 4.5)
		}
		p.label(dark, 5, at, flat.Centre, marks[g.Shows])
	}
}

// drawCar marks the selected place, and more faintly any other place that the view is showing.
func (s *Screen) drawCar(p pen) {
	if s.looking != s.place {
		p.knob(white, s.beside(s.lap.at(s.looking), 0), 2.5)
	}
	at := s.lap.at(s.place)
	p.arrow(dark, s.beside(at, 0), cmplx.Conj(at.ahead), 12)
	p.arrow(green, s.beside(at, 0), cmplx.Conj(at.ahead), 9)
}

func (s *Screen) drawHandles(p pen) {
	for _, h := range s.handles() {
		size := 4.0
		if h.target == s.hover.target {
			size += 2
		}
		switch h.kind {
		case radiusTarget:
			p.line(yellow.Faded(0.7), 1, h.at, h.anchor)
			p.diamond(yellow, h.at, size+3)
		case pieceTarget:
			p.knob(white, h.at, size)
		}
	}
}

// drawNotes marks each problem and each result of a test with its number.
func (s *Screen) drawNotes(p pen) {
	for i, n := range s.notes() {
		if n.At < 0 {
			continue
		}
		colour := orange
		if n.Error {
			colour = red
		}
		head := s.notePlace(n)
		p.line(colour, 2, head, s.beside(s.lap.at(n.At), 0))
		p.knob(colour, head, 9)
		p.label(dark, 9, head, flat.Centre, fmt.Sprint(i+1))
	}
}

// notePlace returns where the head of a note's pin is on the page.
func (s *Screen) notePlace(n Pin) complex128 { return s.beside(s.lap.at(n.At), 0) + 12 - 24i }
