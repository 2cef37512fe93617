package autopilot

import (
	"math/cmplx"

	"github.com/revs-emu/revs/internal/racing"
)

// point is a place seen from above. North is real and east is imaginary, so that angles go clockwise from
// north, as the engine's do.
type point = complex128

// The directions round the road. Each is the step from one segment's index to the next.
const (
	forwards  = 1
	backwards = -1
)

func scaled(p point, by float64) point { return p * complex(by, 0) }

func dot(a, b point) float64 { return real(a)*real(b) + imag(a)*imag(b) }

// relativeTo returns a vector as a car with some heading sees it. Ahead is real, and right is imaginary.
func relativeTo(heading float64, vector point) point { return vector * cmplx.Rect(1, -heading) }

func clamp(x, low, high float64) float64 { return max(low, min(x, high)) }

func abs(n int) int { return max(n, -n) }

// wrap returns i modulo n. The result is never negative.
func wrap(i, n int) int { return (i%n + n) % n }

// pointAhead returns the point of a line that is at some distance from p. It searches in a direction from
// a segment that is near p.
func pointAhead(line racing.Ring, p point, segment, direction int, distance float64) point {
	const maxSegments = 40
	from := line.At(segment)
	for range maxSegments {
		segment += direction
		to := line.At(segment)
		near, far := cmplx.Abs(from-p), cmplx.Abs(to-p)
		if far >= distance && far > near {
			share := clamp((distance-near)/(far-near), 0, 1)
			return from + scaled(to-from, share)
		}
		from = to
	}
	return from
}

// curvatureTo returns the curvature of the arc that leaves one point on a heading and passes through
// another. Steering by it is known as pure pursuit.
func curvatureTo(from point, heading float64, to point) float64 {
	relative := relativeTo(heading, to-from)
	return 2 * imag(relative) / max(dot(relative, relative), 1)
}
