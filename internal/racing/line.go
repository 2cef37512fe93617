package racing

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/trackfile"
)

// Plan returns a point as seen from above.
func Plan(p trackfile.Point) complex128 { return complex(float64(p.Z), float64(p.X)) }

// dot returns the dot product of two vectors.
func dot(a, b complex128) float64 { return real(a)*real(b) + imag(a)*imag(b) }

// Ring is a closed line with a point for each segment of a road.
type Ring []complex128

// At returns point i. The index may go round the lap in either direction.
func (r Ring) At(i int) complex128 {
	if i >= 0 && i < len(r) {
		return r[i]
	}
	return r[(i%len(r)+len(r))%len(r)]
}

// Step returns the distance from point i to the next.
func (r Ring) Step(i int) float64 { return cmplx.Abs(r.At(i+1) - r.At(i)) }

// Curvature returns the curvature of the circle through point i and the points two before and
// two after it. It is positive for a turn to the right.
func (r Ring) Curvature(i int) float64 {
	const reach = 2
	before, here, after := r.At(i-reach), r.At(i), r.At(i+reach)
	turn := cmplx.Phase((after - here) * cmplx.Conj(here-before))
	chord := max(cmplx.Abs(after-before), 1)
	return 2 * math.Sin(turn) / chord
}

// Verges returns the two verges of a road, and the line midway between them. Their coordinates
// do not wrap round.
func Verges(road trackfile.Road) (right, left, middle Ring) {
	for _, s := range road.Unwrapped() {
		inner, outer := Plan(s.Inner), Plan(s.Outer)
		right = append(right, inner)
		left = append(left, outer)
		middle = append(middle, (inner+outer)/2)
	}
	return right, left, middle
}

// Line returns a racing line between two verges. It starts from the middle of the road, and
// repeatedly slides each point across the road to where the curve through its neighbours would put
// it. Distant neighbours are used first and near ones last, so that long curves settle quickly.
func Line(right, left Ring) Ring {
	const (
		clearance    = 70 // The line keeps this far from each verge.
		widestStride = 8
		passes       = 150
	)
	middle := make(Ring, len(right))
	across := make(Ring, len(right))    // Each is a unit vector towards the left verge.
	room := make([]float64, len(right)) // Each is how far the line may be from the middle.
	for i := range right {
		width := max(cmplx.Abs(left[i]-right[i]), 1)
		middle[i] = (left[i] + right[i]) / 2
		across[i] = (left[i] - right[i]) / complex(width, 0)
		room[i] = max(width/2-clearance, 0)
	}
	line := slices.Clone(middle)
	for stride := widestStride; stride > 0; stride /= 2 {
		for range passes {
			for i := range line {
				// A cubic through four evenly spaced neighbours passes through (4*near - far) / 6.
				var near, far complex128
				if i >= 2*stride && i+2*stride < len(line) {
					near, far = line[i-stride]+line[i+stride], line[i-2*stride]+line[i+2*stride]
				} else {
					near, far = line.At(i-stride)+line.At(i+stride), line.At(i-2*stride)+line.At(i+2*stride)
				}
				aside := (4*dot(near, across[i])-dot(far, across[i]))/6 - dot(middle[i], across[i])
				// These tests are much quicker than min and max, which must allow for NaN.
				if aside > room[i] {
					aside = room[i]
				} else if aside < -room[i] {
					aside = -room[i]
				}
				line[i] = middle[i] + across[i]*complex(aside, 0)
			}
		}
	}
	return line
}

// Speeds returns the highest speed for each point of the line. That is the speed which its curve
// allows, or a lower one if the car must brake for the points that follow. caution has a factor
// for each point, which scales both the corner speed and the braking there.
func (r Ring) Speeds(caution []float64) []float64 {
	n := len(r)
	speeds := make([]float64, n)
	for i := range n {
		speeds[i] = CornerSpeed(r.Curvature(i)) * caution[i]
	}
	// Two laps are worked backwards, since braking for the first corner can begin in the lap before.
	for i := 2*n - 1; i >= 0; i-- {
		next := speeds[(i+1)%n]
		slowing := Braking(next, r.Curvature(i)) * caution[i%n]
		brakesInTime := math.Sqrt(next*next + 2*slowing*r.Step(i))
		speeds[i%n] = min(speeds[i%n], brakesInTime)
	}
	return speeds
}
