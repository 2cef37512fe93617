package scene

import (
	"math"
	"slices"

	"github.com/revs-emu/revs/internal/scene/flat"
)

// A car is measured from the ground under its driver's eyes, with z forwards. It has the proportions of a
// Formula 3 car of the mid 1980s: a narrow tub, low sidepods, open wheels and two plain wings.
const (
	// EyeHeight is the height of the engine's camera above the road.
	EyeHeight = 0.83
	// TailLength is how far the rear wing is behind the driver. The engine places a rival by its rear wing.
	TailLength = 1.6

	frontAxle, rearAxle = 1.45, -1.1
	tubHalfWidth        = 0.31
	podHalfWidth        = 0.6
	carRadius           = 2.4
)

// detail is how finely a car is modelled.
type detail struct {
	wheelSides int
	// small says whether it has its suspension, hubs, mirrors and other small parts.
	small  bool
	driver bool
}

var (
	nearCar    = makeCar(detail{wheelSides: 14, small: true, driver: true})
	distantCar = makeDistantCar()
	farCar     = makeCar(detail{wheelSides: 6, driver: true})
	cockpitCar = makeCar(detail{wheelSides: 24, small: true})
)

var (
	bodywork = finish{paint: bodyPaint}
	trimwork = finish{paint: trimPaint}
)

// rivalLiveries start from the four colours that the engine gives its drivers in turn.
var rivalLiveries = [...]livery{
	{body: flat.RGB(0x2A2C34), trim: flat.RGB(0xE8B830)},
	{body: red, trim: white},
	{body: white, trim: blue},
	{body: flat.RGB(0x0E9A48), trim: yellow},
}

var helmetColours = [...]flat.Colour{white, yellow, cyan, flat.RGB(0xFF7A1C), flat.RGB(0x3C6CF0)}

var (
	playerLivery = livery{body: red, trim: white, helmet: yellow}
	ghostLivery  = livery{body: cyan, trim: white, helmet: white}
)

func liveryOf(driver int) livery {
	l := rivalLiveries[driver%len(rivalLiveries)]
	l.helmet = helmetColours[driver%len(helmetColours)]
	return l
}

func makeCar(d detail) *model {
	const behindWheels, aheadOfWheels = rearAxle - 0.3, frontAxle + 0.3
	right := makeSide(d)
	middle := split(xAxis, -tubHalfWidth, right.mirrored(), split(xAxis, tubHalfWidth, makeBody(d), right))
	return split(zAxis, behindWheels, makeTail(d), split(zAxis, aheadOfWheels, middle, makeNose(d)))
}

// makeDistantCar returns a car for when it is only a few pixels wide.
func makeDistantCar() *model {
	axle := func(z float64) shape { return box(plain(rubber), Vec{-0.82, 0, z - 0.25}, Vec{0.82, 0.5, z + 0.25}) }
	body := box(bodywork, Vec{-0.36, 0.1, -TailLength}, Vec{0.36, 0.62, 2})
	wing := box(trimwork, Vec{-0.47, 0.74, -TailLength - 0.2}, Vec{0.47, 0.84, -TailLength + 0.2})
	return leaf(axle(frontAxle), axle(rearAxle), body, wing)
}

// section returns a slice through the bodywork, with its upper corners cut off.
func section(z, halfWidth, bottom, top float64) []Vec {
	shoulder, ridge := bottom+0.68*(top-bottom), 0.5*halfWidth
	return []Vec{
		{-halfWidth, bottom, z}, {-halfWidth, shoulder, z}, {-ridge, top, z},
		{ridge, top, z}, {halfWidth, shoulder, z}, {halfWidth, bottom, z},
	}
}

// striped returns bodywork through some sections, with the car's second colour along its top.
func striped(sections ...[]Vec) shape {
	const topFace = 2
	s := loft(bodywork, sections...)
	for i := topFace; i < len(s)-2; i += len(sections[0]) {
		s[i].finish = trimwork
	}
	return s
}

// The slices at which the parts of the body meet.
var (
	noseRoot = section(frontAxle+0.3, 0.17, 0.1, 0.4)
	scuttle  = section(0.55, tubHalfWidth, 0.07, 0.6)
	seatBack = section(-0.3, tubHalfWidth, 0.07, 0.58)
)

