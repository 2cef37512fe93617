package convert

import (
	"math"
	"math/cmplx"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// align sets r.shift, which lays the target over the centre line of the built road. The first guess is that the
// road starts at origin, as it was fitted to. Each round then takes away the mean offset between the two lines.
func (r *Result) align(centre []foreign.Point, origin complex128) {
	const rounds, stride = 4, 8
	r.shift = centre[0].At - origin
	for range rounds {
		var sum complex128
		for i := 0; i < len(centre); i += stride {
			sum += offsetToLine(r.target.Points, centre[i].At-r.shift)
		}
		r.shift -= sum * complex(stride/float64(len(centre)), 0)
	}
}

// measureDeviation sets r.Deviation and r.worst. It measures both from the road to the target and
// from the target to the road, since either may have a bulge that the other lacks.
func (r *Result) measureDeviation(centre []foreign.Point) {
	greatest := 0.0
	consider := func(at, offset complex128) {
		if distance := cmplx.Abs(offset); distance > greatest {
			greatest = distance
			r.worst = at + offset/2
		}
	}
	for _, p := range centre {
		at := p.At - r.shift
		consider(at, offsetToLine(r.target.Points, at))
	}
	for _, p := range r.target.Points {
		consider(p.At, offsetToLine(centre, p.At+r.shift))
	}
	r.Deviation = rounded(greatest, 1)
}

// offsetToLine returns the vector from a position to the nearest place on a closed line.
func offsetToLine(line []foreign.Point, at complex128) complex128 {
	var nearest complex128
	leastSquared := math.Inf(1)
	for i := range line {
		toStart := line[i].At - at
		along := line[(i+1)%len(line)].At - line[i].At
		if squaredLength(toStart) > 2*(leastSquared+squaredLength(along)) {
			continue // This step starts too far away for any of it to be nearer.
		}
		share := -real(toStart*cmplx.Conj(along)) / max(squaredLength(along), 1e-9)
		share = max(0, min(share, 1))
		if offset := toStart + along*complex(share, 0); squaredLength(offset) < leastSquared {
			nearest = offset
			leastSquared = squaredLength(offset)
		}
	}
	return nearest
}

func squaredLength(v complex128) float64 { return real(v)*real(v) + imag(v)*imag(v) }

// countCrossings counts the places where a line crosses itself.
func countCrossings(line []foreign.Point) int {
	const (
		minPointsApart = 8
		// Rounding can make two steps of the same straight seem to cross, so steps must also be close together.
		maxMetresApart = 20
	)
	count := 0
	for i := range len(line) - 1 {
		a, b := line[i].At, line[i+1].At
		end := min(len(line)-1, len(line)+i-minPointsApart)
		for j := i + minPointsApart; j < end; j++ {
			c, d := line[j].At, line[j+1].At
			if separates(a, b, c, d) && separates(c, d, a, b) && cmplx.Abs(c-a) < maxMetresApart {
				count++
			}
		}
	}
	return count
}

// separates reports whether p and q are on opposite sides of the line through a and b.
func separates(a, b, p, q complex128) bool {
	pIsRight := imag((p-a)*cmplx.Conj(b-a)) > 0
	qIsRight := imag((q-a)*cmplx.Conj(b-a)) > 0
	return pIsRight != qIsRight
}
