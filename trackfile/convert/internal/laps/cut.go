package laps

import (
	"math"
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// pass is one whole lap, with a point for each station of the reference from the start line on.
// The last lap of a log may lack the last few.
type pass struct {
	number int
	points []foreign.Point
}

// cutter follows a log round a reference, and gathers its laps.
type cutter struct {
	*reference
	startLine float64 // a station

	passes  []pass
	dropped int

	// progress is the number of stations from the start line to the furthest place that this lap has reached.
	progress float64
	points   []foreign.Point // nil if this lap did not begin at the start line
	driven   float64         // the number of stations that this lap has covered, whether it is whole or not
}

// cut returns the whole laps of a line that some samples make, and the number of laps that were broken off.
func cut(samples, line []foreign.Point) (passes []pass, dropped int) {
	const (
		maxReverse = 4    // stations; a car that goes back further has spun or turned round
		nearlyAll  = 0.95 // of a lap
	)
	r := newReference(line)
	matches := r.matchAll(samples)
	first := firstOnLine(matches)
	if first < 0 {
		return nil, 0
	}
	c := &cutter{reference: r, startLine: matches[first].station, points: []foreign.Point{samples[first]}}
	count := float64(len(r.stations))
	furthest := first // the sample at which the lap's progress was reached
	for i := first + 1; i < len(samples); i++ {
		m := matches[i]
		if m.distance >= offCircuit {
			continue
		}
		advance := r.advance(matches[furthest].station, m.station)
		switch {
		case matches[i-1].distance >= offCircuit || advance < -maxReverse:
			rejoined := math.Mod(m.station-c.startLine+count, count)
			c.points = nil
			if rejoined < c.progress-count/2 {
				c.endLap(false)
			}
			c.progress = rejoined
			furthest = i
		case advance > 0:
			c.move(samples[furthest], samples[i], advance)
			furthest = i
		}
	}
	endsOnCircuit := matches[len(matches)-1].distance < offCircuit
	c.endLap(endsOnCircuit && float64(len(c.points)) >= nearlyAll*count)
	return c.passes, c.dropped
}

// move takes the car forwards by some stations, and notes where it is as it passes each.
func (c *cutter) move(from, to foreign.Point, advance float64) {
	count := float64(len(c.stations))
	for next := math.Floor(c.progress) + 1; next <= c.progress+advance; next++ {
		p := from.Between(to, (next-c.progress)/advance)
		if next >= count {
			c.endLap(c.points != nil)
			c.points = append(make([]foreign.Point, 0, len(c.stations)), p)
			c.progress -= count
			next -= count
		} else if c.points != nil {
			c.points = append(c.points, p)
		}
		c.driven++
	}
	c.progress += advance
}

// endLap keeps the current lap if it is whole. Otherwise it counts the lap as dropped, unless it had hardly begun.
func (c *cutter) endLap(isWhole bool) {
	const begun = 0.25 // of a lap
	if isWhole {
		c.passes = append(c.passes, pass{number: len(c.passes) + c.dropped + 1, points: c.points})
	} else if c.driven > begun*float64(len(c.stations)) {
		c.dropped++
	}
	c.points = nil
	c.driven = 0
}

// countBackward returns the distance that some samples go the wrong way round a line, rounded to whole laps.
func countBackward(samples, line []foreign.Point) int {
	const stride = 8 // samples
	r := newReference(line)
	backward := 0
	for i := 0; i < len(samples); i += stride {
		// Where a circuit runs back beside itself, a car that goes the right way is near to both sides.
		_, isForward := r.find(samples[i].At, heading(samples, i))
		if isForward {
			continue
		}
		if _, isBackward := r.find(samples[i].At, -heading(samples, i)); isBackward {
			backward += stride
		}
	}
	return (backward + len(line)/2) / len(line)
}

// matchAll returns the place of each sample on the reference. One that has no place has a distance of offCircuit.
func (r *reference) matchAll(samples []foreign.Point) []match {
	matches := make([]match, len(samples))
	onCircuit := false
	for i, s := range samples {
		if onCircuit {
			matches[i], onCircuit = r.follow(s.At, matches[i-1].station)
		} else {
			matches[i], onCircuit = r.find(s.At, heading(samples, i))
		}
	}
	return matches
}

// firstOnLine returns the first sample from which the log keeps as close to the reference as it usually does.
// That is past the end of any pit exit. It returns -1 if there is none.
func firstOnLine(matches []match) int {
	const (
		runLength = 10 // samples
		margin    = 1  // metres
	)
	var distances []float64
	for _, m := range matches {
		if m.distance < offCircuit {
			distances = append(distances, m.distance)
		}
	}
	if len(distances) == 0 {
		return -1
	}
	near := min(margin+4*median(distances), sameRoad)
	run := 0
	for i, m := range matches {
		run++
		if m.distance > near {
			run = 0
		}
		if run == runLength {
			return i + 1 - runLength
		}
	}
	return -1
}

// median sorts some values, and returns the middle one, or the lower of the middle two.
func median(values []float64) float64 {
	slices.Sort(values)
	return values[(len(values)-1)/2]
}
