package scene

import (
	"math"

	"github.com/revs-emu/revs/internal/scene/flat"
)

// drawCockpit draws what is just in front of the driver: the front of the car, the mirrors, the dial
// and the steering wheel.
func (r *Renderer) drawCockpit(s screen, m *Moment) {
	// The front of the car is moved forwards a little, or its wheels would fill the corners of the picture.
	const stretch = 0.42
	front := m.Player
	own := front.axes()
	front.At = own.out(Vec{Z: stretch})
	r.drawCarModel(cockpitCar, &front, playerLivery, 1)

	for _, side := range [...]float64{-1, 1} {
		r.drawMirror(s, m, side)
	}
	s.drawScuttle()
	if m.HasMotor {
		s.drawDial(s.fromBottom(0, 54), 46*s.unit, m)
	} else {
		s.out.Text(white, 34*s.unit, s.fromBottom(0, 42), flat.Centre, numeral(m.KPH))
		s.out.Text(labelColour, 10*s.unit, s.fromBottom(0, 20), flat.Centre, "km/h")
	}
	s.drawSteeringWheel(m.Player.Steer)
}

// drawMirror draws the mirror on the left, for a side of -1, or on the right, for 1.
func (r *Renderer) drawMirror(s screen, m *Moment, side float64) {
	const halfWidth, bottom, top, rim = 66, 44, 98, 5
	const outwards, reach = 0.3, 220
	middle := side * min(372, s.width/s.unit/2-halfWidth-rim-4)
	shell := playerLivery.body.Lit(0.8)
	s.out.Line(black, 7*s.unit, s.fromBottom(middle-side*40, bottom+6), s.fromBottom(side*220, 10))

	low, high := s.fromBottom(middle-halfWidth, bottom), s.fromBottom(middle+halfWidth, top)
	port := viewport{float64(low.X), float64(high.Y), float64(high.X), float64(low.Y)}
	car := m.Player.axes()
	back := Pose{At: car.out(Vec{0.45 * side, EyeHeight, 0}), Yaw: m.Player.Yaw + math.Pi - outwards*side}
	back.Pitch = -m.Player.Pitch
	camera := back.axes()
	camera.right = camera.right.Times(-1)
	r.lens.aim(camera, 150*s.unit, port, 0.42)
	r.sight = sight{reach: reach, coarseness: 4.5}
	r.drawView(m, false)

	// The rim is thick enough to cover the corners of the view, so the glass looks rounded.
	const cut = 5
	var outline [9]flat.Point
	for i, p := range [...][2]float64{
		{-halfWidth + cut, top}, {halfWidth - cut, top}, {halfWidth, top - cut}, {halfWidth, bottom + cut},
		{halfWidth - cut, bottom}, {-halfWidth + cut, bottom}, {-halfWidth, bottom + cut}, {-halfWidth, top - cut},
		{-halfWidth + cut, top},
	} {
		outline[i] = s.fromBottom(middle+p[0], p[1])
	}
	s.out.Line(shell, 2*rim*s.unit, outline[:]...)
	s.out.Line(black, 0.7*rim*s.unit, outline[:]...)
}

// drawScuttle draws the bodywork round the cockpit, and the panel inside it.
func (s screen) drawScuttle() {
	arch := func(colour flat.Colour, halfWidth, height float64) {
		const corners = 21
		var outline [corners]flat.Point
		for i := range outline {
			sin, cos := math.Sincos(math.Pi * float64(i) / (corners - 1))
			// The sides are steeper at the top than an ellipse's, and flare out at the bottom.
			outline[i] = s.fromBottom(-halfWidth*cos*(1-0.22*sin), (height+10)*sin-10)
		}
		s.out.Polygon(colour, flat.Soft, outline[:]...)
	}
	arch(playerLivery.body.Lit(0.95), 256, 131)
	arch(white, 222, 125)
	arch(playerLivery.body.Lit(0.62), 208, 121)
	arch(flat.RGB(0x1C1E25), 196, 116)
}

func (s screen) drawSteeringWheel(steer float64) {
	const ratio, mostTurn = 4, 1.1 // The wheel turns by this much more than the road wheels do.
	const radius, thickness = 134, 18
	turn := clamp(steer*ratio, -mostTurn, mostTurn)
	hub := s.fromBottom(0, -16)
	s.out.Arc(black, thickness*s.unit, hub, radius*s.unit, -math.Pi/2, math.Pi/2)
	s.out.Arc(flat.RGB(0x383B45), 0.3*thickness*s.unit, hub, (radius+3)*s.unit, -math.Pi/2, math.Pi/2)
	s.out.Line(yellow, 9*s.unit,
		flat.OnCircle(hub, (radius-thickness/2)*s.unit, turn), flat.OnCircle(hub, (radius+thickness/2)*s.unit, turn))
}
