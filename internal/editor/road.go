package editor

import (
	"math"
	"math/cmplx"
	"slices"
	"sort"
)

// These are the words for the sides of the road in track source.
const (
	left  = "left"
	right = "right"
)

// pose is a place and a heading. The place has north real and east imaginary, and the heading is in
// radians clockwise from north.
type pose struct {
	at      complex128
	heading float64
}

// forwards returns a unit vector along the heading.
func (p pose) forwards() complex128 { return cmplx.Rect(1, p.heading) }

// after returns the pose at a share of the way along a piece that starts at p.
func (p pose) after(piece piece, share float64) pose {
	angle := piece.angle * share
	chord := piece.straight*share + 2*piece.radius*math.Sin(math.Abs(angle)/2)
	return pose{p.at + cmplx.Rect(chord, p.heading+angle/2), p.heading + angle}
}

// piece is a straight, or a corner if it has a radius.
type piece struct {
	// source is the index of the piece in the source that this one is, or was cut from.
	source           int
	straight, radius float64
	angle            float64 // angle is in radians, and is positive to the right.
	// gradient is as the source has it, and tilt is what the builder adds to it.
	gradient, tilt float64
	fixed          bool
}

func (p piece) isCorner() bool { return p.radius != 0 }

func (p piece) length() float64 { return p.straight + p.radius*math.Abs(p.angle) }

// sameShape reports whether two pieces look the same from above.
func (p piece) sameShape(q piece) bool {
	return p.straight == q.straight && p.radius == q.radius && p.angle == q.angle
}

// road is a lap of pieces. After its pieces change, survey must be called.
type road struct {
	pieces []piece
	// origin and height are those at the start of the first piece.
	origin        pose
	height, width float64

	// These have a value for the start of each piece, and then one for the end of the lap.
	poses              []pose
	distances, heights []float64
}

// clone returns a copy whose pieces may be changed.
func (r road) clone() road {
	r.pieces = slices.Clone(r.pieces)
	return r
}

// survey works out where each piece starts.
func (r *road) survey() {
	count := len(r.pieces)
	r.poses = make([]pose, count+1)
	r.distances = make([]float64, count+1)
	r.heights = make([]float64, count+1)
	r.poses[0] = r.origin
	r.heights[0] = r.height
	for i, p := range r.pieces {
		r.poses[i+1] = r.poses[i].after(p, 1)
		r.distances[i+1] = r.distances[i] + p.length()
		r.heights[i+1] = r.heights[i] + r.rise(p)
	}
}

// rotated returns the same lap, but with another piece as its first.
func (r road) rotated(first int) road {
	first = r.index(first)
	r.origin, r.height = r.poses[first], r.heights[first]
	r.pieces = slices.Concat(r.pieces[first:], r.pieces[:first])
	r.survey()
	return r
}

// index brings an index that has gone round the lap back among the pieces.
func (r *road) index(i int) int { return (i%len(r.pieces) + len(r.pieces)) % len(r.pieces) }

func (r *road) length() float64 { return r.distances[len(r.pieces)] }

// verge returns the length of a piece's right verge, along which the engine measures laps and slopes.
func (r *road) verge(p piece) float64 { return p.length() - p.angle*r.width/2 }

// rise returns how much higher a piece ends than it starts.
func (r *road) rise(p piece) float64 { return (p.gradient + p.tilt) / 100 * r.verge(p) }

// miss returns how far the end of the road is from its start, and by what angle it faces another way.
func (r *road) miss() (offset complex128, angle float64) {
	end := r.poses[len(r.pieces)]
	return end.at - r.origin.at, math.Remainder(end.heading-r.origin.heading, 2*math.Pi)
}

// mark is a place on a road, as a share of the way along a piece.
type mark struct {
	piece int
	share float64
}

func (r *road) markAt(distance float64) mark {
	const slack = 1e-9 // A distance that is only just short of a piece's start belongs to that piece.
	i := sort.Search(len(r.pieces)-1, func(i int) bool { return r.distances[i+1] > distance+slack })
	return mark{i, clamp((distance-r.distances[i])/r.pieces[i].length(), 0, 1)}
}

func (r *road) poseAt(m mark) pose { return r.poses[m.piece].after(r.pieces[m.piece], m.share) }

func (r *road) distanceOf(m mark) float64 {
	return r.distances[m.piece] + m.share*r.pieces[m.piece].length()
}

func (r *road) heightAt(m mark) float64 {
	return r.heights[m.piece] + m.share*r.rise(r.pieces[m.piece])
}

// nearest returns the mark that is nearest to a place, among some of the pieces, and how far away it is.
func (r *road) nearest(to complex128, among func(piece int) bool) (best mark, metres float64) {
	metres = math.Inf(1)
	for i, p := range r.pieces {
		if !among(i) {
			continue
		}
		// The real part is how far ahead of the piece's start the place is, and the other is how far to the right.
		local := (to - r.poses[i].at) / r.poses[i].forwards()
		along := real(local)
		if p.isCorner() {
			inwards := imag(local) * math.Copysign(1, p.angle)
			half := math.Abs(p.angle) / 2
			turned := math.Atan2(real(local), p.radius-inwards)
			along = p.radius * (half + math.Remainder(turned-half, 2*math.Pi))
		}
		m := mark{i, clamp(along/p.length(), 0, 1)}
		if away := cmplx.Abs(r.poseAt(m).at - to); away < metres {
			best, metres = m, away
		}
	}
	return best, metres
}

func radians(degrees float64) float64 { return degrees * math.Pi / 180 }

func degrees(radians float64) float64 { return radians * 180 / math.Pi }

func clamp(x, low, high float64) float64 { return max(low, min(x, high)) }

// wrap returns x less a whole number of periods, so that it is from 0 up to the period.
func wrap(x, period float64) float64 { return math.Mod(math.Mod(x, period)+period, period) }

// rounded rounds a number to some decimal places. Adding 0 turns a negative zero into a plain one.
func rounded(x float64, places int) float64 {
	return math.Round(x*math.Pow10(places))/math.Pow10(places) + 0
}

// isNumber reports whether every value is a number of a size that could be meant.
func isNumber(values ...float64) bool {
	const absurd = 1e9
	return !slices.ContainsFunc(values, func(x float64) bool { return !(math.Abs(x) < absurd) })
}

// dot returns the dot product of two vectors.
func dot(a, b complex128) float64 { return real(a)*real(b) + imag(a)*imag(b) }
