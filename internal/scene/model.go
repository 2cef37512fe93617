package scene

import (
	"math"
	"slices"

	"github.com/revs-emu/revs/internal/scene/flat"
)

// paint says where a face's colour comes from.
type paint uint8

const (
	ownColour   paint = iota
	bodyPaint         // the car's main colour
	trimPaint         // its second colour
	helmetPaint       // the driver's
	treadPaint        // its own colour, with a gleam that goes round as the wheel does
	lampPaint         // the colour of the start lights, which needs no sun
)

// finish is how a face is coloured.
type finish struct {
	paint  paint
	colour flat.Colour
}

func plain(colour flat.Colour) finish { return finish{ownColour, colour} }

// face is a flat, convex polygon that can be seen from one side.
type face struct {
	corners []Vec
	normal  Vec
	finish
}

// shape is faces that can be drawn in order from any direction, such as those of a convex solid and then
// what is painted on it.
type shape []face

// newFace returns the face that looks away from a point inside its solid.
func newFace(f finish, inside Vec, corners ...Vec) face {
	var normal Vec
	for i := 2; i < len(corners); i++ {
		normal = normal.Add(corners[i-1].Sub(corners[0]).cross(corners[i].Sub(corners[0])))
	}
	if normal.dot(corners[0].Sub(inside)) < 0 {
		normal = normal.Times(-1)
	}
	return face{corners: corners, normal: normal.unit(), finish: f}
}

func middleOf(points []Vec) (middle Vec) {
	for _, p := range points {
		middle = middle.Add(p.Times(1 / float64(len(points))))
	}
	return middle
}

// loft returns the solid through some rings, which all have the same number of corners. Its sides come
// first, in order round each pair of rings, and then its two ends.
func loft(f finish, rings ...[]Vec) (s shape) {
	inside := middleOf(slices.Concat(rings...))
	for n := 1; n < len(rings); n++ {
		from, to := rings[n-1], rings[n]
		between := middleOf(from).towards(middleOf(to), 0.5)
		for i := range from {
			j := (i + 1) % len(from)
			s = append(s, newFace(f, between, from[i], from[j], to[j], to[i]))
		}
	}
	return append(s, newFace(f, inside, rings[0]...), newFace(f, inside, rings[len(rings)-1]...))
}

// box returns the solid between two opposite corners.
func box(f finish, a, b Vec) shape {
	ring := func(z float64) []Vec { return []Vec{{a.X, a.Y, z}, {b.X, a.Y, z}, {b.X, b.Y, z}, {a.X, b.Y, z}} }
	return loft(f, ring(a.Z), ring(b.Z))
}

// panel returns an upright rectangle that faces towards negative z, as a sign faces an oncoming car.
func panel(f finish, left, bottom, right, top, z float64) face {
	return newFace(f, Vec{Z: z + 1},
		Vec{left, bottom, z}, Vec{right, bottom, z}, Vec{right, top, z}, Vec{left, top, z})
}

// stroke returns a painted line on such a rectangle, through points whose z is the same.
func stroke(f finish, width float64, points ...Vec) (s shape) {
	for i := 1; i < len(points); i++ {
		along := points[i].Sub(points[i-1]).unit().Times(width / 2)
		aside := Vec{-along.Y, along.X, 0}
		from, to := points[i-1].Sub(along.Times(0.45)), points[i].Add(along.Times(0.45))
		s = append(s, newFace(f, from.Add(Vec{Z: 1}), from.Sub(aside), to.Sub(aside), to.Add(aside), from.Add(aside)))
	}
	return s
}

// turnedOver returns the same faces, to be seen from their other side.
func (s shape) turnedOver() shape {
	other := slices.Clone(s)
	for i := range other {
		other[i].normal = other[i].normal.Times(-1)
	}
	return other
}

// circle returns the corners of a regular polygon, given two radii that are square to each other.
func circle(centre, first, second Vec, sides int) (corners []Vec) {
	for i := range sides {
		sin, cos := math.Sincos(2 * math.Pi * (float64(i) + 0.5) / float64(sides))
		corners = append(corners, centre.Add(first.Times(cos)).Add(second.Times(sin)))
	}
	return corners
}

