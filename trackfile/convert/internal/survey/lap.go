package survey

import (
	"math"
	"math/cmplx"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

const (
	// sampleSpacing is the distance in metres between the samples that the search for a lap compares.
	sampleSpacing = 5.0
	// sameRoad is the distance in metres within which two samples may be on the same piece of road.
	sameRoad = 10.0

	maxSamples = 20_000
	// minLapSamples is the length of the shortest lap.
	minLapSamples = 60
	// overlapSamples is how far a line must retrace itself to show that it has begun another lap.
	overlapSamples = 150
)

// sample is one of a series of evenly spaced positions along a line.
type sample struct {
	at        complex128
	nextPoint int // the index of the line's first point after the sample
}

// cell is a square of the grid in which samples are indexed. Its side is sameRoad.
type cell struct{ north, east int }

func (s sample) cell() cell {
	return cell{int(math.Floor(real(s.at) / sameRoad)), int(math.Floor(imag(s.at) / sameRoad))}
}

// firstLap returns the first whole lap of a line that goes round more than once, as the log of a drive does.
// Stored recordings depend on exactly which points it takes; package laps is what finds all the laps of a log.
// A lap ends where the line begins to retrace itself in the same direction. If it never does, firstLap returns nil.
func firstLap(points []foreign.Point) []foreign.Point {
	const maxPerCell = 40 // This bounds the work for a line that mills about in one place.
	samples := sampleEvenly(points)
	// A log may stop soon after its lap ends, so a short overlap will do there.
	// That does not apply if it is only the sampling that has stopped.
	minOverlap := overlapSamples / 15
	if len(samples) == maxSamples {
		minOverlap = overlapSamples
	}

	// The grid holds only the samples that are at least the shortest lap behind the current one.
	grid := map[cell][]int{}
	for now := minLapSamples; now < len(samples)-minOverlap; now++ {
		behind := now - minLapSamples
		if c := samples[behind].cell(); len(grid[c]) < maxPerCell {
			grid[c] = append(grid[c], behind)
		}
		for _, c := range samples[now].cell().neighbourhood() {
			for _, earlier := range grid[c] {
				from, to := samples[earlier].nextPoint, samples[now].nextPoint
				isNear := cmplx.Abs(samples[earlier].at-samples[now].at) < sameRoad
				if isNear && to-from >= 3 && retraces(samples, earlier, now) {
					return points[from:to]
				}
			}
		}
	}
	return nil
}

// neighbourhood returns a cell and the eight around it.
func (c cell) neighbourhood() (cells [9]cell) {
	for i := range cells {
		cells[i] = cell{north: c.north + i%3 - 1, east: c.east + i/3 - 1}
	}
	return cells
}

// sampleEvenly returns up to maxSamples samples along a line.
func sampleEvenly(points []foreign.Point) []sample {
	var samples []sample
	ahead := 0.0 // the distance from the previous point to the next sample
	for i := 1; i < len(points) && len(samples) < maxSamples; i++ {
		length := cmplx.Abs(points[i].At - points[i-1].At)
		for ahead < length && len(samples) < maxSamples {
			at := points[i-1].Between(points[i], ahead/length).At
			samples = append(samples, sample{at: at, nextPoint: i})
			ahead += sampleSpacing
		}
		ahead -= length
	}
	return samples
}

// retraces reports whether the samples from later onwards keep close to those from earlier onwards,
// for overlapSamples or until the line ends.
func retraces(samples []sample, earlier, later int) bool {
	for _, s := range samples[later:min(later+overlapSamples, len(samples))] {
		distance := func(i int) float64 { return cmplx.Abs(samples[i].at - s.at) }
		// Two laps are never quite the same length, so the earlier one moves on at its own pace.
		for earlier+1 < later && distance(earlier+1) <= distance(earlier)+sampleSpacing/2 {
			earlier++
		}
		if distance(earlier) > 1.5*sameRoad {
			return false
		}
	}
	return true
}
