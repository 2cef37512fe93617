package fit

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// This file has arithmetic on series of values that go round a lap, so that the last is next to the first.

// resample returns count points that are evenly spaced along a closed line.
func resample(points []foreign.Point, count int) []foreign.Point {
	even := make([]foreign.Point, 0, count)
	spacing := foreign.Length(points) / float64(count)
	travelled := 0.0
	for i, p := range points {
		next := points[(i+1)%len(points)]
		length := cmplx.Abs(next.At - p.At)
		for len(even) < count && float64(len(even))*spacing < travelled+length {
			share := (float64(len(even))*spacing - travelled) / length
			even = append(even, p.Between(next, share))
		}
		travelled += length
	}
	return even
}

// median returns the middle value, or the higher of the two in the middle, or 0 if there are no values.
func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	sorted := slices.Sorted(slices.Values(values))
	return sorted[len(sorted)/2]
}

// extent returns the difference between the greatest value and the least.
func extent(values []float64) float64 { return slices.Max(values) - slices.Min(values) }

// clamp returns the value from low to high that is nearest to x. If low is above high, it returns low.
func clamp(x, low, high float64) float64 { return max(low, min(x, high)) }

// wrap returns i modulo count, which is never negative.
func wrap(i, count int) int { return (i%count + count) % count }

// smooth applies a Gaussian blur to a value for each of the target's points. The standard deviation is in metres.
func (t *Target) smooth(values []float64, deviation float64) []float64 {
	reach := int(3 * deviation / t.spacing)
	var weights []float64
	total := 0.0
	for i := -reach; i <= reach; i++ {
		x := float64(i) * t.spacing / deviation
		weight := math.Exp(-x * x / 2)
		weights = append(weights, weight)
		total += weight
	}
	smoothed := make([]float64, len(values))
	for i := range smoothed {
		for j, weight := range weights {
			smoothed[i] += values[wrap(i+j-reach, len(values))] * weight / total
		}
	}
	return smoothed
}

// smoothPositions smooths both coordinates of some positions.
func (t *Target) smoothPositions(positions []complex128, deviation float64) []complex128 {
	var norths, easts []float64
	for _, at := range positions {
		norths = append(norths, real(at))
		easts = append(easts, imag(at))
	}
	norths = t.smooth(norths, deviation)
	easts = t.smooth(easts, deviation)
	smoothed := make([]complex128, len(positions))
	for i := range smoothed {
		smoothed[i] = complex(norths[i], easts[i])
	}
	return smoothed
}

// spreadExcess brings values within ±limit, or nearly, by passing each one's excess to its two neighbours.
// The sum stays the same, so a lap keeps its whole turn or ends at the height at which it began.
func spreadExcess(values []float64, limit float64) {
	const maxSweeps, tolerance = 4000, 1.01
	for sweep := range maxSweeps {
		settled := true
		for n := range values {
			// The sweeps go each way in turn, so that the excess does not drift in one direction.
			i := n
			if sweep%2 == 1 {
				i = len(values) - 1 - n
			}
			excess := values[i] - clamp(values[i], -limit, limit)
			if excess == 0 {
				continue
			}
			if math.Abs(values[i]) > limit*tolerance {
				settled = false
			}
			values[i] -= excess
			values[wrap(i-1, len(values))] += excess / 2
			values[wrap(i+1, len(values))] += excess / 2
		}
		if settled {
			return
		}
	}
}
