package scene

import (
	"math"

	"github.com/revs-emu/revs/internal/scene/flat"
)

// direction returns the way to a point of the sky, by its bearing and the tangent of its elevation.
func direction(bearing, rise float64) Vec {
	sin, cos := math.Sincos(bearing)
	return Vec{sin, rise, cos}
}

// backdrop is the clouds and two ranges of hills. They are too far away to move as the camera does, so
// their corners are directions.
var backdrop = makeBackdrop()

type backdropShape struct {
	colour  flat.Colour
	soft    flat.Edges
	corners []Vec
}

func makeBackdrop() (shapes []backdropShape) {
	const clouds = 26
	for i := range clouds {
		bearing := 2 * math.Pi * (float64(i) + 0.8*chance(i, 1)) / clouds
		rise := 0.075 + 0.36*math.Pow(chance(i, 2), 1.7)
		shapes = append(shapes, makeCloud(i, bearing, rise)...)
	}
	shapes = append(shapes, makeHills(farHills, 0.062, 5, 11)...)
	return append(shapes, makeHills(lowHills, 0.028, 9, 23)...)
}

// makeCloud returns a few overlapping humps with a flat, shaded base. Low clouds are far off, so small and pale.
func makeCloud(seed int, bearing, rise float64) (shapes []backdropShape) {
	const humps, sides = 4, 7
	size := (0.016 + 0.11*rise) * (0.7 + 0.6*chance(seed, 3))
	colour := lowSky.Mix(white, 0.45+0.55*ramp(rise, 0.07, 0.25))
	for n := range humps {
		middle := bearing + size*(float64(n)-(humps-1)/2.0)*0.85
		height := size * (0.3 + 0.55*math.Sin(math.Pi*(float64(n)+0.3+0.5*chance(seed, 4+n))/humps))
		hump := backdropShape{colour: colour, soft: flat.Soft}
		for side := range sides + 1 {
			sin, cos := math.Sincos(math.Pi * float64(side) / sides)
			hump.corners = append(hump.corners, direction(middle-0.8*size*cos, rise+height*sin))
		}
		shapes = append(shapes, hump)
	}
	half := size * ((humps-1)/2.0*0.85 + 0.8)
	base := backdropShape{colour.Mix(midSky, 0.2), flat.Soft, []Vec{
		direction(bearing-half, rise), direction(bearing+half, rise),
		direction(bearing+0.8*half, rise-0.14*size), direction(bearing-0.85*half, rise-0.14*size),
	}}
	return append(shapes, base)
}

// makeHills returns a skyline that goes all the way round.
func makeHills(colour flat.Colour, highest, roughness, seed float64) (shapes []backdropShape) {
	const pieces, belowHorizon = 120, -0.004
	top := func(i int) (bearing, rise float64) {
		bearing = 2 * math.Pi * float64(i%pieces) / pieces
		p := direction(bearing, 0).Times(roughness / 2)
		shape := 0.75*noise(p.X+seed, p.Z) + 0.25*noise(3*p.X, 3*p.Z+seed)
		return bearing, highest * shape
	}
	for i := range pieces {
		fromBearing, fromRise := top(i)
		toBearing, toRise := top(i + 1)
		const skyline = 1 // the first edge
		shapes = append(shapes, backdropShape{colour, skyline, []Vec{
			direction(fromBearing, fromRise), direction(toBearing, toRise),
			direction(toBearing, belowHorizon), direction(fromBearing, belowHorizon),
		}})
	}
	return shapes
}

// drawSky fills the viewport with the sky, and with the colour of far land beneath the horizon.
func (r *Renderer) drawSky() {
	l := &r.lens
	horizon := l.horizonY()
	band := func(highRise, lowRise float64, above, below flat.Colour) {
		from, to := horizon-highRise*l.focal, horizon-lowRise*l.focal
		top, bottom := max(from, l.port.top), min(to, l.port.bottom)
		if top < bottom {
			l.out.Band(l.port.left, l.port.right, top, bottom,
				above.Mix(below, ramp(top, from, to)), above.Mix(below, ramp(bottom, from, to)))
		}
	}
	const endless = 1000
	farLand := r.sight.airAt(0.8 * farthest)
	farLand.opacity = 1
	band(endless, 0.6, zenith, zenith)
	band(0.6, 0.17, zenith, midSky)
	band(0.17, 0, midSky, lowSky)
	band(0, -0.05, farLand.tint(grass), grass.Lit(0.92))
	band(-0.05, -endless, grass.Lit(0.92), grass.Lit(0.92))

	heavens := l.camera.axesIn(Pose{At: l.camera.origin}.axes())
	for i := range backdrop {
		shape := &backdrop[i]
		if shape.corners[0].dot(l.camera.forward) > 0 {
			l.modelPolygon(&heavens, shape.colour, shape.soft, shape.corners)
		}
	}
}
