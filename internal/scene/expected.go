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
	// ahead holds what every column needs to know of each station that is in reach.
	ahead [stationsInReach]stationAhead
}

// The engine knows the road in full only this far ahead. Beyond that, it joins the sections' ends.
const stationsInReach = 24 * stationsPerSegment

// stationAhead is a station in relation to the eye.
type stationAhead struct {
	*station
	depth float64 // how far the station's line is from the eye, along the road there
	rise  float64 // how far the station is above the eye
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
	for n := range o.ahead {
		s := w.station(o.first + n*o.step)
		offset := s.centre.Sub(at)
		o.ahead[n] = stationAhead{station: s, depth: offset.dot(s.forward), rise: offset.Y}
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
	station  *station
}

// outside is how far a crossing is to the right of the right verge and to the left of the left one.
type outside struct{ right, left float64 }

// Column returns the surface on each scanline, in one column of the engine's picture. It follows the
// column's bearing across one station after another, so nearer ground hides whatever is behind a crest.
func (o *Outlook) Column(column int) (surfaces [EngineScanlines]Surface) {
	sin, cos := math.Sincos(o.eye.Yaw + float64(column-engineCentreX)/engineColumnsPerRadian)
	bearing := Vec{X: sin, Z: cos}
	next := EngineScanlines - 1 // the lowest scanline that no ground has reached
	var near crossing
	for n := range o.ahead {
		far, crosses := o.cross(bearing, &o.ahead[n])
		if !crosses || far.distance <= near.distance {
			break
		}
		if n == 0 {
			next = min(next, int(math.Floor(far.scanline)))
		}
		// In the distance, most stations are on the same scanline as the one before.
		if next >= 0 && float64(next) > far.scanline {
			from, to := o.outside(bearing, near), o.outside(bearing, far)
			surface, isUniform := uniformSurface(from, to)
			for ; next >= 0 && float64(next) > far.scanline; next-- {
				if !isUniform {
					surface = from.between(to, shareAlong(near, far, float64(next))).surface()
				}
				surfaces[next] = surface
			}
		}
		near = far
	}
	return surfaces
}

// cross returns where a level bearing from the eye crosses a station's line. It reports false if the
// bearing runs along that line or away from it.
func (o *Outlook) cross(bearing Vec, s *stationAhead) (crossing, bool) {
	const leastClosing, leastDistance = 0.05, 0.01
	closing := bearing.dot(s.forward)
	if closing*float64(o.step) < leastClosing {
		return crossing{}, false
	}
	c := crossing{station: s.station, distance: s.depth / closing}
	if c.distance < leastDistance {
		c.distance = leastDistance
	}
	row := engineCentreY - engineRowsPerGradient*s.rise/c.distance
	c.scanline = row/engineRowsPerScanline + float64(o.eye.Pitch)
	return c, true
}

// outside returns how far a crossing is outside each verge.
func (o *Outlook) outside(bearing Vec, c crossing) outside {
	point := o.eye.At.Add(bearing.Times(c.distance))
	right, left := &c.station.sides[0], &c.station.sides[1]
	return outside{point.Sub(right.verge).dot(right.out), point.Sub(left.verge).dot(left.out)}
}

// shareAlong returns how far along the ground, from one crossing to the next, a scanline between them is. A share
// of the way up the picture is a smaller share of the way along the ground.
func shareAlong(near, far crossing, scanline float64) float64 {
	up := (near.scanline - scanline) / (near.scanline - far.scanline)
	return up * near.distance / (up*near.distance + (1-up)*far.distance)
}

func (a outside) between(b outside, share float64) outside {
	return outside{a.right + share*(b.right-a.right), a.left + share*(b.left-a.left)}
}

// vergeMargin is the distance in metres, on either side of a verge, within which the engine paints its marks.
const vergeMargin = 0.6

func (a outside) surface() Surface {
	switch {
	case a.right < -vergeMargin && a.left < -vergeMargin:
		return Tarmac
	case (a.right > vergeMargin || a.left > vergeMargin) && a.right < lawnWidth && a.left < lawnWidth:
		return Grass
	default:
		return Unsure
	}
}

// uniformSurface returns the surface at one place, and whether it is sure to be the same all the way to another.
func uniformSurface(from, to outside) (surface Surface, isUniform bool) {
	surface = from.surface()
	isSameSide := (from.right > vergeMargin) == (to.right > vergeMargin)
	return surface, surface != Unsure && surface == to.surface() && isSameSide
}