// model is a tree that gives the order in which to draw some shapes. A leaf has a shape. Any other node has
// a plane, and the child on the camera's side of that is drawn last.
type model struct {
	shape shape
	// pivot, if it is set, is the point about which the shape turns as the car is steered.
	pivot *Vec

	normal        Vec
	offset        float64
	behind, ahead *model
}

func leaf(shapes ...shape) *model { return &model{shape: slices.Concat(shapes...)} }

// The normals of the planes between a model's parts.
var (
	xAxis = Vec{X: 1}
	yAxis = Vec{Y: 1}
	zAxis = Vec{Z: 1}
)

// split joins two models that lie on either side of a plane. Either may be nil.
func split(normal Vec, offset float64, behind, ahead *model) *model {
	return &model{normal: normal, offset: offset, behind: behind, ahead: ahead}
}

// mirrored returns a model's reflection from left to right.
func (m *model) mirrored() *model {
	if m == nil {
		return nil
	}
	flip := func(v Vec) Vec { return Vec{-v.X, v.Y, v.Z} }
	other := split(flip(m.normal), m.offset, m.behind.mirrored(), m.ahead.mirrored())
	if m.pivot != nil {
		other.pivot = new(flip(*m.pivot))
	}
	for _, f := range m.shape {
		flipped := face{normal: flip(f.normal), finish: f.finish}
		for _, p := range f.corners {
			flipped.corners = append(flipped.corners, flip(p))
		}
		other.shape = append(other.shape, flipped)
	}
	return other
}

// livery is a car's colours.
type livery struct{ body, trim, helmet flat.Colour }

// placing is a model that is being drawn: where it is, and how it is to look.
type placing struct {
	// inCamera is the model's axes, as the camera measures them. eye and sun are in the model's axes.
	inCamera axes
	eye, sun Vec

	air           air
	livery        livery
	lamp          flat.Colour
	steer, rolled float64
}

func (r *Renderer) place(own axes) placing {
	return placing{
		inCamera: r.lens.camera.axesIn(own),
		eye:      own.in(r.lens.camera.origin),
		sun:      own.turnIn(sun),
		air:      r.sight.airAt(r.lens.distanceTo(own.origin)),
	}
}

// steered returns the placing of a part that is turned about a pivot.
func (p placing) steered(pivot Vec) placing {
	turned := Pose{Yaw: p.steer}.axes()
	turned.origin = pivot.Sub(turned.out(pivot))
	outer := p.inCamera
	turn := func(d Vec) Vec { return outer.out(d).Sub(outer.origin) }
	p.inCamera = axes{outer.out(turned.origin), turn(turned.right), turn(turned.up), turn(turned.forward)}
	p.eye = turned.in(p.eye)
	p.sun = turned.turnIn(p.sun)
	return p
}

func (r *Renderer) drawModel(m *model, p *placing) {
	switch {
	case m == nil:
	case m.pivot != nil:
		steered := p.steered(*m.pivot)
		r.drawShape(m.shape, &steered)
	case m.shape != nil:
		r.drawShape(m.shape, p)
	case p.eye.dot(m.normal) > m.offset:
		r.drawModel(m.behind, p)
		r.drawModel(m.ahead, p)
	default:
		r.drawModel(m.ahead, p)
		r.drawModel(m.behind, p)
	}
}

func (r *Renderer) drawShape(s shape, p *placing) {
	for i := range s {
		f := &s[i]
		if f.normal.dot(p.eye.Sub(f.corners[0])) > 0 {
			r.lens.modelPolygon(&p.inCamera, p.air.tint(p.colourOf(f)), flat.Soft, f.corners)
		}
	}
}

func (p *placing) colourOf(f *face) flat.Colour {
	const gleams, gleam = 3, 0.2
	light := lightOn(f.normal, p.sun)
	switch f.paint {
	case bodyPaint:
		return p.livery.body.Lit(light)
	case trimPaint:
		return p.livery.trim.Lit(light)
	case helmetPaint:
		return p.livery.helmet.Lit(light)
	case treadPaint:
		return f.colour.Lit(light + 0.15 + gleam*math.Sin(gleams*math.Atan2(f.normal.Z, f.normal.Y)-p.rolled))
	case lampPaint:
		return p.lamp
	default:
		return f.colour.Lit(light + 0.08)
	}
}
