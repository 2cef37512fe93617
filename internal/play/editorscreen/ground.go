package editorscreen

import (
	"fmt"
	"math"

	"github.com/revs-emu/revs/internal/base/axis"
	"github.com/revs-emu/revs/internal/play/ui"
	"github.com/revs-emu/revs/internal/scene/flat"
)

// zoomButton is one of the buttons in the corner of the plan.
type zoomButton struct {
	label, help string
	keys        []string
	box         ui.Box
	do          func()
}

func (s *Screen) zoomButtons() []zoomButton {
	const step = 1.5
	size := 28.0
	if s.touch {
		size = 36
	}
	zoom := func(factor float64) func() { return func() { s.camera.zoomAbout(middle(s.camera.box), factor) } }
	buttons := []zoomButton{
		{label: "fit", help: "Show the whole circuit (F).", keys: []string{"f", "home"}, do: s.fit},
		{label: "+", help: "Zoom in (+), as the wheel does.", keys: []string{"=", "+", "shift+="}, do: zoom(step)},
		{label: "-", help: "Zoom out (−), as the wheel does.", keys: []string{"-"}, do: zoom(1 / step)},
	}
	if s.touch { // A pinch zooms, and a small plan has no room to spare.
		buttons = buttons[:1]
	}
	corner := s.camera.box.Inset(gap)
	corner.Height = size
	for i := range buttons {
		buttons[i].box = corner.TakeRight(size+4, 3)
	}
	return buttons
}

// runZoomButtons runs the buttons in the corner of the plan, and reports whether the pointer is over one.
func (s *Screen) runZoomButtons(p *ui.Page) (over bool) {
	for _, button := range s.zoomButtons() {
		if s.gesture == nil && s.pointsAt(p, button.box) {
			over = true
			s.help = button.help
		}
		if p.Tapped(button.box) || s.pressed(p, button.keys...) {
			button.do()
		}
	}
	return over
}

// showGround adds the plan's layer. It has the grid and any picture, then whatever draw adds, and then the scale.
func (s *Screen) showGround(p *ui.Page, key string, draw func(pen)) {
	box := s.camera.box
	drawing := ui.Drawing{Ground: ground}
	if s.backdrop != nil {
		drawing.Picture = s.backdrop.pixels
		drawing.PictureBox = s.backdrop.box(&s.camera)
	}
	drawing.Fill = func(list *flat.List, scale float64) {
		ink := pen{list, box, scale}
		s.drawGrid(ink)
		draw(ink)
		s.drawScale(ink)
		if s.ghost != nil { // The buttons would hide what is being dragged.
			return
		}
		for _, button := range s.zoomButtons() {
			ink.fill(panel, button.box)
			ink.label(white, 9, middle(button.box), flat.Centre, button.label)
		}
	}
	key = fmt.Sprintf("%s %v %v %p %v", key, s.camera, s.touch, drawing.Picture, drawing.PictureBox)
	p.AddDrawing("plan", key, box, drawing)
}

// gridStep returns the metres between the lines of the grid, which is also the length of the scale bar.
func (s *Screen) gridStep() float64 { return axis.StepBelow(110 / s.camera.zoom) }

func (s *Screen) drawGrid(p pen) {
	c, step := &s.camera, s.gridStep()
	corner := c.toGround(p.box.At(0, 0))
	first := c.toPage(complex(math.Ceil(real(corner)/step)*step, math.Floor(imag(corner)/step)*step))
	colour := white.Faded(0.06)
	for x := real(first); x < p.box.Right(); x += step * c.zoom {
		p.fill(colour, ui.Rect(x, p.box.Y, 1/p.scale, p.box.Height))
	}
	for y := imag(first); y < p.box.Bottom(); y += step * c.zoom {
		p.fill(colour, ui.Rect(p.box.X, y, p.box.Width, 1/p.scale))
	}
}

func (s *Screen) drawScale(p pen) {
	step := s.gridStep()
	from := p.box.At(12, p.box.Height-12)
	to := from + complex(step*s.camera.zoom, 0)
	p.line(white, 1.5, from-5i, from, to, to-5i)
	p.label(white, 8, (from+to)/2-11i, flat.Centre, distance(step))
}

// distance writes a length in metres or in kilometres.
func distance(metres float64) string {
	if metres < 1000 {
		return fmt.Sprintf("%.0f m", metres)
	}
	return figure(metres/1000) + " km"
}

// drawLegend draws what the colours of the road mean.
func drawLegend(p pen) {
	const steps, stepWidth = 24, 4.5
	corner := p.box.At(p.box.Width-12-steps*stepWidth, p.box.Height-17)
	if p.box.Width < 250 { // The scale bar needs the bottom row.
		corner -= 28i
	}
	for i := range steps {
		colour := speedColour(slowest + (fastest-slowest)*float64(i)/(steps-1))
		p.fill(colour, ui.Rect(real(corner)+float64(i)*stepWidth, imag(corner), stepWidth, 6))
	}
	p.label(white, 8, corner-8i, flat.Left, fmt.Sprint(slowest))
	p.label(dim, 7, corner+steps*stepWidth/2-8i, flat.Centre, "km/h")
	p.label(white, 8, corner+steps*stepWidth-8i, flat.Right, fmt.Sprint(fastest))
}
