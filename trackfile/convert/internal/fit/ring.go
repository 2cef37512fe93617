package fit

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// This file has sums on values that go round a lap.

// Resample gives evenly spaced points on a closed line.
func Resample(points []foreign.Point, count int) []foreign.Point {
	even, step, gone := make([]foreign.Point, 0, count), foreign.Length(points)/float64(count), 0.0
	for i, p := range points {
		next := points[(i+1)%len(points)]
		length := cmplx.Abs(next.At - p.At)
		for len(even) < count && float64(len(even))*step < gone+length {
			even = append(even, p.Between(next, (float64(len(even))*step-gone)/length))
		}
		gone += length
	}
	return even
}

func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(values))[len(values)/2]
}

func wrap(i, count int) int { return (i%count + count) % count }

// smooth blurs some values, with a standard deviation in metres.
func (t *Target) smooth(values []float64, metres float64) []float64 {
	var weights []float64
	reach, total := int(3*metres/t.step), 0.0
	for i := -reach; i <= reach; i++ {
		x := float64(i) * t.step / metres
		weights = append(weights, math.Exp(-x*x/2))
		total += weights[i+reach]
	}
	smoothed := make([]float64, len(values))
	for i := range smoothed {
		for j, weight := range weights {
			smoothed[i] += values[wrap(i+j-reach, len(values))] * weight / total
		}
	}
	return smoothed
}

func (t *Target) places() (places []complex128) {
	for _, p := range t.Points {
		places = append(places, p.At)
	}
	return places
}

func (t *Target) smoothPlaces(places []complex128, metres float64) (smoothed []complex128) {
	var norths, easts []float64
	for _, at := range places {
		norths, easts = append(norths, real(at)), append(easts, imag(at))
	}
	easts = t.smooth(easts, metres)
	for i, north := range t.smooth(norths, metres) {
		smoothed = append(smoothed, complex(north, easts[i]))
	}
	return smoothed
}

// limit spreads each change that is too great among its neighbours, keeping their sum.
func limit(changes []float64, most float64) {
	const sweeps, slack = 4000, 1.01
	for over, sweep := true, 0; over && sweep < sweeps; sweep++ {
		over = false
		for n := range changes {
			i := n
			if sweep%2 == 1 {
				i = len(changes) - 1 - n
			}
			if excess := changes[i] - max(-most, min(changes[i], most)); excess != 0 {
				over = over || math.Abs(changes[i]) > most*slack
				changes[i] -= excess
				changes[wrap(i-1, len(changes))] += excess / 2
				changes[wrap(i+1, len(changes))] += excess / 2
			}
		}
	}
}