// makeBody returns what lies along the middle of the car, between its axles.
func makeBody(d detail) *model {
	const cockpitSill = 0.58
	front := leaf(striped(scuttle, noseRoot))
	tub := loft(bodywork, seatBack, scuttle)
	tub[2].finish = plain(black)
	if !d.driver {
		return front
	}
	cover := striped(section(rearAxle-0.3, 0.16, 0.14, 0.44), section(-0.3, tubHalfWidth, 0.07, 0.68))
	var hoop *model
	if d.small {
		arch := stroke(plain(steel.Lit(1.2)), 0.035,
			Vec{-0.16, 0.66, -0.31}, Vec{-0.08, 0.98, -0.31}, Vec{0.08, 0.98, -0.31}, Vec{0.16, 0.66, -0.31})
		hoop = leaf(arch, arch.turnedOver())
	}
	cockpit := split(yAxis, cockpitSill, leaf(tub), leaf(makeHelmet(d)))
	back := split(yAxis, 0.6, leaf(cover), hoop)
	return split(zAxis, -0.3, back, split(zAxis, 0.55, cockpit, front))
}

func makeHelmet(d detail) shape {
	const visorRing = 1
	ring := func(y, radius float64, sides int) []Vec {
		return circle(Vec{0, y, -0.1}, xAxis.Times(radius), zAxis.Times(1.1*radius), sides)
	}
	paint := finish{paint: helmetPaint}
	if !d.small {
		return loft(paint, ring(0.6, 0.17, 4), ring(0.9, 0.13, 4))
	}
	const sides = 8
	s := loft(paint,
		ring(0.58, 0.11, sides), ring(0.73, 0.14, sides), ring(0.83, 0.135, sides), ring(0.92, 0.07, sides))
	for i := visorRing * sides; i < (visorRing+1)*sides; i++ {
		if s[i].normal.Z > 0 {
			s[i].finish = plain(black)
		}
	}
	return s
}

// makeSide returns the wheels, sidepod and suspension on the right of the car.
func makeSide(d detail) *model {
	frontWheel := leaf(makeWheel(d, Vec{0.73, 0.26, frontAxle}, 0.12))
	frontWheel.pivot = &Vec{0.73, 0, frontAxle}
	var frontArms, rearArms *model
	if d.small {
		frontArms = leaf(makeWishbones(frontAxle, 0.2))
		rearArms = leaf(makeWishbones(rearAxle, 0.18))
	}
	front := split(xAxis, podHalfWidth, frontArms, frontWheel)
	if !d.driver {
		return front
	}
	rear := split(xAxis, podHalfWidth-0.06, rearArms, leaf(makeWheel(d, Vec{0.7, 0.29, rearAxle}, 0.16)))
	podSlice := func(z, outer, top float64) []Vec {
		return []Vec{{tubHalfWidth, 0.07, z}, {tubHalfWidth, top, z}, {outer, top - 0.04, z}, {outer, 0.07, z}}
	}
	pod := loft(bodywork,
		podSlice(-0.75, 0.45, 0.3), podSlice(-0.2, podHalfWidth, 0.4), podSlice(0.6, podHalfWidth, 0.38))
	pod[len(pod)-1].finish = plain(black) // the radiator's inlet
	return split(zAxis, -0.78, rear, split(zAxis, 0.8, leaf(pod), front))
}

// makeWheel returns a wheel that stands on the ground, with its hub at a point.
func makeWheel(d detail, hub Vec, halfWidth float64) shape {
	ring := func(x, share float64) []Vec {
		radius := hub.Y * share
		return circle(hub.Add(Vec{X: x}), yAxis.Times(radius), zAxis.Times(radius), d.wheelSides)
	}
	if !d.small {
		return loft(plain(rubber), ring(-halfWidth, 1.08), ring(halfWidth, 1.08))
	}
	s := loft(finish{treadPaint, rubber}, ring(-halfWidth, 1), ring(halfWidth, 1))
	s[len(s)-2].finish = plain(black)
	s[len(s)-1].finish = plain(black)
	for _, x := range []float64{-halfWidth, halfWidth} {
		s = append(s,
			newFace(plain(steel.Lit(1.25)), hub, ring(x, 0.58)...),
			newFace(plain(rubber), hub, ring(x, 0.42)...))
	}
	return s
}

