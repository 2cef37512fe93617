package laps

import (
	"math"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// reference is a smooth closed line against which laps are measured. Its points are called stations.
type reference struct {
	stations []complex128
	grid     map[cell][]int
}

// match is the place on a reference that is nearest to a position.
type match struct {
	station  float64 // with a fraction, for a place between two stations
	distance float64 // metres
}

const referenceCellSide = 2 * offCircuit

func newReference(line []foreign.Point) *reference {
	const smoothings = 3
	n := len(line)
	stations, smoothed := make([]complex128, n), make([]complex128, n)
	for i, p := range line {
		stations[i] = p.At
	}
	for range smoothings {
		for i := range stations {
			smoothed[i] = (stations[(i+n-1)%n] + 2*stations[i] + stations[(i+1)%n]) * 0.25
		}
		stations, smoothed = smoothed, stations
	}
	const maxPerCell = 200 // This bounds the work for a line that mills about in one place.
	r := &reference{stations: stations, grid: map[cell][]int{}}
	for i, at := range stations {
		if c := cellOf(at, referenceCellSide); len(r.grid[c]) < maxPerCell {
			r.grid[c] = append(r.grid[c], i)
		}
	}
	return r
}

// step returns the vector from station i to the next.
func (r *reference) step(i int) complex128 { return r.stations[(i+1)%len(r.stations)] - r.stations[i] }

// project returns the place between station i and the next that is nearest to a position.
func (r *reference) project(at complex128, i int) match {
	const tiny = 1e-9 // This keeps a step of no length from dividing by zero.
	step := r.step(i)
	share := min(max(dot(at-r.stations[i], step)/(dot(step, step)+tiny), 0), 1)
	return match{station: float64(i) + share, distance: size(at - r.stations[i] - step*complex(share, 0))}
}

// find returns the nearest place at which the reference runs in a direction. It fails if none is within offCircuit.
func (r *reference) find(at, direction complex128) (best match, ok bool) {
	const minCosine = 0.7
	best.distance = offCircuit
	for _, c := range cellsNear(at, referenceCellSide) {
		for _, i := range r.grid[c] {
			if m := r.project(at, i); m.distance < best.distance && agree(r.step(i), direction, minCosine) {
				best = m
			}
		}
	}
	return best, best.distance < offCircuit
}

// follow is like find, but looks only near a station. So it keeps to one road where another crosses it or is beside it.
func (r *reference) follow(at complex128, station float64) (best match, ok bool) {
	const behind, ahead = 3, 8
	best.distance = offCircuit
	for offset := -behind; offset <= ahead; offset++ {
		i := (int(station) + offset + len(r.stations)) % len(r.stations)
		if m := r.project(at, i); m.distance < best.distance {
			best = m
		}
	}
	return best, best.distance < offCircuit
}

// advance returns how many stations lie from one place to another, the shorter way round.
func (r *reference) advance(from, to float64) float64 {
	return math.Remainder(to-from, float64(len(r.stations)))
}
