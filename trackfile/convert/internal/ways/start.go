package ways

import (
	"math"
	"math/cmplx"
)

// Start is a place on a lap. It is a share of the way from one of the lap's points to the next.
type Start struct {
	Point int
	Share float64
}

// StartNear returns the place on a closed line that is nearest to a position, and how far away that is.
func StartNear(lap []complex128, at complex128) (start Start, distance float64) {
	distance = math.Inf(1)
	for i, from := range lap {
		step := lap[(i+1)%len(lap)] - from
		if step == 0 {
			continue
		}
		share := min(max(real((at-from)/step), 0), 1)
		if d := cmplx.Abs(from + step*complex(share, 0) - at); d < distance {
			start, distance = Start{i, share}, d
		}
	}
	return start, distance
}

// LongestStraight returns the middle of the longest straight part of an open line, and that part's length.
func LongestStraight(line []complex128) (middle complex128, length float64) {
	const (
		maxDegrees = 6
		maxSteps   = 200 // This bounds the work for a line of very many points.
	)
	for i := 0; i+1 < len(line); i++ {
		heading := line[i+1] - line[i]
		if heading == 0 {
			continue
		}
		end := i + 1
		for end+1 < min(len(line), i+maxSteps) && degreesBetween(heading, line[end+1]-line[end]) < maxDegrees {
			end++
		}
		if chord := cmplx.Abs(line[end] - line[i]); chord > length {
			middle, length = (line[i]+line[end])/2, chord
		}
	}
	return middle, length
}