// makeWishbones returns the thin arms from the body to a wheel, as strips that are seen from above.
func makeWishbones(axle, bodyHalfWidth float64) (s shape) {
	const halfThickness, spread = 0.016, 0.24
	for _, height := range []float64{0.17, 0.35} {
		for _, z := range []float64{axle + spread, axle - spread} {
			inner, outer := Vec{bodyHalfWidth, height, z}, Vec{podHalfWidth + 0.02, height, axle}
			aside := Vec{0, halfThickness / 2, halfThickness}
			corners := []Vec{inner.Sub(aside), outer.Sub(aside), outer.Add(aside), inner.Add(aside)}
			s = append(s, newFace(plain(rubber), inner.raised(-1), corners...))
		}
	}
	return s
}

// makeWing returns a wing between two values of x. Its trailing edge is the higher.
func makeWing(left, right float64, leading, trailing Vec) shape {
	profile := func(x float64) []Vec {
		return []Vec{{x, leading.Y, leading.Z}, {x, trailing.Y, trailing.Z}, {x, leading.Y - 0.03, trailing.Z + 0.06}}
	}
	return loft(trimwork, profile(left), profile(right))
}

// makeNose returns the nose cone and the front wings.
func makeNose(d detail) *model {
	const tip, span = 2.35, 0.66
	wing := leaf(makeWing(0.14, span, Vec{0, 0.12, tip - 0.08}, Vec{0, 0.19, tip - 0.48}))
	var plate *model
	if d.small {
		plate = leaf(box(bodywork, Vec{span, 0.07, tip - 0.52}, Vec{span + 0.015, 0.24, tip - 0.05}))
	}
	right := split(xAxis, span, wing, plate)
	cone := leaf(striped(noseRoot, section(tip, 0.08, 0.11, 0.2)))
	return split(xAxis, -0.14, right.mirrored(), split(xAxis, 0.14, cone, right))
}

// makeTail returns the gearbox and the rear wing.
func makeTail(d detail) *model {
	const span, front, back = 0.47, -TailLength + 0.18, -TailLength - 0.24
	if !d.driver {
		return nil
	}
	under := box(plain(rubber.Lit(1.5)), Vec{-0.13, 0.16, -TailLength}, Vec{0.13, 0.42, front})
	if d.small {
		rainLight := panel(plain(flat.RGB(0xFF3020).Lit(1.4)), -0.045, 0.3, 0.045, 0.38, -TailLength)
		pylon := box(plain(rubber), Vec{-0.02, 0.42, -TailLength}, Vec{0.02, 0.7, front})
		under = slices.Concat(under, shape{rainLight}, pylon)
	}
	wing := makeWing(-span, span, Vec{0, 0.72, front}, Vec{0, 0.86, back})
	plate := leaf(box(bodywork, Vec{span, 0.55, back - 0.02}, Vec{span + 0.03, 0.9, front}))
	middle := split(yAxis, 0.7, leaf(under), leaf(wing))
	return split(xAxis, -span, plate.mirrored(), split(xAxis, span, middle, plate))
}

// carShadow is the outline of the shade under a car.
var carShadow = []Vec{
	{-0.92, 0, -1.5}, {-0.92, 0, 1.75}, {-0.55, 0, 2.3}, {0.7, 0, 2.3},
	{1, 0, 1.75}, {1, 0, -1.5}, {0.6, 0, -1.85}, {-0.45, 0, -1.85},
}

// drawCar draws a car and its shadow. opacity is 1 for any but a ghost.
func (r *Renderer) drawCar(car *Car, colours livery, opacity float64) {
	const near, far = 36, 110
	m := distantCar
	if apparent := r.lens.distanceTo(car.At) * r.sight.coarseness; apparent < near {
		m = nearCar
	} else if apparent < far {
		m = farCar
	}
	r.drawCarModel(m, car, colours, opacity)
}

func (r *Renderer) drawCarModel(m *model, car *Car, colours livery, opacity float64) {
	// At its true speed a wheel's gleam would only flicker, so it goes round far more slowly.
	const gleamPerMetre = 1.1
	ground := car.Pose
	ground.At.Y -= car.Airborne
	shade := r.place(ground.axes())
	if opacity == 1 && shade.eye.Y > 0 {
		r.lens.modelPolygon(&shade.inCamera, black.Faded(0.42*shade.air.opacity), flat.Soft, carShadow)
	}
	p := r.place(car.axes())
	p.livery = colours
	p.steer = car.Steer
	p.rolled = math.Mod(car.Travelled*gleamPerMetre, 2*math.Pi)
	p.air.opacity *= opacity
	r.drawModel(m, &p)
}
