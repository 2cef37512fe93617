package scene

import (
	"math"

	"github.com/revs-emu/revs/trackfile"
)

// Surface is what should be seen at a point of the engine's picture.
type Surface uint8

// The surfaces. Unsure is for the sky, the distance and the verges, about which nothing is claimed.
const (
	Unsure Surface = iota
	Tarmac
	Grass
)

// EngineScanlines is the height of the engine's picture in scanlines.
const EngineScanlines = EngineHeight / engineRowsPerScanline

// Ground is the smooth view's road and the level grass beside it, with no scenery. It says what the engine
// ought to draw, and is much quicker to build and to consult than a [World] and its [Renderer].
type Ground struct{ world World }

// NewGround returns the ground of a road, which must not be empty.
func NewGround(road trackfile.Road) *Ground {
	g := &Ground{World{road: road.Unwrapped()}}
	g.world.layStations()
	return g
}

// Viewpoint is where the engine's car is and how it lies, in the engine's own terms.
type Viewpoint struct {
	// X and Z are in the track's units, and Height is above the road, in its units of height.
	X, Z   float64
	Height int
	Yaw    float64
	// Pitch is the number of scanlines by which the engine moves its picture down.
	Pitch int
	// Segment is the index in the lap of the car's segment.
	Segment int
	// Backwards says that the car faces the wrong way round the lap.
	Backwards bool
}

// Outlook is the ground as it is seen from one viewpoint.
type Outlook struct {
	world *World
	eye   EngineEye
	// first is the nearest station ahead of the eye, and step leads from each station to the next one ahead.
	first, step int
}

// From returns the outlook from a viewpoint.
func (g *Ground) From(v Viewpoint) Outlook {
	w := &g.world
	at := w.FromEngine(v.X, v.Z, v.Segment)
	along := w.Along(at, float64(v.Segment))
	at.Y = w.OnRoad(along, 0.5).Y + EyeHeight + float64(v.Height)*trackfile.MetresPerHeight
	o := Outlook{world: w, eye: EngineEye{At: at, Yaw: v.Yaw, Pitch: v.Pitch}}
	o.first = int(math.Floor(along * stationsPerSegment))
	o.step = -1
	if !v.Backwards {
		o.first++
		o.step = 1
	}
	return o
}

// Askew returns the angle in radians between the way that the eye looks and the road ahead of it.
func (o *Outlook) Askew() float64 {
	ahead := o.world.station(o.first).forward.Times(float64(o.step))
	return math.Abs(math.Remainder(o.eye.Yaw-ahead.Yaw(), 2*math.Pi))
}

// crossing is where a line of sight, seen from above, crosses a station.
type crossing struct {
	distance float64
	scanline float64
	// outside is how far the crossing is to the right of the right verge and to the left of the left one.
	outside [2]float64
}

// Column returns the surface on each scanline, in one column of the engine's picture. It follows the
// column's bearing across one station after another, so nearer ground hides whatever is behind a crest.
func (o *Outlook) Column(column int) (surfaces [EngineScanlines]Surface) {
	// The engine knows the road in full only this far ahead. Beyond that, it joins the sections' ends.
	const reach = 24 * stationsPerSegment

	sin, cos := math.Sincos(o.eye.Yaw + float64(column-engineCentreX)/engineColumnsPerRadian)
	bearing := Vec{X: sin, Z: cos}
	next := EngineScanlines - 1 // the lowest scanline that no ground has reached
	var near crossing
	for n := range reach {
		far, crosses := o.cross(bearing, o.world.station(o.first+n*o.step))
		if !crosses || far.distance <= near.distance {
			break
		}
		if n == 0 {
			next = min(next, int(math.Floor(far.scanline)))
		}
		surface, isUniform := uniformSurface(near, far)
		for ; next >= 0 && float64(next) > far.scanline; next-- {
			if !isUniform {
				surface = surfaceBetween(near, far, float64(next))
			}
			surfaces[next] = surface
		}
		near = far
	}
	return surfaces
}

// cross returns where a level bearing from the eye crosses a station's line. It reports false if the
// bearing runs along that line or away from it.
func (o *Outlook) cross(bearing Vec, s *station) (crossing, bool) {
	const leastClosing, leastDistance = 0.05, 0.01
	closing := bearing.dot(s.forward)
	if closing*float64(o.step) < leastClosing {
		return crossing{}, false
	}
	offset := s.centre.Sub(o.eye.At)
	c := crossing{distance: max(offset.dot(s.forward)/closing, leastDistance)}
	row := engineCentreY - engineRowsPerGradient*offset.Y/c.distance
	c.scanline = row/engineRowsPerScanline + float64(o.eye.Pitch)
	point := o.eye.At.Add(bearing.Times(c.distance))
	for i := range s.sides {
		c.outside[i] = point.Sub(s.sides[i].verge).dot(s.sides[i].out)
	}
	return c, true
}

// vergeMargin is the distance in metres, on either side of a verge, within which the engine paints its marks.
const vergeMargin = 0.6

// uniformSurface returns the surface between two crossings, and whether it is sure to be the same all the way.
func uniformSurface(near, far crossing) (surface Surface, isUniform bool) {
	for side := range near.outside {
		a, b := near.outside[side], far.outside[side]
		otherIsInside := near.outside[1-side] < -vergeMargin && far.outside[1-side] < -vergeMargin
		switch {
		case !otherIsInside:
		case a < -vergeMargin && b < -vergeMargin:
			return Tarmac, true
		case a > vergeMargin && b > vergeMargin && a < lawnWidth && b < lawnWidth:
			return Grass, true
		}
	}
	return Unsure, false
}

// surfaceBetween returns the surface on a scanline that lies between those of two crossings.
func surfaceBetween(near, far crossing, scanline float64) Surface {
	// A share of the way up the picture is a smaller share of the way along the ground.
	up := (near.scanline - scanline) / (near.scanline - far.scanline)
	share := up * near.distance / (up*near.distance + (1-up)*far.distance)
	outside := math.Inf(-1)
	for i := range near.outside {
		outside = max(outside, near.outside[i]+share*(far.outside[i]-near.outside[i]))
	}
	switch {
	case outside < -vergeMargin:
		return Tarmac
	case outside > vergeMargin && outside < lawnWidth:
		return Grass
	default:
		return Unsure
	}
}
