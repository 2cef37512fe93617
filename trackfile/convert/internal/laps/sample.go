package laps

import (
	"math"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// size returns the length of a vector. It is quicker than cmplx.Abs, which guards against overflow.
func size(v complex128) float64 { return math.Sqrt(dot(v, v)) }

func dot(a, b complex128) float64 { return real(a)*real(b) + imag(a)*imag(b) }

// agree reports whether the cosine of the angle between two vectors is over minCosine.
func agree(a, b complex128, minCosine float64) bool { return dot(a, b) > minCosine*size(a)*size(b) }

// mean is a running average of points.
type mean struct {
	point foreign.Point
	count int
}

func (m *mean) add(p foreign.Point) {
	m.count++
	m.point = m.point.Between(p, 1/float64(m.count))
}

// thin replaces each run of fixes that are close together with their average.
// Without that, the jitter of a fast receiver or a parked car would count as distance driven.
func thin(log []foreign.Point) []foreign.Point {
	var thinned []foreign.Point
	var run mean
	for _, p := range log {
		if run.count > 0 && size(p.At-run.point.At) > spacing {
			thinned = append(thinned, run.point)
			run = mean{}
		}
		run.add(p)
	}
	return append(thinned, run.point)
}

// sampleEvenly returns points along a log that are spacing apart, except where the log leaps.
// It returns nil if there would be too many, as there are when the positions are not in metres.
func sampleEvenly(log []foreign.Point) []foreign.Point {
	const (
		leap       = 1000    // metres
		maxSamples = 750_000 // 3,000 km
		maxPerFix  = 100
	)
	limit := min(maxSamples, maxPerFix*len(log))
	log = thin(log)
	count := 0.0
	for i := 1; i < len(log); i++ {
		if length := size(log[i].At - log[i-1].At); length < leap {
			count += length / spacing
		}
	}
	if count > float64(limit) {
		return nil
	}
	samples := make([]foreign.Point, 0, int(count)+1)
	ahead := 0.0 // the distance from the previous fix to the next sample
	for i := 1; i < len(log); i++ {
		if length := size(log[i].At - log[i-1].At); length < leap {
			for ; ahead < length; ahead += spacing {
				samples = append(samples, log[i-1].Between(log[i], ahead/length))
			}
			ahead -= length
		}
	}
	return samples
}

// heading returns the direction of travel at sample i.
func heading(samples []foreign.Point, i int) complex128 {
	const reach = 2
	return samples[min(i+reach, len(samples)-1)].At - samples[max(i-reach, 0)].At
}

// cell is a square of a grid in which points are indexed.
type cell struct{ north, east int32 }

func cellOf(at complex128, side float64) cell {
	return cell{int32(math.Floor(real(at) / side)), int32(math.Floor(imag(at) / side))}
}

// cellsNear returns four cells that cover everywhere within half of a side of a position.
func cellsNear(at complex128, side float64) [4]cell {
	c := cellOf(at-complex(side/2, side/2), side)
	return [4]cell{c, {c.north + 1, c.east}, {c.north, c.east + 1}, {c.north + 1, c.east + 1}}
}
